"""The feature structure as users see it: an immutable value that prints in the notation."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

from ltag.errors import UnificationError
from ltag.features import atoms
from ltag.features.graph import Graph
from ltag.features.matrix import Matrix, to_matrices
from ltag.features.store import Store, subgraph
from ltag.features.values import GraphValue, unified
from ltag.features.values import disjoin as disjoin
from ltag.features.values import graph_of as graph_of


class FeatureStructure(GraphValue):
    """A feature structure, or a value inside one. Make one with `ltag.read_features`.

    >>> from ltag import read_features
    >>> verb = read_features("[per=3 num=sg] | [per=2 num=pl]")
    >>> print(verb.unify(read_features("[num=pl]")))
    [num=pl per=2]
    >>> verb.unify(read_features("[per=3 num=pl]"))
    Traceback (most recent call last):
    ltag.errors.UnificationError: <per>: 2 does not unify with 3
    """

    __slots__ = ()

    def unify(self, other: FeatureStructure) -> FeatureStructure:
        """The information of both. Raises `UnificationError` if they contradict each other."""
        store = Store()
        pair = store.load(graph_of(self)) + store.load(graph_of(other))
        both = store.freeze_consistent(pair)
        graph = store.freeze(pair[:1]) if store.unify(*pair) else None
        if graph is None:
            raise UnificationError(*find_clash(both))
        return FeatureStructure(graph)

    @property
    def atoms(self) -> frozenset[str] | None:
        """The atoms that this value may be; None for a structure, a complement or a free value."""
        value = graph_of(self).atoms(0)
        return frozenset(atoms.members(value)) if value is not None and value > 0 else None

    def __getitem__(self, feature: str) -> FeatureStructure:
        graph = graph_of(self)
        return FeatureStructure(subgraph(graph, [graph.arcs(0)[feature]]))

    def __iter__(self) -> Iterator[str]:
        return iter(graph_of(self).arcs(0))

    def __reduce__(self) -> tuple[type[FeatureStructure], tuple[Graph]]:
        return FeatureStructure, (graph_of(self),)

    def __str__(self) -> str:
        return " | ".join(sorted(_show(graph) for graph in alternatives(graph_of(self))))

    def __repr__(self) -> str:
        return f"<FeatureStructure {self}>"


@lru_cache(maxsize=1 << 12)
def shared(graph: Graph) -> FeatureStructure:
    """The structure of a graph. Equal ones are mostly the same object, and so compare at once."""
    return FeatureStructure(graph)


def try_unify(first: FeatureStructure, *others: FeatureStructure) -> FeatureStructure | None:
    """The unification of all, or None, without the cost of saying why."""
    graph = unified((first, *others))
    return None if graph is None else shared(graph)


def find_clash(pair: Graph) -> tuple[tuple[str, ...], tuple[str, str]]:
    """Where the two roots of a graph fail to unify: the path, and the two values there.

    The features are unified one by one, so that a clash that comes about through a shared or
    correlated value is shown with the values that it has by then.
    """
    path: list[str] = []
    while len(path) <= pair.size:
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
