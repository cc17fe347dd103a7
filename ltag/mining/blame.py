"""Sharing the blame for each failure among its patterns, after Sagot and de la Clergerie (2006).

A failed sentence has one unit of blame, which its patterns share in proportion to their
suspicion, and a pattern's suspicion is its mean share. The two steps are repeated, so a word that
only keeps bad company is cleared. Here the mean counts one more sentence with no blame. Otherwise
every word that occurs once would explain its sentence perfectly, and hide the common cause.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain
from math import log
from typing import NamedTuple, get_args

import numpy as np

from ltag.mining.corpus import Corpus, shortest
from ltag.mining.observing import Kind
from ltag.mining.patterns import Candidate, Pattern, candidates

_POWERS = (1.0,) * 50 + (1.2,) * 50
"""For each round. The later ones favour the stronger of two patterns in almost the same sentences,
which would otherwise split the blame for thousands of rounds."""
_LEAST_BLAME = 0.5
"""A pattern that does not answer for half a sentence is no suspect."""
_GENERALITY = {kind: rank for rank, kind in enumerate(get_args(Kind))}


class Suspect(NamedTuple):
    """A pattern, with counts of sentences. `blame` is how many failures are put down to it."""

    pattern: Pattern
    suspicion: float
    blame: float
    failed: int
    parsed: int
    examples: Sequence[str]

    @property
    def score(self) -> float:
        """What suspects are ranked by: both certain and frequent is worst."""
        return self.suspicion * log(1 + self.blame)


def suspects(corpus: Corpus, examples: int) -> list[Suspect]:
    """The suspects, worst first, each with so many of its failed sentences."""
    found = [
        Suspect((term,), len(texts) / (len(texts) + 1), len(texts), len(texts), 0, shown)
        for term, texts in corpus.unknown.items()
        for shown in [shortest(texts, examples)]
    ]
    if rivals := _distinct(candidates(corpus)):
        found += _blamed(corpus, rivals, examples)
    return sorted(found, key=lambda suspect: (-round(suspect.score, 9), suspect.pattern))


def _distinct(found: Iterable[Candidate]) -> list[Candidate]:
    """Of patterns in the same failed sentences, the one in the fewest others, or the plainest."""

    def preference(candidate: Candidate) -> tuple[object, ...]:
        generality = sum(_GENERALITY[term.kind] for term in candidate.pattern)
        return candidate.total, len(candidate.pattern), generality, candidate.pattern

    kept: dict[tuple[int, ...], Candidate] = {}
    for candidate in sorted(found, key=preference):
        kept.setdefault(candidate.failed, candidate)
    return list(kept.values())


def _blamed(corpus: Corpus, rivals: Sequence[Candidate], examples: int) -> Iterable[Suspect]:
    # One entry for each pair of a failed sentence and a pattern in it.
    sentence = np.fromiter(chain.from_iterable(rival.failed for rival in rivals), np.intp)
    pattern = np.repeat(np.arange(len(rivals)), [len(rival.failed) for rival in rivals])
    totals = np.array([rival.total + 1.0 for rival in rivals])
    suspicion = np.bincount(pattern) / totals
    for power in _POWERS:
        shares = (suspicion**power)[pattern]
        shares /= np.bincount(sentence, shares)[sentence]
        suspicion = np.bincount(pattern, shares) / totals

    usual = sum(text is not None for text in corpus.failures) / len(corpus.failures)
    for rival, own in zip(rivals, suspicion.tolist(), strict=True):
        blame, failed = own * (rival.total + 1), len(rival.failed)
        # What is in every sentence takes the blame that nothing else does, and explains nothing.
        is_edge = all(term.kind == "edge" for term in rival.pattern)
        if round(blame, 6) >= _LEAST_BLAME and not is_edge and rival.rate >= usual:
            shown = shortest((corpus.failures[number] or "" for number in rival.failed), examples)
            yield Suspect(rival.pattern, own, blame, failed, rival.total - failed, shown)
