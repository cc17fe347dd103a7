"""Routes for the arcs of links, clear of every label and matrix.

An arc is the shortest and smoothest of a few single curves. Where none fits, or only by a long
detour, both ends trickle down between the boxes until they can be joined. That always works, as
no two boxes touch.
"""

from __future__ import annotations

from cmath import phase
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise, product
from math import dist
from typing import NamedTuple

from viz.geometry import Curve, Point, Rect, rounded, trace

CLEARANCE = 4
"""How far a trickling arc keeps from boxes, which must be more than twice as far apart."""

_BAND = 32
_CROSSING_COST = 150
_BEND_COST = 70
_CORNER_COST = 50


class End(NamedTuple):
    """A linked node: its label, its whole box, and the box of its only leaf if it has one."""

    label: Rect
    box: Rect
    leaf: Rect | None


class Router:
    """Finds arcs in one picture. `inked` are the parts of the `boxes` that hold something."""

    def __init__(
        self, boxes: Iterable[Rect], inked: Iterable[Rect], edges: Iterable[tuple[Point, Point]]
    ) -> None:
        self._boxes = sorted((box.grown(CLEARANCE) for box in boxes), key=lambda box: box.top)
        self._floors: list[tuple[float, float, float]] = []
        self._inked: dict[int, list[Rect]] = defaultdict(list)
        self._edges: dict[int, list[tuple[Point, Point]]] = defaultdict(list)
        for rect in inked:
            for band in _bands(rect.top - 2, rect.bottom + 2):
                self._inked[band].append(rect.grown(2))
        for edge in edges:
            for band in _bands(edge[0][1], edge[1][1]):
                self._edges[band].append(edge)

    def route(self, first: End, second: End) -> list[Curve]:
        """The curves of an arc from one end to the other."""
        corners = self._trickle(first, second)
        best = trickle = rounded(corners, 2 * CLEARANCE)
        least = sum(
            dist(*step) + _CORNER_COST + _CROSSING_COST * self._crossings(*step)
            for step in pairwise(corners)
        )
        for cost, curve in sorted(_candidates(first, second)):
            if cost >= least:
                break
            points = trace(curve)
            if not any(self._is_blocked(*step) for step in pairwise(points)):
                cost += _CROSSING_COST * sum(self._crossings(*step) for step in pairwise(points))
                if cost < least:
                    least, best = cost, [curve]
        if best is trickle:
            floor = max(y for _, y in corners)
            left, *_, right = sorted(x for x, y in corners if y == floor)
            self._floors.append((floor, left, right))
        return best

    def _is_taken(self, start: Point, end: Point) -> bool:
        """Whether an earlier arc runs so near this level stretch that the two would look as one."""
        left, right = sorted((start[0], end[0]))
        return any(
            abs(y - start[1]) < 2 * CLEARANCE and a <= right and left <= b
            for y, a, b in self._floors
        )

    def _is_blocked(self, start: Point, end: Point) -> bool:
        return any(
            _meets(rect, start, end)
            for band in _bands(start[1], end[1])
            for rect in self._inked.get(band, ())
        )

    def _crossings(self, start: Point, end: Point) -> int:
        near = {edge for band in _bands(start[1], end[1]) for edge in self._edges.get(band, ())}
        return sum(
            _side(start, end, a) != _side(start, end, b) and _side(a, b, start) != _side(a, b, end)
            for a, b in near
        )

    def _trickle(self, first: End, second: End) -> list[Point]:
        paths = [_outlet(first, second), _outlet(second, first)]
        floor = max(path[-1][1] for path in paths) + 3 * CLEARANCE
        passed = 0
        while True:
            while passed < len(self._boxes) and (box := self._boxes[passed]).top < floor:
                passed += 1
                for path in paths:
                    self._step_aside(path, box)
            here, there = ((path[-1][0], floor) for path in paths)
            if not any(
                bar(here, there) for bar in (self._is_blocked, self._crossings, self._is_taken)
            ):
                return [*paths[0], here, there, *reversed(paths[1])]
            floor += CLEARANCE

    def _step_aside(self, path: list[Point], box: Rect) -> None:
        """Move a trickle past a box that is in its way, without a new step if there is room."""
        x, y = path[-1]
        if not (box.left < x < box.right and box.top >= y):
            return
        # Keeping to the side it left by takes a path around its own phrase.
        heading = (x - path[0][0]) or 2 * x - box.left - box.right
        side = box.right if heading > 0 else box.left
        shortcut = [(x, y), (side, y), (side, box.top)]
        if path[1:] and not any(self._is_blocked(*step) for step in pairwise(shortcut)):
            path[-1] = side, y
        else:
            path += [(x, box.top), (side, box.top)]


