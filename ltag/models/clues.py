"""What the network is told about the spelling of a word."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container

EDGE = "edge"
"""The one clue of the places before and after a sentence."""

_SHORTEST_HEAD = 4
_LONGEST_WORD = 40
_DIGITS = re.compile(r"\d")
_ORDINARY = re.compile("[A-ZÀ-ÖØ-Þ]?[a-zß-öø-ÿ]+")


def plain(word: str) -> str:
    """A word without what only varies in writing: case, digits, and the style of marks.

    >>> plain("Straße"), plain("1990"), plain("„"), plain("''"), plain("–")
    ('strasse', '0000', '"', '"', '-')
    """
    if not word.isalnum():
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
    if _ORDINARY.fullmatch(word):
        return "x" if word[0].islower() else "Xx"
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
