"""Collecting garbage between items, where the cycle collector is off for speed."""

from __future__ import annotations

import gc

_FEW_EVERY, _YOUNG_EVERY, _ALL_EVERY = 100, 2_000, 10_000
_FEW = 50_000


def sweep(done: int) -> None:
    """Call this after each item. Only the rare full sweep searches the memo tables again.

    Many new objects are mostly new memo tables, and searching those can wait.
    """
    every = _FEW_EVERY if gc.get_count()[0] < _FEW else _YOUNG_EVERY
    if done % every == 0 and not gc.isenabled():
        gc.collect(0 if done % _ALL_EVERY else 2)
