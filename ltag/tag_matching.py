"""Which `tag` rules fit a word, and what they give it.

The outcome depends only on the patterns that the word matches and on a few of its atoms. Most words
share these with an earlier one, so the rules are seldom run.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, lru_cache, reduce
from operator import or_
from typing import NamedTuple

from ltag.features.atoms import ANY_ATOM, FREE
from ltag.features.correlation import Row
from ltag.features.graph import Graph
from ltag.features.paths import PathReader
from ltag.features.structure import FeatureStructure, alternatives, graph_of
from ltag.tags import FORM, LEMMA, NONE, PARTS_OF_SPEECH, UPOS, TagRule, covers

_Path = tuple[str, ...]
_Demand = Sequence[tuple[_Path, int]]
"""Pairs of a path and the atoms that are wanted there."""
_Test = tuple[str, str]
"""What is tested, and the pattern that it must match."""
_ABSENT = 1
"""The bit that belongs to no atom stands for a feature that a word lacks."""
_RELATION = "relation"
_LIST_OF_WORDS = re.compile(r"[\w'|-]*")
_REMEMBERED = 1 << 9
"""How many words, and how many outcomes, each category keeps."""


class Outcome(NamedTuple):
    """What the rules give; empty where none does. `lemma` may refer to the groups of `form`."""

    upos: str
    feats: Mapping[str, str]
    lemma: str
    form: re.Pattern[str] | None


class _Rule(NamedTuple):
    tests: int
    """A bit for each pattern that the form or the lemma must match, and for the relations."""
    upos: frozenset[str] | None
    demands: Sequence[_Demand]
    gives: Mapping[str, str]
    names: int
    """A bit for each of the names that it gives."""
    form: str | None


class RuleBook:
    """A grammar's rules. Each is prepared once, when the first of its categories is asked for."""

    def __init__(self, rules: Sequence[TagRule]) -> None:
        self._written = rules
        self._by_category: dict[str, list[int]] = defaultdict(list)
        for number, rule in enumerate(rules):
            for category in rule.categories:
                self._by_category[category].append(number)
        self._bits: dict[_Test, int] = {}
        self._names: dict[str, int] = {}
        self._prepared = cache(self._prepare)
        self.of_category = cache(self._of_category)

    def _of_category(self, category: str) -> CategoryRules:
        fitting = (own for written, own in self._by_category.items() if covers(written, category))
        return CategoryRules(list(map(self._prepared, sorted(set().union(*fitting)))), self._bits)

    def _prepare(self, number: int) -> _Rule:
        rule, bits, upos, form = self._written[number], 0, None, None
        tests = list(rule.patterns)
        if rule.relations:
            tests.append((_RELATION, f"({'|'.join(map(re.escape, rule.relations))})(:.*)?"))
        for name, text in tests:
            if name == UPOS:
                upos = _parts_of_speech(text) & (_parts_of_speech(".*") if upos is None else upos)
            else:
                bits |= self._bits.setdefault((name, text), 1 << len(self._bits))
                form = text if name == FORM else form
        gives = dict(rule.gives)
        names = sum([self._names.setdefault(name, 1 << len(self._names)) for name in gives])
        return _Rule(bits, upos, _demands(rule.features), gives, names, form)


class CategoryRules:
    """The rules for the words of one category. `bits` has the bit of each of their tests."""

    def __init__(self, rules: Sequence[_Rule], bits: Mapping[_Test, int]) -> None:
        self._rules = rules
        paths = {path for rule in rules for demand in rule.demands for path, _ in demand}
        self._columns = {path: column for column, path in enumerate(sorted(paths))}
        self._reader = PathReader(self._columns)
        needed = reduce(or_, [rule.tests for rule in rules], 0)
        self._by_form, self._by_lemma, self._by_relation = (
            _tester({text: bit for (on, text), bit in bits.items() if on == name and bit & needed})
            for name in (FORM, LEMMA, _RELATION)
        )
        self._fitting = lru_cache(_REMEMBERED)(self._select)
        self._outcome = lru_cache(_REMEMBERED)(self._apply)

    def match(self, form: str, lemma: str, relation: str, graph: Graph, cell: int) -> Outcome:
        """The outcome for a word whose features are those of a cell."""
        passed = self._by_form(form) | self._by_lemma(lemma) | self._by_relation(relation)
        return self._outcome(passed, self._reader.key(graph, cell))

    def _select(self, passed: int) -> list[_Rule]:
        failed = ~passed
        return [rule for rule in self._rules if not rule.tests & failed]

    def _apply(self, passed: int, key: tuple[int, ...]) -> Outcome:
        """`key` has the combinations of atoms that are possible at the paths of the rules."""
        readings = {tuple(map(_stated, row)) for row in self._reader.rows(key)}
        found: dict[str, str] = {}
        form, missing = None, -1
        for rule in self._fitting(passed):
            if (
                rule.names & missing
                and (rule.upos is None or found.get(UPOS) in rule.upos)
                and (narrowed := self._narrowed(readings, rule.demands))
            ):
                form = form if LEMMA in found else rule.form
                readings, found, missing = narrowed, {**rule.gives, **found}, missing & ~rule.names
        upos, lemma = found.pop(UPOS, ""), found.pop(LEMMA, "")
        names = sorted(found, key=lambda name: f"{name.lower()}=")
        feats = {name: found[name] for name in names if found[name] != NONE}
        return Outcome(upos, feats, lemma, re.compile(form) if lemma and form is not None else None)

    def _narrowed(self, readings: set[Row], demands: Sequence[_Demand]) -> set[Row]:
        """What is left of the readings that meet one of the demands."""
        if not demands[0]:
            return readings
        left, columns = set(), self._columns
        for demand in demands:
            for reading in readings:
                for path, mask in demand:
                    if not reading[columns[path]] & mask:
                        break
                else:
                    row = list(reading)
                    for path, mask in demand:
                        row[columns[path]] &= mask
                    left.add(tuple(row))
        return left


def _tester(bits: Mapping[str, int]) -> Callable[[str], int]:
    """A function that gives the bits of the patterns that a text matches."""
    listed: dict[str, int] = {}
    tests = []
    for pattern, bit in bits.items():
        if _LIST_OF_WORDS.fullmatch(pattern):
            for word in pattern.split("|"):
                listed[word] = listed.get(word, 0) | bit
        else:
            tests.append((re.compile(pattern).fullmatch, bit))

    @lru_cache(_REMEMBERED)
    def passed(text: str) -> int:
        return listed.get(text, 0) + sum([bit for matches, bit in tests if matches(text)])

    return passed


@lru_cache(_REMEMBERED)
def _parts_of_speech(pattern: str) -> frozenset[str]:
    return frozenset(filter(re.compile(pattern).fullmatch, PARTS_OF_SPEECH))


@lru_cache(_REMEMBERED)
def _demands(features: FeatureStructure) -> list[_Demand]:
    return [list(_wanted(flat)) for flat in alternatives(graph_of(features))]


def _stated(value: int | None) -> int:
    return _ABSENT if value is None or value in (FREE, ANY_ATOM) else value


def _wanted(graph: Graph, cell: int = 0, path: _Path = ()) -> Iterator[tuple[_Path, int]]:
    """The atoms that a rule wants at each path. A complement is content with none."""
    if (mask := _stated(graph.atoms(cell))) != _ABSENT:
        yield path, mask | _ABSENT if mask < 0 else mask
    for name, target in graph.arcs(cell).items():
        yield from _wanted(graph, target, (*path, name))