def _candidates(first: End, second: End) -> Iterator[tuple[float, Curve]]:
    """Curves that sag between two ends, each with its cost."""
    ours, theirs = _ports(first, second), _ports(second, first)
    for (start, out, penalty), (end, back, other_penalty) in product(ours, theirs):
        span, low = dist(start, end), max(start[1], end[1])
        for sag, pull in product((0.15, 0.3, 0.5, 0.8), (0.0, 0.5, 1.0)):
            depth = min(14, span / 4) + sag * span
            leave, arrive = (
                (x + lean * depth, y + depth + pull * (low - y))
                for (x, y), lean in ((start, out), (end, back))
            )
            if penalty and out == back:
                # Two ports on the same side bulge outwards, as sagging would leave a hook.
                side = max(start[0], end[0]) if out > 0 else min(start[0], end[0])
                leave, arrive = ((x + out * depth + pull * (side - x), y) for x, y in (start, end))
            curve = (start, leave, arrive, end)
            yield _cost(curve) + penalty + other_penalty, curve


def _cost(curve: Curve) -> float:
    """The length of a curve, and more for a sharp bend."""
    steps = [complex(x - u, y - v) for (u, v), (x, y) in pairwise(trace(curve, 8))]
    bends = sum(phase(after * before.conjugate()) ** 2 for before, after in pairwise(steps))
    return sum(map(abs, steps)) + _BEND_COST * bends


def _ports(end: End, other: End) -> list[tuple[Point, float, float]]:
    """Where an arc may leave, how far it leans to the right per unit down, and at what cost."""
    label = end.label
    y = (label.top + label.bottom) / 2
    ports = [((label.left - 3, y), -1.2, 60.0), ((label.right + 3, y), 1.2, 60.0)]
    if end.leaf is not None and end.leaf != other.leaf:
        below = ((end.leaf.left + end.leaf.right) / 2, end.leaf.bottom + 3)
        towards = 1 if other.label.left > below[0] else -1
        ports += [(below, lean * towards, 0.0) for lean in (0, 0.7)]
    return ports


def _outlet(end: End, other: End) -> list[Point]:
    """The start of a trickle: from beneath the only leaf, or from the label to beside its box."""
    if end.leaf is not None and end.leaf != other.leaf:
        return [((end.leaf.left + end.leaf.right) / 2, end.leaf.bottom + 3)]
    y = (end.label.top + end.label.bottom) / 2
    if other.label.left > end.label.right:
        return [(end.label.right + 2, y), (end.box.right + CLEARANCE, y)]
    return [(end.label.left - 2, y), (end.box.left - CLEARANCE, y)]


def _bands(y: float, other: float) -> range:
    return range(int(min(y, other) // _BAND), int(max(y, other) // _BAND) + 1)


def _side(start: Point, end: Point, point: Point) -> bool:
    (x, y), (dx, dy) = start, (end[0] - start[0], end[1] - start[1])
    return dx * (point[1] - y) > dy * (point[0] - x)


def _meets(rect: Rect, start: Point, end: Point) -> bool:
    """Whether a straight line enters a rectangle."""
    if max(start[0], end[0]) <= rect.left or min(start[0], end[0]) >= rect.right:
        return False
    if max(start[1], end[1]) <= rect.top or min(start[1], end[1]) >= rect.bottom:
        return False
    corners = product((rect.left, rect.right), (rect.top, rect.bottom))
    return start == end or len({_side(start, end, corner) for corner in corners}) == 2
