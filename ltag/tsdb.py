"""The items of an [incr tsdb()] profile or skeleton, with their phenomena.

A profile is a folder with a file for each table. `relations` names the fields of each.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ltag.errors import InputError, Place
from ltag.expectations import Expectation
from ltag.lines import read_lines

_BEFORE = ("i-id", "i-origin", "i-register", "i-format", "i-difficulty", "i-category", "i-input")
_AFTER = ("i-wf", "i-length", "i-comment", "i-author", "i-date")
_USUAL_ITEMS = [(*_BEFORE, "i-tokens", "i-gloss", "i-translation", *_AFTER), (*_BEFORE, *_AFTER)]
"""The fields of an item today and in older profiles, for a file without `relations`."""

_ESCAPES = {"s": "@", "n": "\n", "\\": "\\"}
_ILL_FORMED, _WELL_FORMED, _DOUBTFUL = ("0",), ("1", ""), ("2", "-1")

Schema = dict[str, list[str]]
"""The names of the fields of each table."""


@dataclass(frozen=True)
class _Record:
    place: Place
    cells: dict[str, str]

    def __getitem__(self, field: str) -> str:
        cell = self.cells.get(field, "")
        return " ".join(re.sub(r"\\([sn\\])", lambda found: _ESCAPES[found[1]], cell).split())

    def at(self, field: str) -> Place:
        before = list(self.cells.values())[: list(self.cells).index(field)]
        return replace(self.place, column=sum(len(cell) + 1 for cell in before) + 1)


def item_file(path: Path) -> Path:
    """The item file of a profile, given as its folder or its `relations`. Other paths stay."""
    is_folder = os.path.isdir(path)  # noqa: PTH112 (`Path.is_dir` raises for some names)
    folder = path if is_folder else path.parent if path.name == "relations" else None
    if folder is None:
        return path
    found = _table_file(folder, "item")
    if found is None:
        raise InputError(f"'{folder}' is no [incr tsdb()] profile: it has no file item or item.gz")
    return found


def is_item_file(path: Path) -> bool:
    """Whether a file is named as the item table of a profile."""
    return path.name in ("item", "item.gz")


def is_item(line: str) -> bool:
    """Whether a line looks like a record of an item table."""
    return re.match(r"\s*[0-9]+@[^\t@]*@[^\t@]*@", line) is not None


def read_items(path: Path, lines: Sequence[Place]) -> list[Expectation]:
    """The items on these lines of a file. The rest of the profile is sought beside the file."""
    relations = path.with_name("relations")
    schema = _read_schema(relations) if relations.is_file() else {}
    fields: Sequence[str] = schema["item"] if schema else _usual_fields(lines[0])
    phenomena = _phenomena(path.parent, schema) if is_item_file(path) else {}
    return [_item(record, phenomena) for record in _records(lines, fields)]


def _item(record: _Record, phenomena: dict[str, list[str]]) -> Expectation:
    if not record["i-input"]:
        raise InputError("this item has no i-input", record.at("i-input"))
    judgement = record["i-wf"]
    if judgement not in (*_ILL_FORMED, *_WELL_FORMED, *_DOUBTFUL):
        cause = f"i-wf must be 1 or 0, or 2 if in doubt, not '{judgement}'"
        raise InputError(cause, record.at("i-wf"))
    bad = judgement in _ILL_FORMED
    return Expectation(
        record["i-input"].removeprefix("*").lstrip() if bad else record["i-input"],
        grammatical=not bad,
        place=record.place,
        doubtful=judgement in _DOUBTFUL,
        phenomena=tuple(dict.fromkeys(phenomena.get(record["i-id"], ()))),
    )


def _usual_fields(line: Place) -> Sequence[str]:
    count = line.text.count("@") + 1
    for fields in _USUAL_ITEMS:
        if len(fields) == count:
            return fields
    cause = f"an item has 15 or 12 fields, not {count}, unless a 'relations' file beside it says so"
    raise InputError(cause, line)


def _records(lines: Sequence[Place], fields: Sequence[str]) -> Iterator[_Record]:
    for line in lines:
        if line.text.strip():
            cells = line.text.split("@")
            if len(cells) != len(fields):
                hint = r"; an @ in a field is written \s" * (len(cells) > len(fields))
                raise InputError(f"expected {len(fields)} fields, not {len(cells)}{hint}", line)
            yield _Record(line, dict(zip(fields, cells, strict=True)))


def _read_schema(path: Path) -> Schema:
    schema: Schema = {}
    fields: list[str] | None = None
    for line in read_lines(path):
        text = line.text.partition("#")[0].strip()
        if table := re.fullmatch(r"([\w-]+)\s*:", text):
            fields = schema[table[1]] = []
        elif fields is not None and (field := re.fullmatch(r"([\w-]+)(\s+:\w+)+", text)):
            if field[1] in fields:
                raise InputError(f"there are two fields '{field[1]}'", line)
            fields.append(field[1])
        elif text:
            cause = "expected a table such as 'item:', or one of its fields such as 'i-id :integer'"
            raise InputError(cause, line)
    if "i-input" not in schema.get("item", ()):
        raise InputError("there is no table 'item' with a field 'i-input'", Place(str(path), 1))
    return schema


def _phenomena(folder: Path, schema: Schema) -> dict[str, list[str]]:
    """The names of the phenomena of each item, by its i-id."""

    def table(name: str) -> Iterator[_Record]:
        path = _table_file(folder, name)
        return _records(read_lines(path), schema[name]) if path and name in schema else iter(())

    names = {record["p-id"]: record["p-name"] for record in table("phenomenon")}
    phenomena: dict[str, list[str]] = {}
    for link in table("item-phenomenon"):
        name = names.get(link["p-id"]) or f"phenomenon {link['p-id']}"
        phenomena.setdefault(link["i-id"], []).append(name)
    return phenomena


def _table_file(folder: Path, name: str) -> Path | None:
    """A table's file. Of a plain and a compressed one, the newer holds, as in PyDelphin."""
    found = [path for path in (folder / name, folder / f"{name}.gz") if path.is_file()]
    return max(found, key=lambda path: path.stat().st_mtime, default=None)
