"""Feature structures and trees as XMG's elements."""

from __future__ import annotations

import json
from collections.abc import Collection, Mapping

from lxml import etree

from ltag.entries import BOTTOM, TOP
from ltag.features import atoms
from ltag.features.graph import Graph
from ltag.features.matrix import shared_cells
from ltag.features.store import Store
from ltag.formats.xmg.elements import Element
from ltag.nodes import Kind, Node
from ltag.trees import Tree, features_of

RENAMED = {"cat": "cat_"}
"""Features whose names mean something else in XMG."""

_OBLIGATION = "adjoined"


def instruct(element: Element, text: str) -> None:
    """Add what only ltag reads, as a processing instruction."""
    element.append(etree.PI("ltag", text))


class ValueWriter:
    """Writes the values of one graph. A complement is written as the rest of `universe`."""

    def __init__(self, graph: Graph, universe: Collection[str]) -> None:
        self._graph, self._universe = graph, universe
        self._shared = shared_cells(graph).union(*(columns for columns, _ in graph.correlations))
        self._written: set[int] = set()

    def feature(self, parent: Element, name: str, cell: int, is_structure: bool = False) -> None:
        """Add a feature with its value."""
        self.value(etree.SubElement(parent, "f", name=name), cell, is_structure)

    def value(self, parent: Element, cell: int, is_structure: bool = False) -> None:
        """Add a value. A shared structure is spelled out once."""
        value, shared = self._graph.cells[cell], cell in self._shared
        coref = {"coref": f"@V{cell}"} if shared else {}
        if is_structure or not isinstance(value, int):
            element = etree.SubElement(parent, "fs", coref)
            if cell not in self._written:
                self._written.add(cell)
                for name, target in self._graph.arcs(cell).items():
                    self.feature(element, RENAMED.get(name, name), target)
        elif value in (atoms.FREE, atoms.ANY_ATOM):
            etree.SubElement(parent, "sym", varname=f"@V{cell}")
        elif atoms.is_single(value):
            etree.SubElement(parent, "sym", value=atoms.members(value)[0])
        else:
            element = etree.SubElement(parent, "vAlt", coref)
            for member in self._members(value):
                etree.SubElement(element, "sym", value=member)

    def correlations(self, parent: Element) -> None:
        """Add the correlated sets, which XMG has no way to say."""
        for columns, rows in self._graph.correlations:
            table = sorted([self._members(mask) for mask in row] for row in rows)
            instruct(parent, f"rows {json.dumps([[f'@V{cell}' for cell in columns], *table])}")

    def _members(self, mask: int) -> list[str]:
        members = atoms.members(mask)
        return members if mask > 0 else sorted(set(self._universe).difference(members))


def add_tree(
    entry: Element,
    tree: Tree,
    anchor: int | None,
    interface: Mapping[str, int],
    universe: Collection[str],
    obligations: bool,
) -> None:
    """Fill an entry. `interface` names the roots of the tree's features that lemmas can reach.

    With `obligations`, an obligatory adjunction is written as a clash of top and bottom.
    """
    store = Store()
    cells = store.load(features_of(tree))
    for index, node in enumerate(tree.nodes):
        for side, sign in ((TOP, "+"), (BOTTOM, "-")) * (
            obligations and node.constraint.obligatory
        ):
            store.unify(
                cells[2 * index + side], store.new({_OBLIGATION: store.new(atoms.atom(sign))})
            )
    graph = store.freeze_consistent(cells + [cells[root] for root in interface.values()])
    values, shared = ValueWriter(graph, universe), shared_cells(graph)
    mothers = [etree.SubElement(entry, "tree", id=entry.get("name", ""))]
    for index, node in enumerate(tree.nodes):
        element = etree.SubElement(mothers.pop(), "node", type=_type(node, index == anchor))
        features = etree.SubElement(etree.SubElement(element, "narg"), "fs")
        name, label = ("phon", "e") if node.kind is Kind.EMPTY else ("cat", node.label)
        etree.SubElement(etree.SubElement(features, "f", name=name), "sym", value=label)
        if node.kind not in (Kind.WORD, Kind.EMPTY):
            element.set("name", node.name)
        for name, root in zip(("top", "bot"), graph.roots[2 * index :], strict=False):
            if graph.cells[root] != atoms.FREE or root in shared:
                values.feature(features, name, root, is_structure=True)
        mothers += [element] * len(node.children)
    exposed = etree.SubElement(etree.SubElement(entry, "interface"), "fs")
    for name, root in zip(interface, graph.roots[len(cells) :], strict=True):
        values.feature(exposed, name, root, is_structure=True)
    values.correlations(entry)


def _type(node: Node, is_anchor: bool) -> str:
    is_null = node.constraint.is_null
    if node.children:
        return "nadj" if is_null else "std"
    if node.kind is Kind.ANCHOR:
        return (("coanchor", "nadjcoanc"), ("anchor", "nadjanc"))[is_anchor][is_null]
    return {Kind.SUBSTITUTION: "subst", Kind.FOOT: "foot"}.get(node.kind, "lex")
