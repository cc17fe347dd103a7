"""An elementary tree as the sequence of steps that recognises it from its anchor outwards.

A subtree off the anchor's path is spelled out in the same sequence if nothing can adjoin at its
root. Otherwise it is a *piece*: a sequence of its own, recognised once for all trees that have it.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from ltag.entries import Slot, main_anchor, slot_cells
from ltag.features.graph import Graph, Store
from ltag.nodes import UNCONSTRAINED, Constraint, Kind
from ltag.trees import Tree, features_of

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


@dataclass(frozen=True, slots=True, eq=False)
class Plan:
    """The steps of one tree, and its features with all that is known before parsing."""

    tree: Tree
    steps: Sequence[Step]
    features: Graph


def plan(
    tree: Tree, coanchors: tuple[str, ...], slots: Sequence[Slot], adjoinable: Collection[str]
) -> Plan | None:
    """The plan of a tree for entries that name these nodes; None if it can be in no parse.

    `adjoinable` holds the categories that some auxiliary tree has.
    """
    sites = [node.takes_adjunction and node.label in adjoinable for node in tree.nodes]
    store = Store()
    cells = store.load(features_of(tree))
    for index, node in enumerate(tree.nodes):
        top, bottom = cells[2 * index : 2 * index + 2]
        if not sites[index] and (node.constraint.obligatory or not store.unify(top, bottom)):
            return None
    features = store.freeze(cells + [store.new() for _ in (*coanchors, *slots)])
    if features is None:
        return None
    steps = _Planner(tree, features, coanchors, slots, sites).steps()
    _connect_pieces(steps, steps, features)
    return Plan(tree, steps, features)


class _Planner:
    def __init__(
        self,
        tree: Tree,
        features: Graph,
        coanchors: tuple[str, ...],
        slots: Sequence[Slot],
        sites: Sequence[bool],
    ) -> None:
        self.tree, self.nodes, self.roots, self.sites = tree, tree.nodes, features.roots, sites
        self.anchor = main_anchor(tree, coanchors)
        self.lexical = features.roots[2 * len(tree.nodes) :]
        self.coanchors = dict(zip(coanchors, self.lexical, strict=False))
        self.equations = [
            (root, cell)
            for slot, cell in zip(slots, self.lexical[len(coanchors) :], strict=True)
            for root in slot_cells(tree, slot)
        ]
        self.ends = [0] * len(self.nodes)
        for index in reversed(range(len(self.nodes))):
            self.ends[index] = max([index + 1, *(self.ends[d] for d in self._daughters(index))])

    def steps(self) -> list[Step]:
        start = self._first_leaf(0) if self.anchor is None else self.anchor
        steps = list(self._outwards(0, start))
        top, bottom = self.roots[:2]
        root = self.nodes[0]
        if not self.tree.is_auxiliary:
            return [*steps, Step(Action.DONE, 0, (top,), root.label)]
        foot = next(index for index, node in enumerate(self.nodes) if node.kind is Kind.FOOT)
        cells = top, self.roots[2 * foot], bottom
        return [*steps, Step(Action.DONE, 0, cells, root.label, constraint=root.constraint)]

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
