"""From text to syntax trees, with errors that point at the spot."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, UnexpectedCharacters, UnexpectedInput, UnexpectedToken
from lark.lark import PostLex

from ltag import limits
from ltag.errors import GrammarError, Place

Syntax = Any
"""A Lark tree, or one of its tokens; syntax.lark gives the children of each kind."""

_LONGEST_KEPT = 50_000
"""The syntax of a shorter text is remembered, for when its grammar is read again."""

_PAIRING = "pairing"
"""The one rule of pairs.lark that a text is read as."""

_CURLY = tuple("„“”«»‚‘’")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_TERMINALS = {
    "NAME": "a name",
    "VARIABLE": "a ?variable",
    "RELATION": "a :relation",
    "STRING": 'a "string"',
    "LEXEME": "a word",
    "LEMMA": "a word",
    "_TOP": "'top['",
    "_BOTTOM": "'bot['",
    "_END": "the end of the line",
    "$END": "the end of the file",
}


class Source:
    """The text of one file."""

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")

    def place(self, syntax: Syntax) -> Place:
        """Where a piece of syntax begins."""
        while not isinstance(syntax, Token):
            syntax = next(child for child in syntax.children if child is not None)
        return self._at(syntax.line or 1, syntax.column or 1)

    def parse(self, rule: str) -> Syntax:
        """Read the whole text as one rule of syntax.lark."""
        parse = _parsed if len(self.text) < _LONGEST_KEPT else _parse
        try:
            return parse(self.text, rule, limits.current().max_nesting)
        except _TooDeep as error:
            raise limits.too_deep(self.place(error.args[0])) from None
        except UnexpectedInput as error:
            raise self._explain(error, rule) from None

    def _at(self, line: int, column: int) -> Place:
        return Place(self.name, line, column, self._lines[line - 1])

    def _explain(self, error: UnexpectedInput, rule: str) -> GrammarError:
        position = error.pos_in_stream or 0
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            position, found = len(self.text), _TERMINALS["$END"]
        else:
            text = re.match(r"\w+|.", self.text[position:], re.DOTALL)
            found = _TERMINALS["_END"] if not text or text[0] == "\n" else f"'{text[0]}'"
        opener = _unclosed(self.text[:position])
        line = self.text.count("\n", 0, position) + 1
        place = self._at(line, position - self.text.rfind("\n", 0, position))
        if self.text.startswith(_CURLY, position) or (
            found == "'\"'" and any(mark in place.text[place.column :] for mark in _CURLY)
        ):
            cause = "a word processor's quotation mark cannot open or close a string"
            return GrammarError(f"{cause}; write a straight one, \" or '", place)
        if found == "'\"'" and isinstance(error, UnexpectedCharacters):
            return GrammarError("this string is not closed on its line", place)
        if opener is not None:
            opened = self.text.count("\n", 0, opener) + 1
            bracket = self.text[opener]
            if position == len(self.text) or (bracket != "{" and opened < line):
                return GrammarError(
                    f"this '{bracket}' is still open at {found} in line {line}",
                    self._at(opened, opener - self.text.rfind("\n", 0, opener)),
                )
        names = getattr(error, "accepts", None) or getattr(error, "allowed", None) or ()
        return GrammarError(f"did not expect {found}; expected {_list(names, rule)}", place)


def unquote(token: str) -> str:
    """The text of a string or a quoted name. Only its quote and the backslash have escapes."""
    if token.startswith('"'):
        return re.sub(r'\\(["\\])', r"\1", token[1:-1])
    if token.startswith("'") and token.count("'") > 1:
        name, _, subscript = token[1:].rpartition("'")
        return re.sub(r"\\(['\\])", r"\1", name) + subscript
    return str(token)


def _unclosed(text: str) -> int | None:
    """The position of the innermost bracket that is open at the end of the text."""
    openers = []
    for match in re.finditer(r'"(?:[^"\\\n]|\\.)*"|#.*|[][(){}]', text):
        if match[0] in _CLOSERS:
            openers.append(match.start())
        elif openers and match[0] == _CLOSERS[text[openers[-1]]]:
            openers.pop()
    return openers[-1] if openers else None


def _list(names: Any, rule: str) -> str:
    terminal = _parser(rule == _PAIRING).get_terminal
    words = sorted(_TERMINALS.get(name) or f"'{terminal(name).pattern.value}'" for name in names)
    return " or ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


class _TooDeep(Exception):
    """Holds the bracket that opens one level too many."""


class _LineJoiner(PostLex):
    """Drops the line ends inside round and square brackets, and after a comma, colon or bar."""

    always_accept = ("_END",)

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        depth, braces, continued = 0, 0, False
        most = limits.current().max_nesting
        for token in stream:
            if token.type in ("LPAR", "LSQB"):
                depth += 1
            elif token.type in ("RPAR", "RSQB"):
                depth -= 1
            elif token.type in ("LBRACE", "RBRACE"):
                braces += 1 if token.type == "LBRACE" else -1
            elif token.startswith("\n") and (depth > 0 or continued):
                continue
            if depth + braces > most:
                raise _TooDeep(token)
            continued = token.type in ("COMMA", "VBAR", "COLON")
            yield token


@cache
def _parser(for_pairing: bool) -> Lark:
    names = ["syntax.lark", "pairs.lark"] if for_pairing else ["syntax.lark"]
    return Lark(
        "".join(Path(__file__).with_name(name).read_text("utf-8") for name in names),
        parser="lalr",
        start=[_PAIRING] if for_pairing else ["file", "one_tree", "one_structure"],
        postlex=_LineJoiner(),
    )


def _parse(text: str, rule: str, _max_nesting: int) -> Syntax:
    """The limit is an argument so that what is remembered under one is not used under another."""
    return _parser(rule == _PAIRING).parse(text, start=rule)


_parsed = lru_cache(maxsize=256)(_parse)
