"""What faults cost in a chart with prices, and how that chart describes them."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Literal, NamedTuple

from ltag.entries import Token

PENALTY = 1000
"""The weight that one unit of a price takes off a derivation. It outweighs any grammar's own."""


class Edit(NamedTuple):
    """At a price, the tokens from `start` up to `end` may be read as this one token.

    That replaces a word, inserts one (`start` is `end`), or drops one of two neighbours.
    A tree's `before` still looks at the sentence as it is written.
    """

    start: int
    end: int
    token: Token
    price: float


class Prices(NamedTuple):
    """A derivation may have any faults whose prices come to `ceiling` at most. All are above 0.

    One unification may clash in several features. Of those that are listed in `features`, the
    dearest counts in full and each other as `further_feature`, since one wrong form often clashes
    in several at once. Every feature that is not listed costs `other_feature`.
    """

    features: Mapping[str, float]
    further_feature: float
    other_feature: float
    omission: float
    """A substitution node, co-anchor or fixed word that stays empty."""
    constraint: float
    """A missing obligatory adjunction, or a tree that a selective constraint does not name."""
    broken_set: float
    ceiling: float
    margin: float = 0.1
    """The search goes on for the derivations that cost so much more than the cheapest."""
    edits: Sequence[Edit] = ()
    supposed: Collection[str] = ()
    """A tree is begun only if its co-anchors and fixed words are in the sentence, or here."""


class Clash(NamedTuple):
    """A path from one of the offered graph's roots, with the asked and the offered value."""

    root: int
    path: tuple[str, ...]
    asked: str
    offered: str


class BrokenSet(NamedTuple):
    """Two members of a set, and what is wrong between them."""

    kind: Literal["apart", "misplaced", "clash"]
    names: tuple[str, str]


class Fault(NamedTuple):
    """What was forgiven. `broken` is there if it lies between the members of a set."""

    kind: Literal["clash", "omission", "constraint", "set", "edit"]
    price: float
    clashes: Sequence[Clash] = ()
    broken: BrokenSet | None = None
    edit: Edit | None = None
