"""Charts and forests straight from the parser's door."""

from itertools import product

from random_grammars import WORDS

import ltag
from ltag.grammar import engine_of
from ltag.parser import Retracer
from ltag.parsing import tokens_of

ATTACHMENT = """
tree noun { NP(N<>) }
tree verb { S(NP_0! VP(V<> NP_1!)) }
tree after_noun { NP(NP* PP(P<> NP_1!)); weight -1 }
tree after_verb { VP(VP* PP(P<> NP!)); weight -0.5 }
tree before_verb { VP(A<> VP*) }
word n: noun
word v: verb
word p: after_noun, after_verb
word a: before_verb
"""


def chart_of(grammar, sentence):
    """An empty chart, and the goal."""
    engine = engine_of(grammar)
    return engine.parser.chart(tokens_of(engine, sentence)), engine.goal(None)


def ranked(forest):
    retracer = Retracer(forest)
    return [(retracer.derivation(rank), forest.score(rank)) for rank in range(forest.count)]


def parsed_sentences(grammar):
    try:
        results = [grammar.parse(w) for n in (1, 2, 3, 4) for w in product(WORDS, repeat=n)]
    except ltag.GrammarError:
        return []
    return [result for result in results if 0 < result.count <= 60]
