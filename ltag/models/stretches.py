"""The guide's odds for a line that is too long for the networks, a stretch at a time.

Such a line is mostly a paragraph, and its full chart would outgrow any memory.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ltag.entries import FINAL_STOPS, Token
from ltag.parser import Odds

_LONGEST = 60


def odds_by_stretches(tokens: Sequence[Token], odds_of: Callable[[Sequence[Token]], Odds]) -> Odds:
    """A stretch ends after a stop. What reaches from one into the next has no chance."""
    parts = [odds_of(stretch) for stretch in _stretches(tokens)]
    # The last row of a stretch and the first of the next are for the same empty span, which
    # goes with the next.
    spans = np.concatenate([*(part.spans[:-1] for part in parts), parts[-1].spans[-1:]])
    first_rows = [0]
    for part in parts:
        offset = first_rows[-1]
        first_rows += [offset + row for row in part.first_rows[1:-1]]
    entries = [own for part in parts for own in part.entries]
    return Odds(entries, spans, [*first_rows, len(spans)], parts[0].kinds, parts[0].weights)


def _stretches(tokens: Sequence[Token]) -> Iterator[Sequence[Token]]:
    start = 0
    for end, token in enumerate(tokens, 1):
        if token.text in FINAL_STOPS or end in (start + _LONGEST, len(tokens)):
            yield tokens[start:end]
            start = end
