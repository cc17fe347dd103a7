# cython: infer_types=True
"""What substitution and adjunction do to nodes and features, on copies that change in place.

`ltag.operations` does one of them in a workspace, and `ltag.derivation` all of a derivation.
"""

from __future__ import annotations

from collections.abc import Sequence

from ltag.containers import Ints
from ltag.errors import UnificationError
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.features.structure import find_clash
from ltag.nodes import NULL_ADJUNCTION, Constraint, Kind, Node, new_node
from ltag.trees import Tree, features_of, member_spans

Text = str
"""A string of the caller's, which may be of a subclass."""

_WORD: Kind = Kind.WORD
_FOOT: Kind = Kind.FOOT
_SOME_WORD: Node = Node("", kind=Kind.WORD)


class Draft:
    """A node while it is being worked on: the fields of a `Node`, and two cells of features."""

    label: Text
    children: list[Draft]
    kind: Kind
    subscript: Text
    constraint: Constraint
    relation: Text
    links: tuple[int, ...]
    governor: int | str
    governs: tuple[int, ...]
    top: int
    bottom: int


class Workspace:
    """Copies of trees that are combined in place, and then closed into one new tree."""

    _store: Store
    _links: int
    _equations: Ints
    """Three numbers for each: two cells, and the node that is blamed if they clash."""
    _blamed: list[Tree]
    """The tree of that node."""

    def __init__(self) -> None:
        self._store, self._links, self._equations, self._blamed = Store(), 0, Ints(), []

    def load(self, graph: Graph) -> list[int]:
        """Add features, and return the cells of their roots."""
        return self._store.load(graph)

    def open(self, tree: Tree) -> list[Draft]:
        """Add a copy of a tree, with links of its own, and return its nodes in preorder."""
        cells, nodes, offset = self.load(features_of(tree)), tree.nodes, self._links
        drafts: list[Draft] = []
        pending: list[Draft] = []
        for index in range(len(nodes) - 1, -1, -1):
            node = nodes[index]
            draft = _copy(node, cells[2 * index], cells[2 * index + 1])
            if draft.links or draft.governs or draft.governor:
                self._renumber(draft, offset)
            for _ in range(len(node.children)):
                draft.children.append(pending.pop())
            pending.append(draft)
            drafts.append(draft)
        drafts.reverse()
        return drafts

    def spell(self, leaf: Draft, word: Text) -> None:
        """Put a word below an anchor, or in the place of a fixed word."""
        if leaf.kind is not _WORD:
            leaf.children = [_copy(_SOME_WORD, self._store.new(), self._store.new())]
            leaf = leaf.children[0]
        leaf.label = word

    def equate(self, first: int, second: int, tree: Tree, index: int) -> None:
        """Have `close` unify two cells, and blame this node of this tree if they clash."""
        self._equations.append(first)
        self._equations.append(second)
        self._equations.append(index)
        self._blamed.append(tree)

    def equate_halves(self, drafts: list[Draft], tree: Tree) -> None:
        """Equate top with bottom at each node of a tree."""
        for index in range(len(drafts)):
            draft: Draft = drafts[index]
            self.equate(draft.top, draft.bottom, tree, index)

    def give(self, drafts: list[Draft], values: Sequence[tuple[int, int]], tree: Tree) -> None:
        """Equate some roots of a tree's features, in its copy `drafts`, each with a cell."""
        for root, value in values:
            draft: Draft = drafts[root // 2]
            self.equate(draft.bottom if root % 2 else draft.top, value, tree, root // 2)

    def substitute(self, site: Draft, root: Draft, tree: Tree, index: int) -> None:
        """Make the site the root of an initial tree."""
        self.equate(site.top, root.top, tree, index)
        self.equate(site.bottom, root.bottom, tree, index)
        _merge(site, root)

    def adjoin(self, site: Draft, auxiliary: list[Draft], tree: Tree, index: int) -> None:
        """Make the site the root of an auxiliary tree, and the foot what the site was."""
        root: Draft = auxiliary[0]
        foot = _foot(auxiliary)
        self.equate(site.top, root.top, tree, index)
        self.equate(site.bottom, foot.bottom, tree, index)
        foot.kind, foot.constraint, foot.children = site.kind, NULL_ADJUNCTION, site.children
        _merge(site, root)
        site.bottom = root.bottom

    def attach(
        self, host: Tree, drafts: list[Draft], indices: Sequence[int], tree: Tree, own: list[Draft]
    ) -> list[tuple[Draft, Sequence[Draft]]]:
        """Put a tree, or each member of a set, at its node. Return each site with what it took."""
        members = tree.members
        parts = [own[span.start : span.stop] for span in member_spans(tree)] if members else [own]
        if len(indices) != len(parts):
            raise ValueError(f"'{tree.name}' needs {len(parts)} nodes")
        joined: list[tuple[Draft, Sequence[Draft]]] = []
        for number in range(len(parts)):
            index, part = indices[number], parts[number]
            if (members[number] if members else tree).is_auxiliary:
                self.adjoin(drafts[index], part, host, index)
            else:
                self.substitute(drafts[index], part[0], host, index)
            joined.append((drafts[index], part))
        return joined

    def close(self, root: Draft, like: Tree) -> Tree:
        """Solve the equations and return the tree below `root`, named like `like`."""
        numbers = self._equations.tolist()
        solved = self._store.solve(list(zip(numbers[::3], numbers[1::3], strict=True)))
        if not isinstance(solved, Store):
            tree, index = self._blamed[solved[0]], numbers[3 * solved[0] + 2]
            path, values = find_clash(solved[1])
            raise UnificationError(path, values, tree.nodes[index].name, tree.addresses[index])
        drafts = drafts_below(root)
        kept = like.name, _nodes(drafts)[0], like.weight, like.description
        return Tree(*kept, dominance=like.dominance, _features=_features(solved, drafts))

    def close_derived(self, root: Draft, like: Tree) -> Tree:
        """The same with no name, for a derivation that is known to be sound, in linear time."""
        equations = self._equations
        for at in range(0, equations.size, 3):
            is_solved = self._store.unify(equations.data[at], equations.data[at + 1])
            assert is_solved
        self._store.loosen()
        drafts = drafts_below(root)
        nodes, features = _nodes(drafts), _features(self._store, drafts)
        # Its shape needs no check, and its nodes are listed already.
        tree = Tree.__new__(Tree)
        vars(tree).update(
            name="", root=nodes[0], dominance=like.dominance, _features=features, nodes=tuple(nodes)
        )
        return tree

    def _renumber(self, draft: Draft, offset: int) -> None:
        """Shift a node's links, so that no other tree in the workspace has their numbers."""
        draft.links = tuple([offset + number for number in draft.links])
        draft.governs = tuple([offset + number for number in draft.governs])
        if isinstance(draft.governor, int) and draft.governor:
            draft.governor += offset
        for number in draft.links + draft.governs:
            self._links = max(self._links, number)


def drafts_below(root: Draft) -> list[Draft]:
    """A node and all below it, in preorder."""
    drafts, pending = [], [root]
    while pending:
        draft: Draft = pending.pop()
        drafts.append(draft)
        for number in range(len(draft.children) - 1, -1, -1):
            pending.append(draft.children[number])
    return drafts


def _merge(site: Draft, root: Draft) -> None:
    """Make a site the node that it and the root attached to it become."""
    site.label, site.children, site.kind = root.label, root.children, root.kind
    site.constraint = root.constraint
    site.relation, site.governor = site.relation or root.relation, site.governor or root.governor
    site.links, site.governs = site.links + root.links, site.governs + root.governs


def _foot(auxiliary: list[Draft]) -> Draft:
    draft: Draft
    for draft in auxiliary:
        if draft.kind is _FOOT:
            return draft
    raise ValueError("an auxiliary tree needs a foot")


def _copy(node: Node, top: int, bottom: int) -> Draft:
    """A draft of a node, as yet without daughters."""
    draft: Draft = Draft.__new__(Draft)
    draft.label, draft.children, draft.kind = node.label, [], node.kind
    draft.subscript, draft.constraint = node.subscript, node.constraint
    draft.relation, draft.governor = node.relation, node.governor
    draft.links, draft.governs = tuple(node.links), tuple(node.governs)
    draft.top, draft.bottom = top, bottom
    return draft


def _nodes(drafts: list[Draft]) -> list[Node]:
    """The nodes of a tree whose drafts are in preorder."""
    nodes: list[Node] = []
    pending: list[Node] = []
    draft: Draft
    for draft in reversed(drafts):
        children = tuple([pending.pop() for _ in range(len(draft.children))])
        node = new_node(
            draft.label,
            children,
            draft.kind,
            draft.subscript,
            draft.constraint,
            draft.relation,
            draft.links,
            draft.governor,
            draft.governs,
        )
        pending.append(node)
        nodes.append(node)
    nodes.reverse()
    return nodes


def _features(store: Store, drafts: list[Draft]) -> Graph:
    cells = []
    draft: Draft
    for draft in drafts:
        cells.append(draft.top)
        cells.append(draft.bottom)
    return store.freeze_consistent(cells)
