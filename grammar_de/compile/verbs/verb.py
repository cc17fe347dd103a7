"""A verb as the lists write it."""

from __future__ import annotations

import re
from typing import NamedTuple

INSEPARABLE = "be|emp|ent|er|ge|miss|ver|zer|durch|hinter|über|um|unter|voll|wider|wieder"
"""A regular expression for the prefixes that can be unstressed."""

_WRITTEN = re.compile(r"(?:([a-zäöüß]+)\+)?([a-zäöüß]+n)(/weak)?")


class Verb(NamedTuple):
    """`weak` marks the weak homonym of a strong verb: *hängte* beside *hing*."""

    particle: str
    base: str
    weak: bool = False

    @classmethod
    def parse(cls, text: str) -> Verb:
        """Read `sagen`, `vor+schlagen` or `auf+hängen/weak`."""
        match = _WRITTEN.fullmatch(text)
        if match is None:
            raise ValueError(f"{text!r} is no verb such as sagen, vor+schlagen or hängen/weak")
        return cls(match[1] or "", match[2], bool(match[3]))

    @property
    def infinitive(self) -> str:
        return self.particle + self.base

    @property
    def lexeme(self) -> str:
        """The verb in the grammar's notation."""
        return f"{self.particle}+{self.base}" if self.particle else self.base
