# cython: infer_types=True
"""The store in which feature graphs are unified.

Unification is union-find over cells (Huet 1976). Nothing is unified in place: graphs are copied
into a store, and what is still of interest is frozen into a new graph. A store that is cleared and
used again allocates nothing.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ltag.containers import Ints
from ltag.features import atoms
from ltag.features.atoms import Mask
from ltag.features.correlation import CORRELATIONS, Correlations, Row
from ltag.features.graph import Graph
from ltag.features.layout import (
    ANY_ATOM_CELL,
    ATOMS,
    CELLS,
    FORWARD,
    FREE_CELL,
    HEADER,
    NO_ATOMS,
    ROOTS,
    SIZE,
    STRUCTURE,
    TAG,
)
from ltag.features.numbering import FEATURES, SETS, AtomSets, FeatureNames

_features: FeatureNames = FEATURES
_sets: AtomSets = SETS
_correlations: Correlations = CORRELATIONS


class Store:
    """Cells under unification. After a failure its contents mean nothing.

    A cell is a place in `heap`. Those of the graph that is loaded first keep their numbers.
    `tables` has the correlated sets as a graph's code has them.
    """

    heap: Ints
    tables: Ints
    _pending: Ints
    _marks: Ints
    """While freezing: how often each cell is used, and then -1 less its new number."""
    _arcs: Ints
    _reduced: Ints
    _query: Ints
    _starts: Ints

    def __init__(self) -> None:
        self.heap, self.tables, self._pending, self._marks = Ints(), Ints(), Ints(), Ints()
        self._arcs, self._reduced, self._query, self._starts = Ints(), Ints(), Ints(), Ints()

    def clear(self) -> None:
        """Forget all cells."""
        self.heap.truncate(0)
        self.tables.truncate(0)

    def copy(self) -> Store:
        """A store that can fail without harm to this one."""
        other = Store()
        other.heap.extend(self.heap, 0, self.heap.size)
        other.tables.extend(self.tables, 0, self.tables.size)
        return other

    def load(self, graph: Graph) -> list[int]:
        """Add a copy of a graph, and return where its roots are."""
        roots = self._pending
        roots.truncate(0)
        self.load_code(graph.code, 0, graph.code.size, roots)
        return roots.tolist()

    def load_code(self, code: Ints, start: int, end: int, roots: Ints) -> int:
        """The same for a code within a vector. Appends the roots, and returns the first cell."""
        base, body = self.heap.size, start + HEADER + code.data[start + ROOTS]
        at = body + code.data[start + SIZE]
        self.heap.extend(code, body, at)
        for root in range(start + HEADER, body):
            roots.append(base + code.data[root])
        while at < end:
            self.tables.append(code.data[at])
            following = at + 1 + _correlations.width(code.data[at])
            for column in range(at + 1, following):
                self.tables.append(base + code.data[column])
            at = following
        return base

    def new(self, value: Mask | Mapping[str, int] = atoms.FREE) -> int:
        """Add a cell: a set of atoms, or a structure with these cells as its values."""
        cell = self.heap.size
        self.heap.append(FREE_CELL)
        self.assign(cell, value)
        return cell

    def assign(self, cell: int, value: Mask | Mapping[str, int]) -> None:
        """Replace the value of a cell that no correlated set has."""
        cell, heap = self._checked(cell), self.heap
        if isinstance(value, int):
            number = _sets.number(value)
            heap.data[cell] = number << 2 | ATOMS
        elif not value:
            heap.data[cell] = FREE_CELL
        else:
            arcs = heap.size
            heap.append(len(value))
            for name in sorted(value):
                heap.append(_features.number(name))
                heap.append(self._checked(value[name]) - cell)
            heap.data[cell] = (arcs - cell) << 2 | STRUCTURE

    def release(self, cell: int) -> None:
        """Take away all that is known of a cell. If it is in a correlated set, it stays an atom."""
        cell, tables, value = self._checked(cell), self.tables, FREE_CELL
        starts = _correlations.starts(tables, self._starts)
        for index in range(starts.size):
            start = starts.data[index]
            for at in range(start + 1, start + 1 + _correlations.width(tables.data[start])):
                if _find(self.heap, tables.data[at]) == cell:
                    # The column goes to a cell that nothing leads to.
                    tables.data[at], value = self.heap.size, ANY_ATOM_CELL
                    self.heap.append(ANY_ATOM_CELL)
        self.heap.data[cell] = value

    def correlate(self, rows: Iterable[Row]) -> list[int]:
        """Add a cell for each column of a table, and return them."""
        table = [[mask & atoms.ANY_ATOM for mask in row] for row in rows]
        width, first = len(table[0]), self.heap.size
        if width:
            self.tables.append(_correlations.number(table, width))
        for cell in range(first, first + width):
            self.heap.append(ANY_ATOM_CELL)
            self.tables.append(cell)
        return list(range(first, first + width))

    def find(self, cell: int) -> int:
        """The cell that stands for all that were unified with this one."""
        return self._checked(cell)

    def value(self, cell: int) -> Mask | dict[str, int]:
        """The atoms of a cell, or its features with the cells of their values."""
        cell, heap = self._checked(cell), self.heap
        if heap.data[cell] & TAG == ATOMS:
            return _sets.masks[heap.data[cell] >> 2]
        arcs, found = cell + (heap.data[cell] >> 2), {}
        for at in range(arcs + 1, arcs + 1 + 2 * heap.data[arcs], 2):
            found[_features.names[heap.data[at]]] = cell + heap.data[at + 1]
        return found

    def unify(self, first: int, second: int) -> bool:
        """Make two cells one. Correlations are not looked at until `freeze`."""
        heap, pending = self.heap, self._pending
        pending.truncate(0)
        if not self._meet(self._checked(first), self._checked(second)):
            return False
        while pending.size:
            second = _find(heap, pending.pop())
            first = _find(heap, pending.pop())
            if first != second and not self._merge(first, second):
                return False
        return True

    def is_consistent(self) -> bool:
        """Whether the correlations still leave some combination."""
        if not self.tables.size:
            return True
        self._marks.reset(self.heap.size, 0)
        return self._reduce_tables()

    def solve(self, equations: Sequence[tuple[int, int]]) -> Store | tuple[int, Graph]:
        """A copy with each pair unified; or the number and graph of the first pair that fails."""
        store = self.copy()
        if store.unify_all(equations) and store.is_consistent():
            return store
        store = self.copy()
        for number, (first, second) in enumerate(equations):
            before = store.freeze_consistent([first, second])
            if not store.unify(first, second) or not store.is_consistent():
                return number, before
        raise AssertionError("the equations fail together but not one by one")

    def unify_all(self, equations: Iterable[tuple[int, int]]) -> bool:
        """Unify each pair, until one fails."""
        for first, second in equations:  # noqa: SIM110
            if not self.unify(first, second):
                return False
        return True

    def freeze(self, roots: Sequence[int]) -> Graph | None:
        """The graph of these cells, or None if the correlations leave no combination.

        What cannot matter to a later unification is left out, so that chart items pack: cells
        out of reach, features with an unshared free value, and the sharing of a single atom.
        """
        cells, code = Ints(), Ints()
        for root in roots:
            cells.append(self._checked(root))
        graph: Graph = Graph.__new__(Graph)
        return graph.take(code) if self.freeze_code(cells, code) else None

    def freeze_consistent(self, roots: Sequence[int]) -> Graph:
        """`freeze`, for a store in which nothing was unified that could fail."""
        graph = self.freeze(roots)
        assert graph is not None
        return graph

    def freeze_code(self, roots: Ints, code: Ints) -> bool:
        """`freeze`, which appends the graph's code to a vector."""
        self._count_uses(roots)
        self._reduced.truncate(0)
        if self.tables.size and not self._reduce_tables():
            return False
        heap, marks, order, arcs, start = (
            self.heap,
            self._marks,
            self._pending,
            self._arcs,
            code.size,
        )
        order.truncate(0)
        arcs.truncate(0)
        code.append(roots.size)
        code.append(0)
        code.append(0)
        for root in range(roots.size):
            code.append(_number(heap, marks, order, _find(heap, roots.data[root])))
        body, number = code.size, 0
        while number < order.size:
            cell = order.data[number]
            value = heap.data[cell]
            if value & TAG == ATOMS:
                code.append(value)
            else:
                old, new = cell + (value >> 2), arcs.size
                arcs.append(0)
                for at in range(old + 1, old + 1 + 2 * heap.data[old], 2):
                    target = _find(heap, cell + heap.data[at + 1])
                    if heap.data[target] != FREE_CELL or marks.data[target] != 1:
                        arcs.append(heap.data[at])
                        arcs.append(_number(heap, marks, order, target) - number)
                arcs.data[new] = (arcs.size - new) >> 1
                code.append((new - number) * 4 | STRUCTURE)
            number += 1
        # Only now is it known how far behind the cells their arcs are.
        for at in range(body, code.size):
            code.data[at] += (code.data[at] & STRUCTURE) * 4 * number
        code.extend(arcs, 0, arcs.size)
        code.data[start + CELLS], code.data[start + SIZE] = number, code.size - body
        if self._reduced.size:
            self._write_tables(code)
        return True

    def _checked(self, cell: int) -> int:
        if not 0 <= cell < self.heap.size:
            raise IndexError(f"the store has no cell {cell}")
        return _find(self.heap, cell)

    def _meet(self, first: int, second: int) -> bool:
        """Unify two cells at once, unless both are structures: those are left for `_merge`."""
        if first == second:
            return True
        heap = self.heap
        left, right = heap.data[first], heap.data[second]
        if right == FREE_CELL:
            heap.data[second] = first << 2 | FORWARD
        elif left == FREE_CELL:
            heap.data[first] = second << 2 | FORWARD
        elif (left ^ right) & TAG:
            return False
        elif left & TAG == STRUCTURE:
            self._pending.append(first)
            self._pending.append(second)
        else:
            if left != right:
                common = _sets.intersection(left >> 2, right >> 2)
                if common == NO_ATOMS:
                    return False
                heap.data[first] = common << 2 | ATOMS
            heap.data[second] = first << 2 | FORWARD
        return True

    def _merge(self, first: int, second: int) -> bool:
        """Give the first structure the features of both, and let their common ones meet."""
        heap, ranks = self.heap, _features.ranks
        left, right = first + (heap.data[first] >> 2) + 1, second + (heap.data[second] >> 2) + 1
        before = heap.data[left - 1]
        left_end, right_end = left + 2 * before, right + 2 * heap.data[right - 1]
        heap.data[second] = first << 2 | FORWARD
        merged = heap.size
        heap.append(0)
        while left < left_end and right < right_end:
            own, other = heap.data[left], heap.data[right]
            if ranks.data[other] < ranks.data[own]:
                heap.append(other)
                heap.append(heap.data[right + 1] + second - first)
                right += 2
                continue
            if own == other:
                value = _find(heap, first + heap.data[left + 1])
                if not self._meet(value, _find(heap, second + heap.data[right + 1])):
                    return False
                right += 2
            heap.append(own)
            heap.append(heap.data[left + 1])
            left += 2
        heap.extend(heap, left, left_end)
        for at in range(right, right_end, 2):
            heap.append(heap.data[at])
            heap.append(heap.data[at + 1] + second - first)
        count = (heap.size - merged) >> 1
        if count == before:
            heap.truncate(merged)
        else:
            heap.data[merged], heap.data[first] = count, (merged - first) << 2 | STRUCTURE
        return True

    def _count_uses(self, roots: Ints) -> None:
        """Mark each cell with the number of roots and features that lead to it."""
        heap, marks, structures = self.heap, self._marks, self._pending
        marks.reset(heap.size, 0)
        structures.truncate(0)
        for root in range(roots.size):
            cell = _find(heap, roots.data[root])
            if _is_new_structure(heap, marks, cell):
                structures.append(cell)
        while structures.size:
            cell = structures.pop()
            arcs = cell + (heap.data[cell] >> 2)
            for at in range(arcs + 2, arcs + 2 + 2 * heap.data[arcs], 2):
                target = _find(heap, cell + heap.data[at])
                if _is_new_structure(heap, marks, target):
                    structures.append(target)

    def _reduce_tables(self) -> bool:
        """Join the tables that share a cell, narrow their cells, and drop the unused columns."""
        left, cells, group = (
            _correlations.starts(self.tables, self._starts),
            self._pending,
            self._arcs,
        )
        self._reduced.truncate(0)
        while left.size:
            cells.truncate(0)
            group.truncate(0)
            self._join_table(left.pop(), cells, group)
            index = left.size - 1
            while index >= 0:
                if self._touches(left.data[index], cells):
                    self._join_table(left.data[index], cells, group)
                    left.data[index] = left.data[left.size - 1]
                    left.truncate(left.size - 1)
                    index = left.size
                index -= 1
            if not self._narrow(cells, group):
                return False
        return True

    def _touches(self, start: int, cells: Ints) -> bool:
        for at in range(start + 1, start + 1 + _correlations.width(self.tables.data[start])):
            if cells.index(_find(self.heap, self.tables.data[at])) >= 0:
                return True
        return False

    def _join_table(self, start: int, cells: Ints, group: Ints) -> None:
        """Add a table to the end of a query, whose variables stand for `cells`."""
        group.append(self.tables.data[start])
        for at in range(start + 1, start + 1 + _correlations.width(self.tables.data[start])):
            cell = _find(self.heap, self.tables.data[at])
            variable = cells.index(cell)
            group.append(cells.size if variable < 0 else variable)
            if variable < 0:
                cells.append(cell)

    def _narrow(self, cells: Ints, group: Ints) -> bool:
        """Narrow the marked cells by a group of tables, and note what correlation is left."""
        heap, query, reduced = self.heap, self._query, self._reduced
        query.truncate(0)
        query.append(cells.size)
        for variable in range(cells.size):
            query.append(heap.data[cells.data[variable]] >> 2)
        query.append(0)
        kept = query.size
        for variable in range(cells.size):
            if self._marks.data[cells.data[variable]]:
                query.append(variable)
        count = query.size - kept
        query.data[kept - 1] = count
        query.extend(group, 0, group.size)
        answer = _correlations.solve(query)
        if not answer.size:
            return False
        if _correlations.width(answer.data[2 * count]):
            reduced.append(answer.data[2 * count])
        for index in range(count):
            cell = cells.data[query.data[kept + index]]
            heap.data[cell] = answer.data[2 * index] << 2 | ATOMS
            if answer.data[2 * index + 1]:
                reduced.append(cell)
        return True

    def _write_tables(self, code: Ints) -> None:
        reduced, at = self._reduced, 0
        while at < reduced.size:
            end = at + 1 + _correlations.width(reduced.data[at])
            for column in range(at + 1, end):
                reduced.data[column] = -1 - self._marks.data[reduced.data[column]]
            at = end
        _correlations.write(reduced, code)

    def loosen(self, most_rows: int = 200) -> None:
        """Keep a store that is known to be consistent from joining tables into a huge one.

        Ten conjuncts that each allow five combinations, and share their case, allow millions.
        Every cell is narrowed as far as each table demands. Of the tables that then still share
        a cell, those are forgotten that would make their join too large.
        """
        if self._uncrowded(most_rows).size == self.tables.size:
            return
        before, cells, group = Ints(), Ints(), Ints()
        self._marks.reset(self.heap.size, 1)
        while not before.equals(self.heap):
            before.truncate(0)
            before.extend(self.heap, 0, self.heap.size)
            starts = _correlations.starts(self.tables, self._starts)
            self._reduced = Ints()
            for index in range(starts.size):
                cells.truncate(0)
                group.truncate(0)
                self._join_table(starts.data[index], cells, group)
                self._narrow(cells, group)
            self.tables, self._reduced = self._reduced, self.tables
        self.tables = self._uncrowded(most_rows)

    def _uncrowded(self, most_rows: int) -> Ints:
        """The tables, less those without which no join can have more than so many rows."""
        tables, starts, kept = self.tables, _correlations.starts(self.tables, self._starts), Ints()
        groups, sizes, cells, touched = Ints(), Ints(), Ints(), Ints()
        groups.reset(self.heap.size if starts.size else 0, -1)
        for index in range(starts.size):
            start = starts.data[index]
            end = start + 1 + _correlations.width(tables.data[start])
            size = _correlations.height(tables.data[start])
            touched.truncate(0)
            for at in range(start + 1, end):
                group = groups.data[_find(self.heap, tables.data[at])]
                if group >= 0 and touched.index(group) < 0:
                    touched.append(group)
                    size = min(size * sizes.data[group], most_rows + 1)
            if touched.size and size > most_rows:
                continue
            kept.extend(tables, start, end)
            for at in range(cells.size if touched.size else 0):
                if touched.index(groups.data[cells.data[at]]) >= 0:
                    groups.data[cells.data[at]] = sizes.size
            for at in range(start + 1, end):
                cells.append(_find(self.heap, tables.data[at]))
                groups.data[cells.data[cells.size - 1]] = sizes.size
            sizes.append(size)
        return kept


def subgraph(graph: Graph, cells: Sequence[int]) -> Graph:
    """The graph of just these cells."""
    store = Store()
    store.load(graph)
    return store.freeze_consistent(cells)


def _find(heap: Ints, cell: int) -> int:
    found = cell
    while heap.data[found] & TAG == FORWARD:
        found = heap.data[found] >> 2
        heap.data[cell] = found << 2 | FORWARD
    return found


def _is_new_structure(heap: Ints, marks: Ints, cell: int) -> bool:
    """Count a use of a cell, and say whether it is the first of a structure."""
    marks.data[cell] += 1
    return heap.data[cell] & TAG == STRUCTURE and marks.data[cell] == 1


def _number(heap: Ints, marks: Ints, order: Ints, cell: int) -> int:
    """The number of a cell in the frozen graph. A single atom gets a new one at each use."""
    mark, value = marks.data[cell], heap.data[cell]
    if mark < 0 and not (value & TAG == ATOMS and _sets.is_single.data[value >> 2]):
        return -1 - mark
    order.append(cell)
    marks.data[cell] = -order.size
    return order.size - 1
