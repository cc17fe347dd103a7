"""The file of the counts: their rows as lines of text, compressed with gzip."""

from __future__ import annotations

import gzip
import re
import zlib
from contextlib import suppress
from functools import cache
from itertools import islice
from operator import lt
from pathlib import Path

from grammar_de.roles.counts import Counts
from grammar_de.roles.lines import SortedLines
from grammar_de.roles.rules import RULES
from ltag import files
from ltag.errors import InputError, Place
from ltag.saving import check_writable, write_whole

FORMAT, VERSION = "# ltag roles, version ", 1
SHIPPED = Path(__file__).parents[1] / "models" / "roles.tsv.gz"
_TEXT, _NUMBER = r"[^\t\n]++", r"[0-9]{1,12}+"
_TWO = {"a count": _NUMBER, "a second count": _NUMBER}
_ROWS = {
    "tuple": {
        "a verb": _TEXT,
        "a subject or nothing": r"[^\t\n]*+",
        "an object or nothing": r"[^\t\n]*+",
        "the name of a rule": f"(?:{'|'.join(sorted(RULES, reverse=True))})",
        **_TWO,
    },
    "noun": {
        "a lemma": _TEXT,
        "a sort": _TEXT,
        "genders or nothing": "[fmn]*+",
        "a head or nothing": r"[^\t\n]*+",
        **_TWO,
    },
    "head": {"a lemma": _TEXT, **_TWO},
    "order": {"a shape": _TEXT, **_TWO},
    "sort": {"a sort": _TEXT, **_TWO},
}
_ANY_ROW = "|".join("\t".join([kind, *fields.values()]) for kind, fields in _ROWS.items())


def dump(counts: Counts, path: Path) -> None:
    """Write counts. The same counts give the same bytes, and only a whole file replaces another."""
    text = "".join(f"{line}\n" for line in [f"{FORMAT}{VERSION}", *counts.rows])
    write_whole({path: gzip.compress(text.encode(), mtime=0)})


def check_replaceable(path: Path) -> None:
    """Before training: refuse to write over another kind of file, or where nothing can be."""
    if path.is_file() and path.stat().st_size:
        with files.open_file(path) as stream:
            try:
                header = next(files.read_lines(stream, str(path)), FORMAT)
            except InputError:
                header = ""
        if not header.startswith(FORMAT):
            raise InputError(f"'{path}' holds no counts of roles, so it is not replaced")
    check_writable(path)


@cache
def shipped() -> Counts:
    """The counts that come with `de`, read at their first use.

    Checking the rows takes ten times as long as reading them, so here it is left to the tests.
    """
    with suppress(OSError, EOFError, zlib.error):
        text, header = gzip.decompress(SHIPPED.read_bytes()), f"{FORMAT}{VERSION}\n".encode()
        if text.startswith(header):
            return Counts(SortedLines(text, len(header)))
    return load(SHIPPED)


def load(path: Path) -> Counts:
    """Read counts, compressed or not."""
    name = str(path)
    text = written = files.decode(files.read_bytes(path), name)
    if any(end in text for end in (" \n", "\t\n", "\n\n")) or text.startswith("\n"):
        text = "".join(f"{line.rstrip()}\n" for line in text.split("\n") if line.strip())

    def place(index: int, column: int) -> Place:
        """A spot in the header, or in the row of this number."""
        lines = [(n, line) for n, line in enumerate(written.split("\n"), 1) if line.strip()]
        number, line = lines[index] if lines else (1, "")
        return Place(name, number, column, line)

    header, _, body = text.partition("\n")
    if not header.startswith(FORMAT):
        cause = "this is no file that `ltag de roles train` wrote"
        raise InputError(cause, place(0, 1))
    if (version := header.removeprefix(FORMAT)) != str(VERSION):
        cause = f"the counts have version {version}, and this ltag reads version {VERSION}"
        raise InputError(cause, place(0, len(FORMAT) + 1))
    rows = body.split("\n")[:-1]
    sound = re.match(f"(?:(?:{_ANY_ROW})\n)*+", body)
    if sound and sound.end() < len(body):
        index = body.count("\n", 0, sound.end())
        cause, column = _fault(rows[index])
        raise InputError(cause, place(index + 1, column))
    if not all(map(lt, rows, islice(rows, 1, None))):
        index = next(n for n in range(1, len(rows)) if rows[n] <= rows[n - 1])
        cause = "the rows must be sorted by code point, and this one is out of order or repeated"
        raise InputError(cause, place(index + 1, 1))
    return Counts(rows)


def _fault(row: str) -> tuple[str, int]:
    """What is wrong with a row, and in which column."""
    kind, *fields = row.split("\t")
    if kind not in _ROWS:
        return f"expected one of {', '.join(sorted(_ROWS))}, and then a tab", 1
    column = len(kind) + 2
    for number, (wanted, pattern) in enumerate(_ROWS[kind].items()):
        if number == len(fields) or not re.fullmatch(pattern, fields[number]):
            return f"expected {wanted}", min(column, len(row) + 1)
        column += len(fields[number]) + 1
    return "expected the end of the line", column - 1
