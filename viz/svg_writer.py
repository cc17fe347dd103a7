"""Pictures as SVG.

Every run of text has its own coordinates and plain attributes: renderers disagree about
baseline shifts, and a style sheet would leak into the web page around the picture.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import ceil

from lxml import etree

from viz.figure import GAP, Figure, figure_of, rows_of
from viz.geometry import Curve, Point, trace
from viz.metrics import FONTS
from viz.scene import Page
from viz.synchronous import Bridge, bridges
from viz.typeset import Placed, line

_NAMESPACE = "http://www.w3.org/2000/svg"
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_MARGIN = 12
_HEADING = 22
_STROKE = {"fill": "none", "stroke": "black"}
_DOTTED = {"stroke-width": "1.3", "stroke-dasharray": "0.1 3.6", "stroke-linecap": "round"}


def write(page: Page) -> str:
    """The SVG of a page, with no XML declaration so that it can stand inside HTML."""
    root = etree.Element(f"{{{_NAMESPACE}}}svg", nsmap={None: _NAMESPACE})  # type: ignore[dict-item]
    _add(root, "title", {}).text = page.title
    background = _add(root, "rect", {"fill": "white"})
    behind = _add(root, "g", {"class": "pairs", "fill": "none"}) if page.pairs else root
    rects = {}
    right = bottom = y = float(_MARGIN)
    if page.is_family:
        heading = Placed(_MARGIN, _MARGIN, line(page.title, _HEADING))
        _block(root, heading, {"class": "heading"})
        _, _, right, bottom = heading.rect
        y = bottom + GAP / 2
    for row in rows_of([figure_of(scene) for scene in page.scenes]):
        x = float(_MARGIN)
        for figure in row:
            across, down = round(x - figure.bounds.left), round(y - figure.bounds.top)
            _figure(root, figure, (across, down))
            for vertex, node in figure.nodes.items():
                rects[vertex] = node._replace(x=node.x + across, y=node.y + down).rect
            right, bottom = max(right, x + figure.width), max(bottom, y + figure.height)
            x += figure.width + GAP
        y = bottom + GAP
    if page.pairs:
        bottom = max(bottom, _bridges(behind, list(bridges(page.pairs, rects))))
    width, height = str(ceil(right + _MARGIN)), str(ceil(bottom + _MARGIN))
    for element in (root, background):
        element.set("width", width)
        element.set("height", height)
    root.set("viewBox", f"0 0 {width} {height}")
    root.set("font-family", FONTS)
    root.set("fill", "black")
    return etree.tostring(root, encoding="unicode", pretty_print=True)


def _bridges(parent: etree._Element, found: Sequence[Bridge]) -> float:
    """Draw the lines, and over them the frames. Returns how far down the lines reach."""
    for _, curve, colour in found:
        stroke = {"d": _path([curve]), "stroke": colour, "stroke-opacity": "0.55"}
        _add(parent, "path", {"class": "pair", **stroke})
    for frames, _, colour in found:
        for left, top, right, bottom in frames:
            box = {"x": left, "y": top, "width": right - left, "height": bottom - top, "rx": 3}
            sizes = {name: _number(value) for name, value in box.items()}
            _add(parent, "rect", {**sizes, "fill": "white", "stroke": colour})
    return max(y for bridge in found for _, y in trace(bridge.curve))


def _figure(parent: etree._Element, figure: Figure, origin: Point) -> None:
    scene = figure.scene
    group = _add(parent, "g", {"class": "tree", "transform": f"translate({_points([origin])})"})
    if scene.caption:
        group.set("data-tree", scene.caption)
        _block(group, figure.caption, {"class": "caption"})
    lines = _add(group, "g", {**_STROKE, "stroke-width": "0.9"})
    for edge in figure.edges:
        dashes = {"stroke-dasharray": "5 3"} if edge.dashed else {}
        _add(lines, "path", {"class": "edge", "d": f"M{_points([edge.start, edge.end])}", **dashes})
    for arc in figure.arcs:
        _add(lines, "path", {"class": "link", "d": _path(arc), **_DOTTED})
    for curves in figure.dominance:
        x, y = curves[-1][-1]
        _add(lines, "path", {"class": "dominance", "d": _path(curves), "stroke-dasharray": "5 3"})
        _add(lines, "path", {"d": f"M{_points([(x - 3, y - 6), (x, y), (x + 3, y - 6)])}"})
    for brace in figure.braces:
        _add(lines, "path", {"class": "brace", "d": _path(brace)})
    addresses = {scene.root: ""}
    for vertex in scene.vertices:
        if scene.is_derivation:
            identity = {"data-step": str(vertex.step)}
        else:
            address = addresses.pop(vertex)
            identity = {"data-address": address[1:] or "0"}
            for number, child in enumerate(vertex.children, 1):
                addresses[child] = f"{address}.{number}"
        if vertex in figure.nodes:
            _block(group, figure.nodes[vertex], {"class": "node", **identity})
    if scene.tables:
        _block(group, figure.tables, {"class": "correlations"})


def _block(parent: etree._Element, placed: Placed, attributes: dict[str, str]) -> None:
    left, top, block = placed
    group = _add(parent, "g", attributes)
    for run in block.runs:
        place = {"x": _number(left + run.x), "y": _number(top + run.y)}
        text = _add(group, "text", {**place, "font-size": str(run.size)})
        text.text = run.text
        if run.italic:
            text.set("font-style", "italic")
        if run.faint:
            text.set("fill", "#555")
        if run.centred:
            text.set("text-anchor", "middle")
        if " " in run.text:
            text.set(_SPACE, "preserve")
    if block.rules:
        rules = (_points((left + x, top + y) for x, y in rule) for rule in block.rules)
        _add(group, "path", {"d": "M" + "M".join(rules), **_STROKE, "stroke-width": "0.7"})


def _add(parent: etree._Element, tag: str, attributes: dict[str, str]) -> etree._Element:
    return etree.SubElement(parent, f"{{{_NAMESPACE}}}{tag}", attributes)


def _path(arc: list[Curve]) -> str:
    return f"M{_points(arc[0][:1])}" + "".join(f"C{_points(curve[1:])}" for curve in arc)


def _points(points: Iterable[Point]) -> str:
    return " ".join(f"{_number(x)},{_number(y)}" for x, y in points)


def _number(value: float) -> str:
    return f"{value:z.1f}".removesuffix(".0")
