"""Elementary and derived trees, tree sets, and tree families."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ltag.errors import GrammarError, OperationError, Place, suggestion
from ltag.features.atoms import FREE
from ltag.features.codec import StoredGraph
from ltag.features.graph import Graph
from ltag.features.store import Store, subgraph
from ltag.features.structure import FeatureStructure
from ltag.nodes import Address, Kind, Node, fold, preorder

Where = str | int | Sequence[int]
"""A Gorn address such as `"2.1"` or `(2, 1)`, or a node's name such as `"NP_0"`."""

MARKS = {Kind.SUBSTITUTION: "↓", Kind.FOOT: "*", Kind.ANCHOR: "◇"}
"""The signs that the literature puts after an open leaf."""

# These are asked of every node at start-up, and a member of an enumeration is slow to look up.
_INNER, _ANCHOR, _FOOT, _WORD, _SET = Kind.INNER, Kind.ANCHOR, Kind.FOOT, Kind.WORD, Kind.SET


@dataclass(frozen=True, eq=False, repr=False)
class Tree:
    """An immutable tree, elementary or derived. Make one with `ltag.read_tree`.

    >>> from ltag import read_tree
    >>> tree = read_tree("S(NP_0![case=nom] VP(V<>))", name="αnx0V")
    >>> print(tree, tree.address("V"), tree.top("NP_0"))
    (S NP↓ (VP V◇)) 2.1 [case=nom]

    A tree set is a tree whose root only holds its `members` together, so the address of a node
    begins with the number of its member.

    >>> both = read_tree('{ S("a" S_f*) NP("b") }; S_f >> NP', name="σ")
    >>> print(both, both.address("S_f"), both.dominance)
    {(S a S*) (NP b)} 1.2 ((1, 2),)
    """

    name: str
    root: Node
    weight: float = 0.0
    description: str = ""
    place: Place | None = None
    before: frozenset[str] = field(default=frozenset(), kw_only=True)
    """If not empty, the parser lets the tree end only before one of these words, or at the end."""
    dominance: tuple[tuple[int, int], ...] = field(default=(), kw_only=True)
    """In a set, pairs of members by number: the foot of the first must dominate the second."""
    _features: Graph | StoredGraph | None = field(default=None, kw_only=True)
    """From the cache they come unread, since a sentence needs those of few trees."""

    def __post_init__(self) -> None:
        fault = shape_fault(self.nodes)
        if fault:
            raise GrammarError(f"tree '{self.name}': {fault[1]}", self.place)

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        """All nodes, mothers before their daughters."""
        return tuple(preorder(self.root))

    @cached_property
    def addresses(self) -> tuple[Address, ...]:
        """The Gorn address of each of `nodes`."""
        addresses = []
        pending = [(self.root, Address())]
        while pending:
            node, address = pending.pop()
            addresses.append(address)
            for number in range(len(node.children), 0, -1):
                pending.append((node.children[number - 1], Address((*address, number))))
        return tuple(addresses)

    @cached_property
    def _graph(self) -> Graph:
        size = 2 * len(self.nodes)
        if isinstance(self._features, StoredGraph):
            return self._features.graph(size)
        return self._features or Graph(tuple(range(size)), (FREE,) * size)

    @cached_property
    def is_auxiliary(self) -> bool:
        """Whether the tree has a foot. A set has none of its own."""
        return self.root.kind is not _SET and _FOOT in [node.kind for node in self.nodes]

    @cached_property
    def members(self) -> tuple[Tree, ...]:
        """The trees of a set, each by itself and named `name/number`. Empty for any other tree."""
        if self.root.kind is not Kind.SET:
            return ()
        graph = features_of(self)
        return tuple(
            Tree(
                f"{self.name}/{number}",
                self.nodes[span.start],
                self.weight if number == 1 else 0.0,
                place=self.place,
                _features=subgraph(graph, graph.roots[2 * span.start : 2 * span.stop]),
            )
            for number, span in enumerate(member_spans(self), 1)
        )

    @property
    def words(self) -> tuple[str, ...]:
        """The words at the leaves, from left to right."""
        return tuple([node.label for node in self.nodes if node.kind is _WORD])

    @property
    def links(self) -> tuple[tuple[Address, ...], ...]:
        """The addresses of each group of linked nodes."""
        groups: dict[int, list[Address]] = {}
        for address, node in zip(self.addresses, self.nodes, strict=True):
            for link in node.links:
                groups.setdefault(link, []).append(address)
        return tuple(map(tuple, groups.values()))

    def address(self, at: Where) -> Address:
        """The Gorn address of a node."""
        return self.addresses[index_of(self, at)]

    def top(self, at: Where) -> FeatureStructure:
        """The top features of a node."""
        graph = features_of(self)
        return FeatureStructure(subgraph(graph, [graph.roots[2 * index_of(self, at)]]))

    def bottom(self, at: Where) -> FeatureStructure:
        """The bottom features of a node."""
        graph = features_of(self)
        return FeatureStructure(subgraph(graph, [graph.roots[2 * index_of(self, at) + 1]]))

    def __getitem__(self, at: Where) -> Node:
        return self.nodes[index_of(self, at)]

    def __getstate__(self) -> dict[str, object]:
        is_stored = isinstance(self._features, StoredGraph)
        return {**vars(self), "_features": self._graph} if is_stored else vars(self)

    def __str__(self) -> str:
        return fold(self.root, _brackets)

    def __repr__(self) -> str:
        return f"<Tree {self.name} {self}>"

    def _repr_svg_(self) -> str:
        from viz import svg

        return svg(self)


