"""The chart and the enumerator must find the same derivations, trees, features and scores."""

from contextlib import suppress
from itertools import product
from random import Random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracle import TooMany, enumerate_derivations, signature
from random_grammars import WORDS, RandomGrammar

import ltag
from ltag.trees import features_of


def enumerate_as_far_as_possible(made):
    condition, reached = ltag.read_features(made.condition), (0, None)
    with suppress(TooMany):
        for words in (2, 3, 4, 5, 7):
            reached = words, enumerate_derivations(made.elementary, "S", condition, words)
    return reached


def compare(made):
    """The derivations that a random grammar has, all of which the chart must find."""
    most_words, expected = enumerate_as_far_as_possible(made)
    if expected is None:
        return []
    grammar = ltag.loads(made.text)
    short = [words for n in range(min(most_words, 4) + 1) for words in product(WORDS, repeat=n)]
    for words in dict.fromkeys([*short, *expected, *(words[::-1] for words in expected)]):
        context = f"{' '.join(words)}\n{made.text}"
        wanted = {derived.signature: derived for derived in expected.get(words, ())}
        result = grammar.parse(words)
        parses = list(result)
        assert result.count == len(expected.get(words, ())), context
        assert {signature(parse.derivation) for parse in parses} == set(wanted), context
        scores = [parse.score for parse in parses]
        assert scores == sorted(scores, reverse=True), context
        assert scores == [wanted[signature(parse.derivation)].score for parse in parses], context
        for parse in parses[:2]:
            tree = wanted[signature(parse.derivation)].tree
            assert str(parse.derived) == str(tree), context
            assert features_of(parse.derived) == features_of(tree), context
            dependents = [arc.dependent for arc in parse.dependencies]
            assert dependents == list(range(1, len(words) + 1)), context
    return [derived for found in expected.values() for derived in found]


@settings(max_examples=150)
@given(st.randoms(use_true_random=True))
def test_chart_agrees_with_enumerator(random):
    assume(len(compare(RandomGrammar(random))) > 1)


def has_set(signature):
    return any(len(addresses) > 1 or has_set(child) for addresses, child in signature[3])


@pytest.mark.parametrize("seed", range(0, 150, 50))
def test_chart_agrees_with_enumerator_on_tree_sets(seed):
    grammars = [RandomGrammar(Random(n), sets=1 + n % 2) for n in range(seed, seed + 50)]
    with_sets = [any(has_set(found.signature) for found in compare(made)) for made in grammars]
    assert sum(with_sets) >= 3
