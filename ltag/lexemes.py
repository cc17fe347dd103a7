# cython: infer_types=True
"""The listed words, kept so that a hundred thousand of them load in milliseconds."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ltag.morphology import LEMMA, Irregular

_MOST_KEPT = 8000
"""So many lexemes take about 4 MB."""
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
        return self.index.listing(string + "\t")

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
        return self._compare(self._first(start), start) == 0

    def listing(self, start: str) -> Listing:
        """The lexemes in the lines that begin with a string and its tab."""
        found = self._kept.get(start)
        if found is None:
            found = self._read(start)
            if found:
                if self._count > _MOST_KEPT:
                    self._kept, self._count = {}, 0
                self._kept[start] = found
                self._count += len(found)
        return found

    def _read(self, start: str) -> Listing:
        text, found, line = self._text, [], self._first(start)
        while self._compare(line, start) == 0 and start.find("\t") == len(start) - 1:
            tab: int = text.find("\t", line + len(start))
            fields, end = _decode(text, tab + 1)
            found.append((int(text[line + len(start) : tab]), tuple.__new__(Lexeme, fields)))
            line = end + 1
        return found

    def _first(self, start: str) -> int:
        """Where the first line begins that does not come before a string."""
        text, low, high = self._text, 0, len(self._text)
        while low < high:
            middle: int = (low + high) >> 1
            line: int = text.rfind("\n", 0, middle) + 1
            if self._compare(line, start) < 0:
                end: int = text.find("\n", middle)
                low = end + 1 if end >= 0 else len(text)
            else:
                high = line
        return low

    def _compare(self, line: int, start: str) -> int:
        """0 if a line begins with a string; else -1 if it comes before it, and 1 if after."""
        text = self._text
        for at in range(len(start)):
            if line + at >= len(text) or text[line + at] == "\n":
                return -1
            if text[line + at] != start[at]:
                return -1 if ord(text[line + at]) < ord(start[at]) else 1
        return 0
