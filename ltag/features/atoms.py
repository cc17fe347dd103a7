"""Sets of atoms as bit masks, so that unifying two sets is one `&`.

Every atom gets a bit when it is first seen. A negative mask is a complement ("anything but"),
which needs no declared domain. Bit 0 belongs to no atom: it tells `FREE`, which may still become
a structure, from `ANY_ATOM`. Masks mean nothing in another process; `encode` makes them portable.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from threading import Lock

Mask = int
"""A set of atoms. Unlike an `int` in a compiled module, it may have any size."""

FREE = -1
ANY_ATOM = -2

_names: list[str] = [""]
_bits: dict[str, int] = {}
_lock = Lock()
_PLAIN = re.compile(r"[\w+\-]+")


def atom(name: str) -> int:
    """The mask of one atom."""
    if name not in _bits:
        with _lock:
            if name not in _bits:
                _names.append(name)
                _bits[name] = 1 << (len(_names) - 1)
    return _bits[name]


def any_of(names: Iterable[str]) -> int:
    """The mask of a set of atoms."""
    mask = 0
    for name in names:
        mask |= atom(name)
    return mask


def complement(mask: int) -> int:
    """Every atom that is not in the set."""
    return ~mask & ANY_ATOM


def is_single(mask: int) -> bool:
    """Whether exactly one atom is left."""
    return mask > 0 and not mask & (mask - 1)


def members(mask: int) -> list[str]:
    """The atoms of a set, or those that a complement leaves out, in alphabetical order."""
    rest = complement(mask) if mask < 0 else mask
    names = []
    while rest:
        lowest = rest & -rest
        names.append(_names[lowest.bit_length() - 1])
        rest ^= lowest
    return sorted(names)


def show(mask: int) -> str:
    """A set as the notation writes it.

    >>> show(any_of(["nom", "acc"])), show(complement(atom("sg")))
    ('acc|nom', '!sg')
    """
    if mask in (FREE, ANY_ATOM):
        return "[]"
    text = "|".join(name if _PLAIN.fullmatch(name) else quote(name) for name in members(mask))
    return f"!{text}" if mask < 0 else text


def quote(text: str) -> str:
    """A string as the notation writes it."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def encode(mask: int) -> str:
    """A mask as text that `decode` reads in any process."""
    sign = "?" if mask == FREE else "!" if mask < 0 else "="
    return "\0".join([sign, *members(mask)])


@lru_cache(maxsize=1 << 12)
def decode(text: str) -> int:
    """The inverse of `encode`."""
    sign, *names = text.split("\0")
    return FREE if sign == "?" else complement(any_of(names)) if sign == "!" else any_of(names)
