# cython: infer_types=True
"""Feature graphs: several feature structures that may share values, frozen and canonical."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ltag.containers import Ints
from ltag.features import atoms
from ltag.features.atoms import Mask
from ltag.features.correlation import CORRELATIONS, Correlation, Correlations
from ltag.features.layout import ATOMS, CELLS, FREE_CELL, HEADER, ROOTS, SIZE, STRUCTURE, TAG
from ltag.features.numbering import FEATURES, SETS, AtomSets, FeatureNames

Arcs = tuple[tuple[str, int], ...]
Cell = Mask | Arcs
"""A mask of atoms, or features in alphabetical order, each with the *distance* to its value."""

_features: FeatureNames = FEATURES
_sets: AtomSets = SETS
_correlations: Correlations = CORRELATIONS


class Graph:
    """Cells are numbered from 0. `code` is what the core works on; see `ltag.features.layout`.

    A store makes graphs so that those which say the same are equal.
    """

    code: Ints
    _roots: tuple[int, ...] | None
    _cells: tuple[Cell, ...] | None

    def __init__(
        self, roots: Sequence[int], cells: Sequence[Cell], correlations: Sequence[Correlation] = ()
    ) -> None:
        self.take(_encoded(roots, cells, correlations))

    def take(self, code: Ints) -> Graph:
        """Give a graph that `__new__` has made its code, which must be well-formed."""
        self.code, self._roots, self._cells = code, None, None
        return self

    @property
    def roots(self) -> tuple[int, ...]:
        """The cell of each structure."""
        if self._roots is None:
            self._roots = tuple([self.root(number) for number in range(self.code.data[ROOTS])])
        return self._roots

    @property
    def size(self) -> int:
        """How many cells it has."""
        return self.code.data[CELLS]

    @property
    def cells(self) -> tuple[Cell, ...]:
        """All cells spelled out. For a few of them, `arcs` and `atoms` are much faster."""
        if self._cells is None:
            self._cells = tuple([self._cell(cell) for cell in range(self.code.data[CELLS])])
        return self._cells

    @property
    def correlations(self) -> tuple[Correlation, ...]:
        """The correlated sets. No two have a cell in common."""
        return self._tables()

    def root(self, number: int) -> int:
        """One of `roots`."""
        if not 0 <= number < self.code.data[ROOTS]:
            raise IndexError(f"the graph has no root {number}")
        return self.code.data[HEADER + number]

    def place(self, cell: int) -> int:
        """Where a cell is in the code."""
        if not 0 <= cell < self.code.data[CELLS]:
            raise IndexError(f"the graph has no cell {cell}")
        return HEADER + self.code.data[ROOTS] + cell

    def first_table(self) -> int:
        """Where the tables begin in the code."""
        return HEADER + self.code.data[ROOTS] + self.code.data[SIZE]

    def first_arc(self, cell: int) -> int:
        """Where the arcs of a cell begin in the code; 0 if it is no structure."""
        place = self.place(cell)
        value = self.code.data[place]
        return place + (value >> 2) + 1 if value & TAG == STRUCTURE else 0

    def arcs_end(self, cell: int) -> int:
        """Where they end."""
        first = self.first_arc(cell)
        return first + 2 * self.code.data[first - 1] if first else 0

    def atoms(self, cell: int) -> Mask | None:
        """The atoms of a cell; None if it is a structure."""
        value = self.code.data[self.place(cell)]
        return _sets.masks[value >> 2] if value & TAG == ATOMS else None

    def arcs(self, cell: int) -> dict[str, int]:
        """The features of a cell, each with the cell of its value."""
        found = {}
        for at in range(self.first_arc(cell), self.arcs_end(cell), 2):
            found[_features.names[self.code.data[at]]] = cell + self.code.data[at + 1]
        return found

    def follow(self, cell: int, feature: str) -> int:
        """The cell of a feature's value; -1 if there is none."""
        for at in range(self.first_arc(cell), self.arcs_end(cell), 2):
            if _features.names[self.code.data[at]] == feature:
                return cell + self.code.data[at + 1]
        return -1

    def feature_names(self) -> list[str]:
        """The name of every feature, as often as it occurs."""
        names = []
        for cell in range(self.code.data[CELLS]):
            for at in range(self.first_arc(cell), self.arcs_end(cell), 2):
                names.append(_features.names[self.code.data[at]])
        return names

    def with_roots(self, roots: Sequence[int]) -> Graph:
        """The same cells with other roots."""
        code = Ints()
        code.extend(self.code, 0, HEADER)
        code.data[ROOTS] = len(roots)
        for root in roots:
            self.place(root)
            code.append(root)
        code.extend(self.code, HEADER + self.code.data[ROOTS], self.code.size)
        graph: Graph = Graph.__new__(Graph)
        return graph.take(code)

    def encode(self) -> list[Any]:
        """Plain data, for other processes."""
        tables = [
            [columns, sorted([[atoms.encode(mask) for mask in row] for row in rows])]
            for columns, rows in self._tables()
        ]
        cells = [atoms.encode(cell) if isinstance(cell, int) else cell for cell in self.cells]
        return [self.roots, cells, tables]

    def _cell(self, cell: int) -> Cell:
        mask = self.atoms(cell)
        if mask is not None:
            return mask
        return tuple([(name, target - cell) for name, target in self.arcs(cell).items()])

    def _tables(self) -> tuple[Correlation, ...]:
        found, at = [], self.first_table()
        while at < self.code.size:
            table = self.code.data[at]
            end = at + 1 + _correlations.width(table)
            columns = tuple([self.code.data[place] for place in range(at + 1, end)])
            found.append((columns, _correlations.rows(table)))
            at = end
        return tuple(found)

    def _equals(self, other: Graph) -> bool:
        return self.code.equals(other.code)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Graph) and self._equals(other)

    def __hash__(self) -> int:
        return self.code.digest()

    def __reduce__(self) -> tuple[Any, ...]:
        return decode_graph, (self.encode(),)

    def __repr__(self) -> str:
        return f"Graph({self.roots}, {self.cells}, {self.correlations})"


