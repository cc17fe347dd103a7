"""Points, rectangles and curves, in pixels."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import dist
from typing import NamedTuple

Point = tuple[float, float]
Curve = tuple[Point, Point, Point, Point]
"""A cubic Bézier curve."""


class Rect(NamedTuple):
    """An upright rectangle; y grows downwards."""

    left: float
    top: float
    right: float
    bottom: float

    def grown(self, margin: float) -> Rect:
        """The rectangle with a margin on every side."""
        return Rect(
            self.left - margin, self.top - margin, self.right + margin, self.bottom + margin
        )


def trace(curve: Curve, steps: int = 32) -> list[Point]:
    """Points along a curve, from its start to its end."""
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = curve
    points = []
    for step in range(steps + 1):
        t = step / steps
        a, b, c, d = (1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3
        points.append((a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3))
    return points


def rounded(corners: Sequence[Point], radius: float) -> list[Curve]:
    """A line through the corners, with each of them rounded off."""
    points = [corners[0], *(b for a, b in pairwise(corners) if a != b)]
    curves, at = [], points[0]
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        enter, leave = _towards(corner, before, radius), _towards(corner, after, radius)
        curves += [(at, at, enter, enter), (enter, corner, corner, leave)]
        at = leave
    return [*curves, (at, at, points[-1], points[-1])]


def _towards(corner: Point, other: Point, radius: float) -> Point:
    share = min(0.5, radius / dist(corner, other))
    return corner[0] + share * (other[0] - corner[0]), corner[1] + share * (other[1] - corner[1])


def covering(lines: Sequence[Sequence[Curve]]) -> list[Rect]:
    """The points along some lines, each as a rectangle of no size."""
    return [Rect(x, y, x, y) for curves in lines for curve in curves for x, y in trace(curve)]


def around(rects: Sequence[Rect]) -> Rect:
    """The smallest rectangle that holds these."""
    lefts, tops, rights, bottoms = zip(*rects, strict=True)
    return Rect(min(lefts), min(tops), max(rights), max(bottoms))
