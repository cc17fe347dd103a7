"""A scene in pixels: every block, edge and arc in its place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

from viz.arcs import CLEARANCE, Curve, End, Point, Rect, Router, trace
from viz.layout import Size, Spacing, lay_out, wrap
from viz.scene import Scene, Vertex, only_leaf
from viz.typeset import LARGE, Block, line, set_tables, set_vertex

GAP = 36
"""The room between the figures of a family."""

_TREE = Spacing(across=14, below=2 * CLEARANCE + 2, level=20, slope=0.18, snap=6)
_DERIVATION = _TREE._replace(across=18, level=32, slope=0.2)
_PAGE_WIDTH = 1100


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
    boxes = lay_out(scene, sizes, _DERIVATION if scene.is_derivation else _TREE)
    nodes, labels, inked, edges = {}, {}, [], []
    for vertex, (block, axis, left, right, height) in letterings.items():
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
    rects += [Rect(x, y, x, y) for arc in arcs for curve in arc for x, y in trace(curve)]
    tree = _around(rects)

    name = line(scene.caption, LARGE, centred=True)
    caption = Placed(-name.width / 2, -name.height - 10, name)
    sets = set_tables(scene.tables)
    tables = Placed((tree.left + tree.right - sets.width) / 2, tree.bottom + 14, sets)
    bounds = _around([tree, *(part.rect for part in (caption, tables) if part.block.runs)])
    return Figure(scene, nodes, inked, edges, arcs, caption, tables, bounds)


def rows_of(figures: Sequence[Figure]) -> list[Sequence[Figure]]:
    """The figures of a family in rows. The page widens to hold four of average width."""
    widths = [figure.width for figure in figures]
    limit = max(_PAGE_WIDTH, 4 * (sum(widths) / max(1, len(widths)) + GAP))
    return [figures[row.start : row.stop] for row in wrap(widths, GAP, limit)]


def _around(rects: Sequence[Rect]) -> Rect:
    lefts, tops, rights, bottoms = zip(*rects, strict=True)
    return Rect(min(lefts), min(tops), max(rights), max(bottoms))
