"""A model at work for one grammar."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from ltag import registry
from ltag.definition import Definition
from ltag.entries import Token
from ltag.errors import GrammarError, suggestion
from ltag.models.heads import Gains, Patterns
from ltag.models.layers import Array
from ltag.models.model import Model
from ltag.models.network import Estimate
from ltag.models.probabilities import Probabilities
from ltag.models.stretches import odds_by_stretches
from ltag.models.weighing import Scores
from ltag.parser import Odds
from ltag.trees import single_trees

if TYPE_CHECKING:
    from ltag.analysis import Analysis

Adviser = Callable[["Analysis", Estimate], Estimate]
"""Revises the estimate of a sentence's arcs, given its chart, before its parses are ranked."""

LONGEST = 500
"""The network's memory grows with the square of the words, so a longer sentence goes without."""
_LONGEST_AHEAD = 100
_MOST_PAIRS_AHEAD = 30_000
"""The estimates and odds for so many pairs of words take about 15 MB."""


class _Ahead(NamedTuple):
    """What is known of a sentence before its turn. Holding the tokens keeps their `id`s theirs."""

    tokens: Sequence[Token]
    states: Array
    estimate: Estimate | None = None
    odds: Odds | None = None


class Ranker:
    """Gives the scores by which a sentence's parses are ranked."""

    def __init__(self, model: Model, definition: Definition) -> None:
        self.model, self._definition = model, definition
        # To a model, the members of a set are trees like any other.
        trees = self._trees = {tree.name: tree for tree in single_trees(definition.trees.values())}
        self.patterns, counts = Patterns(trees.values(), model.labels), model.counts
        self.probabilities = (
            Probabilities(counts, trees, definition.start) if counts.trees else None
        )
        known = registry.advisers() if definition.advisers else {}
        for name in sorted(set(definition.advisers) - known.keys()):
            raise GrammarError(
                f"no package registers the adviser '{name}'{suggestion(name, known)}"
            )
        self._advisers: list[Adviser] = [known[name].load() for name in definition.advisers]
        self._ahead: dict[tuple[int, ...], _Ahead] = {}

    def read_ahead(self, sentences: Iterable[Sequence[Token]], with_odds: bool = False) -> None:
        """Do the better part of `estimate` for the next sentences together, which is faster.

        `with_odds`, the rest of it and `odds` follow: between two charts they would find none of
        their code and weights in the processor's cache. It changes no result. What is left of the
        last call is dropped.
        """
        self._ahead, network, guide = {}, self.model.network, self.model.guide
        if network is None:
            return
        wanted = {_key(own): tuple(own) for own in sentences if 0 < len(own) <= _LONGEST_AHEAD}
        ahead = list(map(_Ahead, wanted.values(), network.states(list(wanted.values()))))
        if with_odds and guide:
            pairs = accumulate(len(own.states) ** 2 for own in ahead)
            first = ahead[: sum(count <= _MOST_PAIRS_AHEAD for count in pairs)]
            estimates = [network.estimate_from(own.states) for own in first]
            ahead[: len(first)] = [
                own._replace(estimate=estimate, odds=guide.odds(own.tokens, estimate))
                for own, estimate in zip(first, estimates, strict=True)
            ]
        self._ahead = dict(zip(wanted, ahead, strict=True))

    def estimate(self, tokens: Sequence[Token]) -> Estimate | None:
        """What the network makes of a sentence, if the model has one."""
        network = self.model.network
        if network is None or not 0 < len(tokens) <= LONGEST:
            return None
        if ahead := self._ahead.get(_key(tokens)):
            return ahead.estimate or network.estimate_from(ahead.states)
        return network.estimate(tokens)

    def odds(self, tokens: Sequence[Token], estimate: Estimate | None) -> Odds | None:
        """How likely each entry and tree of a sentence is, if the model can tell."""
        network, guide = self.model.network, self.model.guide
        if network is None or guide is None or not tokens:
            return None
        if estimate is None:
            return odds_by_stretches(tokens, lambda own: guide.odds(own, network.estimate(own)))
        ahead = self._ahead.get(_key(tokens))
        return ahead.odds if ahead and ahead.estimate is estimate else guide.odds(tokens, estimate)

    def advised(self, analysis: Analysis, estimate: Estimate) -> Estimate:
        """An estimate after the advisers have revised it."""
        for adviser in self._advisers:
            estimate = adviser(analysis, estimate)
        return estimate

    def scores(self, estimate: Estimate | None) -> Scores:
        """The scores for the sentence of this estimate."""
        settings = self.model.settings
        if estimate is None:
            return Scores(self.patterns, self.probabilities)
        gains = Gains(estimate.arcs, estimate.vocabulary.types, settings.floor)
        return Scores(self.patterns, self.probabilities, settings.probabilities, gains)

    @property
    def is_foreign(self) -> bool:
        """Whether the grammar lacks most of the trees that the model has counted."""
        counted = {name for row in self.model.counts.trees.values() for name in row}
        return 2 * len(counted & self._trees.keys()) < len(counted)


def _key(tokens: Sequence[Token]) -> tuple[int, ...]:
    """The tokenizer gives the same token for the same word."""
    return tuple(map(id, tokens))
