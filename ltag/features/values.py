# cython: infer_types=True
"""Single feature structures as values: comparing, unifying and disjoining them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from ltag.containers import Ints
from ltag.features.atoms import FREE, Mask
from ltag.features.graph import Graph
from ltag.features.store import Store

Path = tuple[str, ...]
Leaves = dict[Path, Mask]
"""The atoms at the end of each path that has any."""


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
    rows: list[Leaves] = []
    for graph in distinct:
        if not _add_alternatives(graph, rows):
            return None
    paths: list[Path] = sorted(set().union(*rows))
    for number in range(1, len(paths)):
        if paths[number][: len(paths[number - 1])] == paths[number - 1]:
            return None
    store = Store()
    root = store.new()
    columns = store.correlate([tuple([row.get(path, FREE) for path in paths]) for row in rows])
    for number in range(len(paths)):
        cell = columns[number]
        for feature in reversed(paths[number]):
            cell = store.new({feature: cell})
        store.unify(root, cell)
    return store.freeze([root])


def _are_equal(first: GraphValue, second: GraphValue) -> bool:
    return first._hash == second._hash and first._graph.code.equals(second._graph.code)


def _add_alternatives(graph: Graph, rows: list[Leaves]) -> bool:
    """Add the leaves for each combination of correlated values. False if a value is shared."""
    paths: dict[int, Path] = {0: ()}
    leaves: Leaves = {}
    cells = [0]
    for cell in cells:
        mask = graph.atoms(cell)
        if mask is None:
            for name, target in graph.arcs(cell).items():
                if target in paths:
                    return False
                paths[target] = paths[cell] + (name,)
                cells.append(target)
        elif mask != FREE:
            leaves[paths[cell]] = mask
    tables = graph.correlations
    correlated = [paths[column] for columns, _ in tables for column in columns]
    for choice in product(*[own for _, own in tables]):
        rows.append(leaves.copy())
        rows[-1].update(zip(correlated, sum(choice, ()), strict=True))
    return True
