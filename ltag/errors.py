"""The exceptions. Each keeps its facts as attributes and builds its message from them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Place:
    """A spot in a file. Lines and columns count from 1; `text` is the whole line."""

    file: str
    line: int
    column: int = 1
    text: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class LtagError(Exception):
    """The base of every error that this package raises on purpose."""


class InputError(LtagError):
    """A file or a text that cannot be used, with the place of the fault where there is one."""

    def __init__(self, cause: str, place: Place | None = None) -> None:
        super().__init__(cause, place)
        self.cause = cause
        self.place = place

    def __str__(self) -> str:
        place = self.place
        if place is None:
            return self.cause
        if not place.text:
            return f"{place}: {self.cause}"
        start = max(0, place.column - 81)
        before = place.text[start : place.column - 1]
        indent = "".join("\t" if character == "\t" else " " for character in before)
        return f"{place}: {self.cause}\n    {place.text[start : start + 160]}\n    {indent}^"


class GrammarError(InputError):
    """A faulty grammar, tree or feature structure."""


class OperationError(LtagError):
    """A substitution, adjunction, anchoring or final unification that is not possible."""


class UnificationError(OperationError):
    """Two values met that do not unify.

    `path` leads to them and `values` holds both, as written in the notation. In a tree, `node`
    is the node's name and `address` its Gorn address.
    """

    def __init__(
        self,
        path: tuple[str, ...],
        values: tuple[str, str],
        node: str | None = None,
        address: Any = None,
    ) -> None:
        super().__init__(path, values, node, address)
        self.path = path
        self.values = values
        self.node = node
        self.address = address

    def __str__(self) -> str:
        where = "" if self.node is None else f"at node {self.node} (address {self.address}), "
        path = f"<{' '.join(self.path)}>: " if self.path else ""
        return f"{where}{path}{self.values[0]} does not unify with {self.values[1]}"


def suggestion(name: str, known: Iterable[str]) -> str:
    """The tail of a message about an unknown name: the nearest known one, if any is near."""
    from difflib import get_close_matches

    nearest = get_close_matches(name, list(known), n=1)
    return f"; did you mean '{nearest[0]}'?" if nearest else ""
