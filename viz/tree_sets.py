"""What the figure of a tree set has besides its trees: lanes, lines of dominance and braces."""

from __future__ import annotations

from collections.abc import Mapping

from ltag.nodes import preorder
from viz.geometry import Curve, Rect, around, rounded
from viz.layout import Box, Size, Spacing, lay_out
from viz.scene import Scene, Vertex
from viz.typeset import Placed

_LANE, _BEND = 40, 9


def lay_out_set(scene: Scene, sizes: Mapping[Vertex, Size], spacing: Spacing) -> dict[Vertex, Box]:
    """The members side by side, with a lane between them that no node reaches into."""
    boxes, x = {}, 0
    for member in scene.root.children:
        own = lay_out(Scene("", preorder(member)), sizes, spacing)
        shift = x - min(box.left for box in own.values())
        boxes.update({vertex: _moved(box, shift) for vertex, box in own.items()})
        x = shift + max(box.right for box in own.values()) + _LANE
    return {vertex: _moved(box, (_LANE - x) // 2) for vertex, box in boxes.items()}


def _moved(box: Box, shift: int) -> Box:
    return box._replace(axis=box.axis + shift, left=box.left + shift, right=box.right + shift)


def descent(
    scene: Scene,
    ends: tuple[Vertex, Vertex],
    nodes: Mapping[Vertex, Placed],
    labels: Mapping[Vertex, Rect],
) -> list[Curve]:
    """The line of a dominance constraint: out at the bottom of one member, up the lane beside it,
    and into the top of the other."""
    upper, lower = ends
    own = next(found for found in map(preorder, scene.root.children) if upper in found)
    member = around([nodes[vertex].rect for vertex in own])
    start = (labels[upper].left + labels[upper].right) / 2, nodes[upper].rect.bottom + 2
    end = (labels[lower].left + labels[lower].right) / 2, labels[lower].top - 1
    lane = member.right + _LANE / 2 if end[0] > start[0] else member.left - _LANE / 2
    floor, ceiling = member.bottom + _BEND, -1.5 * _BEND
    corners = [start, (start[0], floor), (lane, floor), (lane, ceiling), (end[0], ceiling), end]
    return rounded(corners, _BEND)


def braces_around(inner: Rect) -> list[list[Curve]]:
    """An opening and a closing brace."""
    top, bottom = inner.top - 4, inner.bottom + 4
    braces = []
    for x, out in ((inner.left - 4, -_BEND), (inner.right + 4, _BEND)):
        stem, tip = x + out, (x + 2 * out, (top + bottom) / 2)
        halves = [[(x, y), (stem, y), (stem, tip[1]), tip] for y in (top, bottom)]
        braces.append(rounded(halves[0], _BEND) + rounded(halves[1][::-1], _BEND))
    return braces
