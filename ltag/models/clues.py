"""What the network is told about a word: its spelling, and what the lexicon says of it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container
from functools import lru_cache

from ltag.entries import Entry, Token
from ltag.features import atoms
from ltag.features.structure import FeatureStructure, graph_of

EDGE = "edge"
"""The one clue of the places before and after a sentence."""

_SHORTEST_HEAD = 4
_LONGEST_WORD = 40
_MOST_ATOMS = 4
_DEEPEST = 2
_DIGITS = re.compile(r"\d")


def plain(word: str) -> str:
    """A word without what only varies in writing: case, digits, and the style of marks.

    >>> plain("Straße"), plain("1990"), plain("„"), plain("''"), plain("–")
    ('strasse', '0000', '"', '"', '-')
    """
    if all(c in "\"'`„‚" or unicodedata.category(c) in ("Pi", "Pf") for c in word):
        return '"'
    if all(unicodedata.category(c) == "Pd" for c in word):
        return "-"
    return _DIGITS.sub("0", word.casefold()[-_LONGEST_WORD:])


def shape(word: str) -> str:
    """The kinds of a word's characters, with repeats left out.

    >>> shape("US-Dollar"), shape("3,5")
    ('XX-Xx', '0,0')
    """
    kinds = (
        "0" if c.isdigit() else "X" if c.isupper() else "x" if c.isalpha() else c for c in word
    )
    return re.sub(r"([^X])\1+|(XX)X+", r"\1\2", "".join(kinds))[:6]


def affixes(word: str) -> list[str]:
    """The clues that need no vocabulary."""
    text = plain(word)
    ends = [f"-{text[-size:]}" for size in (1, 2, 3, 4) if size < len(text)]
    starts = [f"+{text[:size]}" for size in (2, 4) if size < len(text)]
    return [f"^{shape(word)}", *ends, *starts]


def spelling_clues(word: str, known: Container[str]) -> list[str]:
    """The known clues of a spelling. An unknown word is taken for its longest known end."""
    text = plain(word)
    ends = (f"={text[cut:]}" for cut in (0, *range(1, len(text) - _SHORTEST_HEAD + 1)))
    head = next((end for end in ends if end in known), None)
    clues = [*affixes(word), head, None if head == f"={text}" else "unknown"]
    return [clue for clue in clues if clue is not None and clue in known]


def lexical_clues(token: Token) -> set[str]:
    """What a word's entries select, and the values that their features can have."""
    clues = {f">{entry.selects}" for entry in token.entries}
    for features in {entry.features for entry in token.entries}:
        clues.update(_values(features))
    if any(entry.guessed for entry in token.entries):
        clues.add("guessed")
    return clues or {"no entry"}


def entry_clues(entry: Entry) -> list[str]:
    """The same for one entry, with how it came about."""
    marks = ["guessed"] * entry.guessed + ["co-anchor"] * bool(entry.coanchors)
    return [f">{entry.selects}", f"weight {entry.weight:g}", *marks, *_values(entry.features)]


@lru_cache(maxsize=1 << 14)
def _values(features: FeatureStructure) -> tuple[str, ...]:
    graph, found = graph_of(features), []
    pending = [("", graph.roots[0], 1)]
    for path, cell, depth in pending:
        for name, target in graph.arcs(cell).items():
            value = graph.cells[target]
            if not isinstance(value, int):
                pending += [(f"{path}{name}.", target, depth + 1)] * (depth < _DEEPEST)
            elif value > 0 and value.bit_count() <= _MOST_ATOMS:
                found += _clues(path + name, value)
    return tuple(found)


@lru_cache(maxsize=1 << 12)
def _clues(path: str, mask: int) -> list[str]:
    return [f"{path}={atom}" for atom in atoms.members(mask)]
