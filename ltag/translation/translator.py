"""Translating sentences: parse one side, and build the other."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from time import perf_counter
from typing import Literal

from ltag.derivation import anchor_position
from ltag.features.structure import graph_of
from ltag.grammar import Grammar, engine_of
from ltag.memory import collector_paused
from ltag.nodes import preorder
from ltag.results import Parse, Result
from ltag.translation.building import Search
from ltag.translation.index import Index, describe
from ltag.translation.linked import Linked
from ltag.translation.pairs import NEVER, Pairing
from ltag.translation.reading import Reading
from ltag.translation.reference import with_antecedents
from ltag.translation.results import Translation, Translations
from ltag.translation.states import restricted
from ltag.translation.target import Target
from ltag.translation.writing import Writer

_MOST_PARSES = 200
"""How many parses of the source are looked at."""
_MOST_PAIRED = 8
"""How many of those with partners are compared, and how many more are tried if they all fail."""
_MOST_TRIED = 24
_MODEL_SHARE = 0.15
"""How much a model's scores count beside weights, which are on a smaller scale."""
_ORDINARY = -1.0
"""A choice that weighs less is made only if nothing else will do, or to list more translations."""
_SPARE_WAYS = 2


@dataclass(frozen=True)
class _Candidate:
    score: float
    parse: Parse
    linked: Linked


class Translator:
    """One direction of a pairing. Make one with `ltag.load_translator`."""

    def __init__(self, _pairing: Pairing, _source: int) -> None:
        self._pairing, self._source = _pairing, _source
        self._index = Index(_pairing, _source, engine_of(self.source).tokenizer.meant)
        self._target = Target(_pairing, 1 - _source)
        self._writer = Writer(self.target, _pairing.writings[1 - _source])

    @property
    def source(self) -> Grammar:
        """The grammar that is parsed with."""
        return self._pairing.grammars[self._source]

    @property
    def target(self) -> Grammar:
        """The grammar that is written in."""
        return self._pairing.grammars[1 - self._source]

    def reversed(self) -> Translator:
        """The other direction."""
        return Translator(self._pairing, 1 - self._source)

    @collector_paused()
    def translate(self, sentence: str, *, n: int = 1, timeout: float | None = None) -> Translations:
        """The `n` best translations, all different. `timeout` limits the parsing, in seconds."""
        if n < 1:
            raise ValueError(f"n must be at least 1, and is {n}")
        engine_of(self.source).ranker  # noqa: B018  Loading is no part of a sentence's time.
        began = perf_counter()
        result = self._parse(sentence, timeout)
        if not result:
            status: Literal["timeout", "refused", "no-parse"] = (
                result.status if result.status in ("timeout", "refused") else "no-parse"
            )
            return Translations(sentence, status, perf_counter() - began, result.message)
        try:
            found, message = self._translate(result, n)
        except RecursionError:
            found, message = [], "the sentence is nested too deeply"
        if not found:
            return Translations(sentence, "no-translation", perf_counter() - began, message)
        return Translations(sentence, "translated", perf_counter() - began, _found=tuple(found))

    def _parse(self, sentence: str, timeout: float | None) -> Result:
        stop = self._pairing.writings[self._source].stop
        unfinished = stop and sentence.rstrip()[-1:].isalnum()
        return self.source.parse(f"{sentence} {stop}" if unfinished else sentence, timeout=timeout)

    def _translate(self, result: Result, most: int) -> tuple[list[Translation], str]:
        """The first is found in the same way however many are wanted."""
        lacks: list[list[str]] = []
        candidates = self._candidates(result, lacks)
        first = sorted(islice(candidates, _MOST_PAIRED), key=lambda each: -each.score)
        searches = [Search(self._target, _SPARE_WAYS, least) for least in (_ORDINARY, NEVER)]
        tried = []
        for batch in (first, islice(candidates, _MOST_TRIED)):
            for candidate in batch:
                tried.append(candidate)
                for search in searches:
                    for best in islice(self._written(candidate, search), 1):
                        later = islice(candidates, _MOST_TRIED * (most > 1))
                        others = [*(c for c in first if c not in tried), *later]
                        others = [candidate, *sorted(others, key=lambda each: -each.score)]
                        return self._with_others(best, others, most), ""
        if not tried:
            fewest = min(lacks, key=len)
            return [], "; ".join(fewest)
        steps, stuck = preorder(tried[0].parse.derivation), self._stuck(tried[0])
        return [], f"no partner of {describe(steps[stuck])} fits into a sentence"

    def _stuck(self, candidate: _Candidate) -> int:
        search = Search(self._target, 1, NEVER)
        search.phrases(candidate.linked)
        linked = search.stuck or candidate.linked
        if linked.sort == self._pairing.start and linked.children:
            linked = linked.children[0][1]
        return linked.step or 0

    def _with_others(
        self, best: Translation, candidates: Sequence[_Candidate], most: int
    ) -> list[Translation]:
        """A candidate's score is all that its translations can reach, but for small rewards."""
        others: dict[str, Translation] = {}
        search = Search(self._target, most + most // 2 + _SPARE_WAYS, NEVER)
        for candidate in candidates:
            scores = sorted((other.score for other in others.values()), reverse=True)
            least = scores[most - 2] if len(scores) >= most - 1 > 0 else NEVER
            if most == 1 or candidate.score <= least:
                break
            new = 0
            for other in self._written(candidate, search):
                if other.score <= least or new == most - 1:
                    break
                if other.text != best.text and other.text not in others:
                    others[other.text], new = other, new + 1
        return [best, *sorted(others.values(), key=lambda other: -other.score)][:most]

    def _candidates(self, result: Result, lacks: list[list[str]]) -> Iterator[_Candidate]:
        start, top, seen = engine_of(self.source).goal(None)[1], result[0].score, set()
        share = _MODEL_SHARE if engine_of(self.source).ranker else 1.0
        for parse in islice(result, _MOST_PARSES):
            reading = Reading(self._index, parse.derivation, start)
            found = [e for e in reading.linked() if self._pairing.start in ("", e.sort)]
            lacks.append(reading.lacks or [f"no pair of the sort '{self._pairing.start}' fits"])
            positions = [anchor_position(step) or 0 for step in preorder(parse.derivation)]
            for linked in [with_antecedents(e, positions, self._target.facts) for e in found]:
                if linked not in seen and linked.score > NEVER:
                    seen.add(linked)
                    score = share * (parse.score - top) + linked.score
                    yield _Candidate(score, parse, linked)

    def _written(self, candidate: _Candidate, search: Search) -> Iterator[Translation]:
        writer, source = self._writer, candidate.parse.derivation
        ways = [
            way
            for phrase, found in search.phrases(candidate.linked).items()
            if phrase.category == writer.category and not phrase.adjoins
            if restricted(phrase, graph_of(writer.condition))
            for way in found
        ]
        for way in sorted(ways, key=lambda each: -each.score):
            if written := writer.write(way):
                score = candidate.score - candidate.linked.choice_score + way.score
                yield Translation(written.text, score, source, written.derivation, written.links)


def load_translator(
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    *,
    pairing: str | os.PathLike[str] | None = None,
) -> Translator:
    """Load two grammars as `ltag.load` does, and the pairing that comes with them or this file.

    >>> load_translator("en", "de").translate("Do dogs bite?")[0].text
    'Beißen Hunde?'
    """
    from ltag.translation.finding import load_pairing

    with collector_paused():
        return Translator(*load_pairing(source, target, pairing))


def pairing_of(translator: Translator) -> tuple[Pairing, int]:
    """A translator's pairing, and which of its grammars is the source."""
    return translator._pairing, translator._source
