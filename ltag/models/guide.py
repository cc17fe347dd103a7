"""The odds that an entry, or a tree over a span, is part of a sentence's right parse.

Two small networks read them off the estimate of the arcs: a supertagger, and a classifier of
spans that is told how many arcs are expected to leave and enter each. They need few derivations
to learn from, since most of what they know they have from the arcs.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike

from ltag.containers import Grid
from ltag.entries import Token
from ltag.models.layers import Array, Linear, Weights, at_least
from ltag.models.lexical_clues import ClueRows
from ltag.models.network import Estimate
from ltag.parser import Odds


def word_inputs(estimate: Estimate) -> Array:
    """A row for each word, and for the places before and after the sentence."""
    arcs, (size, width) = estimate.arcs, estimate.states.shape
    ones = np.ones(len(arcs), np.float32)
    as_head = (ones @ arcs.reshape(len(arcs), -1)).reshape(len(arcs), -1)
    own = np.concatenate([estimate.tags, ones @ arcs, np.minimum(as_head, 2)], 1)
    rows = np.zeros((size, width + own.shape[1]), np.float32)
    rows[:, :width], rows[1:-1, width:] = estimate.states, own[1:]
    return rows


def span_inputs(estimate: Estimate, starts: ArrayLike, ends: ArrayLike) -> Array:
    """For each span, the arcs that are expected to cross its edges."""
    size, _, types = estimate.arcs.shape
    first, last = np.asarray(starts, int), np.asarray(ends, int)
    # `sums[i, j]` has the arcs from the words up to i to the heads up to j.
    up_to = _triangle(size)
    sums = up_to @ (up_to @ estimate.arcs.reshape(size, -1)).reshape(size, size, types)
    pairs = sums.reshape(-1, types)
    within = pairs[:: size + 1]
    # Arcs to a head left of the span, and from a word left of it. The rest follows from these.
    leftwards = pairs.take(last * size + first, 0)
    from_left = pairs.take(first * size + last, 0)
    before = within.take(first, 0)
    leftwards -= before
    from_left -= before
    beyond, from_beyond = sums[:, -1] - within, sums[-1] - within
    both = leftwards + from_left
    leaving = at_least(0, both + beyond.take(last, 0) - beyond.take(first, 0))
    entering = at_least(0, both + from_beyond.take(last, 0) - from_beyond.take(first, 0))
    ones = np.ones(types, np.float32)
    out, into, left_out, left_in = (own @ ones for own in (leaving, entering, leftwards, from_left))
    totals = [out - 1, out - 2, into, left_out, out - left_out, left_in, into - left_in]
    others = np.maximum(np.array([*totals, last - first], np.float32), 0)
    amounts = np.concatenate([leaving, entering, others.T], 1)
    capped = amounts.clip(np.float32(0), np.float32(2))
    return np.concatenate([capped, np.log1p(amounts * 200) * 0.25], 1)


def _triangle(size: int) -> Array:
    """Ones on and below the diagonal."""
    places = np.arange(size)
    return (places <= places[:, None]).astype(np.float32)


@dataclass(frozen=True)
class Guide:
    """`entry_clues` and `kinds` name the rows of the weights."""

    entry_clues: Sequence[str]
    kinds: Sequence[str]
    weights: Weights

    def odds(self, tokens: Sequence[Token], estimate: Estimate) -> Odds:
        """What the guide has never seen has even odds, so a grammar's new trees are not pruned."""
        layers, words = self._layers, word_inputs(estimate)
        of_clues, of_spans = self._matrices
        wanted = layers["wanted"](at_least(0, layers["word"](words)))
        entries = self._rows.sums(tokens, Grid(wanted[1:-1] @ of_clues))
        starts, ends = _triangle(len(words) - 1).T.nonzero()
        before, first, last, after = (
            layers["edges"](words).reshape(len(words), 4, -1).swapaxes(0, 1)
        )
        hidden = span_inputs(estimate, starts, ends) @ of_spans
        hidden += (before[:-1] + first[1:] + self.weights["span.bias"][:]).take(starts, 0)
        hidden += (last[:-1] + after[1:]).take(ends, 0)
        first_rows = list(accumulate(range(len(tokens) + 1, 0, -1), initial=0))
        return Odds(entries, at_least(0, hidden), first_rows, self.columns, self._of_kinds)

    @cached_property
    def columns(self) -> Mapping[str, int]:
        """The number of each kind of tree."""
        return {kind: number for number, kind in enumerate(self.kinds)}

    @cached_property
    def _layers(self) -> Mapping[str, Linear]:
        return {name: Linear.named(self.weights, name) for name in ("word", "wanted", "edges")}

    @cached_property
    def _of_kinds(self) -> Array:
        matrix, bias = self.weights["kind.weight"][:], self.weights["kind.bias"][:]
        if matrix.shape[1:] != self.weights["span.bias"].shape or bias.shape != matrix.shape[:1]:
            raise ValueError("the weights of the kinds do not fit those of the spans")
        return np.column_stack([matrix, bias]).astype(np.float32)

    @cached_property
    def _matrices(self) -> list[Array]:
        return [self.weights[f"{name}.weight"][:].T.copy() for name in ("entry", "span")]

    @cached_property
    def _rows(self) -> ClueRows:
        return ClueRows(self.entry_clues)
