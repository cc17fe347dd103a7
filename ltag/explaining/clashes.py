"""Where two feature graphs clash, and how to forgive it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ltag.features import atoms
from ltag.features.graph import Graph
from ltag.features.store import Store, subgraph
from ltag.features.structure import find_clash

_MOST_CLASHES = 3


class Clash(NamedTuple):
    """A path from one of the offered graph's roots, with the asked and the offered value."""

    root: int
    path: tuple[str, ...]
    asked: str
    offered: str


def plain_clashes(asked: Iterable[tuple[str, int]], offered: Mapping[str, int]) -> list[Clash]:
    """The clashes that the parser's quick check sees, given the atoms by path."""
    clashes = []
    for key, mask in asked:
        if not mask & offered.get(key, atoms.FREE):
            root, *path = key.split("\0")
            clashes.append(
                Clash(int(root), tuple(path), atoms.show(mask), atoms.show(offered[key]))
            )
    return clashes


def all_clashes(asked: Graph, offered: Graph) -> list[Clash] | None:
    """The clashes between the first roots of two graphs; None if there are too many to forgive."""
    clashes: list[Clash] = []
    while len(clashes) <= _MOST_CLASHES:
        store = Store()
        sides = store.load(asked), store.load(offered)[: len(asked.roots)]
        pair = [store.new({str(n): cell for n, cell in enumerate(side)}) for side in sides]
        both = store.freeze_consistent(pair)
        if store.unify(*pair) and store.is_consistent():
            return clashes
        path, values = find_clash(both)
        if not path:
            return None
        clashes.append(Clash(int(path[0]), path[1:], *values))
        offered = forgiven(offered, clashes[-1:])
    return None


def cell_of(graph: Graph, clash: Clash) -> int:
    """The cell of the offered graph at which a clash is."""
    cell = graph.roots[clash.root]
    for feature in clash.path:
        cell = graph.arcs(cell).get(feature, cell)
    return cell


def forgiven(graph: Graph, clashes: Sequence[Clash]) -> Graph:
    """The graph with no value left where it clashed."""
    freed = {cell_of(graph, clash) for clash in clashes}
    correlated = {cell for columns, _ in graph.correlations for cell in columns}
    cells = list(graph.cells)
    for cell in freed:
        cells[cell] = atoms.ANY_ATOM if cell in correlated else atoms.FREE
    correlations = tuple(
        (columns, frozenset(_widened(row, columns, freed) for row in rows))
        for columns, rows in graph.correlations
    )
    return subgraph(Graph(graph.roots, cells, correlations), graph.roots)


def _widened(row: Sequence[int], columns: Sequence[int], freed: set[int]) -> tuple[int, ...]:
    pairs = zip(columns, row, strict=True)
    return tuple(atoms.ANY_ATOM if cell in freed else mask for cell, mask in pairs)
