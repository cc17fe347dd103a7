# cython: infer_types=True
"""Many feature graphs in a form that another process reads fast, as the cache needs them.

A graph is its code with the features, sets and tables numbered by a *legend* that all share.
A number takes a byte for every seven bits, so most take one. Its lowest bit is its sign.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ltag.containers import Ints
from ltag.features import atoms
from ltag.features.atoms import Mask
from ltag.features.correlation import CORRELATIONS, Correlations
from ltag.features.graph import Graph, check_code
from ltag.features.layout import ATOMS, CELLS, HEADER, ROOTS, SIZE, TAG
from ltag.features.numbering import FEATURES, SETS

_correlations: Correlations = CORRELATIONS
_FEATURE, _SET, _TABLE = range(3)
_WIDEST_TABLE = 1000
"""The core recurses once for each column."""


class Renumbering:
    """Changes the numbers of features, sets and tables in a code. Its indices are checked."""

    def _renumber(self, code: Ints) -> None:
        body = HEADER + _at(code, ROOTS)
        arcs, tables = body + _at(code, CELLS), body + _at(code, SIZE)
        for at in range(body, arcs):
            if _at(code, at) & TAG == ATOMS:
                number = self._new(_SET, code.data[at] >> 2)
                code.data[at] = number << 2 | ATOMS
        while arcs < tables:
            end = arcs + 1 + 2 * max(0, _at(code, arcs))
            for at in range(arcs + 1, end, 2):
                number = self._new(_FEATURE, _at(code, at))
                code.data[at] = number
            arcs = end
        while tables < code.size:
            old = _at(code, tables)
            number = self._new(_TABLE, old)
            code.data[tables] = number
            tables += 1 + self._width(old, number)

    def _new(self, kind: int, number: int) -> int:
        raise NotImplementedError

    def _width(self, old: int, new: int) -> int:
        raise NotImplementedError


class GraphWriter(Renumbering):
    """Writes graphs, and at the end their legend."""

    _numbers: list[dict[int, int]]

    def __init__(self) -> None:
        self._numbers = [{}, {}, {}]

    def write(self, graph: Graph) -> bytes:
        """A graph as bytes."""
        code = Ints()
        code.extend(graph.code, 0, graph.code.size)
        self._renumber(code)
        return _packed(code)

    def legend(self) -> list[Any]:
        """Plain data that says what the numbers stand for."""
        features, sets, tables = self._numbers
        rows = [self._rows(table) for table in tables]
        masks = [atoms.encode(SETS.masks[number]) for number in sets]
        return [[FEATURES.names[number] for number in features], masks, rows]

    def _rows(self, table: int) -> list[list[int]]:
        """The rows of a table, with each set by its number in the legend."""
        rows = sorted(CORRELATIONS.rows(table), key=lambda row: list(map(atoms.encode, row)))
        return [[self._new(_SET, SETS.number(mask)) for mask in row] for row in rows]

    def _new(self, kind: int, number: int) -> int:
        return self._numbers[kind].setdefault(number, len(self._numbers[kind]))

    def _width(self, old: int, new: int) -> int:
        return _correlations.width(old)


class GraphReader(Renumbering):
    """Reads what a writer wrote. Damaged data raise `ValueError`, `LookupError` or the like."""

    _features: Ints
    _sets: Ints
    _tables: Ints

    def __init__(self, legend: Sequence[Any]) -> None:
        features, sets, tables = legend
        self._features = Ints([FEATURES.number(str(name)) for name in features])
        masks = list(map(atoms.decode, sets))
        self._sets = Ints([SETS.number(mask) for mask in masks])
        fields = [mask & atoms.ANY_ATOM for mask in masks]
        self._tables = Ints([_table(rows, fields) for rows in tables])

    def read(self, data: bytes, roots: int) -> Graph:
        """A graph that must have so many roots."""
        code = _unpacked(data)
        self._renumber(code)
        check_code(code)
        if code.data[ROOTS] != roots:
            raise ValueError("a feature graph does not fit its place")
        graph: Graph = Graph.__new__(Graph)
        return graph.take(code)

    def _new(self, kind: int, number: int) -> int:
        if kind == _FEATURE:
            return _at(self._features, number)
        return _at(self._sets if kind == _SET else self._tables, number)

    def _width(self, old: int, new: int) -> int:
        return _correlations.width(new)


class StoredGraph:
    """A graph that is read when it is first needed. `damaged` gives the error if that fails."""

    _reader: GraphReader
    _data: bytes
    _graph: Graph | None
    _damaged: Callable[[], Exception]

    def __init__(self, reader: GraphReader, data: bytes, damaged: Callable[[], Exception]) -> None:
        self._reader, self._data, self._graph, self._damaged = reader, data, None, damaged

    def graph(self, roots: int) -> Graph:
        """The graph, which must have so many roots."""
        graph = self._graph
        if graph is None or graph.code.data[ROOTS] != roots:
            try:
                graph = self._graph = self._reader.read(self._data, roots)
            except ValueError:
                raise self._damaged() from None
        return graph


def _packed(code: Ints) -> bytes:
    data = bytearray()
    for at in range(code.size):
        value: int = code.data[at]
        value = 2 * value if value >= 0 else -2 * value - 1
        while value >= 128:
            data.append(value & 127 | 128)
            value >>= 7
        data.append(value)
    return bytes(data)


def _unpacked(data: bytes) -> Ints:
    code = Ints()
    value: int = 0
    shift: int = 0
    for at in range(len(data)):
        byte: int = data[at]
        if shift == 28 and byte >= 8:
            raise ValueError("a feature graph has a number that is too large")
        value |= (byte & 127) << shift
        shift += 7
        if byte < 128:
            code.append(-(value & 1) ^ value >> 1)
            value = shift = 0
    return code


def _table(rows: Sequence[Sequence[int]], fields: list[Mask]) -> int:
    if len(rows[0]) > _WIDEST_TABLE:
        raise ValueError("a correlated set has too many columns")
    masks = [[fields[number] for number in row] for row in rows]
    return _correlations.number(masks, len(rows[0]))


def _at(numbers: Ints, place: int) -> int:
    if not 0 <= place < numbers.size:
        raise ValueError("a feature graph is damaged")
    return numbers.data[place]
