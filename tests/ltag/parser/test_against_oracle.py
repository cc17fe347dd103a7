"""The chart and the enumerator must find the same derivations, trees, features and scores."""

import re
from itertools import product
from random import Random

import pytest
from comparing import compare
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from random_grammars import WORDS, RandomGrammar

import ltag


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


def test_before_rules_out_derivations_of_the_random_grammars():
    def counts(text):
        grammar = ltag.loads(text)
        return [grammar.parse(words).count for words in product(WORDS, repeat=3)]

    grammars = [RandomGrammar(Random(seed)) for seed in range(200)]
    limited = [m for m in grammars if counts(m.text) != counts(re.sub('; before "."', "", m.text))]
    assert len(limited) >= 3
    assert all(compare(made) for made in limited[:3])
