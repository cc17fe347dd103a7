"""The tidy layout of a tree of boxes, in whole units: pixels or terminal cells.

Subtrees are pushed together until their contours meet, as in Reingold and Tilford's "Tidier
drawings of trees" (1981). Ours has no layers, so one tall matrix lowers only its own daughters.
Contours include the edges, and leaves keep their order even where they stand at different depths.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ltag.nodes import fold
from viz.scene import Scene, Vertex


class Size(NamedTuple):
    """How far a box reaches to either side of the axis on which its edges end, and down."""

    left: int
    right: int
    height: int


class Box(NamedTuple):
    """A box in its place."""

    axis: int
    left: int
    top: int
    right: int
    bottom: int


class Spacing(NamedTuple):
    """The room between boxes.

    `across` and `below` are kept clear beside and beneath each box. Edges descend by `level`,
    or by about `slope` times their run if that is more. A mother within `snap` of a daughter's axis
    moves onto it.
    """

    across: int
    below: int
    level: int
    slope: float
    snap: int


def lay_out(scene: Scene, sizes: Mapping[Vertex, Size], spacing: Spacing) -> dict[Vertex, Box]:
    """The box of each vertex, with the top of the root's axis at (0, 0)."""
    shifts: dict[Vertex, tuple[int, int]] = {}

    def combine(vertex: Vertex, daughters: list[_Outline]) -> _Outline:
        size = sizes[vertex]
        if not daughters:
            outline = _Outline(_Contour(), _Contour(), size.left, size.right)
            outline.left.push(size.height + spacing.below, size.left)
            outline.right.push(size.height + spacing.below, size.right)
            return outline
        outline, axes = _pack(daughters, spacing)
        # In half levels, as cousins that are almost level look like a mistake.
        halves = int(2 * spacing.slope * max(-axes[0], axes[-1]) / spacing.level)
        level = spacing.level * max(2, halves) // 2
        for child, axis in zip(vertex.children, axes, strict=True):
            shifts[child] = axis, size.height + level
        for contour, reach, run in (
            (outline.left, size.left, -axes[0]),
            (outline.right, size.right, axes[-1] + 1),
        ):
            contour.push(level - spacing.below, run)
            contour.push(size.height + spacing.below, max(reach, run * spacing.below // level))
        return outline

    fold(scene.root, combine)
    places = {scene.root: (0, 0)}
    boxes = {}
    for vertex in scene.vertices:
        (x, y), size = places[vertex], sizes[vertex]
        boxes[vertex] = Box(x, x - size.left, y, x + size.right, y + size.height)
        for child in vertex.children:
            places[child] = x + shifts[child][0], y + shifts[child][1]
    return boxes


def wrap(widths: Sequence[float], gap: float, limit: float) -> list[range]:
    """Break a run of pictures into rows no wider than the limit, or than the widest picture.

    >>> wrap([4, 4, 4, 9], gap=1, limit=9)
    [range(0, 2), range(2, 3), range(3, 4)]
    """
    limit = max([limit, *widths])
    rows = []
    start, used = 0, 0.0
    for index, width in enumerate(widths):
        if used + width > limit:
            rows.append(range(start, index))
            start, used = index, 0.0
        used += width + gap
    return [*rows, range(start, len(widths))] if widths else []


class _Contour:
    """One side of a subtree: slabs from the bottom up, each with its height and outward reach.

    `shift` is added to every reach, so that moving a deep subtree costs nothing.
    """

    def __init__(self) -> None:
        self.slabs: list[tuple[int, int]] = []
        self.height = 0
        self.shift = 0

    def push(self, height: int, reach: int) -> None:
        if height:
            self.slabs.append((height, reach - self.shift))
            self.height += height

    def distance(self, facing: _Contour) -> int:
        """How far apart the axes are when the two contours touch."""
        ours, theirs = reversed(self.slabs), reversed(facing.slabs)
        (our_end, our_reach), (their_end, their_reach) = next(ours), next(theirs)
        widest = our_reach + their_reach
        while (end := min(our_end, their_end)) < min(self.height, facing.height):
            if our_end == end:
                height, our_reach = next(ours)
                our_end += height
            if their_end == end:
                height, their_reach = next(theirs)
                their_end += height
            widest = max(widest, our_reach + their_reach)
        return widest + self.shift + facing.shift

    def before(self, behind: _Contour) -> _Contour:
        """This contour, continued by what shows of a longer one behind it. Uses up both."""
        if self.height >= behind.height:
            return self
        hidden = self.height
        behind.height -= hidden
        while hidden > 0:
            height, reach = behind.slabs.pop()
            hidden -= height
            if hidden < 0:
                behind.slabs.append((-hidden, reach))
        for height, reach in self.slabs:
            behind.push(height, reach + self.shift)
        return behind


@dataclass(slots=True)
class _Outline:
    """The contours of a subtree, and the outward reach of its first and its last leaf."""

    left: _Contour
    right: _Contour
    first_leaf: int
    last_leaf: int

    def move(self, distance: int) -> None:
        self.left.shift -= distance
        self.right.shift += distance
        self.first_leaf -= distance
        self.last_leaf += distance


def _pack(daughters: list[_Outline], spacing: Spacing) -> tuple[_Outline, list[int]]:
    """The outline of sisters side by side, and their axes, measured from their mother's."""
    row, axes = daughters[0], [0]
    for sister in daughters[1:]:
        touching = max(row.right.distance(sister.left), row.last_leaf + sister.first_leaf)
        axes.append(touching + spacing.across)
        sister.move(axes[-1])
        left, right = row.left.before(sister.left), sister.right.before(row.right)
        row = _Outline(left, right, row.first_leaf, sister.last_leaf)
    middle = axes[-1] // 2
    for axis in axes[1:-1]:
        if abs(axis - middle) <= spacing.snap:
            middle = axis
            break
    row.move(-middle)
    return row, [axis - middle for axis in axes]
