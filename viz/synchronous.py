"""The lines that join the paired steps of two derivations, which stand side by side."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle
from typing import NamedTuple

from viz.geometry import Curve, Rect
from viz.scene import Vertex

# Okabe and Ito's colours, which are told apart with any common colour vision.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
_PADDING = 3
_SAG = 0.12
"""How far a line dips, as a share of its length. A straight one would run through a whole row."""


class Bridge(NamedTuple):
    """Two frames and the line between them."""

    frames: tuple[Rect, Rect]
    curve: Curve
    colour: str


def bridges(
    pairs: Sequence[tuple[Vertex, Vertex]], rects: Mapping[Vertex, Rect]
) -> Iterator[Bridge]:
    """A line from the lower right corner of each left step to the lower left one of its partner."""
    for (first, second), colour in zip(pairs, cycle(_COLOURS)):
        left, right = _padded(rects[first]), _padded(rects[second])
        start, end = (left.right, left.bottom), (right.left, right.bottom)
        third = (end[0] - start[0]) / 3
        sag = min(40.0, 3 * _SAG * third)
        curve = start, (start[0] + third, start[1] + sag), (end[0] - third, end[1] + sag), end
        yield Bridge((left, right), curve, colour)


def _padded(rect: Rect) -> Rect:
    return Rect(rect.left - _PADDING, rect.top, rect.right + _PADDING, rect.bottom)
