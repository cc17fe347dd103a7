"""Pictures as LaTeX for the `forest` package, which lays them out in the document's own font.

Leaves and linked phrases are fitted as bands, so that nothing stands beneath them. That keeps
the words in order, and leaves each link a free way down and across.
"""

from __future__ import annotations

from collections.abc import Iterable

from ltag.features.matrix import Table
from ltag.nodes import fold, preorder
from viz.figure import figure_of, rows_of
from viz.latex import FALLBACK, escape
from viz.matrices import Value, with_minus
from viz.scene import Page, Scene, Vertex, only_leaf

_STYLE = (
    "for tree={anchor=north, parent anchor=south, child anchor=north, "
    "inner sep=1.5pt, s sep=9pt, l=0pt, l sep=%dpt}"
)
_DEEPEST_INDENT = 30
# TeX cannot measure more than 5.7 m.
_ROWS_ON_A_PAGE = 6


def write(page: Page) -> str:
    """The forests of a page. Those of a family flow into lines like words."""
    body = "\\hskip 2em\n".join(map(_forest, page.scenes))
    if page.is_family:
        body = f"{{\\raggedright\\lineskip=2em {_heading(page)}\\par\\medskip\n{body}\\par}}\n"
    return _definitions(body) + body


def write_document(page: Page) -> str:
    """A document that is cropped to the picture. A large family takes several pages."""
    if page.is_family:
        figures = rows_of([figure_of(scene) for scene in page.scenes])
        rows = ["\\qquad\n".join(_forest(figure.scene) for figure in row) for row in figures]
        sheets = [
            _column([_heading(page), *rows[start : start + _ROWS_ON_A_PAGE]])
            for start in range(0, max(1, len(rows)), _ROWS_ON_A_PAGE)
        ]
    else:
        sheets = ["\\qquad\n".join(map(_forest, page.scenes))]
    body = "".join(f"\\begin{{sheet}}%\n{sheet}\\end{{sheet}}\n" for sheet in sheets)
    return (
        "\\documentclass[border=6pt, multi=sheet]{standalone}\n\\usepackage{forest}\n"
        f"\\newenvironment{{sheet}}{{}}{{}}\n{_definitions(body)}"
        f"\\begin{{document}}\n{body}\\end{{document}}\n"
    )


def _definitions(body: str) -> str:
    return FALLBACK + "%\n" if "\\ltagchar{" in body else ""


def _heading(page: Page) -> str:
    return f"{{\\Large {escape(page.title)}}}"


def _column(rows: Iterable[str]) -> str:
    boxes = "\\vskip 2em\n".join(f"\\hbox{{{row}}}" for row in rows)
    return f"\\vbox{{{boxes}}}%\n"


def _forest(scene: Scene) -> str:
    names = {vertex: f"n{number}" for number, vertex in enumerate(scene.vertices)}
    linked = {vertex for link in scene.links for vertex in link}
    tall = scene.is_derivation or any(vertex.matrices for vertex in scene.vertices)
    lines = ["\\begin{forest}", _STYLE % (22 if tall else 13)]
    pending: list[tuple[Vertex | None, int]] = [(scene.root, 0)]
    while pending:
        vertex, depth = pending.pop()
        if vertex is None:
            lines[-1] += "]"
            continue
        options = [f"{{{_content(vertex)}}}"]
        if scene.links or scene.dominance or vertex is scene.root:
            options.append(f"name={names[vertex]}")
        if vertex is scene.root:
            options.append("baseline")
        if vertex in linked or not vertex.children:
            options.append("fit=band")
        if vertex.dashed:
            options.append("edge=dashed")
        lines.append("  " * min(depth, _DEEPEST_INDENT) + "[" + ", ".join(options))
        pending += [(None, depth), *((child, depth + 1) for child in reversed(vertex.children))]
    for number, link in enumerate(scene.links):
        lines += _arc(scene, link, names, 6 + 3 * number)
    for upper, lower in scene.dominance:
        is_rightward = scene.vertices.index(upper) < scene.vertices.index(lower)
        bend = "out=0, in=180" if is_rightward else "out=180, in=0"
        lines.append(f"\\draw[dashed, ->] ({names[upper]}) to[{bend}] ({names[lower]});")
    if scene.caption:
        lines.append(f"\\node[above=4pt] at (n0.north) {{{escape(scene.caption)}}};")
    if scene.tables:
        tables = "\\qquad".join(map(_table, scene.tables))
        place = "below=6pt, font=\\footnotesize] at (current bounding box.south)"
        lines.append(f"\\node[{place} {{{tables}}};")
    return "\n".join([*lines, "\\end{forest}%\n"])


