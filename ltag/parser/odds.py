"""What a model tells the chart, so that it tries the likely things first."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import inf
from typing import Any, NamedTuple

Kinds = tuple[str, str]
"""What a complete tree or branch is called, and a wider name for where that one says too little."""


class Odds(NamedTuple):
    """The logarithms of the odds that something is part of the right parse.

    `entries` has a number for each entry of each token. The chart asks about few of the spans and
    kinds, so their odds come as factors: a span's row of `spans` times a kind's row of `weights`,
    whose last number is added as it is. Both are contiguous matrices of 32-bit floats.

    `kinds` names the rows of `weights`; any other kind has even odds. The spans that start at
    position `i` have the rows from `first_rows[i]` up to `first_rows[i + 1]`, by their length from
    0, and a longer one has no chance. The chart rounds all odds to two decimals.
    """

    entries: Sequence[Sequence[float]]
    spans: Any
    first_rows: Sequence[int]
    kinds: Mapping[str, int]
    weights: Any

    def of_span(self, start: int, end: int, kinds: Kinds) -> float:
        """The odds of a branch, or of a tree with all that is attached to it, as the chart sees."""
        row = self.first_rows[start] + end - start
        if row >= self.first_rows[start + 1]:
            return -inf
        kind = self.kinds.get(kinds[0], self.kinds.get(kinds[1]))
        if kind is None:
            return 0.0
        weights = self.weights[kind]
        return round(float(self.spans[row].dot(weights[:-1])) + float(weights[-1]), 2)


class Effort(NamedTuple):
    """All that has the odds `sure` or better is tried, and then, until there is a parse, the rest
    down to `hopeless`, while the chart has fewer than `items`.

    Items are counted and not seconds, so that the result is the same on every machine.
    """

    sure: float
    hopeless: float
    items: float
