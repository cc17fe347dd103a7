# cython: infer_types=True
"""What the parser can know of a grammar from its trees alone."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.nodes import Kind, Node
from ltag.parser.actions import BOTH_SIDES, LEFT, RIGHT
from ltag.trees import Tree, features_of

_WORD, _ANCHOR, _SUBSTITUTION, _FOOT = Kind.WORD, Kind.ANCHOR, Kind.SUBSTITUTION, Kind.FOOT


class Survey:
    """The trees are read once, when the grammar is first used."""

    unanchored: list[Tree]
    wordless: list[Tree]
    most_cells: int
    """The size of the largest features of a wordless tree."""
    fixed_words: set[str]
    named: set[str]
    """The trees that some selective constraint names."""
    sides: dict[str, int]
    """By category, a bit for each side on which an auxiliary tree may have its words."""
    _empty: set[str]
    """The categories of which an initial tree can be complete without any word."""
    _silent: dict[str, list[Tree]]
    _store: Store

    def __init__(self, trees: Collection[Tree]) -> None:
        self.unanchored, self.wordless = [], []
        self.fixed_words, self.named, self.sides = set(), set(), {}
        self._silent, self._store = {}, Store()
        auxiliary: list[tuple[Tree, int]] = []
        for tree in trees:
            is_set = tree.root.kind is Kind.SET
            anchored = [self._read(one, auxiliary) for one in (tree.members if is_set else [tree])]
            if not any(anchored):
                self.unanchored.append(tree)
        self.most_cells = max([features_of(tree).size for tree in self.wordless], default=0)
        self._empty = _empty_categories(self.wordless)
        for tree in self.wordless:
            if not tree.is_auxiliary and not self._have_words(tree.nodes):
                self._silent.setdefault(tree.root.label, []).append(tree)
        for tree, foot in auxiliary:
            label = tree.root.label
            self.sides[label] = self.sides.get(label, 0) | self._sides(tree.nodes, foot)

    def may_be_empty(self, category: str, features: Graph, cell: int) -> bool:
        """Whether a substitution node with this top may be filled with no word."""
        for tree in self._silent.get(category, ()):
            self._store.clear()
            self._store.load(features)
            if self._store.unify(cell, self._store.load(features_of(tree))[0]):
                return True
        return False

    def _read(self, tree: Tree, auxiliary: list[tuple[Tree, int]]) -> bool:
        """Note a tree's words, foot and constraints, and return whether it has an open anchor."""
        is_anchored, has_words, index = False, False, 0
        for node in tree.nodes:
            kind, allowed = node.kind, node.constraint.allowed
            if kind is _WORD:
                has_words = True
                self.fixed_words.add(node.label)
            elif kind is _ANCHOR and not node.children:
                is_anchored = True
            elif kind is _FOOT:
                auxiliary.append((tree, index))
            if allowed:
                self.named.update(allowed)
            index += 1  # noqa: SIM113
        if not (is_anchored or has_words):
            self.wordless.append(tree)
        return is_anchored

    def _sides(self, nodes: Sequence[Node], foot: int) -> int:
        before, after, sides = nodes[1:foot], nodes[foot + 1 :], 0
        if not self._have_words(after):
            sides |= 1 << LEFT
        if not self._have_words(before):
            sides |= 1 << RIGHT
        # What adjoins on the way down to the foot can put words after it.
        if before and (after or any(node.takes_adjunction for node in before)):
            sides |= 1 << BOTH_SIDES
        return sides

    def _have_words(self, nodes: Sequence[Node]) -> bool:
        for node in nodes:
            kind = node.kind
            if kind is _WORD or kind is _ANCHOR:
                return True
            if kind is _SUBSTITUTION and node.label not in self._empty:
                return True
        return False


def _empty_categories(wordless: Sequence[Tree]) -> set[str]:
    needs = [
        (tree.root.label, {node.label for node in tree.nodes if node.kind is _SUBSTITUTION})
        for tree in wordless
        if not tree.is_auxiliary
    ]
    empty: set[str] = set()
    while True:
        found = {label for label, needed in needs if needed <= empty}
        if found == empty:
            return empty
        empty = found
