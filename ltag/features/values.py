# cython: infer_types=True
"""Single feature structures as values: comparing, unifying and disjoining them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from ltag.containers import Ints, IntTable
from ltag.features.atoms import FREE
from ltag.features.graph import Graph
from ltag.features.layout import ATOMS, CELLS, FREE_SET, TAG
from ltag.features.numbering import FEATURES, SETS, AtomSets
from ltag.features.store import Store

_sets: AtomSets = SETS


class GraphHolder:
    """A graph with one root, and its hash."""

    __slots__ = ("_graph", "_hash")

    _graph: Graph
    _hash: int

    def __init__(self, _graph: Graph = Graph((0,), (FREE,))) -> None:  # noqa: B008
        self._graph, self._hash = _graph, hash(_graph)


class GraphValue(GraphHolder):
    """The base of `FeatureStructure`, by which a dictionary finds one without calling Python."""

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, GraphValue) and _are_equal(self, other)

    def __hash__(self) -> int:
        return self._hash


class Disjunction:
    """A table with a column for each path of some structures. Path 0 is the empty one."""

    _numbers: IntTable
    """The number of a path, by that of its mother and by its last feature."""
    _mothers: Ints
    _features: Ints
    _rows: list[Ints]
    """The set at each path. A row ends where the paths did that were known when it was made."""

    def __init__(self) -> None:
        self._numbers, self._rows = IntTable(), []
        self._mothers, self._features = Ints([-1]), Ints([-1])

    def add(self, graph: Graph) -> bool:
        """Add a row for each combination of correlated values. False if a value is shared."""
        code, paths, row = graph.code, self._paths(graph), Ints()
        if paths is None:
            return False
        row.pad(self._mothers.size, FREE_SET)
        for cell in range(paths.size):
            value = code.data[graph.place(cell)]
            if value & TAG == ATOMS and paths.data[cell] >= 0:
                row.data[paths.data[cell]] = value >> 2
        if graph.first_table() == code.size:
            self._rows.append(row)
            return True
        tables = graph.correlations
        columns = Ints([paths.data[cell] for cells, _ in tables for cell in cells])
        for choice in product(*[rows for _, rows in tables]):
            own, masks = Ints(), sum(choice, ())
            own.extend(row, 0, row.size)
            for column in range(columns.size):
                number = _sets.number(masks[column])
                own.data[columns.data[column]] = number
            self._rows.append(own)
        return True

    def graph(self) -> Graph | None:
        """The structure that allows each row; None if a path has atoms and also leads on."""
        store, width = Store(), self._mothers.size
        cells = self._leaves(store)
        arcs: dict[int, dict[str, int]] = {}
        for path in range(width - 1, 0, -1):
            if path in arcs:
                if path in cells:
                    return None
                cells[path] = store.new(arcs[path])
            if path in cells:
                name = FEATURES.names[self._features.data[path]]
                arcs.setdefault(self._mothers.data[path], {})[name] = cells[path]
        if 0 in cells:
            return None if arcs else store.freeze([cells[0]])
        return store.freeze([store.new(arcs.get(0, {}))])

    def _paths(self, graph: Graph) -> Ints | None:
        """The path to each cell; None if there are two."""
        code, paths, pending = graph.code, Ints(), Ints()
        paths.pad(graph.code.data[CELLS], -1)
        paths.data[graph.root(0)] = 0
        pending.append(graph.root(0))
        while pending.size:
            cell = pending.pop()
            for at in range(graph.first_arc(cell), graph.arcs_end(cell), 2):
                target = cell + code.data[at + 1]
                if paths.data[target] >= 0:
                    return None
                path = self._number(paths.data[cell], code.data[at])
                paths.data[target] = path
                pending.append(target)
        return paths

    def _number(self, mother: int, feature: int) -> int:
        path = self._numbers.get(mother, feature, 0, 0)
        if path < 0:
            path = self._mothers.size
            self._numbers.put(mother, feature, 0, 0, path)
            self._mothers.append(mother)
            self._features.append(feature)
        return path

    def _leaves(self, store: Store) -> dict[int, int]:
        """A cell for each path that has atoms. Only those at which rows differ are correlated."""
        cells, varying = {}, Ints()
        row: Ints
        for row in self._rows:
            row.pad(self._mothers.size, FREE_SET)
        first: Ints = self._rows[0]
        for path in range(self._mothers.size):
            for row in self._rows:
                if row.data[path] != first.data[path]:
                    varying.append(path)
                    break
            else:
                if first.data[path] != FREE_SET:
                    cells[path] = store.new(_sets.masks[first.data[path]])
        table = set()
        for row in self._rows:
            table.add(tuple([_sets.masks[row.data[varying.data[n]]] for n in range(varying.size)]))
        cells.update(zip(varying.tolist(), store.correlate(table), strict=True))
        return cells


def graph_of(structure: object) -> Graph:
    """The graph behind a structure, for the rest of this package."""
    if not isinstance(structure, GraphValue):
        raise TypeError(f"expected a FeatureStructure, such as read_features gives: {structure!r}")
    value: GraphValue = structure
    return value._graph


def unified(structures: Sequence[GraphValue]) -> Graph | None:
    """The unification of one or more structures; None if they clash."""
    store, roots = Store(), Ints()
    for structure in structures:
        code = graph_of(structure).code
        store.load_code(code, 0, code.size, roots)
        if not store.unify(roots.data[0], roots.data[roots.size - 1]):
            return None
    return store.freeze([roots.data[0]])


def disjoin(graphs: Sequence[Graph]) -> Graph | None:
    """One structure that allows exactly what any of these does, as a correlated set.

    None if that cannot be had: they share values, or one has atoms where another has features.
    """
    distinct = dict.fromkeys(graphs)
    if len(distinct) == 1:
        return graphs[0]
    disjunction = Disjunction()
    for graph in distinct:
        if not disjunction.add(graph):
            return None
    return disjunction.graph()


def _are_equal(first: GraphValue, second: GraphValue) -> bool:
    return first._hash == second._hash and first._graph.code.equals(second._graph.code)
