"""Suites: tab-separated tables of sentences with what each demands. See docs/command-line.md."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from ltag import files, registry
from ltag.errors import InputError, Place
from ltag.expectations import Expectation, Reading, read_reading

FORMAT = 1
"""The version of the format. A file without a `# format N` line is of version 1."""

_COLUMNS = ("sentence", "ok", "first", "reading", "also", "most", "count", "start")
_PEER = "_analyses"


@dataclass(frozen=True)
class Suite:
    """Expectations that are run and reported together."""

    name: str
    expectations: tuple[Expectation, ...]


def read_suite(path: Path) -> Suite:
    """Read a suite file."""
    header: list[str] = []
    expectations = []
    for number, line in enumerate(files.decode(files.read_bytes(path), str(path)).split("\n"), 1):
        place = Place(str(path), number, 1, line)
        if version := re.fullmatch(r"#\s*format\s+(\S+)\s*", line):
            if version[1] != str(FORMAT):
                cause = f"this is format {version[1]}, and this ltag reads format {FORMAT}"
                raise InputError(cause, place)
        elif not line.strip() or line.startswith("# "):
            continue
        elif header:
            expectations.append(_Row(header, place).expectation())
        else:
            header = _header(place)
    if not expectations:
        raise InputError("the suite has no sentences", Place(str(path), 1))
    return Suite(path.name, tuple(expectations))


def _header(place: Place) -> list[str]:
    names = [name.strip().lower() for name in place.text.rstrip().split("\t")]
    if "sentence" not in names:
        names = ["sentence" if name == "phrase" else name for name in names]
    if "sentence" not in names:
        raise InputError("expected a header of tab-separated columns, one named 'sentence'", place)
    for name in filter(None, names):
        if names.count(name) > 1:
            raise InputError(f"there are two columns '{name}'", place)
        # Other columns are notes, but a misspelt demand must not pass as one.
        near = get_close_matches(name, set(_COLUMNS).difference(names), n=1, cutoff=0.8)
        if name not in _COLUMNS and name not in registry.checks() and near:
            raise InputError(f"unknown column '{name}'; did you mean '{near[0]}'?", place)
    return names


class _Row:
    def __init__(self, header: list[str], place: Place) -> None:
        self._place = place
        cells = place.text.rstrip().split("\t")
        if len(cells) > len(header):
            raise InputError(f"this row has {len(cells)} cells, the header {len(header)}", place)
        self._cells: Mapping[str, str] = dict(zip(header, cells, strict=False))
        self._header = header

    def expectation(self) -> Expectation:
        if not self._text("sentence"):
            raise InputError("this row has no sentence", self._at("sentence"))
        ok = self._text("ok") if "ok" in self._header else "1"
        if ok not in ("0", "1"):
            raise InputError(f"'ok' must be 1 or 0, not '{ok}'", self._at("ok"))
        checks = [name for name in self._header if name in registry.checks()]
        peers = [name for name in self._header if name.endswith(_PEER)]
        return Expectation(
            self._text("sentence"),
            grammatical=ok == "1" and self._number("count") != 0,
            first=self._reading("first"),
            readings=tuple(filter(None, map(self._reading, ("reading", "also")))),
            most=self._number("most"),
            count=self._number("count"),
            start=self._text("start") or None,
            peers=tuple((name.removesuffix(_PEER).upper(), self._text(name)) for name in peers),
            answers=tuple((name, frozenset(self._text(name).split())) for name in checks),
            place=self._place,
        )

    def _text(self, column: str) -> str:
        text = self._cells.get(column, "").strip()
        # A spreadsheet quotes a cell that holds a quotation mark, and doubles the mark.
        quoted = re.fullmatch(r'"((?:[^"]|"")*)"', text)
        return quoted[1].replace('""', '"') if quoted else text

    def _at(self, column: str) -> Place:
        before = list(self._cells.values())[: self._header.index(column)]
        place = self._place
        return Place(place.file, place.line, sum(len(cell) + 1 for cell in before) + 1, place.text)

    def _reading(self, column: str) -> Reading:
        return read_reading(self._text(column), self._at(column)) if self._text(column) else ()

    def _number(self, column: str) -> int | None:
        text = self._text(column)
        if text and not re.fullmatch(r"[0-9]{1,1000}", text):
            raise InputError(f"'{column}' must be a whole number, not '{text}'", self._at(column))
        return int(text) if text else None
