"""Paradigms: word forms from a lemma by stems and endings, and back.

No list of all forms is ever built. A word is looked up by undoing endings until a listed stem
turns up, and then checked by inflecting that lexeme.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ltag.features.structure import FeatureStructure

LEMMA = "lemma"
Irregular = Mapping[str, Sequence[str]]
"""The cells of a paradigm that a lexeme fills itself."""
Undoing = tuple[str, str, str]
"""A prefix and a tail to take off a word, and what to put in place of the tail."""


@dataclass(frozen=True, slots=True)
class Spelling:
    """Where a stem ending in `end` meets an ending that begins with `start`, write `result`.

    `after` is a regular expression for what must stand right before `end`.
    """

    end: str
    start: str
    result: str
    after: str = ""


@dataclass(frozen=True, slots=True)
class Cell:
    """A form or a stem: `prefix` + `source` less one of `strip` + any of `endings`.

    A cell without features is a stem, and no word.
    """

    name: str
    source: str
    prefix: str = ""
    strip: tuple[str, ...] = ()
    endings: tuple[str, ...] = ("",)
    features: FeatureStructure | None = None


@dataclass(frozen=True, slots=True)
class Particles:
    """The features of a form whose lexeme has no particle, has it in front, or has it elsewhere.

    A detached particle is the co-anchor `node`.
    """

    node: str
    none: FeatureStructure
    attached: FeatureStructure
    detached: FeatureStructure


@dataclass(frozen=True)
class Paradigm:
    """An inflection class. Each cell comes after its source; the first fitting spelling wins.

    `capital` lets any form be capitalised, and holds the features of those that are and are not.
    """

    cells: tuple[Cell, ...]
    spellings: tuple[Spelling, ...] = ()
    particles: Particles | None = None
    capital: tuple[FeatureStructure, FeatureStructure] | None = None

    def inflect(self, lemma: str, irregular: Irregular) -> dict[str, Sequence[str]]:
        """The strings in each cell."""
        strings: dict[str, Sequence[str]] = {LEMMA: (lemma,)}
        for cell in self.cells:
            strings[cell.name] = (
                irregular.get(cell.name, ())
                if cell.name in irregular
                else [
                    cell.prefix + self._join(_strip(source, cell.strip), ending)
                    for source in strings[cell.source]
                    for ending in cell.endings
                ]
            )
        return strings

    def analyse(self, word: str, lemma: str, irregular: Irregular) -> list[FeatureStructure]:
        """The features of each cell in which a lexeme has this word."""
        strings = self.inflect(lemma, irregular)
        return [
            cell.features
            for cell in self.cells
            if cell.features is not None and word in strings[cell.name]
        ]

    def bases(self, word: str) -> dict[str, set[str]]:
        """For the lemma and the cells, the strings there from which this word might come."""
        found: dict[str, set[str]] = {LEMMA: set()}
        for name, undoings in self.undoings.items():
            for prefix, tail, restored in undoings:
                if word.endswith(tail) and word.startswith(prefix):
                    stem = word[len(prefix) : len(word) - len(tail)]
                    found.setdefault(name, set()).add(stem + restored)
        return found

    @cached_property
    def undoings(self) -> dict[str, set[Undoing]]:
        """For the lemma and the cells, each way to get from a word form back to a string there."""
        found: dict[str, set[Undoing]] = defaultdict(set)
        for cell in reversed(self.cells):
            if cell.features is not None:
                found[cell.name].add(("", "", ""))
            for end, before in self._tails(cell):
                for prefix, tail, restored in found[cell.name]:
                    if restored.endswith(end):
                        step = tail, restored.removesuffix(end) + before
                    elif end.endswith(restored):
                        step = end.removesuffix(restored) + tail, before
                    else:
                        continue
                    found[cell.source].add((prefix + cell.prefix, *step))
        return dict(found)

    def _tails(self, cell: Cell) -> set[tuple[str, str]]:
        """How the strings of a cell can end, and what their source has there."""
        tails = [(ending, "") for ending in cell.endings]
        tails += [
            (rule.result + ending[len(rule.start) :], rule.end)
            for ending in cell.endings
            for rule in self.spellings
            if ending and ending.startswith(rule.start)
        ]
        return {(tail, end + strip) for tail, end in tails for strip in ("", *cell.strip)}

    def _join(self, stem: str, ending: str) -> str:
        for rule in self.spellings if ending else ():
            if ending.startswith(rule.start) and stem.endswith(rule.end):
                rest = stem.removesuffix(rule.end)
                if not rule.after or re.search(f"(?:{rule.after})$", rest):
                    return rest + rule.result + ending[len(rule.start) :]
        return stem + ending


UNINFLECTED = Paradigm((Cell("form", LEMMA, features=FeatureStructure()),))


def _strip(stem: str, ends: Iterable[str]) -> str:
    return next((stem.removesuffix(end) for end in ends if stem.endswith(end)), stem)
