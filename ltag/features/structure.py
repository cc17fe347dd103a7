"""The feature structure as users see it: an immutable value that prints in the notation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product

from ltag.errors import UnificationError
from ltag.features import atoms
from ltag.features.graph import Graph
from ltag.features.matrix import Matrix, shared_cells, to_matrices
from ltag.features.store import Store, subgraph


class FeatureStructure:
    """A feature structure, or a value inside one. Make one with `ltag.read_features`.

    >>> from ltag import read_features
    >>> verb = read_features("[per=3 num=sg] | [per=2 num=pl]")
    >>> print(verb.unify(read_features("[num=pl]")))
    [num=pl per=2]
    >>> verb.unify(read_features("[per=3 num=pl]"))
    Traceback (most recent call last):
    ltag.errors.UnificationError: <per>: 2 does not unify with 3
    """

    __slots__ = ("_graph", "_hash")

    def __init__(self, _graph: Graph = Graph((0,), (atoms.FREE,))) -> None:  # noqa: B008
        self._graph = _graph
        self._hash = hash(_graph)

    def unify(self, other: FeatureStructure) -> FeatureStructure:
        """The information of both. Raises `UnificationError` if they contradict each other."""
        store = Store()
        pair = store.load(self._graph) + store.load(graph_of(other))
        both = store.freeze_consistent(pair)
        graph = store.freeze(pair[:1]) if store.unify(*pair) else None
        if graph is None:
            raise UnificationError(*find_clash(both))
        return FeatureStructure(graph)

    @property
    def atoms(self) -> frozenset[str] | None:
        """The atoms that this value may be; None for a structure, a complement or a free value."""
        value = self._graph.atoms(0)
        return frozenset(atoms.members(value)) if value is not None and value > 0 else None

    def __getitem__(self, feature: str) -> FeatureStructure:
        return FeatureStructure(subgraph(self._graph, [self._graph.arcs(0)[feature]]))

    def __iter__(self) -> Iterator[str]:
        return iter(self._graph.arcs(0))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FeatureStructure) and self._graph == other._graph

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type[FeatureStructure], tuple[Graph]]:
        return FeatureStructure, (self._graph,)

    def __str__(self) -> str:
        return " | ".join(sorted(_show(graph) for graph in alternatives(self._graph)))

    def __repr__(self) -> str:
        return f"<FeatureStructure {self}>"


def graph_of(structure: FeatureStructure) -> Graph:
    """The graph behind a structure, for the rest of this package."""
    if not isinstance(structure, FeatureStructure):
        raise TypeError(f"expected a FeatureStructure, such as read_features gives: {structure!r}")
    return structure._graph


def find_clash(pair: Graph) -> tuple[tuple[str, ...], tuple[str, str]]:
    """Where the two roots of a graph fail to unify: the path, and the two values there.

    The features are unified one by one, so that a clash that comes about through a shared or
    correlated value is shown with the values that it has by then.
    """
    path: list[str] = []
    while len(path) <= len(pair.cells):
        left, right = (pair.arcs(root) for root in pair.roots)
        store = Store()
        store.load(pair)
        for feature in sorted(left.keys() & right.keys()):
            values = [left[feature], right[feature]]
            before = store.freeze_consistent(values)
            if not store.unify(*values) or store.freeze(values) is None:
                path.append(feature)
                pair = before
                break
        else:
            break
    first, second = (str(FeatureStructure(subgraph(pair, [root]))) for root in pair.roots)
    return tuple(path), (first, second)


def disjoin(graphs: Sequence[Graph]) -> Graph | None:
    """One structure that allows exactly what any of these does, as a correlated set.

    None if that cannot be had: they share values, or one has atoms where another has features.
    """
    if len(set(graphs)) == 1:
        return graphs[0]
    if any(shared_cells(graph) for graph in graphs):
        return None
    leaves = [_leaves(flat) for graph in graphs for flat in alternatives(graph)]
    paths = sorted({path for leaf in leaves for path in leaf})
    if any(path == longer[: len(path)] for path, longer in pairwise(paths)):
        return None
    store = Store()
    root = store.new()
    columns = store.correlate(tuple(leaf.get(path, -1) for path in paths) for leaf in leaves)
    for path, cell in zip(paths, columns, strict=True):
        for feature in reversed(path):
            cell = store.new({feature: cell})
        store.unify(root, cell)
    return store.freeze([root])


def _leaves(graph: Graph) -> Mapping[tuple[str, ...], int]:
    leaves = {}
    pending: list[tuple[tuple[str, ...], int]] = [((), 0)]
    for path, cell in pending:
        value = graph.cells[cell]
        if isinstance(value, int) and value != atoms.FREE:
            leaves[path] = value
        pending += [((*path, name), target) for name, target in graph.arcs(cell).items()]
    return leaves


def alternatives(graph: Graph) -> Iterator[Graph]:
    """A graph without correlations for each combination of their rows."""
    for rows in product(*(rows for _, rows in graph.correlations)):
        cells = list(graph.cells)
        for (columns, _), row in zip(graph.correlations, rows, strict=True):
            for cell, mask in zip(columns, row, strict=True):
                cells[cell] = mask
        yield subgraph(Graph(graph.roots, cells), graph.roots)


def _show(graph: Graph) -> str:
    parts = []
    pending: list[Matrix | str] = [to_matrices(graph)[0][0]]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            parts.append(item)
            continue
        if item.tag is not None:
            parts.append(f"?{item.tag}" + ("=" if item.atoms or item.features else ""))
        if item.features:
            pending.append("]")
            for index, (name, value) in reversed(list(enumerate(item.features))):
                pending += [value, f"{' ' if index else '['}{name}="]
        elif item.atoms or item.tag is None:
            parts.append(item.atoms or "[]")
    return "".join(parts)
