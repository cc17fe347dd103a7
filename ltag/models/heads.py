"""The arcs that a tree is expected to bring, known before any derived tree is built.

They are those of `ltag.dependencies`, but for what only the whole derived tree shows. A relation
that a feature decides may be any that it was in training, a phrase sent to another tree (`>?id`,
or another member of its set) may have any head, and where an auxiliary tree takes over as the head,
a dependent may have either.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ltag.dependencies import HEAD, main_type, sketch
from ltag.derivation import word_nodes
from ltag.models.network import Array
from ltag.nodes import Kind
from ltag.parser.steps import Action, Plan
from ltag.trees import Tree

Types = tuple[str, ...]
"""The relations, without subtypes, that an arc may have. With none, it may have any."""

NONE = -1
_OF_FILLER = "↓"
_ELSEWHERE = 1.0
"""What it costs to have another head than the sister."""


class Arc(NamedTuple):
    """How a leaf depends on another, the `governor`: by `types`, or (None) as its filler says."""

    governor: int
    types: Types | None
    is_loose: bool


class Pattern(NamedTuple):
    """Leaves are nodes of the tree. A derivation must tell the head words of the `watched` ones.

    `arcs` are by dependent, less those from and to the foot, which are in `to_foot` and
    `from_foot`. `governors` has the leaf on which what adjoins at each node depends.
    """

    watched: tuple[int, ...]
    head: int
    arcs: Mapping[int, Arc]
    from_foot: Sequence[tuple[int, Arc]]
    to_foot: Arc | None
    governors: Sequence[int]


UNKNOWN = Pattern((), NONE, {}, (), None, ())


class Patterns:
    """`labels` has the relations that each tree's head word had in training."""

    def __init__(self, trees: Collection[Tree], labels: Mapping[str, Sequence[str]]) -> None:
        self._labels = labels
        votes: Counter[str] = Counter()
        for tree in trees:
            if not tree.is_auxiliary:
                votes[tree.root.label] += 1 if tree.root.relation else -1
        self._dependent = {label for label, vote in votes.items() if vote > 0}
        self.of = cache(self._of)

    def types(self, tree: Tree) -> Types:
        """The relations by which an initial tree depends, where its site names none."""
        relation = tree.root.relation
        return _types(relation) or tuple(self._labels.get(tree.name, ()) if relation else ())

    def _of(self, plan: Plan) -> Pattern:
        tree, nodes = plan.tree, plan.tree.nodes
        feet = [index for index, node in enumerate(nodes) if node.kind is Kind.FOOT]
        sites = [index for index, node in enumerate(nodes) if node.kind is Kind.SUBSTITUTION]
        anchors = [step.node for step in plan.steps[:1] if step.action is Action.ANCHOR]
        leaves = list(dict.fromkeys(feet + anchors + word_nodes(tree) + sites))
        relations = [node.relation for node in nodes]
        for site in sites:
            if not relations[site] and nodes[site].label in self._dependent:
                relations[site] = _OF_FILLER
        # The mark of a loose phrase rides on its relation, which is all that an arc keeps.
        here = {0, *(number for node in nodes for number in node.governs)}
        marked = [
            f"{relation}>" if node.governor not in here and relation not in ("", HEAD) else relation
            for node, relation in zip(nodes, relations, strict=True)
        ]
        found = sketch(tree, leaves, marked)
        arcs = {
            dependent - 1: Arc(
                governor - 1,
                None if relation.startswith(_OF_FILLER) else _types(relation.rstrip(">")),
                relation.endswith(">"),
            )
            for relation, governor, dependent in found.arcs
        }
        foot = feet[0] if feet else None
        to_foot = arcs.pop(foot, None) if foot is not None else None
        from_foot = [(leaf, arcs.pop(leaf)) for leaf in list(arcs) if arcs[leaf].governor == foot]
        governors = [NONE if leaf - 1 == foot else leaf - 1 for leaf in found.governors]
        head = NONE if feet else found.head - 1
        watched = {head, *(arc.governor for arc in arcs.values()), *(leaf for leaf, _ in from_foot)}
        watched.update(g for g, node in zip(governors, nodes, strict=True) if node.takes_adjunction)
        watched.update([to_foot.governor] if to_foot else [])
        return Pattern(tuple(sorted(watched - {NONE})), head, arcs, from_foot, to_foot, governors)


def _types(relation: str) -> Types:
    if not relation or relation.startswith("?") or relation == "dep":
        return ()
    return (main_type(relation),)


class Gains:
    """What each arc of one sentence adds to a score.

    It is the logarithm of the arc's probability plus `floor`. A high floor asks for as many right
    arcs as can be had, and a low one for the likeliest tree. An arc also gets the share
    `mislabelled` of what it has with any relation.
    """

    def __init__(
        self,
        arcs: Array,
        types: Mapping[str, int],
        floor: float,
        scale: float = 1.0,
        mislabelled: float = 0.03,
    ) -> None:
        self._arcs, self._types, self._floor, self._scale = arcs, types, floor, scale
        self._unlabelled, self._top = mislabelled * arcs.sum(-1), 1 + mislabelled + floor
        self._tables: dict[Types, list[list[float]]] = {}
        self.best = self._gain(arcs.max(-1) + self._unlabelled)
        """By word and head, with the likeliest relation."""

    def __call__(self, head: int | None, word: int, types: Types, is_loose: bool = False) -> float:
        """The gain of an arc. With no head, that of the best one."""
        table = self._tables.get(types)
        if table is None:
            columns = [self._types[name] for name in types if name in self._types]
            own = self._arcs[..., columns].sum(-1) + self._unlabelled
            table = self._tables[types] = (self._gain(own) if types else self.best).tolist()
        row = table[word]
        if head is None:
            return max(row)
        return max(row[head], max(row) - _ELSEWHERE * self._scale) if is_loose else row[head]

    def _gain(self, probabilities: Array) -> NDArray[np.float64]:
        shares = (probabilities + self._floor) / self._top
        # Rounding keeps the last digits of a processor's arithmetic out of the ranking.
        return self._scale * np.log(shares.astype(np.float64)).round(3)
