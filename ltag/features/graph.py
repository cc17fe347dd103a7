"""Feature graphs, frozen and canonical, and the store in which they are unified.

Unification is union-find over numbered cells (Huet 1976). Nothing is unified in place: graphs
are loaded into a fresh `Store`, and what is still of interest is frozen into a new `Graph`.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from math import prod
from typing import Any, NamedTuple, cast

from ltag.features import atoms
from ltag.features.atoms import ANY_ATOM, FREE, is_single
from ltag.features.correlation import Correlation, Row, join, project, restrict

Arcs = tuple[tuple[str, int], ...]
Cell = int | Arcs
"""A mask of atoms, or features in alphabetical order, each with the *distance* to its value.

Distances let a graph be loaded anywhere in a store without renumbering.
"""


class Graph(NamedTuple):
    """Several feature structures that may share values. Equal graphs have equal tuples."""

    roots: tuple[int, ...]
    cells: tuple[Cell, ...]
    correlations: tuple[Correlation, ...] = ()

    def arcs(self, cell: int) -> dict[str, int]:
        """The features of a cell, each with the cell of its value."""
        value = self.cells[cell]
        return {} if isinstance(value, int) else {name: cell + step for name, step in value}

    def width(self) -> int:
        """To hash with the graph: Python gives all masks of one atom only 61 different hashes."""
        return sum([cell.bit_length() for cell in self.cells if isinstance(cell, int)])

    def feature_names(self) -> list[str]:
        """The name of every feature, as often as it occurs."""
        return [name for cell in self.cells if not isinstance(cell, int) for name, _ in cell]

    def part(self, cells: Sequence[int]) -> Graph:
        """The graph of just these cells."""
        store = Store()
        store.load(self)
        return store.freeze_consistent(cells)

    def encode(self) -> list[Any]:
        """Plain data, for JSON and for other processes."""
        return [
            self.roots,
            [atoms.encode(cell) if isinstance(cell, int) else cell for cell in self.cells],
            [
                [columns, sorted([atoms.encode(mask) for mask in row] for row in rows)]
                for columns, rows in self.correlations
            ],
        ]

    def __reduce__(self) -> tuple[Any, ...]:
        return decode_graph, (self.encode(),)


def decode_graph(data: Sequence[Any]) -> Graph:
    """The inverse of `Graph.encode`."""
    roots, cells, correlations = data
    return Graph(
        tuple(roots),
        tuple(
            atoms.decode(cell) if isinstance(cell, str) else tuple(map(tuple, cell))
            for cell in cells
        ),
        tuple(
            (tuple(columns), frozenset(tuple(map(atoms.decode, row)) for row in rows))
            for columns, rows in correlations
        ),
    )


class Store:
    """Cells under unification. After a failure its contents mean nothing."""

    __slots__ = ("cells", "correlations", "parents")

    def __init__(self) -> None:
        self.cells: list[Cell] = []
        self.parents: list[int] = []
        self.correlations: list[Correlation] = []

    def copy(self) -> Store:
        """A store that can fail without harm to this one."""
        other = Store()
        other.cells, other.parents = self.cells.copy(), self.parents.copy()
        other.correlations = self.correlations.copy()
        return other

    def load(self, graph: Graph) -> list[int]:
        """Add a copy of a graph, and return where its roots are."""
        base = len(self.cells)
        self.cells += graph.cells
        self.parents += range(base, len(self.cells))
        for columns, rows in graph.correlations:
            self.correlations.append((tuple([base + cell for cell in columns]), rows))
        return [base + root for root in graph.roots]

    def new(self, value: int | Mapping[str, int] = FREE) -> int:
        """Add a cell: a set of atoms, or a structure with these cells as its values."""
        cell = len(self.cells)
        if isinstance(value, int):
            self.cells.append(value)
        else:
            arcs = tuple(sorted((name, target - cell) for name, target in value.items()))
            self.cells.append(arcs or FREE)
        self.parents.append(cell)
        return cell

    def correlate(self, rows: Iterable[Row]) -> list[int]:
        """Add a cell for each column of a table, and return them."""
        table = frozenset(tuple(mask & ANY_ATOM for mask in row) for row in rows)
        columns = [self.new(ANY_ATOM) for _ in next(iter(table))]
        self.correlations.append((tuple(columns), table))
        return columns

    def find(self, cell: int) -> int:
        """The cell that stands for all that were unified with this one."""
        parents = self.parents
        while parents[cell] != cell:
            cell = parents[cell]
        return cell

    def unify(self, first: int, second: int) -> bool:
        """Make two cells one. Correlations are not looked at until `freeze`."""
        cells, parents = self.cells, self.parents
        pending = [(first, second)]
        while pending:
            first, second = pending.pop()
            while parents[first] != first:
                first = parents[first]
            while parents[second] != second:
                second = parents[second]
            if first == second:
                continue
            left, right = cells[first], cells[second]
            if right == FREE:
                parents[second] = first
            elif left == FREE:
                parents[first] = second
            elif isinstance(left, int):
                if not isinstance(right, int) or not left & right:
                    return False
                cells[first] = left & right
                parents[second] = first
            elif isinstance(right, int):
                return False
            else:
                parents[second] = first
                arcs = dict(left)
                for name, step in right:
                    if name in arcs:
                        pending.append((first + arcs[name], second + step))
                    else:
                        arcs[name] = second + step - first
                if len(arcs) > len(left):
                    cells[first] = tuple(sorted(arcs.items()))
        return True

    def is_consistent(self) -> bool:
        """Whether the correlations still leave some combination."""
        return not self.correlations or self._reduce_correlations([0] * len(self.cells)) is not None

    def solve(self, equations: Sequence[tuple[int, int]]) -> Store | tuple[int, Graph]:
        """A copy with each pair unified; or the number and graph of the first pair that fails."""
        store = self.copy()
        if all(store.unify(*pair) for pair in equations) and store.is_consistent():
            return store
        store = self.copy()
        for number, pair in enumerate(equations):
            before = store.freeze_consistent(pair)
            if not store.unify(*pair) or not store.is_consistent():
                return number, before
        raise AssertionError("the equations fail together but not one by one")

    def loosen(self, most_rows: int = 200) -> None:
        """Keep a store that is known to be consistent from joining tables into a huge one.

        Ten conjuncts that each allow five combinations, and share their case, allow millions.
        Every cell is narrowed as far as each table demands. Of the tables that then still share
        a cell, those are forgotten that would make their join too large.
        """
        tables, narrowing = self.correlations, len(self.correlations) > 1
        if not narrowing or not self._crowded(tables, most_rows):
            return
        while narrowing:
            narrowing, narrowed = False, []
            for table in tables:
                columns, rows = self._restricted(table)
                values, dependent, rows = project(rows, tuple(range(len(columns))))
                for cell, mask in zip(columns, values, strict=True):
                    narrowing |= self.cells[cell] != mask
                    self.cells[cell] = mask
                if dependent:
                    narrowed.append((tuple([columns[index] for index in dependent]), rows))
            tables = narrowed
        crowded = self._crowded(tables, most_rows)
        self.correlations = [table for index, table in enumerate(tables) if index not in crowded]

    def _crowded(self, tables: Sequence[Correlation], most_rows: int) -> set[int]:
        """The tables without which no join can have more than so many rows."""
        groups: list[tuple[set[int], int]] = []
        crowded = set()
        for index, (columns, rows) in enumerate(tables):
            cells = set(map(self.find, columns))
            touched = [group for group in groups if not cells.isdisjoint(group[0])]
            size = len(rows) * prod(size for _, size in touched)
            if touched and size > most_rows:
                crowded.add(index)
            else:
                groups = [group for group in groups if group not in touched]
                groups.append((cells.union(*(own for own, _ in touched)), size))
        return crowded

    def _restricted(self, table: Correlation) -> Correlation:
        """A table with each cell once, and only the rows that fit the cells' values."""
        found = tuple(map(self.find, table[0]))
        distinct = tuple(dict.fromkeys(found))
        masks = cast(Row, tuple([self.cells[cell] for cell in distinct]))
        return distinct, restrict(table[1], tuple(map(distinct.index, found)), masks)

    def freeze(self, roots: Sequence[int]) -> Graph | None:
        """The graph of these cells, or None if the correlations leave no combination.

        What cannot matter to a later unification is left out, so that chart items pack: cells
        out of reach, features with an unshared free value, and the sharing of a single atom.
        """
        cells, parents = self.cells, self.parents
        uses = self._count_uses(roots)
        tables = self._reduce_correlations(uses) if self.correlations else []
        if tables is None:
            return None
        # The roots are treated as the features of one more cell, which comes first.
        numbers = [0] * len(cells)
        order = [0]
        frozen: list[Cell] = [tuple([("", root) for root in roots])]
        for position, value in enumerate(frozen):
            if type(value) is tuple:
                cell, arcs = order[position], []
                for name, step in value:
                    target = parents[cell + step]
                    found = cells[target]
                    if uses[target] == 1:
                        if found == FREE and position:
                            continue
                    elif numbers[target] and not (type(found) is int and is_single(found)):
                        arcs.append((name, numbers[target] - position))
                        continue
                    numbers[target] = number = len(order)
                    order.append(target)
                    frozen.append(found)
                    arcs.append((name, number - position))
                frozen[position] = tuple(arcs)
        new_roots = tuple([number - 1 for _, number in cast(Arcs, frozen[0])])
        correlations = [_renumber(table, numbers) for table in tables]
        return Graph(new_roots, tuple(frozen[1:]), tuple(sorted(correlations)))

    def freeze_consistent(self, roots: Sequence[int]) -> Graph:
        """`freeze`, for a store in which nothing was unified that could fail."""
        graph = self.freeze(roots)
        assert graph is not None
        return graph

    def _count_uses(self, roots: Sequence[int]) -> list[int]:
        """How many roots and features lead to each cell. Their paths to it are cut short."""
        cells, parents = self.cells, self.parents
        uses = [0] * len(cells)
        pending: list[tuple[int, Iterable[tuple[str, int]]]] = [(0, [("", root) for root in roots])]
        for cell, arcs in pending:
            for _, step in arcs:
                target = parents[cell + step]
                while parents[target] != target:
                    target = parents[cell + step] = parents[target]
                uses[target] += 1
                value = cells[target]
                if type(value) is tuple and uses[target] == 1:
                    pending.append((target, value))
        return uses

    def _reduce_correlations(self, uses: Sequence[int]) -> list[Correlation] | None:
        """Join the tables that share a cell, narrow their cells, and drop the dead columns."""
        joined: list[Correlation] = []
        for table in map(self._restricted, self.correlations):
            found = set(table[0])
            for other in [other for other in joined if not found.isdisjoint(other[0])]:
                joined.remove(other)
                table = join(table, other)
            if not table[1]:
                return None
            joined.append(table)
        tables = []
        for columns, rows in joined:
            keep = tuple([index for index, cell in enumerate(columns) if uses[cell]])
            values, dependent, rows = project(rows, keep)
            for index, mask in zip(keep, values, strict=True):
                self.cells[columns[index]] = mask
            if dependent:
                tables.append((tuple([columns[keep[index]] for index in dependent]), rows))
        return tables


def _renumber(table: Correlation, numbers: Sequence[int]) -> Correlation:
    columns = [numbers[cell] - 1 for cell in table[0]]
    order = tuple(sorted(range(len(columns)), key=columns.__getitem__))
    return tuple(sorted(columns)), project(table[1], order)[2]
