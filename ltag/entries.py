"""Lexical entries: what one reading of a word form brings to the trees that it selects."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from ltag.features.graph import Graph
from ltag.features.structure import FeatureStructure, graph_of
from ltag.nodes import Kind
from ltag.trees import Tree, open_anchors

TOP, BOTTOM = 0, 1
_SIDES = ("top", "bot")
Slot = tuple[str, int]
"""A node's name and one of its sides."""
_REMEMBERED = 1 << 12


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
    _equations: FeatureStructure = field(default_factory=FeatureStructure, repr=False)
    """What it gives to other nodes: a feature for each slot, so that they can share values."""


@dataclass(frozen=True, slots=True)
class WordClass:
    """How some words inflect, and their entries without the lemma and the inflection."""

    paradigm: str
    uses: tuple[Entry, ...]


class _Unfrozen:
    """An entry in the making. A frozen class takes several times as long to fill its slots."""

    __slots__ = Entry.__slots__


def revised(
    entry: Entry,
    lemma: str,
    features: FeatureStructure,
    coanchors: tuple[tuple[str, tuple[str, ...]], ...],
    guessed: bool,
) -> Entry:
    """An entry with these fields replaced."""
    new: Any = _Unfrozen()
    new.lemma, new.features, new.coanchors, new.guessed = lemma, features, coanchors, guessed
    new.selects, new.weight, new.gloss = entry.selects, entry.weight, entry.gloss
    new._equations = entry._equations
    new.__class__ = Entry
    return new  # type: ignore[no-any-return]


FINAL_STOPS = (".", "?", "!")
"""The tokens that end a sentence, whether or not a grammar has a use for them."""


class Token(NamedTuple):
    """A word of the sentence, the ways to spell it in the grammar, and its entries.

    `respelled` is the listed word that it stands for, if that has other letters.
    """

    text: str
    spellings: Sequence[str]
    entries: Sequence[Entry]
    respelled: str = ""

    @property
    def meant(self) -> str:
        """The word as the grammar spells it."""
        return self.respelled or self.text


def slot_feature(slot: Slot) -> str:
    """The feature that stands for a slot among an entry's equations."""
    return f"{slot[0]} {_SIDES[slot[1]]}"


def slots_of(entry: Entry) -> tuple[Slot, ...]:
    """The slots to which an entry gives features."""
    return _taken_apart(entry._equations)[0]


def equations_of(entry: Entry) -> Graph:
    """The features that an entry gives, with a root for each of its slots."""
    return _taken_apart(entry._equations)[1]


@lru_cache(_REMEMBERED)
def _taken_apart(equations: FeatureStructure) -> tuple[tuple[Slot, ...], Graph]:
    graph = graph_of(equations)
    parts = [feature.rpartition(" ") for feature in equations]
    slots = tuple((name, _SIDES.index(side)) for name, _, side in parts)
    return slots, graph.with_roots(tuple(graph.arcs(0).values()))


@lru_cache(_REMEMBERED)
def main_anchor(tree: Tree, coanchors: tuple[str, ...]) -> int | None:
    """The index of the anchor that is left when these are filled; None if they do not fit."""
    anchors = open_anchors(tree)
    rest = [index for index in anchors if tree.nodes[index].name not in coanchors]
    return rest[0] if len(rest) == 1 and len(anchors) == len(coanchors) + 1 else None


def coanchor_names(entry: Entry) -> tuple[str, ...]:
    """The names of the anchors that an entry fills besides its own."""
    return tuple([name for name, _ in entry.coanchors]) if entry.coanchors else ()


def anchor_of(tree: Tree, entry: Entry) -> int:
    """The index of the anchor that an entry's own word fills, in a tree that it fits."""
    return main_anchor(tree, coanchor_names(entry)) or 0


@lru_cache(_REMEMBERED)
def slot_cells(tree: Tree, slot: Slot) -> Sequence[int]:
    """Which roots of a tree's features a slot means: none, if the tree lacks the node."""
    name, side = slot
    return [
        2 * index + (TOP if node.kind is Kind.SUBSTITUTION else side)
        for index, node in enumerate(tree.nodes)
        if node.name == name and node.kind is not Kind.WORD
    ]


def equated_cells(
    tree: Tree, entry: Entry, load: Callable[[Graph], list[int]]
) -> list[tuple[int, int]]:
    """Load an entry's equations, and pair each root of a tree's features with its value."""
    slots, graph = _taken_apart(entry._equations)
    if not slots:
        return []
    values = zip(slots, load(graph), strict=True)
    return [(root, value) for slot, value in values for root in slot_cells(tree, slot)]


def given_cells(
    tree: Tree, entry: Entry, anchor: int, load: Callable[[Graph], list[int]]
) -> list[tuple[int, int]]:
    """The same for all that an entry gives, beginning with the features of its anchor."""
    return [(2 * anchor + 1, load(graph_of(entry.features))[0]), *equated_cells(tree, entry, load)]


def identity(entry: Entry) -> Hashable:
    """All that tells entries apart, except the features of their anchors."""
    return (
        entry.lemma,
        entry.selects,
        entry.gloss,
        entry.coanchors,
        entry.weight,
        entry.guessed,
        entry._equations,
    )
