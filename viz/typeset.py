"""Labels, matrices and tables set as text and rules, measured in pixels."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ltag.features.matrix import Table
from ltag.nodes import fold
from viz.geometry import Point, Rect
from viz.matrices import Value, with_minus
from viz.metrics import text_width
from viz.scene import Vertex

LARGE, SMALL, TINY = 16, 12, 10


class Run(NamedTuple):
    """Text in one style. `y` is its baseline, and `x` its start, or its middle if `centred`."""

    x: float
    y: float
    text: str
    size: int
    italic: bool = False
    faint: bool = False
    centred: bool = False


@dataclass(frozen=True, slots=True)
class Block:
    """Runs and rules in a rectangle whose top left corner is (0, 0)."""

    width: float = 0
    height: float = 0
    runs: tuple[Run, ...] = ()
    rules: tuple[tuple[Point, ...], ...] = ()


class Placed(NamedTuple):
    """A block with its top left corner."""

    x: float
    y: float
    block: Block

    @property
    def rect(self) -> Rect:
        """The room that it takes."""
        return Rect(self.x, self.y, self.x + self.block.width, self.y + self.block.height)


class Lettering(NamedTuple):
    """A vertex's block, the axis on which its edges end, and the label at its top."""

    block: Block
    axis: float
    label_left: float
    label_right: float
    label_height: float


def set_vertex(vertex: Vertex) -> Lettering:
    """The label, and below it the words, the relation and the matrices."""
    label, label_axis = _label(vertex)
    parts = [(label, label_axis)]
    if vertex.words:
        words = line(vertex.words, LARGE, italic=True, centred=True)
        parts.append((words, words.width / 2))
    if vertex.relation:
        relation = line(vertex.relation, TINY + 1, italic=True, faint=True, centred=True)
        parts.append((relation, relation.width / 2))
    if vertex.matrices:
        parts.append(_matrices(vertex.matrices))
    axis = max(middle for _, middle in parts)
    placed, y = [], 0.0
    for block, middle in parts:
        placed.append((axis - middle, y, block))
        y += block.height
    left = axis - label_axis
    return Lettering(_join(placed), axis, left, left + label.width, label.height)


def set_tables(tables: Sequence[Table]) -> Block:
    """Correlated sets side by side, each with its tags over a rule."""
    placed, x = [], 0.0
    for table in tables:
        placed.append((x, 0.0, _table(table)))
        x += placed[-1][2].width + 20
    return _join(placed)


def line(
    text: str, size: int, *, italic: bool = False, faint: bool = False, centred: bool = False
) -> Block:
    """One line of text."""
    width = text_width(text, size, italic)
    run = Run(width / 2 if centred else 0, size * 0.9, text, size, italic, faint, centred)
    return Block(width, size * 1.2, (run,) if text else ())


def _join(placed: Iterable[tuple[float, float, Block]]) -> Block:
    width = height = 0.0
    runs: list[Run] = []
    rules: list[tuple[Point, ...]] = []
    for left, top, block in placed:
        width, height = max(width, left + block.width), max(height, top + block.height)
        runs += [Run(left + run.x, top + run.y, *run[2:]) for run in block.runs]
        rules += [tuple((left + x, top + y) for x, y in rule) for rule in block.rules]
    return Block(width, height, tuple(runs), tuple(rules))


def _beside(blocks: Iterable[Block], gap: float) -> Block:
    """Blocks in a row, their middles level."""
    row = [block for block in blocks if block.width]
    height = max((block.height for block in row), default=0)
    placed, x = [], 0.0
    for block in row:
        placed.append((x, (height - block.height) / 2, block))
        x += block.width + gap
    return _join(placed)


def _label(vertex: Vertex) -> tuple[Block, float]:
    """The first line of a vertex and its axis. A constraint hangs out to the right."""
    alone = not (vertex.subscript or vertex.indices or vertex.mark or vertex.constraint)
    category = line(vertex.label, LARGE, italic=vertex.italic, centred=alone)
    placed = [(0.0, 0.0, category), (0.0, 0.0, Block(4, 21))]
    x = category.width
    comma = "," if vertex.subscript and vertex.indices else ""
    for text, italic in ((vertex.subscript + comma, False), (vertex.indices, True)):
        if text:
            placed.append((x + 0.5, 7.7, line(text, TINY + 1, italic=italic)))
            x += placed[-1][2].width + 0.5
    if vertex.mark:
        diamond = vertex.mark == "◇"
        mark = line(vertex.mark, SMALL if diamond else LARGE, centred=True)
        placed.append((x + diamond, 2.0 if diamond else 0.0, mark))
        x += mark.width + diamond
    if vertex.constraint:
        start = x if vertex.mark else category.width
        placed.append((start + 1, -0.5, line(vertex.constraint, TINY - 1)))
    if vertex.site:
        placed.append((x + 4, 3.6, line(f"({vertex.site})", SMALL)))
        x += 4 + placed[-1][2].width
    return _join(placed), x / 2


def _matrices(sides: Sequence[Value]) -> tuple[Block, float]:
    """Top over bottom, and their axis. The marks t and b hang out to the left."""
    margin = 9.0 if sides[0].name else 0.0
    blocks = [fold(side, _value) for side in sides]
    width = max(block.width for block in blocks)
    placed, y = [], 2.0
    for side, block in zip(sides, blocks, strict=True):
        mark = line(side.name, TINY + 1, italic=True, faint=True)
        placed += [(0.0, y + (block.height - mark.height) / 2, mark), (margin, y, block)]
        y += block.height + 3
    return _join([*placed, (0.0, y, Block())]), margin + width / 2


def _value(value: Value, rows: list[Block]) -> Block:
    tag = Block() if value.tag is None else _tag(value.tag)
    if not rows:
        return _beside([tag, line(with_minus(value.atoms), SMALL)], 3)
    names = [line(child.name, SMALL) for child in value.children]
    column = 4 + max(name.width for name in names) + 6
    placed, y = [], 1.5
    for name, row in zip(names, rows, strict=True):
        height = max(name.height, row.height)
        placed.append((4.0, y + (height - name.height) / 2, name))
        placed.append((column, y + (height - row.height) / 2, row))
        y += height
    right, low = column + max(row.width for row in rows) + 4, y + 0.5
    brackets = (
        ((3.0, 1.0), (0.0, 1.0), (0.0, low), (3.0, low)),
        ((right - 3, 1.0), (right, 1.0), (right, low), (right - 3, low)),
    )
    return _beside([tag, _join([*placed, (0, 0, Block(right, low + 1, rules=brackets))])], 3)


def _tag(number: int) -> Block:
    width = text_width(str(number), TINY - 1) + 5.5
    frame = ((0.0, 2.2), (width, 2.2), (width, 12.2), (0.0, 12.2), (0.0, 2.2))
    return Block(
        width, 14.4, (Run(width / 2, 10.3, str(number), TINY - 1, centred=True),), (frame,)
    )


def _table(table: Table) -> Block:
    placed, x = [], 3.0
    for column, tag in enumerate(table.tags):
        cells = [
            _tag(tag),
            *(line(with_minus(row[column]), SMALL, centred=True) for row in table.rows),
        ]
        width = max(cell.width for cell in cells)
        for row, cell in enumerate(cells):
            placed.append((x + (width - cell.width) / 2, row * 14.4 + (3 if row else 0), cell))
        x += width + 10
    return _join([*placed, (0, 0, Block(x - 7, 16, rules=(((0, 16), (x - 7, 16)),)))])
