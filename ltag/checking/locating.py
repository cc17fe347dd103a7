"""From the faults of compiled trees to the lines that are to blame."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from ltag.checking.findings import Finding, Flaw
from ltag.checking.outline import Declaration, Outline, fits
from ltag.definition import Definition
from ltag.errors import InputError, Place
from ltag.formats.sources import Sources

_MOST_NAMED = 3
_NO_ATTRIBUTE = re.compile(r"[(){};]|[A-Zε\"']")


def locate(
    flaws: Iterable[Flaw], definition: Definition, outline: Outline | None
) -> Iterator[Finding]:
    """One finding for each fault, however many trees a fragment or a family copied it into."""
    lines = cache(_lines)
    starts = {tree.place for tree in definition.trees.values() if tree.place}

    @cache
    def find(place: Place | None, name: str, marks: tuple[str, ...]) -> Place | None:
        if place is None or not name:
            return place
        if outline is None:
            return _in_lines(lines(place.file), place, name, starts)
        declaration = outline.at(place)
        return (declaration and _in_pieces(outline.pieces(declaration), name, marks)) or place

    groups: dict[tuple[str, str, Place | None], dict[str, None]] = defaultdict(dict)
    for flaw in flaws:
        place = find(flaw.tree.place, flaw.name, flaw.marks)
        groups[flaw.kind, flaw.cause, place][flaw.tree.name] = None
    for (kind, cause, place), trees in groups.items():
        names = ", ".join(f"'{name}'" for name in list(trees)[:_MOST_NAMED])
        more = f" and {len(trees) - _MOST_NAMED} more" if len(trees) > _MOST_NAMED else ""
        yield Finding("warning", kind, f"{names}{more}: {cause}", place)


def _in_pieces(pieces: list[Declaration], name: str, marks: tuple[str, ...]) -> Place | None:
    """The nearest mention of a node: one with the marks, and then one with features, goes first."""
    found: list[tuple[tuple[int, ...], Declaration, int]] = []
    for piece in pieces:
        tokens = [token for token in piece.tokens[2:] if not token.in_features]
        for index, token in enumerate(tokens):
            if fits(name, token.text):
                attributes = set()
                for following in tokens[index + 1 :]:
                    if _NO_ATTRIBUTE.match(following.text):
                        break
                    attributes.add(following.text)
                unmarked, vague = attributes.isdisjoint(marks), token.text[0] == "$"
                rank = unmarked, vague, "]" not in attributes, len(found)
                found.append((rank, piece, token.position))
    if not found:
        return None
    _, piece, position = min(found)
    return piece.place(position)


def _in_lines(lines: list[str], start: Place, name: str, starts: set[Place]) -> Place:
    """In another format: the only line that has the name, between this tree and the next."""
    later = [place.line for place in starts if place.file == start.file and place.line > start.line]
    pattern = re.compile(rf"(?<!\w){re.escape(name)}(?!\w)")
    numbers = range(start.line, min([*later, len(lines) + 1]))
    found = [number for number in numbers if pattern.search(lines[number - 1])]
    return Place(start.file, found[0], 1, lines[found[0] - 1]) if len(found) == 1 else start


def _lines(file: str) -> list[str]:
    try:
        return Sources().text(Path(file)).split("\n")
    except InputError:
        return []