def _arc(
    scene: Scene, link: tuple[Vertex, Vertex], names: dict[Vertex, str], sag: int
) -> list[str]:
    """A line down from one end, beneath the leaves between the two, and up to the other."""

    def fit(name: str, vertices: Iterable[Vertex], margin: int) -> None:
        members = "".join(f"({names[vertex]})" for vertex in vertices)
        lines.append(f"\\node[fit={members}, inner sep={margin}pt, overlay] ({name}) {{}};")

    lines: list[str] = []
    first, second = link
    spanned = scene.vertices[
        scene.vertices.index(first) : scene.vertices.index(preorder(second)[-1]) + 1
    ]
    fit("floor", (vertex for vertex in spanned if not vertex.children), sag)
    sides = ("west", "east") if second in preorder(first) else ("east", "west")
    halves = []
    for vertex, other, side, band in zip(link, link[::-1], sides, ("from", "to"), strict=True):
        leaf = only_leaf(vertex)
        if leaf is not None and leaf is not only_leaf(other):
            halves.append([f"({names[leaf]}.south)", f"({names[leaf]}.south |- floor.south)"])
        else:
            fit(band, preorder(vertex), 5)
            start = f"{names[vertex]}.mid {side}"
            corner = f"{start} -| {band}.{side}"
            halves.append([f"({start})", f"({corner})", f"({band}.{side} |- floor.south)"])
    path = " -- ".join([*halves[0], *reversed(halves[1])])
    return [*lines, f"\\draw[dotted, semithick, rounded corners=4pt] {path};"]


def _content(vertex: Vertex) -> str:
    label = f"\\textit{{{escape(vertex.label)}}}" if vertex.italic else escape(vertex.label)
    lowered = [f"\\mbox{{\\scriptsize {escape(vertex.subscript)}}}"] if vertex.subscript else []
    lowered += [vertex.indices] if vertex.indices else []
    scripts = f"_{{{','.join(lowered)}}}" if lowered else ""
    raised = f"^{{\\mbox{{\\tiny {escape(vertex.constraint)}}}}}" if vertex.constraint else ""
    if vertex.mark:
        label += (scripts and f"${scripts}$") + escape(vertex.mark) + (raised and f"${raised}$")
    elif scripts or raised:
        label += f"${scripts}{raised}$"
    if vertex.site:
        label += f" {{\\footnotesize({vertex.site})}}"
    lines = [f"\\strut {label}"]
    if vertex.words:
        lines.append(f"\\textit{{{escape(vertex.words)}}}")
    if vertex.relation:
        lines.append(f"\\textcolor{{black!65}}{{\\scriptsize\\itshape {escape(vertex.relation)}}}")
    if vertex.matrices:
        rows = [
            f"\\textcolor{{black!65}}{{\\itshape {side.name}}}&{_spaced(fold(side, _value))}"
            for side in vertex.matrices
        ]
        if vertex.matrices[0].name:
            lines.append("\\scriptsize" + _tabular("r@{\\,}l", rows))
        else:
            lines.append("\\scriptsize" + _spaced(fold(vertex.matrices[0], _value)))
    return _tabular("c", lines, "[t]") if lines[1:] else lines[0]


def _value(value: Value, rows: list[str]) -> str:
    body = escape(with_minus(value.atoms))
    if rows:
        named = [
            f"{escape(child.name)}&{row}" for child, row in zip(value.children, rows, strict=True)
        ]
        body = "$\\left[\\," + _tabular("l@{\\enspace}l", named) + "\\,\\right]$"
    return "\\,".join(filter(None, ("" if value.tag is None else _tag(value.tag), body)))


def _spaced(matrix: str) -> str:
    return f"{{\\fboxrule=0pt\\fboxsep=1pt\\fbox{{{matrix}}}}}"


def _tag(number: int) -> str:
    return f"{{\\fboxrule=.3pt\\fboxsep=1pt\\fbox{{\\tiny {number}}}}}"


def _table(table: Table) -> str:
    head, first, *rest = ["&".join(map(_tag, table.tags))] + [
        "&".join(escape(with_minus(atoms)) for atoms in row) for row in table.rows
    ]
    return _tabular("c" * len(table.tags), [head, f"\\hline {first}", *rest], "[t]")


def _tabular(columns: str, rows: Iterable[str], position: str = "") -> str:
    body = "\\\\".join(rows)
    return f"\\begin{{tabular}}{position}{{@{{}}{columns}@{{}}}}{body}\\end{{tabular}}"
