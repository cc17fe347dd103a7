"""Pictures as lines of text, drawn with box characters."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from ltag.features.matrix import Table
from ltag.nodes import fold
from viz.layout import Size, Spacing, lay_out, wrap
from viz.matrices import Value
from viz.scene import Page, Scene, Vertex

_TREE = Spacing(across=2, below=1, level=1, slope=0, snap=1)
_DERIVATION = _TREE._replace(level=2)
_PAGE_WIDTH = 100
_GAP = 4
_WITH_MOTHER = {"─": "┴", "┬": "┼", "┌": "├", "┐": "┤"}


def write(page: Page) -> str:
    """The text of a page."""
    pictures = [_picture(scene) for scene in page.scenes]
    lines = [page.title] if page.is_family else []
    for row in wrap([_widest(picture) for picture in pictures], _GAP, _PAGE_WIDTH):
        if lines:
            lines.append("")
        lines += _beside([pictures[index] for index in row], _GAP)
    return "\n".join(line.rstrip(" ") for line in lines)


def _picture(scene: Scene) -> list[str]:
    blocks = {vertex: _block(vertex) for vertex in scene.vertices}
    sizes = {}
    for vertex, block in blocks.items():
        width = max(1, _widest(block))
        sizes[vertex] = Size(_axis(width), width - _axis(width), len(block))
    boxes = lay_out(scene, sizes, _DERIVATION if scene.is_derivation else _TREE)

    rows: dict[int, list[tuple[int, str]]] = defaultdict(list)
    if scene.caption:
        rows[-1].append((-_axis(_width(scene.caption)), scene.caption))
    for vertex, box in boxes.items():
        for y, line in enumerate(blocks[vertex], box.top):
            rows[y].append((box.axis - _axis(_width(line)), line))
        if vertex.children:
            axes = [boxes[child].axis for child in vertex.children]
            strokes = ["┆" if child.dashed else "│" for child in vertex.children]
            rows[box.bottom].append((axes[0], _fan(box.axis, axes) if axes[1:] else strokes[0]))
            if scene.is_derivation:
                rows[box.bottom + 1] += zip(axes, strokes, strict=True)
    left = min(x for row in rows.values() for x, _ in row)
    lines = [_line(rows[y], left) for y in range(min(rows), max(rows) + 1)]
    lines += [f"{_label(upper)} >> {_label(lower)}" for upper, lower in scene.dominance]
    if scene.tables:
        lines += ["", *_beside([_table(table) for table in scene.tables], _GAP)]
    return lines


def _label(vertex: Vertex) -> str:
    lowered = ",".join(filter(None, (vertex.subscript, vertex.indices)))
    return vertex.label + (lowered and f"_{lowered}") + vertex.mark


def _block(vertex: Vertex) -> list[str]:
    label = _label(vertex)
    label += (vertex.constraint and f"@{vertex.constraint}") + (vertex.site and f" ({vertex.site})")
    lines = [label, *filter(None, (vertex.words, vertex.relation and f":{vertex.relation}"))]
    matrices = [line for side in vertex.matrices for line in _named(side.name, fold(side, _value))]
    return lines + _padded(matrices)


def _value(value: Value, rows: list[list[str]]) -> list[str]:
    tag = "" if value.tag is None else f"[{value.tag}]"
    if not rows:
        return [" ".join(filter(None, (tag, value.atoms)))]
    names = _padded([child.name for child in value.children])
    lines = _padded([line for pair in zip(names, rows, strict=True) for line in _named(*pair)])
    brackets = ["⎡⎤", *["⎢⎥"] * (len(lines) - 2), "⎣⎦"] if len(lines) > 1 else ["[]"]
    return _named(
        tag, [pair[0] + line + pair[1] for pair, line in zip(brackets, lines, strict=True)]
    )


def _named(name: str, lines: list[str]) -> list[str]:
    return _beside([[name], lines], 1) if name else lines


def _table(table: Table) -> list[str]:
    columns = [
        [f"[{tag}]", *(row[column] for row in table.rows)] for column, tag in enumerate(table.tags)
    ]
    head, *rows = _beside(columns, 2)
    return [head, "─" * _width(head), *rows]


def _fan(mother: int, daughters: Sequence[int]) -> str:
    first = daughters[0]
    cells = ["┌", *"─" * (daughters[-1] - first - 1), "┐"]
    for axis in daughters[1:-1]:
        cells[axis - first] = "┬"
    cells[mother - first] = _WITH_MOTHER[cells[mother - first]]
    return "".join(cells)


def _line(pieces: Iterable[tuple[int, str]], column: int) -> str:
    parts = []
    for start, piece in sorted(pieces):
        parts.append(" " * (start - column) + piece)
        column = start + _width(piece)
    return "".join(parts)


def _beside(blocks: Sequence[list[str]], gap: int) -> list[str]:
    if len(blocks) == 1:
        return blocks[0]
    height = max(map(len, blocks))
    columns = [_padded(block + [""] * (height - len(block))) for block in blocks]
    return [(" " * gap).join(row) for row in zip(*columns, strict=True)]


def _padded(lines: Sequence[str]) -> list[str]:
    width = _widest(lines)
    return [line + " " * (width - _width(line)) for line in lines]


def _axis(width: int) -> int:
    return max(0, width - 1) // 2


def _widest(lines: Iterable[str]) -> int:
    return max(map(_width, lines), default=0)


_NARROW = frozenset(map(chr, range(32, 127))).union("αβσε↓◇─│┆┌┐┬┴┼├┤⎡⎢⎣⎤⎥⎦äöüÄÖÜß")


def _width(text: str) -> int:
    if _NARROW.issuperset(text):
        return len(text)
    # Its tables take longer to import than most trees take to draw.
    from wcwidth import wcswidth

    return max(0, wcswidth(text))
