"""The observed sentences, kept as numbers."""

from __future__ import annotations

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable
from heapq import nsmallest

from ltag.mining.observing import FAILED, UNFINISHED, Observation, Term, Word

START, END = Term("edge", "start"), Term("edge", "end")


class Corpus:
    """The sentences that parsed or failed, end to end with their edges, and the rest apart.

    An unknown word explains a failure in full, so its sentence says nothing about its other words.
    """

    def __init__(self) -> None:
        self.statuses: Counter[str] = Counter()
        self.words: dict[Word, int] = {}
        """The number of each distinct word."""
        self.word_at, self.sentence_at = array("i"), array("i")
        self.failures: list[str | None] = []
        """For each sentence, its text if it failed."""
        self.unknown: dict[Term, list[str]] = defaultdict(list)
        self.with_unknown = 0
        self.unfinished: dict[str, list[str]] = {status: [] for status in UNFINISHED}

    def add(self, observation: Observation) -> None:
        """Take one more sentence into account."""
        text, words, status = observation
        failed = status in FAILED
        self.statuses["failed" if failed else status] += 1
        unknown = dict.fromkeys(word[0] for word in words if word[0].kind == "unknown")
        if status in UNFINISHED:
            self.unfinished[status].append(text)
        elif failed and unknown:
            self.with_unknown += 1
            for term in unknown:
                self.unknown[term].append(text)
        elif failed or status == "parsed":
            for word in ((START,), *words, (END,)):
                self.word_at.append(self.words.setdefault(word, len(self.words)))
                self.sentence_at.append(len(self.failures))
            self.failures.append(text if failed else None)


def shortest(texts: Iterable[str], most: int) -> list[str]:
    """The distinct sentences with the fewest words."""
    return nsmallest(most, set(texts), key=lambda text: (len(text.split()), len(text), text))