@dataclass(frozen=True, repr=False)
class Family:
    """The trees that one subcategorisation frame takes in the different constructions."""

    name: str
    trees: tuple[Tree, ...]
    description: str = ""

    def __iter__(self) -> Iterator[Tree]:
        return iter(self.trees)

    def __len__(self) -> int:
        return len(self.trees)

    def __repr__(self) -> str:
        return f"<Family {self.name} of {len(self)} trees>"

    def _repr_svg_(self) -> str:
        from viz import svg

        return svg(self)


def features_of(tree: Tree) -> Graph:
    """The features of a tree: node i of `tree.nodes` has root 2i as top and 2i + 1 as bottom."""
    return tree._graph


def halves(cells: Sequence[int], indices: Iterable[int]) -> list[tuple[int, int]]:
    """The top and bottom of these nodes, given the cells of the roots of `features_of`."""
    return [(cells[2 * index], cells[2 * index + 1]) for index in indices]


def close_nodes(store: Store, cells: Sequence[int], indices: Iterable[int]) -> bool:
    """Unify top with bottom at these nodes, as where nothing adjoins. False if some clash."""
    return all(store.unify(top, bottom) for top, bottom in halves(cells, indices))


def close_unadjoinable(
    store: Store, cells: Sequence[int], tree: Tree, sites: Sequence[bool]
) -> bool:
    """Close each node that is not among the `sites`. False if one of them needs an adjunction."""
    closed = [index for index, is_site in enumerate(sites) if not is_site]
    is_needy = any(tree.nodes[index].constraint.obligatory for index in closed)
    return not is_needy and close_nodes(store, cells, closed)


def member_spans(tree: Tree) -> list[range]:
    """Which of a set's nodes belong to each member."""
    starts = [tree.nodes.index(root) for root in tree.root.children]
    return list(map(range, starts, [*starts[1:], len(tree.nodes)]))


def spans_of(tree: Tree) -> list[range]:
    """The nodes of each member of a set, or else all."""
    return member_spans(tree) if tree.members else [range(len(tree.nodes))]


def foot_of(tree: Tree) -> int | None:
    """The index of the foot; in a set, of the first."""
    return next((i for i, node in enumerate(tree.nodes) if node.kind is _FOOT), None)


def dominance_ends(tree: Tree, pair: tuple[int, int]) -> tuple[int, int]:
    """The indices of two nodes that stand for a pair of a set's `dominance`: a foot and a root.

    Where these share their names with other nodes, the nearest that have their own are taken.
    """
    names = Counter(node.name for node in tree.nodes if node.kind not in (Kind.WORD, Kind.EMPTY))
    upper, lower = (member_spans(tree)[number - 1] for number in pair)
    foot = next(tree.addresses[index] for index in upper if tree.nodes[index].kind is Kind.FOOT)
    spine = [index_of(tree, foot[:length]) for length in range(len(foot), 0, -1)]
    first, second = (
        next((index for index in options if names[tree.nodes[index].name] == 1), options[0])
        for options in (spine, lower)
    )
    return first, second


