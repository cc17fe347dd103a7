# cython: infer_types=True
"""The listed words, kept so that a hundred thousand of them load in milliseconds."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ltag.morphology import LEMMA, Irregular

_MOST_KEPT = 6000
"""So many lexemes take about 3 MB."""
_SHORT_LINE = 32
_decode = json.JSONDecoder().raw_decode


class Lexeme(NamedTuple):
    """A listed word. `word_class` is an index into the lexicon's classes."""

    base: str
    word_class: int
    irregular: Irregular
    particle: str = ""

    @property
    def lemma(self) -> str:
        """The lemma to report."""
        return (self.irregular.get(LEMMA) or [self.particle + self.base])[0]


Listing = Sequence[tuple[int, Lexeme]]
"""Lexemes, each with its number."""


@dataclass(frozen=True)
class LexemeTable:
    """A sorted line for each string that a lexeme lists: the string, a number, and the lexeme."""

    text: str
    particles: frozenset[str]

    @classmethod
    def of(cls, lexemes: Sequence[Lexeme]) -> LexemeTable:
        """A table in which the lexemes are numbered in this order."""
        encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
        lines = [
            f"{string}\t{number}\t{encode(lexeme)}"
            for number, lexeme in enumerate(lexemes)
            for string in {lexeme.base}.union(*lexeme.irregular.values())
        ]
        particles = frozenset(lexeme.particle for lexeme in lexemes if lexeme.particle)
        return cls("\n".join(sorted(lines)), particles)

    def listing(self, string: str) -> Listing:
        """The lexemes that list a string, as their lemma or in a cell, each with its number."""
        start = string + "\t"
        return self.index.listing(start, self.index.find(start))

    def __iter__(self) -> Iterator[Lexeme]:
        """Every lexeme once, in the order in which they were listed."""
        rows = dict(line.split("\t")[1:] for line in self.text.split("\n") if line)
        return (Lexeme(*json.loads(rows[number])) for number in sorted(rows, key=int))

    @cached_property
    def index(self) -> LexemeIndex:
        """The search in the table."""
        return LexemeIndex(self.text)


class LexemeIndex:
    """Finds lines by bisecting the text as it stands, so that nothing is built for a first word."""

    _text: str
    _kept: dict[str, Listing]
    _count: int

    def __init__(self, text: str) -> None:
        self._text, self._kept, self._count = text, {}, 0

    def has(self, start: str) -> bool:
        """Whether some line begins so."""
        return self.begins(self.find(start), start)

    def begins(self, line: int, start: str) -> bool:
        """Whether the line at this place begins so."""
        return self._compare(line, start) == 0

    def find(self, start: str) -> int:
        """The place of the first line that does not come before a string."""
        return self._bisect(start, 0, len(self._text))

    def find_from(self, line: int, start: str) -> int:
        """The same, for one that is at this line or a little after it."""
        text, step = self._text, _SHORT_LINE
        high = line
        while high < len(text) and self._compare(high, start) < 0:
            line, high, step = high, self._next(high + step), 4 * step
        return self._bisect(start, line, high)

    def listing(self, start: str, line: int) -> Listing:
        """The lexemes in the lines from this one on that begin with a string and its tab."""
        if not self.begins(line, start) or start.find("\t") < len(start) - 1:
            return ()
        found = self._kept.get(start)
        if found is None:
            if self._count > _MOST_KEPT:
                self._kept, self._count = {}, 0
            found = self._kept[start] = self._read(start, line)
            self._count += len(found)
        return found

    def _read(self, start: str, line: int) -> Listing:
        text, found = self._text, []
        while self.begins(line, start):
            tab: int = text.find("\t", line + len(start))
            fields, end = _decode(text, tab + 1)
            found.append((int(text[line + len(start) : tab]), tuple.__new__(Lexeme, fields)))
            line = end + 1
        return found

    def _bisect(self, start: str, low: int, high: int) -> int:
        while low < high:
            line = self._next((low + high) >> 1)
            line = line if line < high else low
            if self._compare(line, start) < 0:
                low = self._next(line)
            else:
                high = line
        return low

    def _next(self, place: int) -> int:
        """Where the first line after a place begins, or else the end of the text."""
        end: int = self._text.find("\n", place)
        return end + 1 if end >= 0 else len(self._text)

    def _compare(self, line: int, start: str) -> int:
        """0 if a line begins with a string; else -1 if it comes before it, and 1 if after."""
        text = self._text
        for letter in start:
            if line >= len(text):
                return -1
            own = text[line]
            if own != letter or own == "\n":
                return 1 if own > letter and own != "\n" else -1
            line += 1
        return 0
