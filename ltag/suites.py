"""Suites: tables, plain lists and [incr tsdb()] profiles of sentences. See docs/testing.md."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

from ltag import files, registry, tables, tsdb
from ltag.errors import InputError, Place
from ltag.expectations import Expectation, Reading, read_reading
from ltag.lines import RUN_TITLE, check_format, read_lines

FORMAT = 1
"""The version of the format. A file without a `# format N` line is of version 1."""

_COLUMNS = ("sentence", "ok", "first", "reading", "also", "most", "count", "start")
_PEER = "_analyses"
_ALIASES = {"phrase": "sentence", "phenomena": "phenomenon"}
_JUDGEMENTS = {"true": "1", "wahr": "1", "false": "0", "falsch": "0"}
"""What spreadsheets write for 1 and 0."""
_MOST_TITLES = 20
"""How many lines may stand above a header, comments aside."""
_MARKED = re.compile(r"([*∗＊?]*)\s*(.*)", re.DOTALL)


@dataclass(frozen=True)
class Suite:
    """Expectations that are run and reported together."""

    name: str
    expectations: tuple[Expectation, ...]


def read_suite(path: Path, separator: str | None = None) -> Suite:
    """Read a table, a plain list, or an [incr tsdb()] item file or profile folder.

    `separator` is `tab`, `semicolon` or `comma` for a table, and `none` for a plain list.
    """
    path = tsdb.item_file(path)
    lines = read_lines(path)
    filled = [line for line in lines if line.text.strip()]
    for line in filled:
        check_format(line, FORMAT)
        if line.text.strip() == RUN_TITLE:
            raise InputError("this is a saved run and not a suite; give it to --compare", line)
    rows = [line for line in filled if not _is_comment(line.text)]
    name = path.absolute().parent.name if tsdb.is_item_file(path) else path.name
    if rows and not separator and (tsdb.is_item_file(path) or tsdb.is_item(rows[0].text)):
        expectations = tsdb.read_items(path, rows)
    elif separator != "none" and (found := _find_header(path, filled, separator)):
        expectations = _read_table(lines, *found)
    else:
        expectations = _read_list(filled)
    if not expectations:
        raise InputError("the suite has no sentences", Place(str(path), 1))
    return Suite(name, tuple(expectations))


def _is_comment(text: str) -> bool:
    return re.match(r"#+( |\s*$)|;;", text) is not None


def _find_header(
    path: Path, lines: Sequence[Place], named: str | None
) -> tuple[tables.Row, str] | None:
    """The header and its separator: of the first lines, the one that names the most columns."""
    top = [line for line in lines if not _is_comment(line.text) or re.match(";;+[^ ;]", line.text)]
    if not top:
        return None
    chosen = tables.SEPARATORS[named] if named else tables.declared_separator(top[0].text)
    found = [
        (row, separator)
        for line in top[: _MOST_TITLES + 1]
        for separator in chosen or tables.SEPARATORS.values()
        if "sentence" in _names(row := tables.split(line, separator))
    ]
    is_table = chosen or files.suffix(path) in (".tsv", ".csv")
    if not found:
        if not is_table or _is_comment(top[0].text):
            return None
        cause = "expected a header with a column named 'sentence'"
        raise InputError(f"{cause}; for a plain list give --separator none", top[0])
    header, separator = max(found, key=lambda pair: (_known(pair[0]), -pair[0].place.line))
    is_table = is_table or header.place is top[0] or _known(header) > 1 or "\t" in header.place.text
    if not is_table:
        raise _ambiguous(header, separator)
    for line in top[: top.index(header.place)]:
        above = dict(zip(_names(header), tables.split(line, separator).cells, strict=False))
        if above.get("sentence") and _judgement(above.get("ok", "")) in ("0", "1", "?"):
            raise InputError(f"this row stands above the header in line {header.place.line}", line)
    return header, separator


def _ambiguous(header: tables.Row, separator: str) -> InputError:
    name = next(name for name, mark in tables.SEPARATORS.items() if mark == separator)
    cause = "this may be the header of a table or a line of a plain list"
    return InputError(f"{cause}; give --separator {name} or --separator none", header.place)


def _names(header: tables.Row) -> list[str]:
    names = [name.lower() for name in header.cells]
    return [name if _ALIASES.get(name) in names else _ALIASES.get(name, name) for name in names]


def _known(header: tables.Row) -> int:
    return len({*_COLUMNS, "phenomenon", *registry.checks()}.intersection(_names(header)))


def _read_table(lines: Sequence[Place], header: tables.Row, separator: str) -> list[Expectation]:
    names = _checked_names(header)
    body = [line for line in lines[header.place.line :] if not _is_remark(line, separator, names)]
    return [
        _Row(names, row).expectation()
        for row in tables.rows(body, separator, len(names))
        if not _is_remark_cell(row)
    ]


def _is_remark(line: Place, separator: str, names: Sequence[str]) -> bool:
    """Between semicolons, `;;` also begins a row whose first cells are empty."""
    if separator == ";" and line.text.startswith(";;"):
        return len(tables.split(line, ";").cells) < len(names) and line.text.count('"') % 2 == 0
    return _is_comment(line.text)


def _is_remark_cell(row: tables.Row) -> bool:
    """A comment that has been through a spreadsheet, which may have quoted or moved it."""
    first, *others = filter(None, row.cells)
    return not others and first.startswith("#") and _is_comment(first)


def _judgement(text: str) -> str:
    return _JUDGEMENTS.get(text.lower(), _whole(text))


def _whole(text: str) -> str:
    """A number without the zeros of `1.0` or `2,00`. `1.000` may be a thousand, and stays."""
    return re.sub(r"(?<=[0-9])([.,]00?|([.,]0+)?[eE]\+?0+)$", "", text)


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


def _checked_names(header: tables.Row) -> list[str]:
    names, place = _names(header), header.place
    for name in filter(None, names):
        if names.count(name) > 1:
            raise InputError(f"there are two columns '{name}'", place)
        # Other columns are notes, but a misspelt demand must not pass as one.
        near = get_close_matches(name, set(_COLUMNS).difference(names), n=1, cutoff=0.8)
        if name not in _COLUMNS and name not in registry.checks() and near:
            raise InputError(f"unknown column '{name}'; did you mean '{near[0]}'?", place)
    return names


class _Row:
    def __init__(self, header: list[str], row: tables.Row) -> None:
        self._place, self._row, self._header = row.place, row, header
        if any(row.cells[len(header) :]):
            cause = f"this row has {len(row.cells)} cells, the header {len(header)}"
            raise InputError(f"{cause}; quote a cell that holds the separator", row.place)
        self._cells = dict(zip(header, row.cells, strict=False))

    def expectation(self) -> Expectation:
        if not self._text("sentence"):
            raise InputError("this row has no sentence", self._at("sentence"))
        ok = _judgement(self._text("ok")) if "ok" in self._header else "1"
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
            peers=tuple(
                (name.removesuffix(_PEER).upper(), _whole(self._text(name))) for name in peers
            ),
            answers=tuple((name, frozenset(self._text(name).split())) for name in checks),
            place=self._place,
            doubtful=ok == "?",
            phenomena=(phenomenon,) if phenomenon else (),
        )

    def _text(self, column: str) -> str:
        return self._cells.get(column, "")

    def _at(self, column: str) -> Place:
        return self._row.at(self._header.index(column))

    def _reading(self, column: str) -> Reading:
        return read_reading(self._text(column), self._at(column)) if self._text(column) else ()

    def _number(self, column: str) -> int | None:
        text = _whole(self._text(column))
        if text and not re.fullmatch(r"[0-9]{1,1000}", text):
            raise InputError(f"'{column}' must be a whole number, not '{text}'", self._at(column))
        return int(text) if text else None
