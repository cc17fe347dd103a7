"""Suites: tables, plain lists and [incr tsdb()] profiles of sentences. See docs/testing.md."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

from ltag import registry
from ltag.errors import InputError, Place
from ltag.expectations import Expectation, Reading, read_reading
from ltag.reports import tsdb
from ltag.reports.lines import RUN_TITLE, check_format, read_lines

FORMAT = 1
"""The version of the format. A file without a `# format N` line is of version 1."""

_COLUMNS = ("sentence", "ok", "first", "reading", "also", "most", "count", "start")
_PEER = "_analyses"
_ALIASES = {"phrase": "sentence", "phenomena": "phenomenon"}
_MARKED = re.compile(r"([*∗＊?]*)\s*(.*)", re.DOTALL)


@dataclass(frozen=True)
class Suite:
    """Expectations that are run and reported together."""

    name: str
    expectations: tuple[Expectation, ...]


def read_suite(path: Path) -> Suite:
    """Read a table, a plain list, or an [incr tsdb()] item file or profile folder."""
    path = tsdb.item_file(path)
    lines = [line for line in read_lines(path) if line.text.strip()]
    for line in lines:
        check_format(line, FORMAT)
        if line.text.strip() == RUN_TITLE:
            raise InputError("this is a saved run and not a suite; give it to --compare", line)
    rows = [line for line in lines if not _is_comment(line.text)]
    name = path.absolute().parent.name if tsdb.is_item_file(path) else path.name
    if not rows:
        expectations = []
    elif tsdb.is_item_file(path) or tsdb.is_item(rows[0].text):
        expectations = tsdb.read_items(path, rows)
    elif _is_table(path, rows[0].text):
        header = _header(rows[0])
        expectations = [_Row(header, row).expectation() for row in rows[1:]]
    else:
        expectations = _read_list(lines)
    if not expectations:
        raise InputError("the suite has no sentences", Place(str(path), 1))
    return Suite(name, tuple(expectations))


def _is_comment(text: str) -> bool:
    return re.match(r"#+( |\s*$)|;;", text) is not None


def _is_table(path: Path, first: str) -> bool:
    """Whether a table was meant, so that a faulty header is an error and not a sentence."""
    cells = {cell.strip(' "').lower() for cell in re.split("[\t,;]", first)}
    named = path.name.lower().removesuffix(".gz").endswith((".tsv", ".csv"))
    return named or "sentence" in cells or "phrase" in cells


def _read_list(lines: Sequence[Place]) -> list[Expectation]:
    """A sentence a line, after `*` if bad or `?` if doubtful. `## NAME` begins a phenomenon."""
    phenomena: tuple[str, ...] = ()
    expectations = []
    for line in lines:
        text = line.text.strip()
        if heading := re.fullmatch(r"##(?:\s+([^#].*?))?[\s#]*", text):
            phenomena = (heading[1],) if heading[1] else ()
        elif not _is_comment(text):
            marked = _MARKED.fullmatch(text)
            assert marked is not None
            marks, sentence = marked.groups()
            if not sentence:
                raise InputError(f"expected a sentence after '{marks}'", line)
            if "\t" in sentence:
                cause = "a plain list has no columns; a table needs a header, with 'sentence' in it"
                column = line.text.index("\t", line.text.index(sentence)) + 1
                raise InputError(cause, replace(line, column=column))
            doubtful = "?" in marks
            expectations.append(
                Expectation(
                    sentence,
                    grammatical=doubtful or not marks,
                    place=line,
                    doubtful=doubtful,
                    phenomena=phenomena,
                )
            )
    return expectations


def _header(place: Place) -> list[str]:
    names = [name.strip().strip('"').lower() for name in place.text.rstrip().split("\t")]
    names = [name if _ALIASES.get(name) in names else _ALIASES.get(name, name) for name in names]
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
        if ok not in ("0", "1", "?"):
            raise InputError(f"'ok' must be 1 or 0, or ? if in doubt, not '{ok}'", self._at("ok"))
        checks = [name for name in self._header if name in registry.checks()]
        peers = [name for name in self._header if name.endswith(_PEER)]
        phenomenon = self._text("phenomenon").partition("|")[0].strip()
        return Expectation(
            self._text("sentence"),
            grammatical=ok != "0" and self._number("count") != 0,
            first=self._reading("first"),
            readings=tuple(filter(None, map(self._reading, ("reading", "also")))),
            most=self._number("most"),
            count=self._number("count"),
            start=self._text("start") or None,
            peers=tuple((name.removesuffix(_PEER).upper(), self._text(name)) for name in peers),
            answers=tuple((name, frozenset(self._text(name).split())) for name in checks),
            place=self._place,
            doubtful=ok == "?",
            phenomena=(phenomenon,) if phenomenon else (),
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
