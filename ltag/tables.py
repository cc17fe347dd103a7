"""Tables as spreadsheets save them and as people type them. The rules are in docs/input.md."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from ltag.errors import InputError, Place

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ","}
_MOST_LINES = 50
"""Over how many lines the quoted cells of a row can reach."""


class Row(NamedTuple):
    """The cells of a row without the spaces around them, and the column where each begins."""

    place: Place
    cells: list[str]
    columns: list[int]

    def at(self, index: int) -> Place:
        """The place of a cell, or the end of the line if it is not there."""
        end = len(self.place.text) + 1
        return replace(self.place, column=min([*self.columns[index : index + 1], end]))


def declared_separator(line: str) -> str | None:
    """The separator that a line such as Excel's `sep=;` names."""
    found = re.fullmatch(r'"?sep=(.)"?[,;\s]*', line, re.IGNORECASE)
    return found[1] if found else None


def split(line: Place, separator: str) -> Row:
    """One line as a row, in which a quotation mark that quotes no cell is text."""
    quoted = _quoted([line], separator)
    return _plain(line, separator) if quoted is None else quoted[0]


def rows(lines: Sequence[Place], separator: str, width: int) -> Iterator[Row]:
    """The rows under a header of `width` cells. The empty ones are left out."""
    at = 0
    while at < len(lines):
        row, used = _row(lines[at : at + _MOST_LINES], separator, width)
        at += used
        if any(row.cells):
            yield row


def _row(lines: Sequence[Place], separator: str, width: int) -> tuple[Row, int]:
    first = lines[0]
    if first.text.startswith("# "):
        return _plain(first, separator), 1
    quoted = _quoted(lines, separator)
    if separator == "\t":
        # Sentences hold quotation marks, so they quote only where nothing else fills the columns.
        if quoted and len(quoted[0].cells) == width:
            spanned = [line.text for line in lines[: quoted[1]] if line.text.strip()]
            if any(text.count("\t") + 1 != width for text in spanned):
                return quoted
        return _plain(first, separator), 1
    if quoted is None:
        cause = 'a quoted cell must end with its quotation mark; inside it, write "" for one'
        raise InputError(cause, replace(first, column=first.text.index('"') + 1))
    return quoted


def _plain(line: Place, separator: str) -> Row:
    written = line.text.split(separator)
    cells = [unquote(cell.strip()) for cell in written]
    return Row(line, cells, [*accumulate((len(cell) + 1 for cell in written), initial=1)])


def unquote(cell: str) -> str:
    """A spreadsheet quotes a cell that holds a quotation mark, and doubles the mark."""
    quoted = re.fullmatch(r'"((?:[^"]|"")*+)"', cell)
    return quoted[1].replace('""', '"').strip() if quoted else cell


def _quoted(lines: Sequence[Place], separator: str) -> tuple[Row, int] | None:
    """The first row by the rules of CSV and how many lines it takes, unless it breaks them."""
    first = lines[0]
    if '"' not in first.text:
        return _plain(first, separator), 1
    texts = (line.text.rstrip(" ") + "\n" for line in lines)
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        cells = next(reader)
    except csv.Error:
        return None
    columns = [1]
    for cell in cells:
        is_quoted = first.text.startswith('"', columns[-1] - 1)
        columns.append(columns[-1] + len(cell) + 1 + is_quoted * (2 + cell.count('"')))
    return Row(first, [re.sub("[\n\t]", " ", c).strip() for c in cells], columns), reader.line_num
