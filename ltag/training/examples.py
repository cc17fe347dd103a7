"""Sentences as the networks learn from them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ltag.parser.items import Token


class Labelled(NamedTuple):
    """A word's arc, with its part of speech and features where these are known."""

    head: int
    relation: str
    tag: str = ""
    features: Collection[str] = ()


class Annotated(NamedTuple):
    """A sentence that has been looked up, with its dependency tree."""

    tokens: Sequence[Token]
    words: Sequence[Labelled]
