"""The sentences of an input: one a line, or those of a CoNLL-U file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from ltag import files
from ltag.errors import InputError, Place
from ltag.results import Result
from ltag.tokens import Written

Sentence = str | list[str]
"""A text, or words that are to be taken as they stand."""


class Words(list[str]):
    """The words of a CoNLL-U sentence. `fused` holds the written word for each range of them."""

    def __init__(self) -> None:
        super().__init__()
        self.fused: dict[int, tuple[str, int]] = {}


def as_written(result: Result, sentence: Sentence) -> Result:
    """The result with the fused words of its input, without which a scorer sees another text."""
    if not isinstance(sentence, Words) or not sentence.fused:
        return result
    written, start = [], 0
    while start < len(sentence):
        form, end = sentence.fused.get(start, (sentence[start], start + 1))
        written.append(Written(form, tuple(sentence[start:end])))
        start = end
    return replace(result, text=" ".join(word.text for word in written), _written=written)


def from_file(path: Path) -> Iterator[Sentence]:
    """The sentences of a file, read as they are needed."""
    lines = files.lines_of(path)
    return _conllu(lines, str(path)) if is_conllu(path) else from_lines(lines)


def is_conllu(path: Path) -> bool:
    """Whether a file's name says that it holds CoNLL-U."""
    return files.suffix(path) == ".conllu"


def count(path: Path | None) -> int | None:
    """How many sentences a file has, unless it is a pipe or the like, which reading uses up."""
    if path is None or str(path) == "-" or path.is_relative_to("/dev") or not path.is_file():
        return None
    return sum(1 for _ in from_file(path))


def from_lines(lines: Iterable[str]) -> Iterator[Sentence]:
    """A sentence for each line that is not blank."""
    return (line.strip() for line in lines if files.tidy(line).strip())


def _conllu(lines: Iterable[str], name: str) -> Iterator[list[str]]:
    """Only ID and FORM are read, so nothing in the other columns can be a fault."""
    words = Words()
    for number, line in enumerate(lines, 1):
        identifier, _, rest = line.partition("\t")
        form = rest.partition("\t")[0].strip()
        identifier = identifier if identifier.isdigit() else files.tidy(identifier).strip()
        if not identifier and not rest.strip():
            if words:
                yield words
            words = Words()
        elif identifier == str(len(words) + 1) and form:
            words.append(form)
        elif form and (span := re.fullmatch(rf"{len(words) + 1}-([0-9]{{1,9}})", identifier)):
            if int(span[1]) > len(words) + 1:
                words.fused[len(words)] = form, int(span[1])
        elif not (identifier.startswith("#") or re.fullmatch(r"\d+[-.]\d+", identifier)):
            cause = f"expected the ID {len(words) + 1}, a tab and a word"
            raise InputError(cause, Place(name, number, 1, line))
    if words:
        yield words
