"""A small ambiguous language, with a treebank in which the preposition decides the attachment."""

from random import Random

import ltag
from ltag.output import as_conllu

GRAMMAR = """
tree noun { NP(N<>) }
tree clause { S(NP_0!:nsubj VP(V<> NP_1!:obj)) }
tree attribute { NP_r(NP_f* PP@NA:nmod(P<>:case NP_1!)) }
tree adverbial { VP_r(VP_f* PP@NA:obl(P<>:case NP_1!)) }
word dogs, cats, owls, mice, parks, towns: noun
word see, chase: clause
word of, in: attribute, adverbial
"""
NOUNS = ["dogs", "cats", "owls", "mice", "parks", "towns"]


def sentence(random, phrases):
    words = [random.choice(NOUNS), random.choice(["see", "chase"]), random.choice(NOUNS)]
    kinds = ["of"] * random.randint(0, phrases)
    for preposition in kinds + ["in"] * (phrases - len(kinds)):
        words += [preposition, random.choice(NOUNS)]
    return words


def is_intended(words, parse):
    """*Of* belongs to the noun before it, and *in* to the verb."""
    arcs = parse.dependencies
    return all(
        arcs[place].head == (place - 1 if word == "of" else 2)
        for place, word in enumerate(words, 1)
        if word in ("of", "in")
    )


def treebank(size, seed=0):
    grammar, random, blocks = ltag.loads(GRAMMAR), Random(seed), []
    for number in range(size):
        words = sentence(random, random.randint(0, 4))
        result = grammar.parse(words)
        intended = next(parse for parse in result if is_intended(words, parse))
        blocks.append(as_conllu(result, [intended], number, grammar))
    return "".join(blocks)
