"""The patterns that may be to blame: single words in each description, and n-grams.

As in de Kok, Ma and van Noord (2009), an n-gram is a candidate only if its sentences fail more
often than those of its parts. They guard against sparse data with a factor that falls with the
frequency; here the lower end of the rate's confidence interval must be above the parts' rates.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import sqrt
from typing import NamedTuple

from ltag.mining.corpus import Corpus
from ltag.mining.observing import Term, Word

Pattern = tuple[Term, ...]

_LONGEST = 4


class Candidate(NamedTuple):
    """A pattern, the numbers of the failed sentences that have it, and how many have it in all."""

    pattern: Pattern
    failed: tuple[int, ...]
    total: int

    @property
    def rate(self) -> float:
        """The share that fails: one less van Noord's (2004) parsability."""
        return len(self.failed) / self.total


def candidates(corpus: Corpus) -> list[Candidate]:
    """Each description of a word in a failed sentence, and the n-grams that say more."""
    search = _Search(corpus)
    words = list(corpus.words)
    places: dict[Term, list[int]] = defaultdict(list)
    for position, number in enumerate(corpus.word_at):
        for term in words[number]:
            places[term].append(position)
    singles = [search.count((term,), found) for term, found in places.items()]
    search.rates.update((single.pattern, single.rate) for single in singles)
    longer = [
        found
        for single in singles
        if single.pattern[0].kind != "lemma"
        for found in search.expand(single, places[single.pattern[0]])
    ]
    return [single for single in singles if single.failed] + list(filter(search.stands_out, longer))


class _Search:
    """Grows patterns to the right, each from the positions at which it ends."""

    def __init__(self, corpus: Corpus) -> None:
        self._corpus, self._terms = corpus, [_in_ngrams(word) for word in corpus.words]
        self.rates: dict[Pattern, float] = {}

    def count(self, pattern: Pattern, positions: Sequence[int]) -> Candidate:
        failures = self._corpus.failures
        sentences = dict.fromkeys(map(self._corpus.sentence_at.__getitem__, positions))
        failed = tuple(number for number in sentences if failures[number] is not None)
        return Candidate(pattern, failed, len(sentences))

    def expand(self, prefix: Candidate, ends: Sequence[int]) -> Iterator[Candidate]:
        """The longer patterns whose rate rises with each word, and in all by more than chance."""
        if len(prefix.pattern) == _LONGEST or not 1 < len(prefix.failed) < prefix.total:
            return
        word_at, sentence_at = self._corpus.word_at, self._corpus.sentence_at
        following: dict[Term, list[int]] = defaultdict(list)
        for end in ends:
            if end + 1 < len(word_at) and sentence_at[end + 1] == sentence_at[end]:
                for term in self._terms[word_at[end + 1]]:
                    following[term].append(end + 1)
        for term, positions in following.items():
            longer = self.count((*prefix.pattern, term), positions)
            if len(longer.failed) > 1 and longer.rate > prefix.rate:
                self.rates[longer.pattern] = longer.rate
                if _least_rate(longer) > prefix.rate:
                    yield longer
                yield from self.expand(longer, positions)

    def stands_out(self, candidate: Candidate) -> bool:
        """Whether it fails clearly more often than each of its parts that was counted."""
        pattern, least = candidate.pattern, _least_rate(candidate)
        parts = (pattern[i:j] for j in range(len(pattern) + 1) for i in range(j))
        return all(least > self.rates.get(part, 0) for part in parts if part != pattern)


def _in_ngrams(word: Word) -> Word:
    """Its form and category, and its family if it has only one. More would multiply the n-grams."""
    several = sum(term.kind == "family" for term in word) > 1
    left_out = ("lemma", "family") if several else ("lemma",)
    return tuple(term for term in word if term.kind not in left_out)


def _least_rate(candidate: Candidate) -> float:
    """The lower end of Wilson's score interval.

    It is wider for longer patterns, of which there are more to look guilty by chance.
    """
    failed, total, z = len(candidate.failed), candidate.total, 2 + len(candidate.pattern) / 2
    spread = z * sqrt(failed * (total - failed) / total + z * z / 4)
    return (failed + z * z / 2 - spread) / (total + z * z)
