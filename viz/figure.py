"""A scene in pixels: every block, edge and arc in its place."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil, dist
from typing import NamedTuple

from ltag.nodes import preorder
from viz.arcs import CLEARANCE, Curve, End, Point, Rect, Router, trace
from viz.layout import Box, Size, Spacing, lay_out, wrap
from viz.scene import Scene, Vertex, only_leaf
from viz.typeset import LARGE, Block, line, set_tables, set_vertex

GAP = 36
"""The room between the figures of a family."""

_TREE = Spacing(across=14, below=2 * CLEARANCE + 2, level=20, slope=0.18, snap=6)
_DERIVATION = _TREE._replace(across=18, level=32, slope=0.2)
_PAGE_WIDTH = 1100
_LANE, _BEND = 40, 9


class Placed(NamedTuple):
    """A block with its top left corner."""

    x: float
    y: float
    block: Block

    @property
    def rect(self) -> Rect:
        """The room that it takes."""
        return Rect(self.x, self.y, self.x + self.block.width, self.y + self.block.height)


class Edge(NamedTuple):
    """The line from a mother down to a daughter."""

    start: Point
    end: Point
    dashed: bool


@dataclass(frozen=True, slots=True)
class Figure:
    """Everything to be drawn of one scene. `inked` holds all labels and matrices."""

    scene: Scene
    nodes: dict[Vertex, Placed]
    inked: list[Rect]
    edges: list[Edge]
    arcs: list[list[Curve]]
    dominance: list[list[Curve]]
    braces: list[list[Curve]]
    caption: Placed
    tables: Placed
    bounds: Rect

    @property
    def width(self) -> float:
        """The width of the bounds."""
        return self.bounds.right - self.bounds.left

    @property
    def height(self) -> float:
        """The height of the bounds."""
        return self.bounds.bottom - self.bounds.top


def figure_of(scene: Scene) -> Figure:
    """Set, lay out and connect the vertices of a scene."""
    letterings = {vertex: set_vertex(vertex) for vertex in scene.vertices}
    sizes = {
        vertex: Size(ceil(axis), ceil(block.width - axis), ceil(block.height))
        for vertex, (block, axis, *_) in letterings.items()
    }
    spacing = _DERIVATION if scene.is_derivation else _TREE
    boxes = _lay_out_set(scene, sizes) if scene.is_set else lay_out(scene, sizes, spacing)
    nodes, labels, inked, edges = {}, {}, [], []
    for vertex, (block, axis, left, right, height) in letterings.items():
        if scene.is_set and vertex is scene.root:
            continue
        box = boxes[vertex]
        nodes[vertex] = node = Placed(box.axis - axis, box.top, block)
        labels[vertex] = Rect(node.x + left, box.top, node.x + right, box.top + height)
        inked.append(labels[vertex])
        if block.height > height:
            inked.append(node.rect._replace(top=box.top + height))
        for child in vertex.children:
            end = boxes[child].axis, boxes[child].top
            edges.append(Edge((box.axis, box.bottom), end, child.dashed))

    def end_at(vertex: Vertex) -> End:
        leaf = only_leaf(vertex)
        return End(labels[vertex], nodes[vertex].rect, nodes[leaf].rect if leaf else None)

    rects = [node.rect for node in nodes.values()]
    arcs = []
    if scene.links:
        router = Router(rects, inked, [(edge.start, edge.end) for edge in edges])
        arcs = [router.route(end_at(first), end_at(second)) for first, second in scene.links]
    dominance = [_descent(scene, ends, nodes, labels) for ends in scene.dominance]
    rects += _covering(arcs + dominance)
    braces = _braces(_around(rects)) if scene.is_set else []
    tree = _around(rects + _covering(braces))

    name = line(scene.caption, LARGE, centred=True)
    caption = Placed(-name.width / 2, min(0, tree.top) * scene.is_set - name.height - 10, name)
    sets = set_tables(scene.tables)
    tables = Placed((tree.left + tree.right - sets.width) / 2, tree.bottom + 14, sets)
    bounds = _around([tree, *(part.rect for part in (caption, tables) if part.block.runs)])
    return Figure(scene, nodes, inked, edges, arcs, dominance, braces, caption, tables, bounds)


def rows_of(figures: Sequence[Figure]) -> list[Sequence[Figure]]:
    """The figures of a family in rows. The page widens to hold four of average width."""
    widths = [figure.width for figure in figures]
    limit = max(_PAGE_WIDTH, 4 * (sum(widths) / max(1, len(widths)) + GAP))
    return [figures[row.start : row.stop] for row in wrap(widths, GAP, limit)]


def _lay_out_set(scene: Scene, sizes: Mapping[Vertex, Size]) -> dict[Vertex, Box]:
    """The members side by side, with a lane between them that no node reaches into."""
    boxes, x = {}, 0
    for member in scene.root.children:
        own = lay_out(Scene("", preorder(member)), sizes, _TREE)
        shift = x - min(box.left for box in own.values())
        boxes.update({vertex: _moved(box, shift) for vertex, box in own.items()})
        x = shift + max(box.right for box in own.values()) + _LANE
    return {vertex: _moved(box, (_LANE - x) // 2) for vertex, box in boxes.items()}


def _moved(box: Box, shift: int) -> Box:
    return box._replace(axis=box.axis + shift, left=box.left + shift, right=box.right + shift)


def _descent(
    scene: Scene,
    ends: tuple[Vertex, Vertex],
    nodes: Mapping[Vertex, Placed],
    labels: Mapping[Vertex, Rect],
) -> list[Curve]:
    """The line of a dominance constraint: out at the bottom of one member, up the lane beside it,
    and into the top of the other."""
    upper, lower = ends
    own = next(found for found in map(preorder, scene.root.children) if upper in found)
    member = _around([nodes[vertex].rect for vertex in own])
    start = (labels[upper].left + labels[upper].right) / 2, nodes[upper].rect.bottom + 2
    end = (labels[lower].left + labels[lower].right) / 2, labels[lower].top - 1
    lane = member.right + _LANE / 2 if end[0] > start[0] else member.left - _LANE / 2
    floor, ceiling = member.bottom + _BEND, -1.5 * _BEND
    corners = [start, (start[0], floor), (lane, floor), (lane, ceiling), (end[0], ceiling), end]
    return _rounded(corners)


def _rounded(corners: Sequence[Point]) -> list[Curve]:
    """A line of level and upright stretches, with round corners."""

    def towards(corner: Point, other: Point) -> Point:
        share = min(0.5, _BEND / (dist(corner, other) or 1))
        return corner[0] + share * (other[0] - corner[0]), corner[1] + share * (
            other[1] - corner[1]
        )

    curves, at = [], corners[0]
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        entry, way_out = towards(corner, before), towards(corner, after)
        curves += [(at, at, entry, entry), (entry, corner, corner, way_out)]
        at = way_out
    return [*curves, (at, at, corners[-1], corners[-1])]


def _braces(around: Rect) -> list[list[Curve]]:
    top, bottom = around.top - 4, around.bottom + 4
    braces = []
    for x, out in ((around.left - 4, -_BEND), (around.right + 4, _BEND)):
        stem, tip = x + out, (x + 2 * out, (top + bottom) / 2)
        halves = [[(x, y), (stem, y), (stem, tip[1]), tip] for y in (top, bottom)]
        braces.append(_rounded(halves[0]) + _rounded(halves[1][::-1]))
    return braces


def _covering(lines: Sequence[Sequence[Curve]]) -> list[Rect]:
    return [Rect(x, y, x, y) for curves in lines for curve in curves for x, y in trace(curve)]


def _around(rects: Sequence[Rect]) -> Rect:
    lefts, tops, rights, bottoms = zip(*rects, strict=True)
    return Rect(min(lefts), min(tops), max(rights), max(bottoms))
