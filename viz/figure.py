"""A scene in pixels: every block, edge and arc in its place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

from viz.arcs import CLEARANCE, End, Router
from viz.geometry import Curve, Point, Rect, around, covering
from viz.layout import Size, Spacing, lay_out, wrap
from viz.scene import Scene, Vertex, only_leaf
from viz.tree_sets import braces_around, descent, lay_out_set
from viz.typeset import LARGE, Placed, line, set_tables, set_vertex

GAP = 36
"""The room between the figures of a family."""

_TREE = Spacing(across=14, below=2 * CLEARANCE + 2, level=20, slope=0.18, snap=6)
_DERIVATION = _TREE._replace(across=18, level=32, slope=0.2)
_PAGE_WIDTH = 1100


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
    boxes = (lay_out_set if scene.is_set else lay_out)(scene, sizes, spacing)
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
    dominance = [descent(scene, ends, nodes, labels) for ends in scene.dominance]
    rects += covering(arcs + dominance)
    braces = braces_around(around(rects)) if scene.is_set else []
    tree = around(rects + covering(braces))

    name = line(scene.caption, LARGE, centred=True)
    caption = Placed(-name.width / 2, min(0, tree.top) * scene.is_set - name.height - 10, name)
    sets = set_tables(scene.tables)
    tables = Placed((tree.left + tree.right - sets.width) / 2, tree.bottom + 14, sets)
    bounds = around([tree, *(part.rect for part in (caption, tables) if part.block.runs)])
    return Figure(scene, nodes, inked, edges, arcs, dominance, braces, caption, tables, bounds)


def rows_of(figures: Sequence[Figure]) -> list[Sequence[Figure]]:
    """The figures of a family in rows. The page widens to hold four of average width."""
    widths = [figure.width for figure in figures]
    limit = max(_PAGE_WIDTH, 4 * (sum(widths) / max(1, len(widths)) + GAP))
    return [figures[row.start : row.stop] for row in wrap(widths, GAP, limit)]
