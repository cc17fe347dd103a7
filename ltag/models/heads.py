"""The arcs that a tree is expected to bring, known before any derived tree is built.

They are those of `ltag.dependencies`, but for what only the whole derived tree shows. A relation
that a feature decides may be any that it was in training, a phrase sent to another tree (`>?id`,
or another member of its set) may have any head, and where an auxiliary tree takes over as the head,
a dependent may have either.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from ltag.dependencies import HEAD, main_type, sketch
from ltag.derivation import word_nodes
from ltag.models.network import Array
from ltag.nodes import Kind
from ltag.parser import ANY_RELATION, NO_LEAF, OF_FILLER, Arc, ArcScores, Pattern
from ltag.trees import Tree

Types = tuple[str, ...]
"""The relations, without subtypes, that an arc may have. With none, it may have any."""

_OF_FILLER = "↓"
_ELSEWHERE = 1.0
"""What it costs to have another head than the sister."""


class Patterns:
    """`labels` has the relations that each tree's head word had in training.

    `types` says what the numbers stand for by which the parser knows relations.
    """

    def __init__(self, trees: Collection[Tree], labels: Mapping[str, Sequence[str]]) -> None:
        self._labels = labels
        votes: Counter[str] = Counter()
        for tree in trees:
            if not tree.is_auxiliary:
                votes[tree.root.label] += 1 if tree.root.relation else -1
        self._dependent = {label for label, vote in votes.items() if vote > 0}
        self.types: list[Types] = [()]
        self._numbers: dict[Types, int] = {(): ANY_RELATION}
        self.of, self.without_arcs = cache(self._of), cache(Pattern)

    def _number(self, types: Types) -> int:
        if types not in self._numbers:
            self.types.append(types)
            self._numbers[types] = len(self.types) - 1
        return self._numbers[types]

    def _own_types(self, tree: Tree) -> Types:
        """The relations by which an initial tree depends, where its site names none."""
        relation = tree.root.relation
        return _types(relation) or tuple(self._labels.get(tree.name, ()) if relation else ())

    def _of(self, tree: Tree, anchor: int) -> Pattern:
        nodes = tree.nodes
        feet = [index for index, node in enumerate(nodes) if node.kind is Kind.FOOT]
        sites = [index for index, node in enumerate(nodes) if node.kind is Kind.SUBSTITUTION]
        anchors = [anchor] if anchor >= 0 else []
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
                OF_FILLER
                if relation.startswith(_OF_FILLER)
                else self._number(_types(relation.rstrip(">"))),
                relation.endswith(">"),
            )
            for relation, governor, dependent in found.arcs
        }
        foot = feet[0] if feet else None
        to_foot = arcs.pop(foot, None) if foot is not None else None
        from_foot = {leaf: arcs.pop(leaf) for leaf in list(arcs) if arcs[leaf].governor == foot}
        governors = [NO_LEAF if leaf - 1 == foot else leaf - 1 for leaf in found.governors]
        head, own = NO_LEAF if feet else found.head - 1, self._number(self._own_types(tree))
        return Pattern(tree, head, arcs, from_foot, to_foot, governors, own)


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
        self._any = arcs.max(-1)

    @cached_property
    def best(self) -> NDArray[np.float64]:
        """By word and head, with the likeliest relation."""
        return self._scale * (self._thousandths(self._any) / 1000)

    def table(self, relations: Sequence[Types]) -> ArcScores:
        """The gains of all arcs with each of these."""
        size = len(self._arcs)
        shares = np.zeros((len(relations), size, size), np.float32)
        for own, types in zip(shares, relations, strict=True):
            for column in [self._types[name] for name in types if name in self._types]:
                own += self._arcs[..., column]
            if not types:
                own[...] = self._any
        table = np.empty((len(relations), size, size + 1), np.float32)
        table[..., :size] = self._thousandths(shares)
        table[..., size] = table[..., :size].max(-1)
        return ArcScores(table.reshape(-1, size + 1), self._scale, _ELSEWHERE)

    def _thousandths(self, probabilities: Array) -> NDArray[np.float64]:
        shares = (probabilities + self._unlabelled + self._floor) / self._top
        # Rounding keeps the last digits of a processor's arithmetic out of the ranking.
        rounded: NDArray[np.float64] = np.rint(1000 * np.log(shares.astype(np.float64)))
        return rounded
