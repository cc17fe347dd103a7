"""Which `tag` rules fit a word, and what they give it.

The outcome depends only on the patterns that the word matches and on a few of its atoms. Most words
share these with an earlier one, so the rules are seldom run.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ltag.features.atoms import ANY_ATOM, FREE
from ltag.features.correlation import Row, Rows, join
from ltag.features.graph import Cell, Graph
from ltag.features.structure import alternatives, graph_of
from ltag.tags import FORM, LEMMA, NONE, PARTS_OF_SPEECH, UPOS, TagRule, covers

_Path = tuple[str, ...]
_Demand = Sequence[tuple[int, int]]
"""Pairs of a path's number and the atoms that are wanted there."""
_ABSENT = 1
"""The bit that belongs to no atom stands for a feature that a word lacks."""
_REMEMBERED = 1 << 12


class Outcome(NamedTuple):
    """What the rules give; empty where none does. `lemma` may refer to the groups of `form`."""

    upos: str
    feats: Mapping[str, str]
    lemma: str
    form: re.Pattern[str] | None


class _Rule(NamedTuple):
    relations: frozenset[str]
    patterns: int
    """A bit for each pattern that the form or the lemma must match."""
    upos: frozenset[str] | None
    demands: Sequence[_Demand]
    gives: Mapping[str, str]
    form: re.Pattern[str] | None


class CategoryRules:
    """The rules for the words of one category."""

    def __init__(self, rules: Sequence[TagRule], category: str) -> None:
        self._paths: dict[_Path, int] = {}
        self._bits: dict[tuple[str, re.Pattern[str]], int] = {}
        self._rules = [
            self._compile(rule)
            for rule in rules
            if any(covers(written, category) for written in rule.categories)
        ]
        self._matched = lru_cache(_REMEMBERED)(self._match_patterns)
        self._outcome = lru_cache(_REMEMBERED)(self._apply)

    def match(self, form: str, lemma: str, relation: str, graph: Graph, cell: int) -> Outcome:
        """The outcome for a word whose features are those of a cell."""
        return self._outcome(self._matched(form, lemma), relation, self._readings(graph, cell))

    def _compile(self, rule: TagRule) -> _Rule:
        bits, upos, form = 0, None, None
        for name, text in rule.patterns:
            pattern = re.compile(text)
            if name == UPOS:
                upos = frozenset(filter(pattern.fullmatch, upos or PARTS_OF_SPEECH))
            else:
                bits |= self._bits.setdefault((name, pattern), 1 << len(self._bits))
                form = pattern if name == FORM else form
        demands = [
            [(self._paths.setdefault(path, len(self._paths)), mask) for path, mask in _wanted(flat)]
            for flat in alternatives(graph_of(rule.features))
        ]
        return _Rule(frozenset(rule.relations), bits, upos, demands, dict(rule.gives), form)

    def _match_patterns(self, form: str, lemma: str) -> int:
        return sum(
            bit
            for (name, pattern), bit in self._bits.items()
            if pattern.fullmatch(form if name == FORM else lemma)
        )

    def _readings(self, graph: Graph, root: int) -> Rows:
        """The combinations of atoms that are still possible at the paths that the rules name."""
        values = graph.cells
        if isinstance(own := values[root], int):
            return frozenset([(_ABSENT,) * len(self._paths)])
        steps = dict(own)
        cells = [root + steps[path[0]] if path[0] in steps else -1 for path in self._paths]
        for number, path in enumerate(self._paths):
            for name in path[1:]:
                cells[number] = (
                    graph.arcs(cells[number]).get(name, -1) if cells[number] >= 0 else -1
                )
        masks = tuple([_stated(values[cell]) if cell >= 0 else _ABSENT for cell in cells])
        wanted = set(cells)
        tables = [table for table in graph.correlations if not wanted.isdisjoint(table[0])]
        if not tables:
            return frozenset([masks])
        columns, rows = tables[0]
        for table in tables[1:]:
            columns, rows = join((columns, rows), table)
        at = tuple([columns.index(cell) if cell in columns else -1 for cell in cells])
        return _filled(masks, at, rows)

    def _apply(self, matched: int, relation: str, readings: Rows) -> Outcome:
        found: dict[str, str] = {}
        form, relations = None, (relation, relation.partition(":")[0])
        for rule in self._rules:
            if (
                not rule.patterns & ~matched
                and (rule.upos is None or found.get(UPOS) in rule.upos)
                and not (rule.relations and rule.relations.isdisjoint(relations))
                and not rule.gives.keys() <= found.keys()
                and (narrowed := _narrowed(readings, rule.demands))
            ):
                form = form if LEMMA in found else rule.form
                readings, found = narrowed, {**rule.gives, **found}
        upos, lemma = found.pop(UPOS, ""), found.pop(LEMMA, "")
        names = sorted(found, key=lambda name: f"{name.lower()}=")
        feats = {name: found[name] for name in names if found[name] != NONE}
        return Outcome(upos, feats, lemma, form)


def _stated(value: Cell) -> int:
    return value if isinstance(value, int) and value not in (FREE, ANY_ATOM) else _ABSENT


def _wanted(graph: Graph, cell: int = 0, path: _Path = ()) -> Iterator[tuple[_Path, int]]:
    """The atoms that a rule wants at each path. A complement is content with none."""
    if (mask := _stated(graph.cells[cell])) != _ABSENT:
        yield path, mask | _ABSENT if mask < 0 else mask
    for name, target in graph.arcs(cell).items():
        yield from _wanted(graph, target, (*path, name))


@lru_cache(_REMEMBERED)
def _filled(masks: Row, columns: tuple[int, ...], rows: Rows) -> Rows:
    """The masks once for each row of a correlated set, whose columns replace some of them."""
    pairs = list(zip(columns, masks, strict=True))
    return frozenset(tuple(m if c < 0 else _stated(row[c]) for c, m in pairs) for row in rows)


def _narrowed(readings: Rows, demands: Sequence[_Demand]) -> Rows:
    """What is left of the readings that meet one of the demands."""
    left: set[Row] = set()
    for demand in demands:
        for reading in readings:
            row = list(reading)
            for number, mask in demand:
                row[number] &= mask
            if all(row):
                left.add(tuple(row))
    return frozenset(left)
