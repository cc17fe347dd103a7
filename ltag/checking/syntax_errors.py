"""All the syntax errors of a declaration."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from ltag.checking.outline import Declaration
from ltag.errors import GrammarError
from ltag.notation.syntax import Source, Syntax

_END = "the end of the declaration"
_STARTS = re.compile(r"\s*\w")


def parse(declaration: Declaration) -> Syntax | None:
    """The syntax of a declaration, with lines counted from its own first; None if it is faulty."""
    try:
        return Source("", declaration.text).parse("file")
    except GrammarError:
        return None


def syntax_errors(declaration: Declaration) -> Iterator[GrammarError]:
    """The first error, and the next ones for as long as the faulty statement can be cut out."""
    start = declaration.place(declaration.start)
    text = ";\n" * (start.line - 1) + " " * (start.column - 1) + declaration.text.rstrip()
    lines, written = text.split("\n"), declaration.file.text.split("\n")
    while True:
        try:
            Source(start.file, "\n".join(lines)).parse("file")
            return
        except GrammarError as error:
            place = error.place or start
            cause = re.sub(r"the end of the file( in line \d+)?", _END, error.cause)
        faulty = _statement(lines, place.line - 1)
        # After a lost bracket, the next statements may pass for daughters for some lines.
        first, passed = lines[faulty.start], lines[faulty.start + 1 : place.line]
        outdented = any(_indent(line) <= _indent(first) and _STARTS.match(line) for line in passed)
        if outdented and "still open" not in cause and (opener := _first_open(first)) is not None:
            cause = f"this '{first[opener]}' is still open in line {place.line}"
            place = replace(place, line=faulty.start + 1, column=opener + 1)
        yield GrammarError(cause, replace(place, text=written[place.line - 1]))
        if faulty.start < start.line or not _braces_match(declaration, range(len(lines))):
            return
        if not _braces_match(declaration, faulty) or not any(lines[n] for n in faulty):
            return
        lines[faulty.start : faulty.stop] = [""] * len(faulty)


def _first_open(line: str) -> int | None:
    """The position of the outermost round or square bracket that a line leaves open."""
    openers = []
    for match in re.finditer(r'"(?:[^"\\]|\\.)*"|#.*|[][()]', line):
        if match[0] in ("(", "["):
            openers.append(match.start())
        elif match[0] in (")", "]") and openers:
            openers.pop()
    return openers[0] if openers else None


def _statement(lines: list[str], number: int) -> range:
    """The lines of the statement around one line. Its brackets cannot tell, so indentation must."""
    first = number
    while first and _is_open("\n".join(lines[:first])):
        first -= 1
    last, margin = number, _indent(lines[first])
    while last + 1 < len(lines) and (
        _indent(lines[last + 1]) > margin
        or lines[last + 1].lstrip().startswith((")", "]", "|"))
        or lines[last].rstrip().endswith((",", "|", "(", "["))
    ):
        last += 1
    return range(first, last + 1)


def _is_open(text: str) -> bool:
    bare = re.sub(r'"(?:[^"\\\n]|\\.)*"|#.*', "", text)
    return sum(map(bare.count, "([")) > sum(map(bare.count, ")]")) or bare.endswith((",", "|"))


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _braces_match(declaration: Declaration, lines: range) -> bool:
    braces = [
        token.text
        for token in declaration.tokens
        if token.text in ("{", "}") and declaration.place(token.position).line - 1 in lines
    ]
    return braces.count("{") == braces.count("}")
