# cython: infer_types=True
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
Text = str
"""A string of the caller's, which may be of a subclass."""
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
        return self._inflector.inflect(lemma, irregular)

    def analyse(self, word: str, lemma: str, irregular: Irregular) -> list[FeatureStructure]:
        """The features of each cell in which a lexeme has this word."""
        return self._inflector.analyse(str(word), lemma, irregular)

    def lemmas(self, word: str) -> list[str]:
        """The lemmas from which this word might come by the rules, the shortest first."""
        by_letter = self._lemma_undoings
        return _undone(str(word), by_letter.get(word[-1:]) or by_letter[""])

    @cached_property
    def undoings(self) -> dict[str, set[Undoing]]:
        """For the lemma and the cells, each way to get from a word form back to a string there."""
        found: dict[str, set[Undoing]] = defaultdict(set)
        for cell in reversed(self.cells):
            if cell.features is not None:
                found[cell.name].add(("", "", ""))
            for end, before in _tails(cell, self.spellings):
                for prefix, tail, restored in found[cell.name]:
                    if restored.endswith(end):
                        step = tail, restored.removesuffix(end) + before
                    elif end.endswith(restored):
                        step = end.removesuffix(restored) + tail, before
                    else:
                        continue
                    found[cell.source].add((prefix + cell.prefix, *step))
        return dict(found)

    @cached_property
    def _lemma_undoings(self) -> dict[str, list[Undoing]]:
        """The ways back to the lemma, by the last letter of the words that they fit."""
        undoings = self.undoings.get(LEMMA, set())
        letters = {"", *[tail[-1:] for _, tail, _ in undoings]}
        return {end: [own for own in undoings if own[1][-1:] in ("", end)] for end in letters}

    @cached_property
    def _inflector(self) -> Inflector:
        return Inflector(self)


class Recipe:
    """A cell, prepared for making its strings."""

    cell: Cell
    name: str
    source: Recipe | None
    endings: list[tuple[str, list[Spelling]]]
    """Each with the spellings that may apply."""
    prefix: str
    tails: tuple[str, ...]
    """How its words can end. A stem has none."""

    def __init__(self, cell: Cell, source: Recipe | None, spellings: Sequence[Spelling]) -> None:
        self.cell, self.name, self.source = cell, str(cell.name), source
        self.prefix = str(cell.prefix)
        self.endings = [(str(ending), _rules(ending, spellings)) for ending in cell.endings]
        is_stem = cell.features is None
        self.tails = () if is_stem else tuple({tail for tail, _ in _tails(cell, spellings)})

    def strings(self, irregular: Irregular, known: dict[str, Sequence[str]]) -> Sequence[str]:
        """What a lexeme has here. It is added to `known`, with what it has in the sources."""
        missing: list[Recipe] = []
        recipe: Recipe | None = self
        while recipe is not None and recipe.name not in known and recipe.name not in irregular:
            missing.append(recipe)
            recipe = recipe.source
        name = LEMMA if recipe is None else recipe.name
        strings = known[name] = known[name] if name in known else irregular[name]
        while missing:
            last: Recipe = missing.pop()
            strings = known[last.name] = last._from(strings)
        return strings

    def _from(self, sources: Sequence[str]) -> list[str]:
        strings = []
        for source in sources:
            stem = _strip(str(source), self.cell.strip)
            for ending, rules in self.endings:
                strings.append(self.prefix + _join(stem, ending, rules))
        return strings


class Inflector:
    """A paradigm, prepared so that only the cells are filled in which a word can be."""

    _recipes: list[Recipe]

    def __init__(self, paradigm: Paradigm) -> None:
        recipes: dict[str, Recipe] = {}
        for cell in paradigm.cells:
            recipes[cell.name] = Recipe(cell, recipes.get(cell.source), paradigm.spellings)
        self._recipes = list(recipes.values())

    def inflect(self, lemma: Text, irregular: Irregular) -> Strings:
        """What `Paradigm.inflect` does."""
        known: Strings = {LEMMA: (lemma,)}
        recipe: Recipe
        for recipe in self._recipes:
            recipe.strings(irregular, known)
        return known

    def analyse(self, word: str, lemma: Text, irregular: Irregular) -> list[FeatureStructure]:
        """What `Paradigm.analyse` does."""
        known: Strings = {LEMMA: (lemma,)}
        found = []
        recipe: Recipe
        for recipe in self._recipes:
            could_be = word.endswith(recipe.tails) and word.startswith(recipe.prefix)
            if could_be or recipe.name in irregular:
                features = recipe.cell.features
                if features is not None and word in recipe.strings(irregular, known):
                    found.append(features)
        return found


UNINFLECTED = Paradigm((Cell("form", LEMMA, features=FeatureStructure()),))


def lower_initial(word: Text) -> str:
    """A word with its first letter in lower case."""
    return word[:1].lower() + word[1:]


def upper_initial(word: Text) -> str:
    """A word with its first letter in upper case."""
    return word[:1].upper() + word[1:]


def _rules(ending: Text, spellings: Sequence[Spelling]) -> list[Spelling]:
    return [rule for rule in spellings if ending and ending.startswith(rule.start)]


def _tails(cell: Cell, spellings: Sequence[Spelling]) -> set[tuple[str, str]]:
    """How the strings of a cell can end, and what their source has there."""
    tails = [(ending, "") for ending in cell.endings]
    tails += [
        (rule.result + ending[len(rule.start) :], rule.end)
        for ending in cell.endings
        for rule in _rules(ending, spellings)
    ]
    return {(tail, end + strip) for tail, end in tails for strip in ("", *cell.strip)}


def _undone(word: str, undoings: Iterable[Undoing]) -> list[str]:
    found = set()
    for prefix, tail, restored in undoings:
        if word.endswith(tail) and word.startswith(prefix):
            found.add(word[len(prefix) : len(word) - len(tail)] + restored)
    return sorted(sorted(found), key=len) if len(found) > 1 else list(found)


def _strip(stem: str, ends: Iterable[str]) -> str:
    for end in ends:
        if stem.endswith(end):
            return stem.removesuffix(end)
    return stem


def _join(stem: str, ending: str, rules: list[Spelling]) -> str:
    for rule in rules:
        if stem.endswith(rule.end):
            rest = stem.removesuffix(rule.end)
            if not rule.after or _at_end(rule.after).search(rest):
                return rest + rule.result + ending[len(rule.start) :]
    return stem + ending


@lru_cache(maxsize=1 << 9)
def _at_end(pattern: str) -> re.Pattern[str]:
    return re.compile(f"(?:{pattern})$")
