"""Sites that nothing can fill, adjunctions that nothing can meet, and trees that clash within.

Each test looks one step ahead: at a node, the trees that could attach there, and their words. So
whatever is reported can be in no parse, but not all that is in no parse is reported.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

from ltag.checking.findings import Flaw
from ltag.checking.selection import Selection
from ltag.definition import Definition
from ltag.errors import UnificationError, suggestion
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.features.structure import FeatureStructure, find_clash
from ltag.nodes import Constraint, Kind, Node
from ltag.trees import Tree, features_of, foot_of, halves, single_trees

_MOST_STACKS = 30
"""How many ways of stacking auxiliary trees are tried before one is assumed to work."""


def own_clash(tree: Tree) -> Flaw | None:
    """A clash of top and bottom at a node that takes no adjunction."""
    closed = [index for index, node in enumerate(tree.nodes) if not node.takes_adjunction]
    solved = _close(tree, closed)
    if isinstance(solved, Store):
        return None
    node, clash = solved
    cause = f"top and bottom of {node.name} clash, and it takes no adjunction: {clash}"
    return Flaw("clash", cause, tree, node.name, ("top", "bot"))


class Sites:
    """What can attach where. A tree that no word selects counts, as it is reported by itself."""

    def __init__(self, definition: Definition, selection: Selection) -> None:
        self._trees = list(definition.trees.values())
        self._selection = selection
        self._initial: dict[str, list[Tree]] = defaultdict(list)
        self._auxiliary: dict[str, list[Tree]] = defaultdict(list)
        self._set_names = {member: tree.name for tree in self._trees for member in tree.members}
        for tree in single_trees(self._trees):
            (self._auxiliary if tree.is_auxiliary else self._initial)[tree.root.label].append(tree)
        self._settled = cache(self._settle)
        self._faces = cache(self._face)
        self._admitted = cache(self._admit)
        self._fillable = cache(self._can_fill)
        self._meetable = cache(self._can_meet)

    def flaws(self) -> Iterator[Flaw]:
        """The faults of all trees."""
        endless = self._endless()
        for tree in self._trees:
            store = self._settled(tree)
            if not isinstance(store, Store):
                yield own_clash(tree) or _unmet(tree, *store, "no auxiliary tree may adjoin there")
                continue
            roots = features_of(tree).roots
            for index, node in enumerate(tree.nodes):
                top, bottom = roots[2 * index : 2 * index + 2]
                if node.kind is Kind.SUBSTITUTION:
                    if why := self._why_open(node, store.freeze_consistent([top]), endless):
                        cause = f"nothing can fill the site {node.name}: {why}"
                        yield Flaw("unfillable", cause, tree, node.name, ("!", "↓"))
                elif node.takes_adjunction:
                    yield from self._obligation(tree, node, store, (top, bottom))

    def _why_open(self, site: Node, top: Graph, endless: set[str]) -> str:
        label = site.label
        if not self._initial.get(label):
            hint = suggestion(label, [root for root, trees in self._initial.items() if trees])
            return f"no initial tree has the root {label}{hint}"
        if label in endless:
            return f"every initial tree with the root {label} leads to such a site again"
        if not self._fillable(label, top):
            return f"no initial tree, with any of its words, gives {label}{FeatureStructure(top)}"
        return ""

    def _obligation(
        self, tree: Tree, node: Node, store: Store, sides: tuple[int, int]
    ) -> Iterator[Flaw]:
        if not node.constraint.obligatory and _unifies(store.copy(), [sides]):
            return
        pair = store.freeze_consistent(sides)
        clash = "" if node.constraint.obligatory else str(UnificationError(*find_clash(pair)))
        if not self._admitted(node.label, node.constraint):
            yield _unmet(tree, node, clash, "no auxiliary tree may adjoin there")
        elif not self._meetable(node.label, node.constraint, pair):
            yield _unmet(tree, node, clash, "no auxiliary tree fits its features")

    def _admit(self, label: str, constraint: Constraint) -> list[Tree]:
        trees = self._auxiliary.get(label, ())
        return [tree for tree in trees if constraint.admits(self._set_names.get(tree, tree.name))]

    def _settle(self, tree: Tree) -> Store | tuple[Node, str]:
        """A tree's features, with top and bottom unified wherever nothing can adjoin."""
        closed = [
            index
            for index, node in enumerate(tree.nodes)
            if not (node.takes_adjunction and self._admitted(node.label, node.constraint))
        ]
        return _close(tree, closed)

    def _face(self, tree: Tree) -> Graph:
        """All that matters of a tree that attaches: root top and bottom, foot bottom, anchors."""
        store, roots = self._settled(tree), features_of(tree).roots
        if not isinstance(store, Store):
            store = Store()
            store.load(features_of(tree))
        foot = foot_of(tree) or 0
        bottoms = [roots[2 * index + 1] for index in (0, foot, *self._selection.anchors(tree))]
        return store.freeze_consistent([roots[0], *bottoms])

    def _attach(self, tree: Tree, site: Graph) -> Iterator[tuple[Store, tuple[int, int]]]:
        """The top and bottom of a tree's root once it is attached, for each word that allows it."""
        store = Store()
        top, bottom, foot, *anchors = store.load(self._faces(tree))
        if _unifies(store, list(zip(store.load(site), (top, foot), strict=False))):
            if not anchors:
                yield store, (top, bottom)
            for index, cell in zip(self._selection.anchors(tree), anchors, strict=True):
                for anchored in self._selection.anchored(tree, index, store, cell):
                    yield anchored, (top, bottom)

    def _can_fill(self, label: str, top: Graph) -> bool:
        return any(any(self._attach(tree, top)) for tree in self._initial[label])

    def _can_meet(self, label: str, constraint: Constraint, pair: Graph) -> bool:
        """An auxiliary tree that hands the obligation on to its root needs another one there."""
        states = [(constraint, pair)]
        for allowed, site in states:
            for tree in self._admitted(label, allowed):
                root = tree.root.constraint
                for store, sides in self._attach(tree, site):
                    state = root, store.freeze_consistent(sides)
                    if not root.obligatory and _unifies(store, [sides]):
                        return True
                    if state not in states:
                        states.append(state)
                    if len(states) > _MOST_STACKS:
                        return True
        return False

    def _endless(self) -> set[str]:
        """The categories whose every tree needs, sooner or later, the same category again."""
        needs = {
            label: {
                frozenset(node.label for node in tree.nodes if node.kind is Kind.SUBSTITUTION)
                for tree in trees
            }
            for label, trees in self._initial.items()
        }
        left = set(needs)
        while done := {label for label in left if any(map(left.isdisjoint, needs[label]))}:
            left -= done
        while unneeded := left.difference(*(sites for label in left for sites in needs[label])):
            left -= unneeded
        return left


def _close(tree: Tree, indices: Sequence[int]) -> Store | tuple[Node, str]:
    """The features with top and bottom unified at these nodes, or the first that clashes."""
    store = Store()
    roots = store.load(features_of(tree))
    solved = store.solve(halves(roots, indices))
    if isinstance(solved, Store):
        return solved
    return tree.nodes[indices[solved[0]]], str(UnificationError(*find_clash(solved[1])))


def _unifies(store: Store, pairs: Sequence[tuple[int, int]]) -> bool:
    return all(store.unify(*pair) for pair in pairs) and store.is_consistent()


def _unmet(tree: Tree, node: Node, clash: str, why: str) -> Flaw:
    need = f"top and bottom clash: {clash}" if clash else "@OA"
    cause = f"{node.name} needs an adjunction ({need}), but {why}"
    return Flaw("unmet-adjunction", cause, tree, node.name, ("top", "bot") if clash else ("@OA",))
