"""What parsing needs besides a grammar's definition: its tokenizer, parser and start symbols."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from time import perf_counter
from typing import TYPE_CHECKING

from ltag import limits
from ltag.analysis import Analysis
from ltag.definition import Definition
from ltag.entries import FINAL_STOPS, Token
from ltag.errors import InputError, suggestion
from ltag.features.structure import FeatureStructure, graph_of
from ltag.parser import Goal, OutOfTime, Parser, unfinished
from ltag.tokens import Tokenizer
from ltag.trees import initial_categories

if TYPE_CHECKING:
    from ltag.models.ranker import Ranker


class Engine:
    """The working parts of a `Grammar`."""

    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.tokenizer = Tokenizer(definition)
        self._last_goal: tuple[str | None, Goal] | None = None

    def goal(self, start: str | None) -> Goal:
        """The category and features of a start symbol such as `NP[case=nom]`."""
        if self._last_goal is None or self._last_goal[0] != start:
            self._last_goal = start, self._read_goal(start)
        return self._last_goal[1]

    def _read_goal(self, start: str | None) -> Goal:
        category, bracket, rest = (start or self.definition.start).partition("[")
        category = category.strip()
        trees = self.definition.trees.values()
        if not any(initial_categories([tree]) for tree in trees if tree.root.label == category):
            known = ", ".join(sorted(set(initial_categories(trees))))
            raise InputError(
                f"no initial tree has the start category '{category}'; there are {known}"
            )
        condition = self.definition.conditions.get(category, FeatureStructure())
        if not bracket:
            return Goal(category, condition)
        from ltag.notation.reader import read_features

        wanted = read_features(bracket + rest)
        for name in sorted(set(graph_of(wanted).feature_names()) - self._features):
            raise InputError(f"no tree has the feature '{name}'{suggestion(name, self._features)}")
        return Goal(category, condition.unify(wanted))

    def without_stop(self, tokens: Sequence[Token]) -> Sequence[Token]:
        """The tokens less a final stop that the grammar does not deal with."""
        stop = len(tokens) > 1 and tokens[-1].text in FINAL_STOPS
        return tokens[:-1] if stop and self.tokenizer.is_unknown(tokens[-1]) else tokens

    def analyse(self, tokens: Sequence[Token]) -> Analysis:
        """Fill the chart, or raise `LimitError`."""
        analysis, seconds = self.begin(tokens), limits.current().timeout
        try:
            analysis.fill(perf_counter() + seconds)
        except OutOfTime as stop:
            raise unfinished(stop, seconds) from None
        return analysis

    def begin(self, tokens: Sequence[Token]) -> Analysis:
        """An analysis whose chart is still empty."""
        ranker = None if self.definition.model is None else lambda: self.ranker
        return Analysis(self.parser, tokens, len(self.without_stop(tokens)), ranker)

    @cached_property
    def ranker(self) -> Ranker | None:
        """The grammar's model, if it has one. Nothing of numpy is loaded before this is asked."""
        if self.definition.model is None:
            return None
        from ltag.models.model import load
        from ltag.models.ranker import Ranker

        return Ranker(load(self.definition.model), self.definition)

    @cached_property
    def parser(self) -> Parser:
        """The compiled trees, with the unifications done so far."""
        return Parser(self.definition)

    @cached_property
    def _features(self) -> set[str]:
        return self.definition.feature_names()
