"""Anchoring, substitution, adjunction and the final unification: the definition of the formalism.

They follow Vijay-Shanker and Joshi (1988), "Feature structures based tree adjoining grammars",
and for tree sets Weir (1988), "Characterizing mildly context-sensitive grammar formalisms".
Each returns a new tree and leaves its arguments as they were.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ltag.errors import OperationError, UnificationError
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.features.structure import FeatureStructure, find_clash, graph_of
from ltag.nodes import NULL_ADJUNCTION, Kind, Node, fold, preorder
from ltag.trees import (
    Tree,
    Where,
    dominates,
    features_of,
    index_of,
    open_anchors,
    spans_of,
)


def anchor(
    tree: Tree,
    word: str,
    features: FeatureStructure | None = None,
    coanchors: Mapping[str, str] | None = None,
) -> Tree:
    """Put a word below the anchor, and its features on the anchor's bottom.

    Where a tree has several anchors, `coanchors` gives the words of the others by node name.

    >>> from ltag import read_tree
    >>> print(anchor(read_tree("VP(V<> PP(P<> NP!))"), "belongs", coanchors={"P": "to"}))
    (VP (V belongs) (PP (P to) NP↓))
    """
    if not word:
        raise OperationError("an anchor needs a word, and this one is empty")
    anchors = open_anchors(tree)
    words = {index_of(tree, at): other for at, other in (coanchors or {}).items()}
    for index in words.keys() - anchors:
        raise OperationError(f"{_describe(tree, index)} is not an open anchor")
    rest = [index for index in anchors if index not in words]
    if len(rest) != 1:
        names = ", ".join(tree.nodes[index].name for index in rest) or "none"
        raise OperationError(f"'{word}' needs one open anchor in '{tree.name}', which has {names}")
    work = Workspace()
    drafts = work.open(tree)
    for index, text in {**words, rest[0]: word}.items():
        drafts[index].children = [work.word(text)]
    if features is not None:
        work.equate(drafts[rest[0]].bottom, work.load(graph_of(features))[0], tree, rest[0])
    return work.close(drafts[0], tree)


def substitute(tree: Tree, at: Where, initial: Tree) -> Tree:
    """Replace a substitution site by an initial tree, unifying the site's top with the root's.

    >>> from ltag import read_tree
    >>> print(substitute(read_tree('S(NP! VP("bark"))'), "NP", read_tree('NP("dogs")')))
    (S (NP dogs) (VP bark))
    """
    index = index_of(tree, at)
    _check_substitution(tree, index, initial)
    work = Workspace()
    drafts = work.open(tree)
    work.substitute(drafts[index], work.open(initial)[0], tree, index)
    return work.close(drafts[0], tree)


def adjoin(tree: Tree, at: Where, auxiliary: Tree) -> Tree:
    """Split a node and put an auxiliary tree between its halves.

    The node's top unifies with the root's top, and its bottom with the foot's bottom. The upper
    half keeps the node's links and relation. Nothing more adjoins at the lower half.

    >>> from ltag import read_tree
    >>> print(adjoin(read_tree('S(NP! VP("bark"))'), "2", read_tree('VP(Adv("often") VP*)')))
    (S NP↓ (VP (Adv often) (VP bark)))
    """
    index = index_of(tree, at)
    _check_adjunction(tree, index, auxiliary, auxiliary.name)
    work = Workspace()
    drafts = work.open(tree)
    work.adjoin(drafts[index], work.open(auxiliary), tree, index)
    return work.close(drafts[0], tree)


def attach(tree: Tree, at: Sequence[Where], tree_set: Tree) -> Tree:
    """Substitute or adjoin all members of a set at once, each at a node of its own.

    A derivation is tree-local if these nodes come from one elementary tree. The parser finds only
    those; a derived tree does not know where its nodes came from, so this takes any.

    >>> from ltag import read_tree
    >>> both = read_tree('{ S(NP_w("what") S_f*) NP(ε) }; S_f >> NP')
    >>> print(attach(read_tree('S("eat" NP!)'), ["S", "NP"], both))
    (S (NP what) (S eat (NP ε)))
    """
    members = tree_set.members
    if not members:
        raise OperationError(f"'{tree_set.name}' is no set: substitute or adjoin it")
    if isinstance(at, str) or len(at) != len(members):
        raise OperationError(f"'{tree_set.name}' needs a list of {len(members)} nodes")
    indices = [index_of(tree, where) for where in at]
    for index, member in zip(indices, members, strict=True):
        if indices.count(index) > 1:
            raise OperationError(f"{_describe(tree, index)} cannot take two members of a set")
        if member.is_auxiliary:
            _check_adjunction(tree, index, member, tree_set.name)
        else:
            _check_substitution(tree, index, member)
    for upper, lower in tree_set.dominance:
        above, below = indices[upper - 1], indices[lower - 1]
        if not dominates(tree.addresses[above], tree.addresses[below]):
            raise OperationError(
                f"'{members[upper - 1].name}' must dominate '{members[lower - 1].name}', but "
                f"{_describe(tree, above)} is not above node {tree.addresses[below]}"
            )
    work = Workspace()
    drafts = work.open(tree)
    work.attach(tree, drafts, indices, tree_set, work.open(tree_set))
    return work.close(drafts[0], tree)


def finalize(tree: Tree, features: FeatureStructure | None = None) -> Tree:
    """End a derivation: unify top with bottom at every node, and the root with `features`.

    The tree must be complete: no open site, anchor or foot, and no obligatory adjunction left.
    """
    _check_single(tree)
    for index, node in enumerate(tree.nodes):
        if node.kind not in (Kind.WORD, Kind.EMPTY) and not node.children:
            raise OperationError(f"{_describe(tree, index)} is an open {node.kind.value} node")
        if node.constraint.obligatory:
            raise OperationError(f"{_describe(tree, index)} still needs an adjunction")
    work = Workspace()
    drafts = work.open(tree)
    for index, draft in enumerate(drafts):
        work.equate(draft.top, draft.bottom, tree, index)
    if features is not None:
        work.equate(drafts[0].top, work.load(graph_of(features))[0], tree, 0)
    return work.close(drafts[0], tree)


@dataclass(slots=True, eq=False)
class Draft:
    """A node while it is being worked on. `top` and `bottom` are cells of the workspace."""

    node: Node
    top: int
    bottom: int
    children: list[Draft] = field(default_factory=list)


class Workspace:
    """Copies of trees that are combined in place, and then closed into one new tree."""

    def __init__(self) -> None:
        self._store = Store()
        self._links = 0
        self._equations: list[tuple[int, int, Tree, int]] = []

    def load(self, graph: Graph) -> list[int]:
        """Add features, and return the cells of their roots."""
        return self._store.load(graph)

    def open(self, tree: Tree) -> list[Draft]:
        """Add a copy of a tree, with links of its own, and return its nodes in preorder."""
        cells = self.load(features_of(tree))
        offset = self._links
        self._links += max([0, *(n for node in tree.nodes for n in node.links + node.governs)])
        drafts: list[Draft] = []
        pending: list[Draft] = []
        for index, node in reversed(list(enumerate(tree.nodes))):
            if node.links or node.governor or node.governs:
                node = replace(
                    node,
                    links=tuple(offset + number for number in node.links),
                    governor=_shifted(node.governor, offset),
                    governs=tuple(offset + number for number in node.governs),
                )
            children = [pending.pop() for _ in node.children]
            pending.append(Draft(node, cells[2 * index], cells[2 * index + 1], children))
            drafts.append(pending[-1])
        return drafts[::-1]

    def word(self, text: str) -> Draft:
        """A new word leaf."""
        return Draft(Node(text, kind=Kind.WORD), self._store.new(), self._store.new())

    def equate(self, first: int, second: int, tree: Tree, index: int) -> None:
        """Have `close` unify two cells, and blame this node of this tree if they clash."""
        self._equations.append((first, second, tree, index))

    def give(self, drafts: Sequence[Draft], values: Sequence[tuple[int, int]], tree: Tree) -> None:
        """Equate some roots of a tree's features, in its copy `drafts`, each with a cell."""
        for root, value in values:
            index, side = divmod(root, 2)
            self.equate(drafts[index].bottom if side else drafts[index].top, value, tree, index)

    def substitute(self, site: Draft, root: Draft, tree: Tree, index: int) -> None:
        """Make the site the root of an initial tree."""
        self.equate(site.top, root.top, tree, index)
        self.equate(site.bottom, root.bottom, tree, index)
        site.node, site.children = _merge(site.node, root.node), root.children

    def adjoin(self, site: Draft, auxiliary: Sequence[Draft], tree: Tree, index: int) -> None:
        """Make the site the root of an auxiliary tree, and the foot what the site was."""
        root = auxiliary[0]
        foot = next(draft for draft in auxiliary if draft.node.kind is Kind.FOOT)
        self.equate(site.top, root.top, tree, index)
        self.equate(site.bottom, foot.bottom, tree, index)
        foot.node = replace(foot.node, kind=site.node.kind, constraint=NULL_ADJUNCTION)
        foot.children = site.children
        site.node, site.children = _merge(site.node, root.node), root.children
        site.bottom = root.bottom

    def attach(
        self,
        host: Tree,
        drafts: Sequence[Draft],
        indices: Sequence[int],
        tree: Tree,
        own: Sequence[Draft],
    ) -> list[tuple[Draft, Sequence[Draft]]]:
        """Put a tree, or each member of a set, at its node. Return each site with what it took."""
        parts = [own[span.start : span.stop] for span in spans_of(tree)]
        for index, single, part in zip(indices, tree.members or (tree,), parts, strict=True):
            if single.is_auxiliary:
                self.adjoin(drafts[index], part, host, index)
            else:
                self.substitute(drafts[index], part[0], host, index)
        return [(drafts[index], part) for index, part in zip(indices, parts, strict=True)]

    def settle(self) -> None:
        """Solve equations that are known to have a solution, at a cost that stays linear."""
        solved = all(self._store.unify(first, second) for first, second, _, _ in self._equations)
        assert solved
        self._equations.clear()
        self._store.loosen()

    def close(self, root: Draft, like: Tree) -> Tree:
        """Solve the equations and return the tree below `root`, named like `like`."""
        equations = [equation[:2] for equation in self._equations]
        solved = self._store.solve(equations) if equations else self._store
        if not isinstance(solved, Store):
            _, _, tree, index = self._equations[solved[0]]
            path, values = find_clash(solved[1])
            raise UnificationError(path, values, tree.nodes[index].name, tree.addresses[index])
        cells = [cell for draft in preorder(root) for cell in (draft.top, draft.bottom)]
        node, features = fold(root, _rebuild), solved.freeze_consistent(cells)
        kept = like.name, node, like.weight, like.description
        return Tree(*kept, dominance=like.dominance, _features=features)


