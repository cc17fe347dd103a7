"""One sentence with its chart, from which parses and constituents are read."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from ltag.entries import Token
from ltag.features.structure import FeatureStructure
from ltag.lexicon import try_unify
from ltag.memory import collector_paused
from ltag.parser.automaton import Automaton
from ltag.parser.chart import Chart
from ltag.parser.forest import Forest
from ltag.parser.items import Item
from ltag.parser.moves import Operand
from ltag.parser.odds import Odds
from ltag.parser.pruning import Effort, PrunedChart
from ltag.parser.steps import Action
from ltag.results import Parses

if TYPE_CHECKING:
    from ltag.models.network import Estimate
    from ltag.models.ranker import Ranker
    from ltag.models.variants import Scores


class Constituent(NamedTuple):
    """A complete phrase over the tokens from `start` up to `end`, with its root's features."""

    start: int
    end: int
    features: FeatureStructure


class Analysis:
    """The chart has the first `length` tokens: the rest is a final stop that the grammar lacks.

    The model, if there is one, is loaded and asked only when something needs it.
    """

    def __init__(
        self,
        automaton: Automaton,
        tokens: Sequence[Token],
        length: int,
        ranker: Callable[[], Ranker | None] | None,
    ) -> None:
        self.tokens, self._parsed = tokens, tokens[:length]
        self.automaton, self._ranker = automaton, ranker

    @cached_property
    def chart(self) -> Chart:
        """The full chart, unless `prune` has put another in its place."""
        return Chart(self.automaton, self._parsed)

    def prune(self, category: str, condition: FeatureStructure, effort: Effort) -> None:
        """Before `fill`: leave out what is unlikely to be in a parse, if the model can tell."""
        if self.odds is not None:
            is_goal = partial(_is_goal, category, condition)
            self.chart = PrunedChart(self.automaton, self._parsed, self.odds, effort, is_goal)

    def fill(self, deadline: float | None = None) -> None:
        """Fill the chart. What it has by the deadline can be used, though this raises."""
        with collector_paused():
            self.chart.fill(deadline)
            if isinstance(self.chart, PrunedChart) and self._is_overruled():
                self.chart.widen(deadline)

    def constituents(self, category: str) -> list[Constituent]:
        """Every phrase of a category, whether or not it is part of a parse."""
        return [
            Constituent(item.start, item.end, FeatureStructure(item.what.features))
            for item in self.chart.constituents(category)
        ]

    def parses(
        self, category: str, condition: FeatureStructure, closed: Collection[str] = ()
    ) -> Parses:
        """The parses of the whole sentence.

        Phrases of the `closed` categories get only their best analysis, which leaves the parses
        that differ outside them. These are ranked by the grammar's weights alone.
        """

        def is_closed(item: Item) -> bool:
            what = item.what
            return (
                isinstance(what, Operand)
                and what.action is Action.SUBSTITUTE
                and what.label in closed
            )

        whole = [
            item
            for item in self.chart.constituents(category)
            if item.end - item.start == len(self._parsed) and _is_goal(category, condition, item)
        ]
        with collector_paused():
            forest = Forest(whole, is_closed if closed else None)
        words = [token.text for token in self._parsed]
        stops = range(len(words) + 1, len(self.tokens) + 1)
        scores = (lambda: self.scores) if self._ranker and not closed else None
        return Parses(forest, words, condition, stops, scores)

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


def _is_goal(category: str, condition: FeatureStructure, item: Item) -> bool:
    root = item.what
    if root.label != category or root.tickets:
        return False
    return try_unify(FeatureStructure(root.features), condition) is not None
