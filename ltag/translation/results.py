"""What translating a sentence gives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, overload

from ltag.derivation import Derivation


@dataclass(frozen=True, eq=False, repr=False)
class Translation:
    """A sentence of the target with both derivations.

    `links` pairs the steps that translate each other, each by its number in preorder.
    """

    text: str
    score: float
    source: Derivation
    target: Derivation
    links: tuple[tuple[int, int], ...]

    def __repr__(self) -> str:
        return f"<Translation {self.text!r}>"

    def _repr_svg_(self) -> str:
        from viz import svg

        return svg(self)


@dataclass(frozen=True, eq=False, repr=False)
class Translations(Sequence[Translation]):
    """The outcome for one sentence: its translations, the best first, or a `message`."""

    text: str
    status: Literal["translated", "no-translation", "no-parse", "timeout", "refused"]
    seconds: float
    message: str = ""
    _found: tuple[Translation, ...] = field(default=(), kw_only=True)

    def __len__(self) -> int:
        return len(self._found)

    @overload
    def __getitem__(self, rank: int) -> Translation: ...
    @overload
    def __getitem__(self, rank: slice) -> Sequence[Translation]: ...
    def __getitem__(self, rank: int | slice) -> Translation | Sequence[Translation]:
        if not self._found and not isinstance(rank, slice):
            raise IndexError(self.message)
        return self._found[rank]

    def __repr__(self) -> str:
        return f"<Translations {self.text!r}: {self.message or [t.text for t in self]}>"
