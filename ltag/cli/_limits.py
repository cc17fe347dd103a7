"""The flags of the limits. They hold while their command runs, which need not know of them."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from ltag import limits

Command = Callable[..., None]

_HELP = {
    "max_tokens": "Refuse a sentence with more tokens.",
    "max_characters": "Refuse a sentence with more characters.",
    "max_chart": "Give up on a sentence whose chart takes more steps.",
    "max_nesting": "Refuse a grammar with more levels of brackets, features or includes.",
    "max_trees": "Refuse a family that expands to more trees.",
    "max_request": "Refuse a request of more bytes.",
}


def flags(*names: str) -> Callable[[Command], Command]:
    """Give a command the flags of these limits."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def within_limits(*first: object, **arguments: Any) -> None:
            with limits.limited(**{name: arguments.pop(name) for name in names}):
                command(*first, **arguments)

        decorated: Command = within_limits
        for name in reversed(names):
            decorated = _option(name)(decorated)
        return decorated

    return decorate


def seconds(_context: click.Context, _parameter: object, value: float | None) -> float | None:
    """Check a time limit, since a range of floats lets `nan` through."""
    if value is not None and math.isnan(value):
        raise click.BadParameter("nan is not a number of seconds.")
    return value


def _option(name: str) -> Callable[[Command], Command]:
    default = getattr(limits.Limits(), name)
    if name == "timeout":
        return click.option(
            "--timeout",
            type=click.FloatRange(min=0, min_open=True),
            default=default,
            callback=seconds,
            metavar="SECONDS",
            help=f"Give up on a sentence after this time.  [default: {default:g}]",
        )
    return click.option(
        f"--{name.replace('_', '-')}",
        type=click.IntRange(1, limits.DEEPEST if name == "max_nesting" else None),
        default=default,
        show_default=True,
        metavar="N",
        help=_HELP[name],
    )
