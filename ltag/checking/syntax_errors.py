"""All the syntax errors of a declaration."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from ltag.checking.outline import Declaration
from ltag.errors import GrammarError
from ltag.notation.syntax import Source, Syntax


def parse(declaration: Declaration) -> Syntax | None:
    """The syntax of a declaration, with lines counted from its own first; None if it is faulty."""
    try:
        return Source("", declaration.text).parse("file")
    except GrammarError:
        return None


def syntax_errors(declaration: Declaration) -> Iterator[GrammarError]:
    """The first error, and the next ones for as long as the faulty statement can be cut out."""
    start = declaration.place(declaration.start)
    text = "\n" * (start.line - 1) + " " * (start.column - 1) + declaration.text.rstrip()
    lines, written = text.split("\n"), declaration.file.text.split("\n")
    while True:
        try:
            Source(start.file, "\n".join(lines)).parse("file")
            return
        except GrammarError as error:
            place = error.place or start
            cause = re.sub(r"the end of the file( in line \d+)?", _END, error.cause)
        yield GrammarError(cause, replace(place, text=written[place.line - 1]))
        faulty = _statement(lines, place.line - 1)
        if faulty.start < start.line or not _braces_match(declaration, range(len(lines))):
            return
        if not _braces_match(declaration, faulty) or not any(lines[n] for n in faulty):
            return
        lines[faulty.start : faulty.stop] = [""] * len(faulty)


_END = "the end of the declaration"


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
