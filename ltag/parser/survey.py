"""What the parser can know of a grammar from its trees alone."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.nodes import Kind, Node
from ltag.parser.steps import LEFT, RIGHT
from ltag.trees import Tree, features_of, foot_of, is_wordless, open_anchors, single_trees


class Survey:
    """`sides` says, by category, where an auxiliary tree may have its words; None is both sides."""

    def __init__(self, trees: Collection[Tree]) -> None:
        self.unanchored = [tree for tree in trees if not open_anchors(tree)]
        self.has_sets = any(tree.members for tree in trees)
        trees = single_trees(trees)
        self.wordless = list(filter(is_wordless, trees))
        self.empty = _empty_categories(self.wordless)
        """The categories of which an initial tree can be complete without any word."""
        self._silent: dict[str, list[Tree]] = {}
        for tree in self.wordless:
            if not tree.is_auxiliary and not self._have_words(tree.nodes):
                self._silent.setdefault(tree.root.label, []).append(tree)
        self.named = {
            name for tree in trees for node in tree.nodes for name in node.constraint.allowed or ()
        }
        """The trees that some selective constraint names."""
        self.sides: dict[str, set[int | None]] = {}
        for tree in trees:
            if tree.is_auxiliary:
                self.sides.setdefault(tree.root.label, set()).update(self._sides(tree))

    def may_be_empty(self, category: str, features: Graph, cell: int) -> bool:
        """Whether a site with this top may be filled with no word."""
        for tree in self._silent.get(category, ()):
            store = Store()
            store.load(features)
            if store.unify(cell, store.load(features_of(tree))[0]):
                return True
        return False

    def _sides(self, tree: Tree) -> list[int | None]:
        foot = foot_of(tree) or 0
        before, after = tree.nodes[1:foot], tree.nodes[foot + 1 :]
        sides: list[int | None] = [LEFT] * (not self._have_words(after))
        sides += [RIGHT] * (not self._have_words(before))
        # What adjoins on the way down to the foot can put words after it.
        wraps = before and (after or any(node.takes_adjunction for node in before))
        return [*sides, None] if wraps else sides

    def _have_words(self, nodes: Sequence[Node]) -> bool:
        return any(
            node.kind in (Kind.WORD, Kind.ANCHOR)
            or (node.kind is Kind.SUBSTITUTION and node.label not in self.empty)
            for node in nodes
        )


def _empty_categories(wordless: Sequence[Tree]) -> set[str]:
    empty: set[str] = set()
    while True:
        found = {
            tree.root.label
            for tree in wordless
            if not tree.is_auxiliary
            and all(node.label in empty for node in tree.nodes if node.kind is Kind.SUBSTITUTION)
        }
        if found == empty:
            return empty
        empty = found
