"""The listed words, kept so that a hundred thousand of them load in milliseconds."""

from __future__ import annotations

import json
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ltag.morphology import LEMMA, Irregular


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

    def listing(self, string: str) -> Iterator[tuple[int, Lexeme]]:
        """The lexemes that list a string, as their lemma or in a cell, each with its number."""
        lines, start = self._lines, string + "\t"
        index = bisect_left(lines, start)
        while index < len(lines) and lines[index].startswith(start):
            _, number, lexeme = lines[index].split("\t")
            yield int(number), Lexeme(*json.loads(lexeme))
            index += 1

    def __iter__(self) -> Iterator[Lexeme]:
        """Every lexeme once, in the order in which they were listed."""
        rows = dict(line.split("\t")[1:] for line in self._lines if line)
        return (Lexeme(*json.loads(rows[number])) for number in sorted(rows, key=int))

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")
