"""Pictures as source for Graphviz, with HTML-like labels."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from itertools import pairwise

from graphviz import Digraph

from ltag.features.matrix import Table
from ltag.nodes import fold
from viz.matrices import Value
from viz.scene import Page, Scene, Vertex

_FONT = {"fontname": "Times"}
_TREES_IN_A_ROW = 4


def write(page: Page) -> str:
    """The DOT of a page. Several trees are clusters, packed into rows."""
    graph = Digraph(
        graph_attr={**_FONT, "ordering": "out", "ranksep": "0.3", "labelloc": "t"},
        node_attr={**_FONT, "shape": "plain"},
        edge_attr={**_FONT, "dir": "none", "fontsize": "11"},
    )
    if page.is_family:
        graph.attr(label=f"<{_font(page.title, 22)}>", pack="24")
        graph.attr(packmode=f"array_it{_TREES_IN_A_ROW}")
    if page.is_family or page.scenes[1:]:
        for number, scene in enumerate(page.scenes):
            with graph.subgraph(name=f"cluster_{number}") as cluster:
                cluster.attr(peripheries="0", label="")
                _tree(cluster, scene, f"t{number}n")
    else:
        _tree(graph, page.scenes[0], "n")
    return str(graph.source)


def _tree(graph: Digraph, scene: Scene, prefix: str) -> None:
    names = {vertex: f"{prefix}{number}" for number, vertex in enumerate(scene.vertices)}
    if scene.caption:
        graph.attr(label=f"<{_text(scene.caption)}>")
    for vertex, name in names.items():
        graph.node(name, f"<{_content(vertex)}>")
    for vertex, name in names.items():
        for child in vertex.children:
            style = "dashed" if child.dashed else None
            label = f" {child.site}" if child.site else None
            graph.edge(name, names[child], label, style=style)
    leaves = [names[vertex] for vertex in scene.vertices if not vertex.children]
    if not scene.is_derivation and leaves[1:]:
        # Only within one rank does dot keep nodes in order.
        with graph.subgraph() as frontier:
            frontier.attr(rank="same")
            for left, right in pairwise(leaves):
                frontier.edge(left, right, style="invis")
    for first, second in scene.links:
        graph.edge(names[first], names[second], style="dotted", constraint="false")
    for upper, lower in scene.dominance:
        graph.edge(names[upper], names[lower], style="dashed", dir="forward", constraint="false")
    if scene.tables:
        tables = [f'<td valign="top">{_table(table)}</td>' for table in scene.tables]
        graph.node(f"{prefix}sets", f"<{_grid([''.join(tables)], spacing=8)}>")
        graph.edge(leaves[len(leaves) // 2], f"{prefix}sets", style="invis")


def _content(vertex: Vertex) -> str:
    label = f"<i>{_text(vertex.label)}</i>" if vertex.italic else _text(vertex.label)
    if lowered := ",".join(filter(None, (vertex.subscript, vertex.indices))):
        label += f"<sub>{_text(lowered)}</sub>"
    label += vertex.mark
    if vertex.constraint:
        label += f"<sup>{_font(vertex.constraint, 10)}</sup>"
    lines = [label]
    if vertex.words:
        lines.append(f"<i>{_text(vertex.words)}</i>")
    if vertex.relation:
        lines.append(_faint(vertex.relation))
    if vertex.matrices:
        rows = [
            _cells([_faint(side.name)] if side.name else []) + _cells([fold(side, _value)])
            for side in vertex.matrices
        ]
        lines.append(_grid(rows, spacing=1))
    return _grid((f"<td>{line}</td>" for line in lines), spacing=1)


def _value(value: Value, rows: list[str]) -> str:
    cells = "" if value.tag is None else _cells([_tag(value.tag)])
    if rows:
        named = [
            _cells([_font(child.name + " ", 11), row])
            for child, row in zip(value.children, rows, strict=True)
        ]
        left, right = (f'<td border="1" sides="{side}TB" width="4"></td>' for side in "LR")
        cells += f"{left}<td>{_grid(named)}</td>{right}"
    elif value.atoms:
        cells += _cells([_font(value.atoms, 11)])
    return _grid([cells], spacing=1)


def _tag(number: int) -> str:
    size = f'fixedsize="true" width="{7 + 5 * len(str(number))}" height="13"'
    return _grid([f'<td border="1" {size}>{_font(str(number), 8)}</td>'])


def _table(table: Table) -> str:
    head = "".join(f'<td border="1" sides="B">{_tag(tag)}</td>' for tag in table.tags)
    rows = ["".join(f"<td>{_font(atoms, 11)}</td>" for atoms in row) for row in table.rows]
    return _grid([head, *rows], padding=2)


def _grid(rows: Iterable[str], spacing: int = 0, padding: int = 0) -> str:
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<table border="0" cellspacing="{spacing}" cellpadding="{padding}">{body}</table>'


def _cells(contents: Iterable[str]) -> str:
    return "".join(f'<td align="left">{content}</td>' for content in contents)


def _faint(text: str) -> str:
    return f'<font color="#555555"><i>{_font(text, 10)}</i></font>'


def _font(text: str, size: int) -> str:
    return f'<font point-size="{size}">{_text(text)}</font>'


def _text(text: str) -> str:
    # Graphviz expands \N and its kin even in HTML labels, and rejects an empty element.
    return escape(text).replace("\\", "\\\\").replace("]", "&#93;") or " "
