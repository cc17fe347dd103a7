"""One sentence with its filled chart, from which parses and constituents are read."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ltag.features.structure import FeatureStructure
from ltag.lexicon import try_unify
from ltag.memory import collector_paused
from ltag.parser.automaton import Automaton
from ltag.parser.chart import Chart
from ltag.parser.forest import Forest
from ltag.parser.items import Item, Token
from ltag.parser.moves import Operand
from ltag.parser.steps import Action
from ltag.parser.unpacking import Unpacker
from ltag.results import Parse


class Constituent(NamedTuple):
    """A complete phrase over the tokens from `start` up to `end`, with its root's features."""

    start: int
    end: int
    features: FeatureStructure


class Parses:
    """The parses of a forest, by rank."""

    def __init__(
        self,
        forest: Forest,
        words: Sequence[str],
        condition: FeatureStructure,
        stops: Sequence[int],
    ) -> None:
        self.forest, self.count, self._words = forest, forest.count, words
        self._unpacker, self._condition, self._stops = Unpacker(forest, words), condition, stops

    def over(self, forest: Forest) -> Parses:
        """The parses of another forest of the same sentence."""
        return Parses(forest, self._words, self._condition, self._stops)

    def __getitem__(self, rank: int) -> Parse:
        return Parse(*self._unpacker.unpack(rank), self._condition, self._stops)

    def __iter__(self) -> Iterator[Parse]:
        return (self[rank] for rank in range(self.count))


class Analysis:
    """`stops` are the positions of final stops that were left out of `tokens`."""

    def __init__(
        self,
        automaton: Automaton,
        tokens: Sequence[Token],
        stops: Sequence[int] = (),
        deadline: float | None = None,
    ) -> None:
        self._tokens, self._stops = tokens, stops
        self._chart = Chart(automaton, tokens)
        with collector_paused():
            self._chart.fill(deadline)

    def constituents(self, category: str) -> list[Constituent]:
        """Every phrase of a category, whether or not it is part of a parse."""
        return [
            Constituent(item.start, item.end, FeatureStructure(item.what.features))
            for item in self._chart.constituents(category)
        ]

    def parses(
        self, category: str, condition: FeatureStructure, closed: Collection[str] = ()
    ) -> Parses:
        """The parses of the whole sentence.

        Phrases of the `closed` categories get only their best analysis, which leaves the parses
        that differ outside them.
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
            for item in self._chart.constituents(category)
            if item.end - item.start == len(self._tokens)
            and try_unify(FeatureStructure(item.what.features), condition) is not None
        ]
        with collector_paused():
            forest = Forest(whole, is_closed if closed else None)
        return Parses(forest, [token.text for token in self._tokens], condition, self._stops)
