"""The same forest with a model's scores on its edges.

The chart packs derivations whatever their trees and heads, and a model must tell these apart. So
each item is split by the tree that it is part of, by that tree's head words, and by the tree that
adjoined last (bilexical parsing as in Eisner and Satta 2000, but only for items in some parse).
The derivations stay the same, so counting, ranking and inside-outside work as before.
"""

from __future__ import annotations

from ltag.models.probabilities import START, Event
from ltag.models.variants import Scores, Splitter, Variant
from ltag.parser.forest import Forest
from ltag.parser.items import Item
from ltag.parser.moves import Move
from ltag.parser.steps import Plan


class Weighing:
    """`events` says what each move stands for, if that is wanted."""

    def __init__(self, forest: Forest, scores: Scores, with_events: bool = False) -> None:
        self._forest, self._scores = forest, scores
        self.events: dict[Move, list[Event]] | None = {} if with_events else None
        self.variants: dict[Item, list[Variant]] = {}
        self._order = {item: number for number, item in enumerate(forest.items)}
        self._splitters: dict[Plan, Splitter] = {}
        for item in self._order:
            if item.edges and item.edges[0][0].plan is not None:
                self.variants[item] = self._split(item)

    def forest(self) -> Forest:
        """The weighed forest of whole sentences."""
        scores, wholes, starts = self._scores, [], []
        for _, whole, _ in self._forest.goal.edges:
            for variant in self.variants[whole] if whole else ():
                weight = 0.0
                if scores.probabilities:
                    weight += scores.scale * scores.probabilities.start(variant.tree)
                if scores.gains and variant.head:
                    weight += scores.gains(0, variant.head, ())
                wholes.append(variant.item)
                starts.append(Move(None, weight=weight))
                if self.events is not None:
                    self.events[starts[-1]] = [Event(False, START, variant.tree.name)]
        return Forest(wholes, starts=starts)

    def _split(self, item: Item) -> list[Variant]:
        found: dict[object, Variant] = {}
        for edge in item.edges:
            plan = edge[0].plan
            assert plan is not None
            if plan not in self._splitters:
                self._splitters[plan] = Splitter(
                    plan, self._scores, self.variants, self.events, self._order.__getitem__
                )
            splitter = self._splitters[plan]
            for heads, new in splitter.complete(item, edge):
                key = plan.tree, *splitter.outside(heads)
                if key not in found:
                    found[key] = Variant(Item(item.what, item.start, item.end, item.gap, []), *key)
                found[key].item.edges.append(new)
        return list(found.values())
