# cython: infer_types=True
"""The atoms at some paths of a graph, as a key that is quick to make and to compare."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product

from ltag.containers import Ints
from ltag.features.correlation import CORRELATIONS, Correlations, Row
from ltag.features.graph import Graph
from ltag.features.layout import ATOMS, FREE_SET, TAG
from ltag.features.numbering import FEATURES, SETS

_correlations: Correlations = CORRELATIONS


class PathReader:
    """A key has the number of the set at each path. For each correlated set that one of them is
    in, the number of the table follows, and then each path's column in it or -1.
    """

    _features: Ints
    _ends: Ints
    """Where each path ends in `_features`."""

    def __init__(self, paths: Iterable[Sequence[str]]) -> None:
        self._features, self._ends = Ints(), Ints()
        for path in paths:
            for name in path:
                self._features.append(FEATURES.number(str(name)))
            self._ends.append(self._features.size)

    def key(self, graph: Graph, root: int) -> tuple[int, ...]:
        """What the structure in a cell has at the paths. Where it has no atoms, it is free."""
        code, cells, key, start = graph.code, Ints(), Ints(), 0
        for path in range(self._ends.size):
            cell = root
            for at in range(start, self._ends.data[path]):
                cell = _follow(graph, cell, self._features.data[at]) if cell >= 0 else -1
            start = self._ends.data[path]
            has_atoms = cell >= 0 and code.data[graph.place(cell)] & TAG == ATOMS
            key.append(code.data[graph.place(cell)] >> 2 if has_atoms else FREE_SET)
            cells.append(cell)
        table = graph.first_table()
        while table < code.size:
            end = table + 1 + _correlations.width(code.data[table])
            _add_table(code, table, end, cells, key)
            table = end
        return tuple(key.tolist())

    def rows(self, key: tuple[int, ...]) -> list[Row]:
        """The combinations of masks that a key stands for."""
        width = self._ends.size
        starts = range(width, len(key), width + 1)
        rows, masks = [], [SETS.masks[number] for number in key[:width]]
        for choice in product(*[_correlations.rows(key[start]) for start in starts]):
            for start, fields in zip(starts, choice, strict=True):
                for path in range(width):
                    if key[start + 1 + path] >= 0:
                        masks[path] = fields[key[start + 1 + path]]
            rows.append(tuple(masks))
        return rows


def _follow(graph: Graph, cell: int, feature: int) -> int:
    for at in range(graph.first_arc(cell), graph.arcs_end(cell), 2):
        if graph.code.data[at] == feature:
            return cell + graph.code.data[at + 1]
    return -1


def _add_table(code: Ints, table: int, end: int, cells: Ints, key: Ints) -> None:
    """Add the table at this place of a code to a key, if it has one of the cells."""
    first = key.size + 1
    for at in range(table + 1, end):
        for path in range(cells.size):
            if cells.data[path] == code.data[at]:
                if key.size < first:
                    key.append(code.data[table])
                    key.pad(first + cells.size, -1)
                key.data[first + path] = at - table - 1
