"""A model's scores for one sentence, in the form in which the parser rescores a forest by them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ltag.models.heads import Gains, Patterns
from ltag.models.probabilities import START, Event, Probabilities, site_name
from ltag.parser import ArcScores, Decision, Pattern
from ltag.trees import Tree


@dataclass(frozen=True)
class Scores:
    """What is added to the grammar's weights. `scale` is that of the probabilities."""

    patterns: Patterns
    probabilities: Probabilities | None = None
    scale: float = 1.0
    gains: Gains | None = None

    def pattern(self, tree: Tree, anchor: int) -> Pattern:
        """The arcs of a tree. Where arcs do not count it has none, and is not split by heads."""
        return self.patterns.of(tree, anchor) if self.gains else self.patterns.without_arcs(tree)

    def arc_scores(self, relations: Sequence[int]) -> ArcScores | None:
        """The gains of the arcs with these relations."""
        if self.gains is None:
            return None
        return self.gains.table([self.patterns.types[number] for number in relations])

    def weights(self, decisions: Sequence[Decision]) -> list[float]:
        """What the probabilistic TAG makes of each decision."""
        probabilities, weights = self.probabilities, []
        if probabilities is None:
            return [0.0] * len(decisions)
        for completed, anchored, entry, child, host, node in decisions:
            own = probabilities.untouched(completed) if completed else 0.0
            if anchored and entry:
                own += probabilities.word(anchored, entry.lemma)
            if child:
                own += (
                    probabilities.attachment(host, node, child)
                    if host
                    else probabilities.start(child)
                )
            weights.append(self.scale * own)
        return weights


def event_of(decision: Decision) -> Event | None:
    """What training counts for a decision."""
    if decision.anchored and decision.entry:
        return Event(True, decision.anchored.name, decision.entry.lemma)
    if decision.child is None:
        return None
    site = site_name(decision.host, decision.node) if decision.host else START
    return Event(False, site, decision.child.name)
