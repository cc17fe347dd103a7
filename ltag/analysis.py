"""One sentence with its chart, from which parses and constituents are read."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING

from ltag.entries import Token
from ltag.parser import Chart, Constituent, Effort, Goal, Odds, Parser, PrunedChart
from ltag.results import Parses

if TYPE_CHECKING:
    from ltag.models.network import Estimate
    from ltag.models.ranker import Ranker
    from ltag.models.weighing import Scores

_WIDER = 2
"""How many times its items a pruned chart may have once its odds have turned out misleading."""


class Analysis:
    """The chart has the first `length` tokens: the rest is a final stop that the grammar lacks.

    The model, if there is one, is loaded and asked only when something needs it.
    """

    def __init__(
        self,
        parser: Parser,
        tokens: Sequence[Token],
        length: int,
        ranker: Callable[[], Ranker | None] | None,
    ) -> None:
        self.tokens, self._parsed = tokens, tokens[:length]
        self._parser, self._ranker, self._most_items = parser, ranker, 0.0

    @cached_property
    def chart(self) -> Chart:
        """The full chart, unless `prune` has put another in its place."""
        return self._parser.chart(self._parsed)

    def prune(self, goal: Goal, effort: Effort) -> None:
        """Before `fill`: leave out what is unlikely to be in a parse, if the model can tell."""
        if self.odds is not None:
            self.chart = self._parser.pruned_chart(self._parsed, goal, self.odds, effort)
            self._most_items = effort.items

    def fill(self, deadline: float | None = None) -> None:
        """Fill the chart. What it has by the deadline can be used, though this raises."""
        self.chart.fill(deadline)
        if isinstance(self.chart, PrunedChart) and self._is_overruled():
            self.chart.widen(_WIDER * self._most_items)
            self.chart.fill(deadline)

    def constituents(self, category: str) -> list[Constituent]:
        """Every phrase of a category, whether or not it is part of a parse."""
        return self.chart.constituents(category)

    def parses(self, goal: Goal, seconds: float = inf, closed: Collection[str] = ()) -> Parses:
        """The parses of the whole sentence. The model may take so many seconds to rank them.

        Phrases of the `closed` categories get only their best analysis, which leaves the parses
        that differ outside them. These are ranked by the grammar's weights alone.
        """
        forest = self.chart.forest(goal)
        stops = range(len(self._parsed) + 1, len(self.tokens) + 1)
        if closed or not self._ranker:
            return Parses(forest.closed(closed) if closed else forest, goal.condition, stops)
        return Parses(forest, goal.condition, stops, lambda: self.scores, seconds)

    @property
    def ranker(self) -> Ranker | None:
        """The grammar's model."""
        return self._ranker() if self._ranker else None

    @cached_property
    def odds(self) -> Odds | None:
        """How likely each entry and tree is, if the model can tell."""
        return self.ranker.odds(self.tokens, self.first_estimate) if self.ranker else None

    @cached_property
    def estimate(self) -> Estimate | None:
        """After `fill`: the arcs that the model and its advisers expect."""
        first = self.first_estimate
        return self.ranker.advised(self, first) if self.ranker and first else None

    @cached_property
    def scores(self) -> Scores:
        """After `fill`, and with a model: what the parses are ranked by."""
        assert self.ranker is not None
        return self.ranker.scores(self.estimate)

    def _is_overruled(self) -> bool:
        """Whether an adviser prefers another relation than the one that the search went by."""
        first, revised = self.first_estimate, self.estimate
        if first is None or revised is None or revised is first:
            return False
        return bool((first.arcs.argmax(-1) != revised.arcs.argmax(-1)).any())

    @cached_property
    def first_estimate(self) -> Estimate | None:
        """The arcs that the network expects, if the model has one."""
        return self.ranker.estimate(self.tokens) if self.ranker else None
