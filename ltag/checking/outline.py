"""The declarations of .ltag files, found without parsing, so that a faulty file has them too."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from ltag import registry
from ltag.errors import InputError, Place
from ltag.files import beside, real_path
from ltag.formats.sources import Sources, line_starts, place_in
from ltag.limits import check_nesting
from ltag.notation.syntax import unquote

_QUOTED = r""""(?:[^"\\\n]|\\.)*"|\#.*|(?<!\w)'(?:[^'\\\s]|\\.)+'(?:_\w+)?"""
_LANDMARK = re.compile(_QUOTED + r"|[][(){};\n]")
_TOKEN = re.compile(_QUOTED + r"|\.\.\.|<>|[?@]?[\w$]+(?:[-.][\w$]+)*|\S")
_BEGINNING = re.compile(r"[^\S\n]*(?=[^\s#;])")
_KEYWORD = re.compile(
    r"(format|include|suite|start|phrase|features?|fragment|tree|family|paradigm|class|words?"
    r"|guess|never|compound|respell|split|token|separate"
    # These three may be the names of nodes too, and so count only before what no node has.
    r"|(?:model|abbreviation)(?=[ \t]+\")|tag(?=[ \t].*(?:->|\{[ \t]*\n)))(:|[ \t]+[^\s=])"
)
_NO_WORDS = re.compile(r"[^#\n]*[:{=]")
_NEW = re.compile(r"(?!or\b)\w")
_NAMING = ("fragment", "features", "tree", "family", "paradigm", "class")
_NAMELESS = (
    *("word", "words", "feature", "start", "phrase", "accept", "reject", "guess", "include"),
    *("model", "abbreviation", "tag"),
)


class Token(NamedTuple):
    """A token, its position in the file, and whether it stands in square brackets."""

    text: str
    position: int
    in_features: bool


@dataclass(eq=False)
class Declaration:
    """A stretch of a file."""

    file: File
    start: int
    end: int

    @property
    def text(self) -> str:
        """The declaration as written."""
        return self.file.text[self.start : self.end]

    @cached_property
    def tokens(self) -> list[Token]:
        """The tokens, without comments and without the list of a `words` declaration."""
        tokens: list[Token] = []
        depth = 0
        for match in _TOKEN.finditer(self.file.text, self.start, self.end):
            text = match[0]
            if text == "{" and tokens and tokens[0].text == "words":
                break
            if text[0] != "#":
                depth += (text == "[") - (text == "]")
                tokens.append(Token(text, match.start(), depth > 0))
        return tokens

    @property
    def keyword(self) -> str:
        """The first word."""
        return self.tokens[0].text

    @cached_property
    def name(self) -> str:
        """The name that it declares, even if its keyword is misspelt; empty if it has none."""
        named = len(self.tokens) > 1 and self.keyword not in _NAMELESS
        return unquote(self.tokens[1].text) if named else ""

    @cached_property
    def mentions(self) -> set[str]:
        """Whatever could be the name of another declaration, or of a node."""
        return {
            unquote(token.text)
            for before, token in zip(self.tokens, self.tokens[1:], strict=False)
            if (not token.in_features or before.text == "...") and token.text[0] != '"'
        }

    def place(self, position: int) -> Place:
        """The place of a position in the file."""
        return place_in(self.file.text, position, self.file.path)


@dataclass(eq=False)
class File:
    """A file's text."""

    path: Path
    text: str

    @cached_property
    def declarations(self) -> list[Declaration]:
        """Its declarations, which together cover it from the first one on."""
        starts = list(_starts(self.text))
        ends = [*starts[1:], len(self.text)]
        return [Declaration(self, *span) for span in zip(starts, ends, strict=False)]

    def position(self, place: Place) -> int:
        """The position of a place in the text."""
        starts = line_starts(self.text)
        return starts[min(place.line, len(starts)) - 1] + place.column - 1


