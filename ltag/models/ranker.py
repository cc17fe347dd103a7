"""A model at work for one grammar."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ltag import registry
from ltag.definition import Definition
from ltag.entries import Token
from ltag.errors import GrammarError, suggestion
from ltag.models.heads import Gains, Patterns
from ltag.models.model import Model
from ltag.models.network import Estimate
from ltag.models.probabilities import Probabilities
from ltag.models.stretches import odds_by_stretches
from ltag.models.variants import Scores
from ltag.parser.odds import Odds
from ltag.trees import single_trees

if TYPE_CHECKING:
    from ltag.analysis import Analysis

Adviser = Callable[["Analysis", Estimate], Estimate]
"""Revises the estimate of a sentence's arcs, given its chart, before its parses are ranked."""

LONGEST = 500
"""The network's memory grows with the square of the words, so a longer sentence goes without."""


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

    def estimate(self, tokens: Sequence[Token]) -> Estimate | None:
        """What the network makes of a sentence, if the model has one."""
        network = self.model.network
        return network.estimate([tokens])[0] if network and 0 < len(tokens) <= LONGEST else None

    def odds(self, tokens: Sequence[Token], estimate: Estimate | None) -> Odds | None:
        """How likely each entry and tree of a sentence is, if the model can tell."""
        network, guide = self.model.network, self.model.guide
        if network is None or guide is None or not tokens:
            return None
        if estimate is None:
            return odds_by_stretches(
                tokens, lambda own: guide.odds(own, network.estimate([own])[0])
            )
        return guide.odds(tokens, estimate)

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
