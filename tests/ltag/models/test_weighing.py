"""A weighed forest has the same derivations, each with the score that the definitions give it."""

import math
import re
from collections import Counter

import numpy as np
import pytest
from charts import parsed_sentences, ranked
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracle import signature
from random_grammars import RandomGrammar

import ltag
from ltag.grammar import engine_of
from ltag.models.heads import Gains, Patterns
from ltag.models.probabilities import START, Counts, Event, Probabilities, site_name
from ltag.models.weighing import Scores, event_of
from ltag.nodes import preorder
from ltag.parser import rescore
from ltag.results import forest_of
from ltag.trees import index_of, single_trees


def events_of(derivation):
    events = Counter([Event(False, START, derivation.tree.name)])
    for step in preorder(derivation):
        if step.entry:
            events[Event(True, step.tree.name, step.entry.lemma)] += 1
        for child in step.children:
            site = site_name(step.tree, index_of(step.tree, child.address))
            events[Event(False, site, child.tree.name)] += 1
    return events


def log_probability(derivation, probabilities):
    total = probabilities.start(derivation.tree)
    for step in preorder(derivation):
        attached = {index_of(step.tree, child.address): child.tree for child in step.children}
        for index, node in enumerate(step.tree.nodes):
            if index in attached or node.takes_adjunction:
                total += probabilities.at(step.tree, index, attached.get(index))
        if step.entry:
            total += probabilities.word(step.tree, step.entry.lemma)
    return total


def random_gains(size, names, seed):
    arcs = np.random.default_rng(seed).random((size + 1, size + 1, len(names)), np.float32)
    return Gains(arcs, {name: n for n, name in enumerate(names)}, 0.01)


def gain(gains, head, word, types):
    return gains.table([types]).table.item(word, head) / 1000


@settings(max_examples=40)
@given(st.randoms(use_true_random=True))
def test_scores_and_expectations_are_those_of_the_derivations(random):
    grammar = ltag.loads(RandomGrammar(random).text)
    results = parsed_sentences(grammar)
    assume(any(result.count > 1 for result in results))
    counts = Counts()
    for result in results[::2]:
        counts.add(events_of(result[-1].derivation))
    probabilities = Probabilities(counts, grammar.trees, "S")
    scores = Scores(Patterns(grammar.trees.values(), {}), probabilities)
    for result in results:
        wanted = {
            signature(p.derivation): p.score + log_probability(p.derivation, probabilities)
            for p in result
        }
        forest, _, decisions = rescore(forest_of(result), scores)
        found = ranked(forest)
        assert forest.count == result.count
        assert {signature(d): score for d, score in found} == pytest.approx(wanted)
        assert [s for _, s in found] == sorted((s for _, s in found), reverse=True)

        total = sum(math.exp(score) for _, score in found)
        assert forest.log_total() == pytest.approx(math.log(total))
        listed, packed = Counter(), Counter()
        for derivation, score in found:
            for event, times in events_of(derivation).items():
                listed[event] += times * math.exp(score) / total
        for decision, share in zip(decisions, forest.expectations(), strict=True):
            if event := event_of(decision):
                packed[event] += share
        assert dict(packed) == pytest.approx(dict(listed))


@settings(max_examples=40)
@given(st.randoms(use_true_random=True))
def test_splitting_by_heads_keeps_every_derivation_once(random):
    made = RandomGrammar(random, sets=random.randrange(2))
    grammar = ltag.loads(re.sub(r"\*", lambda _: random.choice(["*", "*:xcomp"]), made.text))
    results = parsed_sentences(grammar)
    assume(any(result.count > 1 for result in results))
    patterns = Patterns(single_trees(grammar.trees.values()), {})
    for result in results:
        scores = Scores(patterns, gains=random_gains(len(result.tokens), ["dep"], 0))
        found = ranked(rescore(forest_of(result), scores).forest)
        assert Counter(signature(d) for d, _ in found) == Counter(
            signature(parse.derivation) for parse in result
        )


HEADED = """
tree noun { NP(N<>) }
tree clause { S(NP_0!:nsubj VP(V<> O!)) }
tree object { O@NA:obj(NP!) }
tree copula { S(NP_0!:nsubj VP(V<>:cop O!:head)) }
tree phrase { PP@NA(P<>:case NP!) }
tree attribute { NP_r(NP_f* PP!:nmod) }
tree adverbial { VP_r(VP_f* PP!:obl) }
tree conjunct { NP_r(NP_f* CONJ@NA:conj(C<>:cc NP_1!)) }
word dogs, cats, parks, bones: noun
word see: clause
word are: copula
word in, with: phrase
word and: conjunct
"""


@pytest.mark.parametrize(
    "sentence",
    ["dogs see cats in parks with bones", "dogs and cats are dogs in parks and bones with cats"],
)
def test_a_parse_gains_what_its_arcs_gain(sentence):
    grammar = ltag.loads(HEADED)
    result = grammar.parse(sentence)
    names = ["nsubj", "obj", "cop", "case", "nmod", "obl", "conj", "cc"]
    gains = random_gains(len(result.tokens), names, 1)
    patterns = Patterns(engine_of(grammar).definition.trees.values(), {})
    forest = rescore(forest_of(result), Scores(patterns, gains=gains)).forest
    wanted = {
        signature(parse.derivation): sum(
            gain(gains, head, word, (relation,) if head else ())
            for relation, head, word in parse.dependencies
        )
        for parse in result
    }
    assert len(wanted) >= 5
    found = {signature(d): score for d, score in ranked(forest)}
    assert found == pytest.approx(wanted)


def test_a_raising_verb_takes_over_as_the_head():
    raising = "tree raising { VP_r(V<> VP_f*:xcomp) }\nword seem: raising"
    grammar = ltag.loads(HEADED + raising)
    result = grammar.parse("dogs seem see cats")
    names = sorted(arc.relation for arc in result[0].dependencies)
    arcs = np.zeros((5, 5, len(names)), np.float32)
    for relation, head, word in result[0].dependencies:
        arcs[word, head, names.index(relation)] = 1
    gains = Gains(arcs, {name: n for n, name in enumerate(names)}, 0.01)
    scores = Scores(Patterns(grammar.trees.values(), {}), gains=gains)
    [(_, score)] = ranked(rescore(forest_of(result), scores).forest)
    assert result[0].dependencies[0] == ("nsubj", 2, 1) and score == 0
