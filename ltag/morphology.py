"""Paradigms: word forms from a lemma by stems and endings, and back.

No list of all forms is ever built. A word is looked up by undoing endings until a listed stem
turns up, and then checked by inflecting that lexeme.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ltag.features.structure import FeatureStructure

LEMMA = "lemma"
Irregular = Mapping[str, Sequence[str]]
"""The cells of a paradigm that a lexeme fills itself."""
Strings = dict[str, Sequence[str]]
"""What a lexeme has in each cell."""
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

    def inflect(self, lemma: str, irregular: Irregular) -> Strings:
        """The strings in each cell."""
        strings: Strings = {LEMMA: (lemma,)}
        for cell in self.cells:
            self._strings(cell.name, irregular, strings)
        return strings

    def analyse(self, word: str, lemma: str, irregular: Irregular) -> list[FeatureStructure]:
        """The features of each cell in which a lexeme has this word."""
        strings: Strings = {LEMMA: (lemma,)}
        return [
            features
            for name, prefix, tails, features in self._forms
            if name in irregular or (word.endswith(tails) and word.startswith(prefix))
            if word in self._strings(name, irregular, strings)
        ]

    def lemmas(self, word: str) -> list[str]:
        """The lemmas from which this word might come by the rules, the shortest first."""
        found = {
            word[len(prefix) : len(word) - len(tail)] + restored
            for prefix, tail, restored in self.undoings.get(LEMMA, ())
            if word.endswith(tail) and word.startswith(prefix)
        }
        return sorted(sorted(found), key=len)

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
            for rule in self._spellings(ending)
        ]
        return {(tail, end + strip) for tail, end in tails for strip in ("", *cell.strip)}

    @cached_property
    def _forms(self) -> list[tuple[str, str, tuple[str, ...], FeatureStructure]]:
        """Each cell that holds words: its name, how they begin and can end, and their features."""
        return [
            (cell.name, cell.prefix, tuple({tail for tail, _ in self._tails(cell)}), cell.features)
            for cell in self.cells
            if cell.features is not None
        ]

    @cached_property
    def _recipes(self) -> dict[str, tuple[Cell, list[tuple[str, list[Spelling]]]]]:
        """Each cell by its name, and each of its endings with the spellings that may apply."""
        return {
            cell.name: (cell, [(ending, self._spellings(ending)) for ending in cell.endings])
            for cell in self.cells
        }

    def _spellings(self, ending: str) -> list[Spelling]:
        return [rule for rule in self.spellings if ending and ending.startswith(rule.start)]

    def _strings(self, name: str, irregular: Irregular, known: Strings) -> Sequence[str]:
        """The strings in one cell. They are added to `known`, with those of its sources."""
        recipes, missing = self._recipes, [name]
        while missing[-1] not in known and missing[-1] not in irregular:
            missing.append(recipes[missing[-1]][0].source)
        source = missing.pop()
        strings = known[source] if source in known else known.setdefault(source, irregular[source])
        for own in reversed(missing):
            cell, endings = recipes[own]
            strings = known[own] = [
                cell.prefix + _join(_strip(stem, cell.strip), ending, rules)
                for stem in strings
                for ending, rules in endings
            ]
        return strings


UNINFLECTED = Paradigm((Cell("form", LEMMA, features=FeatureStructure()),))


def lower_initial(word: str) -> str:
    """A word with its first letter in lower case."""
    return word[:1].lower() + word[1:]


def upper_initial(word: str) -> str:
    """A word with its first letter in upper case."""
    return word[:1].upper() + word[1:]


def _strip(stem: str, ends: Iterable[str]) -> str:
    for end in ends:
        if stem.endswith(end):
            return stem.removesuffix(end)
    return stem


def _join(stem: str, ending: str, rules: Iterable[Spelling]) -> str:
    for rule in rules:
        if stem.endswith(rule.end):
            rest = stem.removesuffix(rule.end)
            if not rule.after or _at_end(rule.after).search(rest):
                return rest + rule.result + ending[len(rule.start) :]
    return stem + ending


@lru_cache(maxsize=1 << 9)
def _at_end(pattern: str) -> re.Pattern[str]:
    return re.compile(f"(?:{pattern})$")
