"""Chart items, which are also the nodes of the packed forest."""

from __future__ import annotations

from typing import Any

from ltag.parser.moves import Move

Gap = tuple[int, int] | str | None
"""Where an item has its foot.

None: it has no foot. FOOT_FOLLOWS and FOOT_PRECEDES: all its words are on one side, so the span
covers just those, and what the foot spans is left open. A pair: the span of a foot between words.
"""

GIVEN = Move(None)
"""The reason for an item that follows from nothing: a word, or the start of a sequence."""


class Item:
    """A configuration (active) or an operand (passive) over the span from `start` to `end`."""

    __slots__ = ("edges", "end", "gap", "start", "what")

    def __init__(self, what: Any, start: int, end: int, gap: Gap, edges: list[Edge]) -> None:
        self.what, self.start, self.end, self.gap, self.edges = what, start, end, gap, edges


Edge = tuple[Move, Item | None, Item | None]
"""One way to get an item: the move, the active item that it starts from, and its operand."""
