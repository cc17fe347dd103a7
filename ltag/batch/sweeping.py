"""Collecting garbage between items, where the cycle collector is off for speed."""

from __future__ import annotations

import gc

_YOUNG_EVERY = 2_000
_ALL_EVERY = 10_000


def sweep(done: int) -> None:
    """Call this after each item. Only the rare full sweep searches the memo tables again."""
    if done % _YOUNG_EVERY == 0 and not gc.isenabled():
        gc.collect(0 if done % _ALL_EVERY else 2)
