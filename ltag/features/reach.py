# cython: infer_types=True
"""Which cells of a graph hang together, and the code of some of them by themselves."""

from __future__ import annotations

from ltag.containers import Ints
from ltag.features.correlation import CORRELATIONS, Correlations
from ltag.features.graph import Graph
from ltag.features.layout import ATOMS, CELLS, FREE_CELL, HEADER, ROOTS, SIZE, STRUCTURE, TAG

_correlations: Correlations = CORRELATIONS


class Reach:
    """Walks one graph again and again. `known` has a number for each cell, or -1."""

    known: Ints
    _code: Ints
    _body: int
    _tables: Ints
    """For each cell, where its correlated set is in the code, or 0."""
    _places: Ints
    """For each cell, its place among those that the last walk found, or -1."""
    _found: Ints

    def __init__(self) -> None:
        self.known, self._tables, self._places, self._found = Ints(), Ints(), Ints(), Ints()

    def enter(self, graph: Graph) -> None:
        """Turn to a graph, of which no cell is known."""
        self._code = code = graph.code
        self._body, cells = HEADER + code.data[ROOTS], code.data[CELLS]
        self._tables.reset(cells, 0)
        self._places.reset(cells, -1)
        self._found.truncate(0)
        self.forget()
        at = graph.first_table()
        while at < code.size:
            end = at + 1 + _correlations.width(code.data[at])
            for column in range(at + 1, end):
                self._tables.data[code.data[column]] = at
            at = end

    def forget(self) -> None:
        """Let no cell be known."""
        self.known.reset(self._tables.size, -1)

    def walk(self, cells: Ints) -> Ints:
        """The cells that these lead to by features and correlations, stopping at known ones.

        The result holds until the next walk.
        """
        code, found = self._code, self._found
        while found.size:
            self._places.data[found.pop()] = -1
        for index in range(cells.size):
            self._visit(cells.data[index])
        index = 0
        while index < found.size:
            cell = found.data[index]
            value, table = code.data[self._body + cell], self._tables.data[cell]
            index += 1
            if self.known.data[cell] >= 0:
                continue
            if value & TAG == STRUCTURE:
                arcs = self._body + cell + (value >> 2)
                for at in range(arcs + 2, arcs + 2 + 2 * code.data[arcs], 2):
                    self._visit(cell + code.data[at])
            elif table:
                for at in range(table + 1, table + 1 + _correlations.width(code.data[table])):
                    self._visit(code.data[at])
        return found

    def excerpt(self, cells: Ints, free: int, out: Ints) -> None:
        """Append a code with no roots for the cells of the last walk, in this order.

        The first so many are left free.
        """
        code, places, start, tables = self._code, self._places, out.size, Ints()
        for place in range(cells.size):
            places.data[cells.data[place]] = place
        out.pad(start + HEADER, 0)
        out.pad(start + HEADER + cells.size, FREE_CELL)
        for place in range(free, cells.size):
            cell, here = cells.data[place], start + HEADER + place
            value, table = code.data[self._body + cell], self._tables.data[cell]
            if value & TAG == ATOMS:
                out.data[here] = value
            else:
                arcs = self._body + cell + (value >> 2)
                out.data[here] = (out.size - here) << 2 | STRUCTURE
                out.append(code.data[arcs])
                for at in range(arcs + 1, arcs + 1 + 2 * code.data[arcs], 2):
                    out.append(code.data[at])
                    out.append(places.data[cell + code.data[at + 1]] - place)
            if table and code.data[table + 1] == cell:
                tables.append(code.data[table])
                for at in range(table + 1, table + 1 + _correlations.width(code.data[table])):
                    tables.append(places.data[code.data[at]])
        out.data[start + CELLS], out.data[start + SIZE] = cells.size, out.size - start - HEADER
        _correlations.write(tables, out)

    def _visit(self, cell: int) -> None:
        if self._places.data[cell] < 0:
            self._places.data[cell] = self._found.size
            self._found.append(cell)