def _shifted(governor: int | str, offset: int) -> int | str:
    return governor + offset if isinstance(governor, int) and governor else governor


def _rebuild(draft: Draft, children: list[Node]) -> Node:
    return draft.node.with_children(tuple(children))


def _merge(site: Node, root: Node) -> Node:
    """The node that a site and the root attached to it become."""
    relation, governor = site.relation or root.relation, site.governor or root.governor
    links, governs = site.links + root.links, site.governs + root.governs
    own = root.label, root.children, root.kind, site.subscript, root.constraint
    return Node(*own, relation, links, governor, governs)


def _check_single(tree: Tree) -> None:
    if tree.members:
        raise OperationError(f"'{tree.name}' is a set: attach all its members to a tree at once")


def _check_substitution(tree: Tree, index: int, initial: Tree) -> None:
    _check_single(initial)
    if tree.nodes[index].kind is not Kind.SUBSTITUTION:
        raise OperationError(f"{_describe(tree, index)} is not a substitution site")
    if initial.is_auxiliary:
        raise OperationError(f"'{initial.name}' has a foot: it can be adjoined, not substituted")
    _check_category(tree, index, initial)


def _check_adjunction(tree: Tree, index: int, auxiliary: Tree, name: str) -> None:
    """`name` is the one by which a selective constraint knows the tree: that of its set, if any."""
    _check_single(auxiliary)
    node = tree.nodes[index]
    if not auxiliary.is_auxiliary:
        raise OperationError(f"'{auxiliary.name}' has no foot: it can be substituted, not adjoined")
    if not node.takes_adjunction:
        reason = "NA" if node.constraint.is_null else f"a {node.kind.value} node"
        raise OperationError(f"nothing can adjoin at {_describe(tree, index)}: it is {reason}")
    _check_category(tree, index, auxiliary)
    if not node.constraint.admits(name):
        raise OperationError(
            f"'{name}' cannot adjoin at {_describe(tree, index)}: it is {node.constraint}"
        )


def _check_category(tree: Tree, index: int, other: Tree) -> None:
    if tree.nodes[index].label != other.root.label:
        raise OperationError(
            f"the root of '{other.name}' is {other.root.label}, "
            f"which does not match {_describe(tree, index)}"
        )


def _describe(tree: Tree, index: int) -> str:
    return f"node {tree.nodes[index].name} (address {tree.addresses[index]}) of '{tree.name}'"
