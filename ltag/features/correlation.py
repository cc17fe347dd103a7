"""Correlated sets: which values several features may take together.

A correlation is a table with a column for each feature and a bit mask in each field. Its rows are
alternatives, as in Stachowitz's `PS(3'2)/NU(S'P)`. One mask over the whole product would be
smaller, but could not share a single column, as a relative pronoun shares number and not case.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

Row = tuple[int, ...]
Rows = frozenset[Row]
Correlation = tuple[tuple[int, ...], Rows]
"""The cells that are the table's columns, and its rows."""


def join(first: Correlation, second: Correlation) -> Correlation:
    """The combinations that both tables allow."""
    columns = tuple(dict.fromkeys(first[0] + second[0]))
    targets = tuple(columns.index(cell) for cell in second[0])
    return columns, _join(first[1], second[1], targets, len(columns))


@lru_cache(maxsize=1 << 16)
def restrict(rows: Rows, targets: tuple[int, ...], masks: Row) -> Rows:
    """The rows that fit the masks. `targets` says which mask each column belongs to."""
    return _join(frozenset([masks]), rows, targets, len(masks))


@lru_cache(maxsize=1 << 16)
def _join(first: Rows, second: Rows, targets: tuple[int, ...], width: int) -> Rows:
    rows = set()
    for left in first:
        padded = [*left, *[-1] * (width - len(left))]
        for right in second:
            row = padded.copy()
            for target, mask in zip(targets, right, strict=True):
                row[target] &= mask
            if all(row):
                rows.add(tuple(row))
    return frozenset(rows)


@lru_cache(maxsize=1 << 16)
def project(rows: Rows, keep: tuple[int, ...]) -> tuple[Row, tuple[int, ...], Rows]:
    """Reduce a table to the columns `keep`, in a form that equal tables have in common.

    Returns the values that each kept column can take, which of them (as indices into `keep`)
    still depend on each other, and the rows over those.
    """
    normal = _normalise(frozenset(tuple(row[column] for column in keep) for row in rows))
    fields = [set(column) for column in zip(*normal, strict=True)]
    dependent = tuple(index for index, masks in enumerate(fields) if len(masks) > 1)
    reduced = frozenset(tuple(row[index] for index in dependent) for row in normal)
    return tuple(_union(masks) for masks in fields), dependent, reduced


def _normalise(rows: Rows) -> Rows:
    """Disjoint rows, with values of the first column grouped by what may follow them."""
    if len(rows) == 1:
        return rows
    heads = {row[0] for row in rows}
    blocks = [_union(heads)]
    for head in heads:
        blocks = [part for block in blocks for part in (block & head, block & ~head) if part]
    groups: dict[Rows, int] = {}
    for block in blocks:
        tails = _normalise(frozenset(row[1:] for row in rows if row[0] & block))
        groups[tails] = groups.get(tails, 0) | block
    return frozenset((head, *tail) for tails, head in groups.items() for tail in tails)


def _union(masks: Iterable[int]) -> int:
    result = 0
    for mask in masks:
        result |= mask
    return result
