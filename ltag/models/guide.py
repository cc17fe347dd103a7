"""The odds that an entry, or a tree over a span, is part of a sentence's right parse.

Two small networks read them off the estimate of the arcs: a supertagger, and a classifier of
spans that is told how many arcs are expected to leave and enter each. They need few derivations
to learn from, since most of what they know they have from the arcs.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike

from ltag.entries import Entry, Token
from ltag.models import clues
from ltag.models.network import Array, Estimate, Same, Weights, linear
from ltag.parser.odds import Odds

_MOST_REMEMBERED = 1 << 10


def word_inputs(estimate: Estimate) -> Array:
    """A row for each word, and for the places before and after the sentence."""
    own = [estimate.tags, estimate.arcs.sum(1), np.minimum(estimate.arcs.sum(0), 2)]
    rows = np.concatenate([estimate.states, np.pad(np.concatenate(own, 1), ((0, 1), (0, 0)))], 1)
    rows[[0, -1], estimate.states.shape[1] :] = 0
    return rows


def span_inputs(estimate: Estimate, starts: ArrayLike, ends: ArrayLike) -> Array:
    """For each span, the arcs that are expected to cross its edges."""
    sums = np.pad(estimate.arcs, ((1, 0), (1, 0), (0, 0))).cumsum(0).cumsum(1)
    first, last = np.array(starts, int) + 1, np.array(ends, int) + 1
    inside = sums[last, last] - sums[first, last] - sums[last, first] + sums[first, first]
    leaving = np.maximum(sums[last, -1] - sums[first, -1] - inside, 0)
    entering = np.maximum(sums[-1, last] - sums[-1, first] - inside, 0)
    leftwards = (sums[last, first] - sums[first, first]).sum(1)
    from_left = (sums[first, last] - sums[first, first]).sum(1)
    out, into = leaving.sum(1), entering.sum(1)
    totals = [out - 1, out - 2, into, leftwards, out - leftwards, from_left, into - from_left]
    amounts = np.concatenate([leaving, entering, np.stack([*totals, last - first], 1)], 1)
    amounts = np.maximum(amounts, 0).astype(np.float32)
    return np.concatenate([np.minimum(amounts, 2), np.log1p(amounts * 200) / 4], 1)


@dataclass(frozen=True)
class Guide:
    """`entry_clues` and `kinds` name the rows of the weights."""

    entry_clues: Sequence[str]
    kinds: Sequence[str]
    weights: Weights

    def odds(self, tokens: Sequence[Token], estimate: Estimate) -> Odds:
        """What the guide has never seen has even odds, so a grammar's new trees are not pruned."""
        weights, words = self.weights, word_inputs(estimate)
        wanted = linear(weights, "wanted", np.maximum(linear(weights, "word", words), 0))
        entries = [
            (self._matrix_of(Same(token)) @ own).astype(float).round(2).tolist()
            for token, own in zip(tokens, wanted[1:-1], strict=True)
        ]
        starts, ends = np.triu_indices(len(words) - 1)
        before, first, last, after = np.split(linear(weights, "edges", words), 4, 1)
        spans = linear(weights, "span", span_inputs(estimate, starts, ends))
        spans += (before[:-1] + first[1:])[starts] + (last[:-1] + after[1:])[ends]
        spans = linear(weights, "kind", np.maximum(spans, 0, out=spans))
        first_rows = list(accumulate(range(len(tokens) + 1, 0, -1), initial=0))
        return Odds(entries, spans, first_rows, self.columns)

    def vector(self, entry: Entry) -> Array:
        """What an entry is compared by; zeros if it selects what training never saw."""
        key = entry.selects, entry.features, bool(entry.coanchors), entry.guessed, entry.weight
        vector = self._vectors.get(key)
        if vector is None:
            own = clues.entry_clues(entry) if f">{entry.selects}" in self._rows else []
            rows = [self._rows[clue] for clue in own if clue in self._rows]
            vector = self._vectors[key] = self.weights["entry.weight"][rows].sum(0)
        return vector

    @cached_property
    def columns(self) -> Mapping[str, int]:
        """The number of each kind of tree."""
        return {kind: number for number, kind in enumerate(self.kinds)}

    @cached_property
    def _rows(self) -> Mapping[str, int]:
        return {clue: number for number, clue in enumerate(self.entry_clues)}

    @cached_property
    def _vectors(self) -> dict[object, Array]:
        return {}

    @cached_property
    def _matrix_of(self) -> Callable[[Same], Array]:
        """The vectors of a token's entries, as rows."""
        width = self.weights["entry.weight"].shape[1]

        def matrix(same: Same) -> Array:
            vectors = [self.vector(entry) for entry in same.token.entries]
            return np.array(vectors, np.float32).reshape(-1, width)

        return lru_cache(_MOST_REMEMBERED)(matrix)
