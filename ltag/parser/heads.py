# cython: infer_types=True
"""What a model tells the parser so that a forest can be rescored by head words, and what it gets.

A *relation* here is the model's number for the labels that an arc may have.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from ltag.containers import Grid, Ints
from ltag.entries import Entry
from ltag.trees import Tree

NO_LEAF, ANY_RELATION, OF_FILLER = -1, 0, -1
_NO_ARC = -2


class Arc(NamedTuple):
    """How a leaf depends on another, the `governor`. A loose arc may have another head, at a cost.

    With the relation OF_FILLER, the tree that is substituted there says which it is.
    """

    governor: int
    relation: int
    is_loose: bool


class Decision(NamedTuple):
    """What one edge decides: any of these three, of which the others are None.

    A tree is `completed`. A tree is `anchored` by an `entry`. A `child` is attached at a `node` of
    a `host`, or with no host it begins the derivation.
    """

    completed: Tree | None
    anchored: Tree | None
    entry: Entry | None
    child: Tree | None
    host: Tree | None
    node: int


class ArcScores(NamedTuple):
    """The scores of a sentence's arcs, in thousandths of `scale`.

    `table` is a contiguous matrix of 32-bit floats. For each relation that was asked for, it has a
    row for the root and for each word. The columns are the heads in the same order, and then the
    best of them. `elsewhere` is what a loose arc pays for another head, also in units of `scale`.
    """

    table: Any
    scale: float
    elsewhere: float


class HeadModel(Protocol):
    """It is asked once for each tree, and once for all else."""

    def pattern(self, tree: Tree, anchor: int) -> Pattern:
        """The arcs of a tree. `anchor` is the node of its entry's word, or -1."""

    def arc_scores(self, relations: Sequence[int]) -> ArcScores | None:
        """The scores of the arcs with these relations, if arcs count."""

    def weights(self, decisions: Sequence[Decision]) -> Sequence[float]:
        """What each decision adds to a score."""


class Pattern:
    """The arcs that a tree brings. Leaves are nodes of the tree, and each stands for one word.

    `arcs` are by dependent, less those from and to the foot, which are in `to_foot` and
    `from_foot`. `governors` has the leaf on which what adjoins at each node depends, and
    `own_relation` is that by which the tree depends where a node leaves it to its filler.
    A derivation must tell the head words of some leaves: each of those has its place in `slots`.
    """

    size: int
    head: int
    own_relation: int
    slots: Ints
    governors: Ints
    arc_governors: Ints
    relations: Ints
    is_loose: Ints
    from_foot: Ints
    foot_governor: int
    foot_relation: int
    all_relations: set[int]

    def __init__(
        self,
        tree: Tree,
        head: int = NO_LEAF,
        arcs: Mapping[int, Arc] | None = None,
        from_foot: Mapping[int, Arc] | None = None,
        to_foot: Arc | None = None,
        governors: Sequence[int] = (),
        own_relation: int = ANY_RELATION,
    ) -> None:
        nodes, arcs, from_foot = tree.nodes, arcs or {}, from_foot or {}
        governors = governors or [NO_LEAF] * len(nodes)
        watched = {head, *from_foot, *[arc.governor for arc in arcs.values()]}
        watched.update(
            [g for g, node in zip(governors, nodes, strict=True) if node.takes_adjunction]
        )
        self.foot_governor, self.foot_relation = NO_LEAF, ANY_RELATION
        if to_foot is not None:
            self.foot_governor, self.foot_relation = to_foot.governor, max(to_foot.relation, 0)
            watched.add(to_foot.governor)
        if (
            not {*watched, *arcs, *governors} <= {NO_LEAF, *range(len(nodes))}
            or NO_LEAF in from_foot
        ):
            raise ValueError(f"an arc leads out of the tree '{tree.name}'")
        slots = {leaf: slot for slot, leaf in enumerate(sorted(watched - {NO_LEAF}))}
        self.size, self.head, self.own_relation = len(slots), head, own_relation
        self.slots = Ints([slots.get(node, -1) for node in range(len(nodes))])
        self.governors, self.from_foot = Ints(governors), Ints(from_foot)
        none = Arc(_NO_ARC, ANY_RELATION, False)
        self.arc_governors = Ints([arcs.get(node, none).governor for node in range(len(nodes))])
        own = [arcs.get(node) or from_foot.get(node, none) for node in range(len(nodes))]
        self.relations = Ints([arc.relation for arc in own])
        self.is_loose = Ints([arc.is_loose for arc in own])
        self.all_relations = {own_relation, self.foot_relation, *self.relations.tolist()}

    def has_arc(self, leaf: int) -> bool:
        """Whether a leaf is among the dependents of `arcs`."""
        return self.arc_governors.data[leaf] != _NO_ARC


class Gains:
    """Looks the scores of arcs up."""

    _table: Grid
    _blocks: Ints
    _scale: float
    _elsewhere: float

    def __init__(self, scores: ArcScores, relations: Sequence[int]) -> None:
        self._table, self._scale, self._elsewhere = (
            Grid(scores.table),
            scores.scale,
            scores.elsewhere,
        )
        blocks = {relation: block for block, relation in enumerate(relations)}
        self._blocks = Ints([blocks.get(relation, -1) for relation in range(max(relations) + 1)])

    def of(self, head: int, word: int, relation: int, is_loose: bool) -> float:
        """The score of an arc. With the head -1, that of the best one."""
        last = self._table.columns - 1
        row = self._blocks.data[relation] * last + word
        best = self._scale * (self._table.at(row, last) / 1000)
        if head < 0:
            return best
        own = self._scale * (self._table.at(row, head) / 1000)
        return max(own, best - self._elsewhere * self._scale) if is_loose else own
