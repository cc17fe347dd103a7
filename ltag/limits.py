"""The limits on sentences, grammars and requests, and the error for what is past one.

Like the context of `decimal`, they belong to a thread, so that they need not be handed down.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal, NamedTuple

from ltag.errors import GrammarError, LtagError, Place

DEEPEST = 1000
"""The highest value of `max_nesting`. The readers recurse, and the stack must hold them."""

_FRAMES_A_LEVEL = 8


class Limits(NamedTuple):
    """Each has the name of its flag. docs/limits.md says what they count."""

    max_tokens: int = 2_000
    max_characters: int = 30_000
    timeout: float = 120.0
    max_chart: int = 20_000_000
    max_nesting: int = 100
    max_trees: int = 20_000
    max_request: int = 500_000


class LimitError(LtagError):
    """A sentence that is past a limit, where there is no result to say so."""

    def __init__(self, message: str, status: Literal["refused", "timeout"] = "refused") -> None:
        super().__init__(message)
        self.status = status


_DEFAULTS = Limits()
_current = ContextVar("limits", default=_DEFAULTS)


def current() -> Limits:
    """The limits that hold now."""
    return _current.get()


@contextmanager
def limited(**changes: float) -> Iterator[None]:
    """Other limits for what this thread loads and parses within the block.

    >>> import ltag
    >>> with ltag.limited(max_tokens=2):
    ...     ltag.loads('tree t { S("a" "b" "c") }').parse("a b c").message
    'the sentence has more than 2 tokens; --max-tokens raises the limit'
    """
    for name, value in changes.items():
        if name not in Limits._fields:
            raise TypeError(f"there is no limit '{name}'; there are {', '.join(Limits._fields)}")
        if not value > 0:
            raise ValueError(f"{name} must be above 0, and is {value}")
    limits = current()._replace(**changes)  # type: ignore[arg-type]
    if limits.max_nesting > DEEPEST:
        raise ValueError(f"max_nesting can be {DEEPEST} at most, and is {limits.max_nesting}")
    with applied(limits):
        yield


@contextmanager
def applied(limits: Limits) -> Iterator[None]:
    """The limits of another thread or process, within the block."""
    if limits.max_nesting > _DEFAULTS.max_nesting:
        frames = 1000 + _FRAMES_A_LEVEL * int(limits.max_nesting)
        sys.setrecursionlimit(max(sys.getrecursionlimit(), frames))
    token = _current.set(limits)
    try:
        yield
    finally:
        _current.reset(token)


def excess(name: str, unit: str) -> str:
    """The end of a refusal, such as `more than 100 levels; --max-nesting raises the limit`."""
    most = getattr(current(), name)
    return f"more than {most:,} {unit}; --{name.replace('_', '-')} raises the limit"


def check_length(sentence: str | Sequence[str], tokens: int = 0) -> None:
    """Refuse a sentence that is too long. Until its `tokens` are known, its spaces tell."""
    text = sentence if isinstance(sentence, str) else " ".join(sentence)
    most = current().max_tokens
    if (tokens or len(text.split(maxsplit=int(min(most, len(text)))))) > most:
        raise LimitError(f"the sentence has {excess('max_tokens', 'tokens')}")
    if len(text) > current().max_characters:
        raise LimitError(f"the sentence has {excess('max_characters', 'characters')}")


def too_deep(place: Place) -> GrammarError:
    """The error for brackets, features, fragments or includes that are past `max_nesting`."""
    return GrammarError(f"this is nested too deeply: {excess('max_nesting', 'levels')}", place)


def check_nesting(depth: int, place: Place) -> None:
    """Refuse what stands at this depth, if that is too deep."""
    if depth > current().max_nesting:
        raise too_deep(place)
