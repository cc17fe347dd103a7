"""Where pieces may begin: top-down prediction, as in Earley's algorithm."""

from __future__ import annotations

from collections import defaultdict

from ltag.parser.moves import Configuration

_Spot = tuple[int, int, str]
"""The side on which a piece is wanted, a position, and the category of the piece's root."""


class Predictions:
    """A piece is read away from the item that wants it. It begins at that item's edge, or beyond
    any auxiliary trees of its category that could adjoin to it on the near side.

    The methods return the pieces and positions that are new.
    """

    def __init__(self) -> None:
        self._pieces: dict[_Spot, dict[Configuration, None]] = defaultdict(dict)
        self._skips: dict[_Spot, dict[int, None]] = defaultdict(dict)

    def want(self, piece: Configuration, position: int) -> list[tuple[Configuration, int]]:
        """Note that a piece is wanted at a position."""
        new = []
        pending = [position]
        for position in pending:
            spot = piece.state.side, position, piece.state.label
            if piece not in self._pieces[spot]:
                self._pieces[spot][piece] = None
                new.append((piece, position))
                pending += self._skips.get(spot, ())
        return new

    def skip(
        self, side: int, near: int, far: int, category: str
    ) -> list[tuple[Configuration, int]]:
        """Note that the words of an auxiliary tree reach from `near` to `far`."""
        spot = side, near, category
        if far in self._skips[spot]:
            return []
        self._skips[spot][far] = None
        return [new for piece in list(self._pieces.get(spot, ())) for new in self.want(piece, far)]
