"""A grammar as the parser holds it, from which charts are made."""

from __future__ import annotations

from collections.abc import Sequence

from ltag.definition import Definition
from ltag.entries import Token
from ltag.parser.chart import Chart
from ltag.parser.items import Goal
from ltag.parser.memo import Memo
from ltag.parser.odds import Effort, Odds
from ltag.parser.prices import Prices
from ltag.parser.pricing import PricedChart
from ltag.parser.pruning import PrunedChart
from ltag.parser.tries import Tries

MOST_BYTES = 24_000_000
"""Between two sentences, the memo is not left larger. More would only outgrow the processor's
cache, as real text seldom has the same signatures twice. The tries may take three times as much."""


class Parser:
    """Compiles a family when a word first selects it, and remembers each unification.

    It and its charts must be used by one thread at a time.
    """

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._tries = Tries(definition)
        self._memo = Memo(self._tries)

    @property
    def size(self) -> int:
        """About how many bytes it holds."""
        return self._tries.size() + self._memo.size()

    def chart(self, tokens: Sequence[Token]) -> Chart:
        """An empty chart that will find every derivation."""
        return Chart(self._trimmed(), tokens)

    def pruned_chart(
        self, tokens: Sequence[Token], goal: Goal, odds: Odds, effort: Effort
    ) -> PrunedChart:
        """One that tries the likely things first, and stops early."""
        return PrunedChart(self._trimmed(), tokens, goal, odds, effort)

    def priced_chart(self, tokens: Sequence[Token], goal: Goal, prices: Prices) -> PricedChart:
        """One that forgives faults at a price, and stops at the cheapest derivations."""
        return PricedChart(self._trimmed(), tokens, goal, prices)

    def trim(self) -> None:
        """Drop the memo if it is full, as each new chart does. Earlier ones go on with theirs."""
        if self._memo.is_damaged or self._tries.size() > 3 * MOST_BYTES:
            self._tries = Tries(self._definition)
            self._memo = Memo(self._tries)
        elif self._memo.size() > MOST_BYTES:
            self._memo = Memo(self._tries)

    def _trimmed(self) -> Memo:
        self.trim()
        return self._memo
