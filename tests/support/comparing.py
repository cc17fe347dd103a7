"""Holds the chart against the enumerator. `python comparing.py FIRST END` takes many seeds."""

import sys
from contextlib import suppress
from itertools import product
from random import Random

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


def compare(made, tried=None):
    """The derivations that a random grammar has, all of which the chart must find.

    The count of each sentence is appended to `tried`.
    """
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
        if tried is not None:
            tried.append(result.count)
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


if __name__ == "__main__":
    seeds, counts = range(*map(int, sys.argv[1:])), []
    for seed in seeds:
        compare(RandomGrammar(Random(seed), sets=max(0, seed % 4 - 1)), counts)
    parsed = sum(map(bool, counts))
    print(f"{len(seeds)} grammars, {len(counts)} sentences, {parsed} parsed, {sum(counts)} parses")
