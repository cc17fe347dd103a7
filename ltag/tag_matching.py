"""Which `tag` rules fit a word, and what they give it.

The outcome depends only on the patterns that the word matches and on a few of its atoms. Most words
share these with an earlier one, so the rules are seldom run.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ltag.features.atoms import ANY_ATOM, FREE
from ltag.features.correlation import Row, Rows
from ltag.features.graph import Graph
from ltag.features.paths import PathReader
from ltag.features.structure import FeatureStructure, alternatives, graph_of
from ltag.tags import FORM, LEMMA, NONE, PARTS_OF_SPEECH, UPOS, TagRule, covers

_Path = tuple[str, ...]
_Demand = Sequence[tuple[int, int]]
"""Pairs of a path's number and the atoms that are wanted there."""
_ABSENT = 1
"""The bit that belongs to no atom stands for a feature that a word lacks."""
_RELATION = "relation"
_REMEMBERED = 1 << 12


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
    form: re.Pattern[str] | None


class CategoryRules:
    """The rules for the words of one category."""

    def __init__(self, rules: Sequence[TagRule], category: str) -> None:
        self._paths: dict[_Path, int] = {}
        self._bits: dict[tuple[str, str], int] = {}
        self._rules = [
            self._compile(rule)
            for rule in rules
            if any(covers(written, category) for written in rule.categories)
        ]
        self._tests: dict[str, list[tuple[re.Pattern[str], int]]] = defaultdict(list)
        for (name, text), bit in self._bits.items():
            self._tests[name].append((re.compile(text), bit))
        self._reader = PathReader(self._paths)
        self._passed = lru_cache(_REMEMBERED)(self._test)
        self._fitting = lru_cache(_REMEMBERED)(self._select)
        self._outcome = lru_cache(_REMEMBERED)(self._apply)

    def match(self, form: str, lemma: str, relation: str, graph: Graph, cell: int) -> Outcome:
        """The outcome for a word whose features are those of a cell."""
        test = self._passed
        passed = test(FORM, form) | test(LEMMA, lemma) | test(_RELATION, relation)
        return self._outcome(passed, self._reader.key(graph, cell))

    def _compile(self, rule: TagRule) -> _Rule:
        bits, upos, form = 0, None, None
        relations = f"({'|'.join(map(re.escape, rule.relations))})(:.*)?"
        for name, text in [*rule.patterns, *[(_RELATION, relations)] * bool(rule.relations)]:
            if name == UPOS:
                upos = _parts_of_speech(text) & (_parts_of_speech(".*") if upos is None else upos)
            else:
                bits |= self._bits.setdefault((name, text), 1 << len(self._bits))
                form = re.compile(text) if name == FORM else form
        demands = [
            [(self._paths.setdefault(path, len(self._paths)), mask) for path, mask in wanted]
            for wanted in _alternatives(rule.features)
        ]
        return _Rule(bits, upos, demands, dict(rule.gives), form)

    def _test(self, name: str, text: str) -> int:
        return sum([bit for pattern, bit in self._tests[name] if pattern.fullmatch(text)])

    def _select(self, passed: int) -> list[_Rule]:
        return [rule for rule in self._rules if not rule.tests & ~passed]

    def _apply(self, passed: int, key: tuple[int, ...]) -> Outcome:
        """`key` has the combinations of atoms that are possible at the paths of the rules."""
        readings = frozenset([tuple(map(_stated, row)) for row in self._reader.rows(key)])
        found: dict[str, str] = {}
        form = None
        for rule in self._fitting(passed):
            if (
                (rule.upos is None or found.get(UPOS) in rule.upos)
                and not rule.gives.keys() <= found.keys()
                and (narrowed := _narrowed(readings, rule.demands))
            ):
                form = form if LEMMA in found else rule.form
                readings, found = narrowed, {**rule.gives, **found}
        upos, lemma = found.pop(UPOS, ""), found.pop(LEMMA, "")
        names = sorted(found, key=lambda name: f"{name.lower()}=")
        feats = {name: found[name] for name in names if found[name] != NONE}
        return Outcome(upos, feats, lemma, form)


@lru_cache(_REMEMBERED)
def _parts_of_speech(pattern: str) -> frozenset[str]:
    return frozenset(filter(re.compile(pattern).fullmatch, PARTS_OF_SPEECH))


@lru_cache(_REMEMBERED)
def _alternatives(features: FeatureStructure) -> list[list[tuple[_Path, int]]]:
    return [list(_wanted(flat)) for flat in alternatives(graph_of(features))]


def _stated(value: int | None) -> int:
    return _ABSENT if value is None or value in (FREE, ANY_ATOM) else value


def _wanted(graph: Graph, cell: int = 0, path: _Path = ()) -> Iterator[tuple[_Path, int]]:
    """The atoms that a rule wants at each path. A complement is content with none."""
    if (mask := _stated(graph.atoms(cell))) != _ABSENT:
        yield path, mask | _ABSENT if mask < 0 else mask
    for name, target in graph.arcs(cell).items():
        yield from _wanted(graph, target, (*path, name))


def _narrowed(readings: Rows, demands: Sequence[_Demand]) -> Rows:
    """What is left of the readings that meet one of the demands."""
    if not demands[0]:
        return readings
    left: set[Row] = set()
    for demand in demands:
        for reading in readings:
            row = list(reading)
            for number, mask in demand:
                row[number] &= mask
            if all(row):
                left.add(tuple(row))
    return frozenset(left)