@dataclass
class Outline:
    """The files of a grammar by their resolved paths, and the includes that cannot be read."""

    files: dict[Path, File] = field(default_factory=dict)
    unread: dict[Declaration, InputError] = field(default_factory=dict)

    def add(self, path: Path, wanted_at: Place | None = None, depth: int = 0) -> None:
        """Read a file and, once each, those that it includes."""
        file = self.files[real_path(path)] = File(path, Sources().text(path, wanted_at))
        for declaration in file.declarations:
            if declaration.keyword == "include" and len(declaration.tokens) > 1:
                name = unquote(declaration.tokens[1].text)
                included = registry.main_file(name) or beside(path, name)
                if real_path(included) not in self.files:
                    try:
                        place = declaration.place(declaration.tokens[1].position)
                        check_nesting(depth + 1, place)
                        self.add(included, place, depth + 1)
                    except InputError as error:
                        self.unread[declaration] = error

    @cached_property
    def declarations(self) -> list[Declaration]:
        """Those of all files."""
        return [found for file in self.files.values() for found in file.declarations]

    def at(self, place: Place | None) -> Declaration | None:
        """The declaration that a place is in."""
        file = self.files.get(real_path(Path(place.file))) if place else None
        if place is None or file is None:
            return None
        before = bisect_right(file.declarations, file.position(place), key=lambda d: d.start)
        return file.declarations[before - 1] if before else None

    def pieces(self, declaration: Declaration) -> list[Declaration]:
        """A declaration, and the fragments and named features that it uses, the nearest first."""
        found = [declaration]
        for user in found:
            found += [piece for piece in self._uses[user] if piece not in found]
        return found

    @cached_property
    def _uses(self) -> dict[Declaration, list[Declaration]]:
        pieces = [d for d in self.declarations if d.keyword in ("fragment", "features")]
        return {
            user: [piece for piece in pieces if may_be(piece.name, user.mentions, templates)]
            if user.keyword in _NAMING
            else []
            for user in self.declarations
            for templates in [[n for n in user.mentions if "$" in n and n[0] != "$"]]
        }


def may_be(name: str, names: set[str], templates: Iterable[str]) -> bool:
    """Whether a name is among some, or one of the templates can become it."""
    return name in names or any(fits(name, template) for template in templates)


def fits(name: str, written: str) -> bool:
    """Whether what is written is this name, for some arguments of its `$parameters`."""
    return bool(_pattern(written).fullmatch(name)) if "$" in written else name == unquote(written)


@lru_cache(maxsize=1 << 10)
def _pattern(template: str) -> re.Pattern[str]:
    return re.compile(".+".join(map(re.escape, re.split(r"\$[^\W_]*", template))))


def _starts(text: str) -> Iterator[int]:
    """Where declarations begin. A keyword begins one even if a bracket is still open."""
    depth, margin, listing, continued = 0, -1, False, False
    previous = latest = 0
    for mark, end in [("\n", 0), *((m[0], m.end()) for m in _LANDMARK.finditer(text))]:
        last = (text[previous : end - len(mark)] + ("" if mark[0] in "#\n" else mark)).rstrip()
        continued, previous = last[-1] in ",:|" if last else continued, end
        if mark in ("(", "[", "{"):
            depth += 1
        elif mark in (")", "]", "}"):
            depth = max(0, depth - 1)
        elif mark in ("\n", ";") and (blank := _BEGINNING.match(text, end)):
            start, indent = blank.end(), len(blank[0]) if mark == "\n" else margin
            keyword = _KEYWORD.match(text, start)
            if depth or continued:
                certain = not (listing or continued) or _NO_WORDS.match(text, start)
                begins = keyword and indent <= margin and certain
            else:
                unopened = listing and text.find("{", latest, start) < 0
                begins = _NEW.match(text, start) if indent <= margin else not unopened and keyword
            if begins or margin < 0:
                depth, margin, latest = 0, max(0, indent), start
                listing = bool(keyword and keyword[1] == "words")
                yield start