def decode_graph(data: Sequence[Any]) -> Graph:
    """The inverse of `Graph.encode`."""
    roots, cells, correlations = data
    return Graph(
        roots,
        [atoms.decode(cell) if isinstance(cell, str) else cell for cell in cells],
        [
            (columns, frozenset([tuple(map(atoms.decode, row)) for row in rows]))
            for columns, rows in correlations
        ],
    )


def check_code(code: Ints) -> None:
    """Refuse a code that the core could not follow safely. Its numbers must be known ones."""
    if code.size < HEADER:
        raise ValueError("a feature graph is cut short")
    roots, cells, size = code.data[ROOTS], code.data[CELLS], code.data[SIZE]
    body: int = HEADER + roots
    if roots < 0 or not 0 <= cells <= size or body + size > code.size:
        raise ValueError("a feature graph is cut short")
    for at in range(HEADER, body):
        _check_cell(code.data[at], cells)
    at = body + cells
    for cell in range(cells):
        value = code.data[body + cell]
        if value & TAG == ATOMS and 0 < value >> 2 < len(_sets.masks):
            continue
        if value & TAG != STRUCTURE or body + cell + (value >> 2) != at or at >= body + size:
            raise ValueError("a feature graph has a cell that is neither atoms nor features")
        at = _check_arcs(code, at, body + size, cell)
    if at != body + size:
        raise ValueError("a feature graph has features that belong to no cell")
    while at < code.size:
        end = at + 1 + _correlations.width(code.data[at])
        if not at + 1 < end <= code.size:
            raise ValueError("a correlated set is cut short")
        for place in range(at + 1, end):
            _check_cell(code.data[place], cells)
            value = code.data[body + code.data[place]]
            if value & TAG != ATOMS or value == FREE_CELL:
                raise ValueError("a correlated set has a column that is no set of atoms")
        at = end


def _check_arcs(code: Ints, start: int, limit: int, cell: int) -> int:
    count: int = code.data[start]
    end, rank = start + 1 + 2 * count, -1
    if not start < end <= limit:
        raise ValueError("a feature graph is cut short")
    ranks = _features.ranks
    for at in range(start + 1, end, 2):
        if not 0 <= code.data[at] < ranks.size or ranks.data[code.data[at]] <= rank:
            raise ValueError("a feature graph has features that are out of order")
        rank = ranks.data[code.data[at]]
        _check_cell(cell + code.data[at + 1], code.data[CELLS])
    return end


def _check_cell(cell: int, cells: int) -> None:
    if not 0 <= cell < cells:
        raise ValueError("a feature graph leads to a cell that it lacks")


def _encoded(
    roots: Sequence[int], cells: Sequence[Cell], correlations: Sequence[Correlation]
) -> Ints:
    code, arcs = Ints([len(roots), len(cells), 0, *roots]), Ints()
    for number, value in enumerate(cells):
        if isinstance(value, int):
            code.append(_sets.number(value) << 2 | ATOMS)
        else:
            code.append((len(cells) - number + arcs.size) << 2 | STRUCTURE)
            arcs.append(len(value))
            for name, distance in value:
                arcs.append(_features.number(name))
                arcs.append(distance)
    code.data[SIZE] = len(cells) + arcs.size
    code.extend(arcs, 0, arcs.size)
    for columns, rows in correlations:
        code.append(_correlations.number(rows, len(columns)))
        for column in columns:
            code.append(column)
    check_code(code)
    return code
