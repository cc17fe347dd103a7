"""The features of a whole derivation, with the top and bottom of each node kept within reach."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ltag.entries import Entry, anchor_of, given_cells
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.features.structure import FeatureStructure, graph_of
from ltag.nodes import Kind
from ltag.trees import Tree, features_of, halves, spans_of


class Part(NamedTuple):
    """A tree with the features that it has by itself, attached at nodes of an earlier part.

    A set has one of those `sites` for each member.
    """

    tree: Tree
    features: Graph
    mother: int | None
    sites: Sequence[int]


def anchored(store: Store, tree: Tree, entry: Entry | None) -> list[int] | None:
    """Load a tree with the features of its entry, and return its cells if they unify."""
    cells = store.load(features_of(tree))
    if entry is None:
        return cells
    given = given_cells(tree, entry, anchor_of(tree, entry), store.load)
    return cells if all(store.unify(cells[root], value) for root, value in given) else None


def solve(parts: Sequence[Part], start: FeatureStructure) -> tuple[Graph, list[slice]] | None:
    """One graph with the tops and bottoms of all parts as its roots, and those of each part.

    A node keeps its own bottom, which is the foot's if something adjoins there.
    """
    store = Store()
    cells = [store.load(part.features) for part in parts]
    equations = [(cells[0][0], store.load(graph_of(start))[0])]
    split = set()
    for part, own in zip(parts, cells, strict=True):
        for site, span in zip(part.sites, spans_of(part.tree), strict=False):
            top, bottom = cells[part.mother or 0][2 * site : 2 * site + 2]
            equations.append((top, own[2 * span.start]))
            for foot in (index for index in span if part.tree.nodes[index].kind is Kind.FOOT):
                equations.append((bottom, own[2 * foot + 1]))
                split.add((part.mother, site))
    for number, own in enumerate(cells):
        closed = (index for index in range(len(own) // 2) if (number, index) not in split)
        equations += halves(own, closed)
    if not all(store.unify(*equation) for equation in equations):
        return None
    roots: list[int] = []
    spans = []
    for own in cells:
        spans.append(slice(len(roots), len(roots) + len(own)))
        roots += own
    store.loosen()
    graph = store.freeze(roots)
    return None if graph is None else (graph, spans)
