"""What a test sentence demands, whether it stands in a suite or beside a tree."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ltag.errors import InputError, Place

_ARC = re.compile(r"\s*([\w:]+)\(\s*([0-9]{1,9})\s*,\s*([0-9]{1,9})\s*\)\s*")

Reading = tuple[tuple[str, int, int], ...]
"""The dependencies that a parse must contain: relation, head and dependent."""


@dataclass(frozen=True, slots=True)
class Expectation:
    """A sentence, and what its parses must be like.

    The best parse must contain `first`, and some parse each of `readings`. `uses` names a tree
    or family that some parse must use. `peers` are other systems' counts, shown and not tested.
    `answers` are what some checks, which a grammar registers, must say in place of a parse.
    A `doubtful` sentence is parsed and not judged. `phenomena` group sentences in reports.
    """

    sentence: str
    grammatical: bool = True
    first: Reading = ()
    readings: tuple[Reading, ...] = ()
    most: int | None = None
    count: int | None = None
    start: str | None = None
    uses: str | None = None
    peers: tuple[tuple[str, str], ...] = ()
    answers: tuple[tuple[str, frozenset[str]], ...] = ()
    place: Place | None = None
    doubtful: bool = False
    phenomena: tuple[str, ...] = ()
    by_weights: bool = False
    """Whether the parses are ranked without the grammar's model."""


def read_reading(text: str, place: Place) -> Reading:
    """Read arcs such as `nsubj(2,1) obj(2,3)`."""
    rest = _ARC.sub(" ", text).strip()
    if rest:
        raise InputError(f"'{rest}' is not a dependency such as nsubj(2,1)", place)
    return tuple((name, int(head), int(word)) for name, head, word in _ARC.findall(text))
