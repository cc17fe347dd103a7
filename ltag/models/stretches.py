"""The guide's odds for a line that is too long for the networks, a stretch at a time.

Such a line is mostly a paragraph, and its full chart would outgrow any memory.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf

from ltag.entries import FINAL_STOPS, Entry, Token
from ltag.parser.pruning import Kinds, Odds

_LONGEST = 60


class StretchOdds:
    """A stretch ends after a stop. What reaches from one into the next has no chance."""

    def __init__(self, tokens: Sequence[Token], odds_of: Callable[[Sequence[Token]], Odds]) -> None:
        self._at: list[tuple[int, int, Odds]] = []
        for end, token in enumerate(tokens, 1):
            start = len(self._at)
            if token.text in FINAL_STOPS or end in (start + _LONGEST, len(tokens)):
                self._at += [(start, end, odds_of(tokens[start:end]))] * (end - start)
        # An empty tree may stand after the last word.
        self._at += self._at[-1:]

    def of_entry(self, start: int, entry: Entry) -> float:
        first, _, odds = self._at[start]
        return odds.of_entry(start - first, entry)

    def of_span(self, start: int, end: int, kinds: Kinds) -> float:
        first, last, odds = self._at[start]
        if start == end == first > 0:
            before, _, earlier = self._at[start - 1]
            closing = earlier.of_span(start - before, end - before, kinds)
            return max(closing, odds.of_span(0, 0, kinds))
        return odds.of_span(start - first, end - first, kinds) if end <= last else -inf
