"""Dependency treebanks in CoNLL-U, read a sentence at a time. A fault is reported with its place.

The `conllu` library is not used here, as it names no lines and accepts what is no tree.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ltag import files
from ltag.errors import InputError, Place

_COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
_NUMBER = "[0-9]{1,9}"
_RANGE = re.compile(f"({_NUMBER})-({_NUMBER})")
_EMPTY_NODE = re.compile(rf"{_NUMBER}\.{_NUMBER}")


class Word(NamedTuple):
    """A syntactic word. `head` counts from 1, and is 0 for the root. `relation` has its subtype."""

    form: str
    lemma: str
    upos: str
    feats: Mapping[str, str]
    head: int
    relation: str


class Token(NamedTuple):
    """A word as it is written, which stands for `size` syntactic words."""

    form: str
    size: int = 1


@dataclass(frozen=True, slots=True)
class Sentence:
    """A tree. `comments` holds those of the form `# name = value`."""

    words: tuple[Word, ...]
    tokens: tuple[Token, ...]
    comments: Mapping[str, str]
    place: Place

    @property
    def forms(self) -> list[str]:
        """The words as `Grammar.parse` takes them."""
        return [word.form for word in self.words]


def read_treebank(path: Path) -> Iterator[Sentence]:
    """The sentences of a file, read as they are needed. Empty nodes are passed over."""
    return from_lines(files.lines_of(path), str(path))


def from_lines(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """The same for lines without their ends. `name` stands for the file in errors."""
    comments: dict[str, str] = {}
    rows: list[Place] = []
    for number, line in enumerate(lines, 1):
        seen = files.tidy(line).strip()
        if seen.startswith("#"):
            key, equals, value = line.partition("#")[2].partition("=")
            if equals:
                comments[key.strip()] = value.strip()
        elif seen:
            rows.append(Place(name, number, 1, line))
        elif rows:
            yield _sentence(rows, comments)
            comments, rows = {}, []
    if rows:
        yield _sentence(rows, comments)


def _sentence(rows: Sequence[Place], comments: Mapping[str, str]) -> Sentence:
    words: list[Word] = []
    places: list[Place] = []
    tokens: list[Token] = []
    covered, fused = 0, rows[0]
    for row in rows:
        columns, expected = _columns(row), len(words) + 1
        if span := _RANGE.fullmatch(columns[0]):
            if not covered < expected == int(span[1]) < int(span[2]):
                cause = f"expected a range of two or more words from {max(covered + 1, expected)}"
                raise InputError(cause, row)
            covered, fused = int(span[2]), row
            tokens.append(Token(columns[1], covered - len(words)))
        elif columns[0] == str(expected):
            words.append(_word(columns, row))
            places.append(row)
            if expected > covered:
                tokens.append(Token(columns[1]))
        elif not _EMPTY_NODE.fullmatch(columns[0]):
            raise InputError(f"expected the ID {expected}", row)
    if covered > len(words) or not words:
        raise InputError(f"the sentence ends before its word {max(covered, 1)}", fused)
    _check_tree(words, places)
    return Sentence(tuple(words), tuple(tokens), comments, rows[0])


def _columns(row: Place) -> list[str]:
    """A word keeps its invisible characters, since a scorer compares them."""
    cells = enumerate(row.text.split("\t"))
    columns = [(cell if n == 1 else files.tidy(cell)).strip() for n, cell in cells]
    while len(columns) > len(_COLUMNS) and not columns[-1]:
        columns.pop()
    if len(columns) != len(_COLUMNS):
        cause = f"expected {len(_COLUMNS)} columns with tabs between them, and found {len(columns)}"
        raise InputError(cause, row)
    if not columns[1]:
        raise InputError("the FORM is empty", _at(row, "FORM"))
    return columns


def _word(columns: Sequence[str], row: Place) -> Word:
    _, form, lemma, upos, _, feats, head, relation, _, _ = columns
    if not re.fullmatch(_NUMBER, head):
        raise InputError(f"expected a number as the HEAD, and found '{head}'", _at(row, "HEAD"))
    pairs = [pair.partition("=") for pair in feats.split("|")] if feats not in ("", "_") else []
    if not all(name and value for name, _, value in pairs):
        raise InputError("expected FEATS such as Case=Nom|Number=Sing", _at(row, "FEATS"))
    return Word(form, lemma, upos, {name: value for name, _, value in pairs}, int(head), relation)


def _check_tree(words: Sequence[Word], places: Sequence[Place]) -> None:
    dependents: list[list[int]] = [[] for _ in range(len(words) + 1)]
    for position, (word, place) in enumerate(zip(words, places, strict=True), 1):
        if word.head > len(words):
            cause = f"the HEAD is {word.head}, but the last word is {len(words)}"
            raise InputError(cause, _at(place, "HEAD"))
        if not word.head and dependents[0]:
            raise InputError(f"word {dependents[0][0]} is the root already", _at(place, "HEAD"))
        dependents[word.head].append(position)
    reached = [0]
    for position in reached:
        reached += dependents[position]
    if lost := set(range(len(dependents))).difference(reached):
        cause = "the heads of this word run in a circle, and never reach 0"
        raise InputError(cause, _at(places[min(lost) - 1], "HEAD"))


def _at(row: Place, column: str) -> Place:
    before = row.text.split("\t")[: _COLUMNS.index(column)]
    return Place(row.file, row.line, sum(map(len, before)) + len(before) + 1, row.text)