def single_trees(trees: Iterable[Tree]) -> list[Tree]:
    """The trees, with the members of each set in its place."""
    return [single for tree in trees for single in tree.members or (tree,)]


def initial_categories(trees: Iterable[Tree]) -> list[str]:
    """The root category of each tree that can begin a derivation."""
    return [tree.root.label for tree in trees if not (tree.is_auxiliary or tree.members)]


def dominates(upper: Address, lower: Address) -> bool:
    """Whether one node is properly above another."""
    return len(upper) < len(lower) and lower[: len(upper)] == upper


def open_anchors(tree: Tree) -> list[int]:
    """The indices of the anchors that have no word yet."""
    return [i for i, node in enumerate(tree.nodes) if node.kind is _ANCHOR and not node.children]


def is_wordless(tree: Tree) -> bool:
    """Whether a tree has neither a word nor an anchor."""
    return not (tree.words or open_anchors(tree))


def index_of(tree: Tree, at: Where) -> int:
    """The index of a node in `tree.nodes`."""
    at = str(at) if isinstance(at, int) else at
    if isinstance(at, str) and not re.fullmatch(r"[0-9]+(\.[0-9]+)*", at):
        names = [node.name if node.kind is not Kind.WORD else "" for node in tree.nodes]
        found = [index for index, name in enumerate(names) if name == at]
        if not found:
            raise OperationError(f"'{tree.name}' has no node '{at}'{suggestion(at, names)}")
        if len(found) > 1:
            choices = ", ".join(str(tree.addresses[index]) for index in found)
            raise OperationError(f"'{tree.name}' has several nodes '{at}'; give one of {choices}")
        return found[0]
    address = Address(at)
    if address not in tree.addresses:
        raise OperationError(f"'{tree.name}' has no node at address {address}")
    return tree.addresses.index(address)


def shape_fault(nodes: Sequence[Node]) -> tuple[Node, str] | None:
    """The first node (of a tree in preorder) that no tree may have, and why."""
    root, feet = nodes[0], 0
    if root.kind is Kind.SET:
        if len(root.children) < 2:
            return root, "a set needs two trees or more"
        faults = (
            (member, "a set cannot hold a set")
            if member.kind is Kind.SET
            else shape_fault(preorder(member))
            for member in root.children
        )
        return next(filter(None, faults), None)
    if root.kind not in (Kind.INNER, Kind.ANCHOR):
        return root, "the root must be an inner node or an anchor"
    for node in nodes:
        if node.kind is _INNER:
            if not node.children:
                return node, (
                    f"the leaf {node.name} needs a mark: ! for substitution, * for the foot "
                    "or <> for an anchor (a fixed word goes in double quotes)"
                )
        elif node.kind is _ANCHOR:
            if node.children and [child.kind for child in node.children] != [_WORD]:
                return node, f"the anchor {node.name} can have only its word below it"
        elif node.children:
            return node, f"the {node.kind.value} node {node.name} cannot have daughters"
        elif node.constraint.obligatory or node.constraint.allowed or node.constraint.weight:
            return node, f"nothing can adjoin at the {node.kind.value} node {node.name}"
        elif node.kind is _FOOT:
            feet += 1
            if feet > 1:
                return node, "a tree cannot have two feet"
            if node.label != root.label:
                return (
                    node,
                    f"the foot's category {node.label} differs from the root's {root.label}",
                )
    return None


def _brackets(node: Node, children: list[str]) -> str:
    if node.kind is Kind.EMPTY:
        return "ε"
    if node.kind is Kind.SET:
        return f"{{{' '.join(children)}}}"
    # The Penn Treebank's escapes, which other tools' bracket readers expect.
    label = re.sub(r"\s", "_", node.label.replace("(", "-LRB-").replace(")", "-RRB-"))
    return f"({label} {' '.join(children)})" if children else label + MARKS.get(node.kind, "")
