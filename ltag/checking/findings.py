"""What a check finds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ltag.errors import InputError, Place
from ltag.trees import Tree


@dataclass(frozen=True, slots=True)
class Finding:
    """A fault. An error keeps the grammar from loading. `kind` is a short, stable name."""

    severity: Literal["error", "warning"]
    kind: str
    cause: str
    place: Place | None

    def __str__(self) -> str:
        if self.severity == "error":
            return str(InputError(f"error: {self.cause}", self.place))
        where = f"{self.place.file}:{self.place.line}: " if self.place else ""
        return f"{where}warning: {self.cause} [{self.kind}]"


class Flaw(NamedTuple):
    """A fault of a compiled tree, whose line is still to be found.

    `name` is that of the node or feature at fault, and `marks` are signs that follow it there.
    """

    kind: str
    cause: str
    tree: Tree
    name: str = ""
    marks: tuple[str, ...] = ()
