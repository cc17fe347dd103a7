"""Lexical entries: what one reading of a word form brings to the trees that it selects."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field

from ltag.features.structure import FeatureStructure
from ltag.nodes import Kind
from ltag.trees import Tree, open_anchors

TOP, BOTTOM = 0, 1
Slot = tuple[str, int]
"""A node's name and one of its sides."""


@dataclass(frozen=True, slots=True)
class Entry:
    """A reading of a word, and the tree or family that it `selects`.

    `features` go to the anchor's bottom. `coanchors` pairs the names of the other anchors with
    the words that may fill each.
    """

    lemma: str
    selects: str
    features: FeatureStructure = field(default_factory=FeatureStructure)
    coanchors: tuple[tuple[str, tuple[str, ...]], ...] = ()
    weight: float = 0.0
    gloss: str = ""
    guessed: bool = False
    _equations: tuple[tuple[Slot, FeatureStructure], ...] = field(default=(), repr=False)


def equations_of(entry: Entry) -> tuple[tuple[Slot, FeatureStructure], ...]:
    """The features that an entry gives to nodes other than its anchor."""
    return entry._equations


def main_anchor(tree: Tree, coanchors: tuple[str, ...]) -> int | None:
    """The index of the anchor that is left when these are filled; None if they do not fit."""
    anchors = open_anchors(tree)
    rest = [index for index in anchors if tree.nodes[index].name not in coanchors]
    return rest[0] if len(rest) == 1 and len(anchors) == len(coanchors) + 1 else None


def slot_cells(tree: Tree, slot: Slot) -> list[int]:
    """Which roots of a tree's features a slot means: none, if the tree lacks the node."""
    name, side = slot
    return [
        2 * index + (TOP if node.kind is Kind.SUBSTITUTION else side)
        for index, node in enumerate(tree.nodes)
        if node.name == name and node.kind is not Kind.WORD
    ]


def identity(entry: Entry) -> Hashable:
    """All that tells entries apart, except the features of their anchors."""
    names = entry.lemma, entry.selects, entry.gloss
    return *names, entry.coanchors, entry.weight, entry.guessed, entry._equations
