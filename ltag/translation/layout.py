"""Where the links of a side are in one of its trees."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from ltag.entries import slot_cells
from ltag.features.store import Store
from ltag.nodes import Kind
from ltag.translation.pairs import Link, Side
from ltag.trees import Tree, spans_of

NOWHERE = -1
"""The node of a link that is implied without one."""


class Layout:
    """Nodes are given by their index in the tree.

    `arguments` holds the links that can fill each substitution site, co-anchor or empty filler.
    `foot` is the link that the foot stands for, if any. `adjuncts` are in the order in which they
    adjoin.
    """

    def __init__(self, side: Side, tree: Tree) -> None:
        self.side, self.tree = side, tree
        self.foot: Link | None = None
        self.arguments: dict[int, list[Link]] = {
            index: [] for index, node in enumerate(tree.nodes) if node.kind is Kind.SUBSTITUTION
        }
        self.adjuncts: list[tuple[int, Link]] = []
        for link in side.links:
            if link.adjoins:
                self.adjuncts += [(index, link) for index in self._open(link.nodes)]
            elif not link.nodes:
                self.arguments.setdefault(NOWHERE, []).append(link)
            else:
                named = list(self._named(link.nodes))
                for index in dict.fromkeys(map(self._argument, named)):
                    self._add_argument(index, link, index in named)
        self.coanchors = {i for i in self.arguments if i >= 0 and tree.nodes[i].kind is Kind.ANCHOR}
        self.before = side.before.get(tree.name, tree.before)
        self.governors = self._open(side.governors)
        self.preferences = [each for each in side.preferences if each.concerns(tree)]

    @cached_property
    def auxiliary_roots(self) -> set[int]:
        """The roots of the tree, or of a set's members, that have a foot below them."""
        spans, nodes = spans_of(self.tree), self.tree.nodes
        return {span.start for span in spans if any(nodes[i].kind is Kind.FOOT for i in span)}

    @cached_property
    def heights(self) -> dict[int, int]:
        """A number for each node that is greater than those of the nodes below it."""
        depths = [len(address) for address in self.tree.addresses]
        return {index: max(depths) + 1 - depth for index, depth in enumerate(depths)}

    def constrain(self, store: Store, cells: list[int]) -> dict[str, int] | None:
        """Give the side's features to the tree's cells. The variables' cells, if they unify."""
        side = self.side
        roots = store.load(side.features)
        for slot, value in zip(side.slots, roots, strict=False):
            if not all(store.unify(cells[root], value) for root in slot_cells(self.tree, slot)):
                return None
        return dict(zip(side.variables, roots[len(side.slots) :], strict=True))

    def _add_argument(self, index: int | None, link: Link, is_named: bool) -> None:
        """A foot below the node that a link names takes the place of the unpaired tree too."""
        if index is None:
            return
        kind = self.tree.nodes[index].kind
        if kind is Kind.FOOT:
            if link.implied is None:
                self.foot = link if is_named else replace(link, through=None)
        elif (kind in (Kind.SUBSTITUTION, Kind.ANCHOR)) == (link.implied is None):
            self.arguments.setdefault(index, []).append(link)

    def _named(self, names: tuple[str, ...]) -> Iterator[int]:
        """The nodes of these names. `^A` is the mother of `A`."""
        nodes = self.tree.nodes
        for name in names:
            for index, node in enumerate(nodes):
                if name.startswith("^"):
                    if any(child.name == name[1:] for child in node.children):
                        yield index
                elif node.name == name and node.kind is not Kind.WORD:
                    yield index

    def _open(self, names: tuple[str, ...]) -> list[int]:
        return [i for i in dict.fromkeys(self._named(names)) if self.tree.nodes[i].takes_adjunction]

    def _argument(self, index: int) -> int | None:
        """The foot or site at or below a node. A trace stands for its filler, even an empty one."""
        nodes, addresses = self.tree.nodes, self.tree.addresses
        if nodes[index].kind is Kind.ANCHOR:
            return index
        depth = len(addresses[index])
        below = [i for i, address in enumerate(addresses) if address[:depth] == addresses[index]]
        for kind in (Kind.FOOT, Kind.SUBSTITUTION):
            for found in (i for i in below if nodes[i].kind is kind):
                return found
        for trace in (i for i in below if nodes[i].links):
            filler = next(i for i, node in enumerate(nodes) if nodes[trace].links[0] in node.links)
            return filler if filler == trace else self._argument(filler)
        return None


class Layouts(dict[tuple[Side, Tree], Layout]):
    """Each layout is made when it is first asked for."""

    def __missing__(self, key: tuple[Side, Tree]) -> Layout:
        self[key] = Layout(*key)
        return self[key]
