"""An elementary tree as the sequence of steps that recognises it from its anchor outwards.

A subtree off the anchor's path is spelled out in the same sequence if nothing can adjoin at its
root. Otherwise it is a *piece*: a sequence of its own, recognised once for all trees that have it.
Each member of a set has a sequence of its own, which ends by handing over what the members share.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from ltag.entries import Slot, main_anchor, slot_cells, slot_feature
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.nodes import UNCONSTRAINED, Constraint, Kind
from ltag.trees import Tree, close_unadjoinable, features_of, foot_of, member_spans

LEFT, RIGHT = 0, 1


class Action(Enum):
    """What a step does. The first five take something from the chart."""

    ANCHOR = auto()
    COANCHOR = auto()
    SCAN = auto()
    SUBSTITUTE = auto()
    PIECE = auto()
    FOOT = auto()
    SITE = auto()
    """Stop at a node for any adjunction, then unify its top and bottom."""
    EQUATE = auto()
    """Give a node the features that the lexical entry has for it."""
    DONE = auto()


@dataclass(slots=True, eq=False)
class Step:
    """`node` is an index into the tree's nodes, and `cells` are cells of the plan's features."""

    action: Action
    node: int
    cells: tuple[int, ...] = ()
    label: str = ""
    side: int = RIGHT
    constraint: Constraint = UNCONSTRAINED
    piece: list[Step] = field(default_factory=list)


class Member(NamedTuple):
    """A tree of a set, by its place there, for the entries that name the nodes in `selection`."""

    whole: Tree
    place: int
    selection: tuple[tuple[str, ...], tuple[Slot, ...]]

    @property
    def tree(self) -> Tree:
        """The member by itself."""
        return self.whole.members[self.place]

    @property
    def fellows(self) -> list[Member]:
        """All members of its set."""
        return [self._replace(place=place) for place in range(len(self.whole.members))]


@dataclass(frozen=True, slots=True, eq=False)
class Plan:
    """The steps of one tree, and its features with all that is known before parsing.

    Once sets have been attached, `groups` has for each the nodes that its members went to.
    """

    tree: Tree
    steps: Sequence[Step]
    features: Graph
    member: Member | None = None
    groups: tuple[tuple[Tree, tuple[int, ...]], ...] = ()

    @property
    def whole(self) -> Tree:
        """The tree as the grammar lists it: itself, or its set."""
        return self.tree if self.member is None else self.member.whole


def plans(
    tree: Tree, coanchors: tuple[str, ...], slots: tuple[Slot, ...], adjoinable: Collection[str]
) -> list[Plan]:
    """The plan of a tree, or those of a set's members, for entries that name these nodes.

    There is none if it can be in no parse. `adjoinable` holds the categories that some auxiliary
    tree has.
    """
    sites = [node.takes_adjunction and node.label in adjoinable for node in tree.nodes]
    store = Store()
    cells = store.load(features_of(tree))
    if not close_unadjoinable(store, cells, tree, sites):
        return []
    features = store.freeze(cells + [store.new() for _ in (*coanchors, *slots)])
    if features is None:
        return []
    anchor = main_anchor(tree, coanchors)
    if not tree.members:
        steps = _Planner(tree, features, anchor, coanchors, slots, sites).steps()
        return [Plan(tree, steps, features)]
    found, names = [], [*coanchors, *map(slot_feature, slots)]
    for place, (span, own) in enumerate(_divided(tree, features, names)):
        member = Member(tree, place, (coanchors, slots))
        at = anchor - span.start if anchor is not None and anchor in span else None
        planner = _Planner(member.tree, own, at, coanchors, slots, sites[span.start : span.stop])
        found.append(Plan(member.tree, planner.steps(own.roots[-1:]), own, member))
    return found


def _divided(tree: Tree, features: Graph, lexical: Sequence[str]) -> Iterator[tuple[range, Graph]]:
    """Each member's nodes and features. The last root is a structure of all that they share.

    There a value has a number, and after a colon a name by which the grammar writer knows it.
    """
    spans, given = member_spans(tree), features.roots[2 * len(tree.nodes) :]
    sides = [features.roots[2 * span.start : 2 * span.stop] for span in spans]
    uses = Counter(cell for own in sides for cell in reach(features, own))
    names = {cell: name for source in uses for name, cell in features.arcs(source).items()}
    names.update(zip(given, lexical, strict=True))
    common = [*given, *(cell for cell, count in uses.items() if count > 1)]
    values = {f"{number}:{names.get(cell, '')}": cell for number, cell in enumerate(common)}
    for span, own in zip(spans, sides, strict=True):
        store = Store()
        store.load(features)
        yield span, store.freeze_consistent([*own, *given, store.new(values)])


class _Planner:
    def __init__(
        self,
        tree: Tree,
        features: Graph,
        anchor: int | None,
        coanchors: tuple[str, ...],
        slots: Sequence[Slot],
        sites: Sequence[bool],
    ) -> None:
        self.tree, self.nodes, self.roots, self.sites = tree, tree.nodes, features.roots, sites
        self.features, self.anchor = features, anchor
        self.lexical = features.roots[2 * len(tree.nodes) :][: len(coanchors) + len(slots)]
        self.coanchors = dict(zip(coanchors, self.lexical, strict=False))
        self.equations = [
            (root, cell)
            for slot, cell in zip(slots, self.lexical[len(coanchors) :], strict=True)
            for root in slot_cells(tree, slot)
        ]
        self.ends = [0] * len(self.nodes)
        for index in reversed(range(len(self.nodes))):
            self.ends[index] = max([index + 1, *(self.ends[d] for d in self._daughters(index))])

    def steps(self, shared: tuple[int, ...] = ()) -> list[Step]:
        start = self._first_leaf(0) if self.anchor is None else self.anchor
        top, bottom = self.roots[:2]
        root = self.nodes[0]
        done = Step(Action.DONE, 0, (top, *shared), root.label)
        if self.tree.is_auxiliary:
            foot = foot_of(self.tree) or 0
            done.cells = top, self.roots[2 * foot], bottom, *shared
            done.constraint = root.constraint
        steps = [*self._outwards(0, start), done]
        _connect_pieces(steps, steps, self.features)
        return steps

    def _daughters(self, index: int) -> list[int]:
        daughters = []
        following = index + 1
        for _ in self.nodes[index].children:
            daughters.append(following)
            following = self.ends[following]
        return daughters

    def _first_leaf(self, index: int) -> int:
        """The leaf to begin with: the one that is least likely to match."""
        order = [Kind.WORD, Kind.ANCHOR, Kind.SUBSTITUTION, Kind.FOOT, Kind.EMPTY]
        leaves = [leaf for leaf in range(index, self.ends[index]) if not self.nodes[leaf].children]
        return min(leaves, key=lambda leaf: order.index(self.nodes[leaf].kind))

    def _outwards(self, index: int, start: int) -> Iterator[Step]:
        if index == start:
            yield from self._leaf(index, RIGHT)
        else:
            daughters = self._daughters(index)
            head = max(daughter for daughter in daughters if daughter <= start)
            yield from self._outwards(head, start)
            yield from self._sisters([d for d in daughters if d > head], RIGHT)
            yield from self._sisters([d for d in daughters if d < head], LEFT)
            yield from self._equations(index)
        # Adjunction at the root of an auxiliary tree is done in the tree that it adjoins to.
        if self.sites[index] and (index or not self.tree.is_auxiliary):
            yield self._site(index)

    def _site(self, index: int) -> Step:
        node, sides = self.nodes[index], self.roots[2 * index : 2 * index + 2]
        return Step(Action.SITE, index, sides, node.label, constraint=node.constraint)

    def _sisters(self, sisters: list[int], side: int) -> Iterator[Step]:
        for index in sisters if side == RIGHT else reversed(sisters):
            if self.sites[index]:
                piece = [*self._below(index, side), self._site(index), Step(Action.DONE, index)]
                yield Step(Action.PIECE, index, side=side, piece=piece)
            else:
                yield from self._below(index, side)

    def _below(self, index: int, side: int) -> Iterator[Step]:
        if self.nodes[index].children:
            yield from self._equations(index)
            yield from self._sisters(self._daughters(index), side)
        else:
            yield from self._leaf(index, side)

    def _leaf(self, index: int, side: int) -> Iterator[Step]:
        node = self.nodes[index]
        if index == self.anchor:
            yield Step(Action.ANCHOR, index, (self.roots[2 * index + 1], *self.lexical))
        yield from self._equations(index)
        if node.kind is Kind.ANCHOR and index != self.anchor:
            yield Step(Action.COANCHOR, index, (self.coanchors[node.name],), side=side)
        elif node.kind is Kind.WORD:
            yield Step(Action.SCAN, index, (), node.label, side)
        elif node.kind is Kind.SUBSTITUTION:
            yield Step(Action.SUBSTITUTE, index, (self.roots[2 * index],), node.label, side)
        elif node.kind is Kind.FOOT:
            yield Step(Action.FOOT, index, side=side)

    def _equations(self, index: int) -> Iterator[Step]:
        for root, cell in self.equations:
            if root // 2 == index:
                yield Step(Action.EQUATE, index, (self.roots[root], cell))


def reach(features: Graph, cells: Iterable[int], known: Collection[int] = ()) -> list[int]:
    """The cells that these lead to by features and correlations, going no further than `known`."""
    pending = list(dict.fromkeys(cells))
    found = set(pending)
    partners = {cell: columns for columns, _ in features.correlations for cell in columns}
    for cell in pending:
        if cell not in known:
            value = features.cells[cell]
            arcs = () if isinstance(value, int) else [cell + step for _, step in value]
            for other in arcs or partners.get(cell, ()):
                if other not in found:
                    found.add(other)
                    pending.append(other)
    return pending


def _connect_pieces(steps: Sequence[Step], whole: Sequence[Step], features: Graph) -> None:
    """Let each piece hand over the cells that it has in common with the rest of its tree."""
    for step in steps:
        if step.action is Action.PIECE:
            outside = set(reach(features, _own_cells(whole, step)))
            inside = reach(features, _own_cells(step.piece, None), outside)
            _connect_pieces(step.piece, whole, features)
            step.cells = step.piece[-1].cells = tuple(cell for cell in inside if cell in outside)


def _own_cells(steps: Sequence[Step], skip: Step | None, in_piece: bool = False) -> Iterator[int]:
    for step in steps[:-1] if in_piece else steps:
        if step.action is not Action.PIECE:
            yield from step.cells
        elif step is not skip:
            yield from _own_cells(step.piece, skip, in_piece=True)
