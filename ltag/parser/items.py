"""Chart items, which are also the nodes of the packed forest."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ltag.entries import Entry
from ltag.parser.automaton import Move

FOOT_FOLLOWS, FOOT_PRECEDES = "foot follows", "foot precedes"
Gap = tuple[int, int] | str | None
"""Where an item has its foot.

None: it has no foot. FOOT_FOLLOWS and FOOT_PRECEDES: all its words are on one side, so the span
covers just those, and what the foot spans is left open. A pair: the span of a foot between words.
"""


class Token(NamedTuple):
    """A word of the sentence, the ways to spell it in the grammar, and its entries."""

    text: str
    spellings: Sequence[str]
    entries: Sequence[Entry]


@dataclass(frozen=True, slots=True)
class Axiom:
    """The reason for an item that follows from no other: an anchor's entry, or nothing."""

    entry: Entry | None = None
    weight: float = 0.0


class Item:
    """A configuration (active) or an operand (passive) over the span from `start` to `end`."""

    __slots__ = ("edges", "end", "gap", "start", "what")

    def __init__(self, what: Any, start: int, end: int, gap: Gap) -> None:
        self.what, self.start, self.end, self.gap = what, start, end, gap
        self.edges: list[Edge] = []


Edge = tuple[Move | Axiom, Item | None, Item | None]
"""One way to get an item: the move, the active item that it starts from, and its operand."""
