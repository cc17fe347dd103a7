"""The two ways to generate. Both give each sentence once, as soon as it is found."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from heapq import merge
from itertools import groupby, product
from random import Random

from ltag.generation.enumeration import Enumerator, Words
from ltag.generation.request import GenerationError, Request
from ltag.generation.sampling import Sampler
from ltag.generation.spelling import Speller
from ltag.generation.templates import Leaves
from ltag.grammar import Grammar
from ltag.memory import collector_paused

_MOST_STEPS = 300_000
_MOST_ATTEMPTS = 2_000
"""What the search for one more random sentence may take."""


def random_sentences(
    grammar: Grammar,
    *,
    seed: int = 0,
    max_length: int = 12,
    start: str | None = None,
    tree: str | None = None,
    word: str | None = None,
) -> Iterator[str]:
    """Different sentences, until no more turn up. Raises `GenerationError` if none does.

    >>> from ltag import loads
    >>> sorted(random_sentences(loads('tree a { S("a" S!) }; tree b { S("b") }'), max_length=3))
    ['a a b', 'a b', 'b']
    """
    with collector_paused():
        request = Request(grammar, max_length, start, tree, word)
    sampler, speller = Sampler(request, Random(seed)), Speller(request)
    seen: set[str] = set()
    attempts = 0
    while attempts < _MOST_ATTEMPTS and sampler.steps < _MOST_STEPS:
        attempts += 1
        leaves = sampler.attempt()
        if leaves and (text := speller.text(leaves)) and text not in seen:
            seen.add(text)
            attempts = sampler.steps = 0
            yield text
    if not seen:
        raise GenerationError(
            f"found no {request.description} in {attempts} attempts: "
            "the features allow none, or very few"
        )


def all_sentences(
    grammar: Grammar,
    *,
    max_length: int,
    start: str | None = None,
    tree: str | None = None,
    word: str | None = None,
) -> Iterator[str]:
    """Every sentence, the shorter first and then by their words.

    Raises `GenerationError` if there is none, or at the length that has too many derivations.
    """
    with collector_paused():
        request = Request(grammar, max_length, start, tree, word)
    enumerator, speller = Enumerator(request), Speller(request)
    ordered = cache(sorted)
    found = False
    for length in range(1, max_length + 1):
        patterns = {p for leaves in enumerator.patterns(length) for p in _with_word(leaves, word)}
        streams = [
            product(*(ordered(leaf) if isinstance(leaf, frozenset) else [leaf] for leaf in pattern))
            for pattern in patterns
        ]
        for _, same in groupby(merge(*streams, key=_words), key=_words):
            if text := next(filter(None, map(speller.text, same)), None):
                found = True
                yield text
    if not found:
        raise GenerationError(f"there is no {request.description}")


def _with_word(leaves: Leaves[Words], word: str | None) -> list[Leaves[Words]]:
    """The pattern with the word in each place that can take it."""
    if word is None:
        return [leaves]
    return [
        (*leaves[:index], frozenset([word]), *leaves[index + 1 :])
        for index, leaf in enumerate(leaves)
        if isinstance(leaf, frozenset) and word in leaf
    ]


def _words(leaves: Leaves[str]) -> list[str]:
    return [leaf for leaf in leaves if isinstance(leaf, str)]
