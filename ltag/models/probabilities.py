"""Probabilistic TAG, after Resnik (1992) and Schabes (1992).

A derivation chooses a start tree, a tree for each substitution site, an auxiliary tree or none at
each other node, and a lemma for each anchor. Each choice is interpolated (Witten and Bell 1991):
a site with all sites of its category, and those with an even choice; a tree's lemmas with those
of all trees. What is given to derivations whose features clash is not given back to the others.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from ltag.nodes import Kind
from ltag.trees import Tree

Table = dict[str, dict[str, float]]
"""How often each outcome was seen in each context."""

START, NOTHING = "start", ""
_LEMMAS = 100_000
"""Among how many lemmas an unseen one is taken to be chosen."""


class Event(NamedTuple):
    """A tree at a site, or a lemma in a tree."""

    is_word: bool
    context: str
    outcome: str


def site_name(tree: Tree, node: int) -> str:
    """A site's name in a model."""
    return f"{tree.name} {tree.addresses[node]}"


@dataclass
class Counts:
    """What a model stores. How often nothing adjoined follows from how often a tree was used."""

    trees: Table = field(default_factory=dict)
    words: Table = field(default_factory=dict)

    def add(self, events: Mapping[Event, float]) -> None:
        """Count more events."""
        for (is_word, context, outcome), count in events.items():
            row = (self.words if is_word else self.trees).setdefault(context, {})
            row[outcome] = row.get(outcome, 0.0) + count


class _Choice:
    """Counts of outcomes, which leave to the next level a share for those not seen yet."""

    def __init__(self, counts: Mapping[str, float]) -> None:
        self._counts = counts
        self._total = sum(counts.values())
        self._kinds = max(1.0, sum([count if count < 1 else 1.0 for count in counts.values()]))

    def __call__(self, outcome: str, otherwise: float) -> float:
        own = self._counts.get(outcome, 0.0)
        return (own + self._kinds * otherwise) / (self._total + self._kinds)


class Probabilities:
    """The natural logarithms of the probabilities, for the trees that a grammar has now."""

    def __init__(self, counts: Counts, trees: Mapping[str, Tree], start: str) -> None:
        self._counts, self._usual = counts, start
        self._rivals = Counter((tree.root.label, tree.is_auxiliary) for tree in trees.values())
        self._uses: dict[str, float] = defaultdict(float)
        for row in counts.trees.values():
            for name, count in row.items():
                self._uses[name] += count
        pooled: dict[tuple[str, bool], dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for tree in (trees[name] for name in self._uses if name in trees):
            for index, node in enumerate(tree.nodes):
                for name, count in self._row(tree, index).items():
                    pooled[node.label, node.takes_adjunction][name] += count
        self._by_category = defaultdict(
            lambda: _Choice({}), {key: _Choice(row) for key, row in pooled.items()}
        )
        lemmas: dict[str, float] = defaultdict(float)
        for row in counts.words.values():
            for lemma, count in row.items():
                lemmas[lemma] += count
        self._lemmas = _Choice(lemmas)
        self._site = cache(lambda tree, node: _Choice(self._row(tree, node)))
        self._words = cache(lambda tree: _Choice(counts.words.get(tree.name, {})))
        self.start = cache(self._start)
        self.untouched = cache(self._untouched)
        self.attachment = cache(self._attachment)

    def _start(self, tree: Tree) -> float:
        """That a derivation begins with this tree."""
        even = 1 / self._rivals[tree.root.label, False]
        is_usual = tree.root.label == self._usual
        seen = _Choice(self._counts.trees.get(START, {}) if is_usual else {})
        return math.log(seen(tree.name, even))

    def word(self, tree: Tree, lemma: str) -> float:
        """That a tree's anchor is this lemma."""
        return math.log(self._words(tree)(lemma, self._lemmas(lemma, 1 / _LEMMAS)))

    def at(self, tree: Tree, node: int, child: Tree | None) -> float:
        """That this tree is put at a node; with None, that nothing adjoins there."""
        kind = label, adjoins = tree.nodes[node].label, tree.nodes[node].takes_adjunction
        rivals = self._rivals[label, adjoins]
        if child is None and not rivals:
            return 0.0
        name = NOTHING if child is None else child.name
        even = 0.5 if child is None else (0.5 if adjoins else 1.0) / rivals
        return math.log(self._site(tree, node)(name, self._by_category[kind](name, even)))

    def _untouched(self, tree: Tree) -> float:
        """That nothing adjoins anywhere in a tree."""
        nodes = enumerate(tree.nodes)
        return sum(self.at(tree, index, None) for index, node in nodes if node.takes_adjunction)

    def _attachment(self, tree: Tree, node: int, child: Tree) -> float:
        """What an attachment adds to `untouched`."""
        return self.at(tree, node, child) - (self.at(tree, node, None) if child.is_auxiliary else 0)

    def _row(self, tree: Tree, index: int) -> Mapping[str, float]:
        node = tree.nodes[index]
        if not node.takes_adjunction and node.kind is not Kind.SUBSTITUTION:
            return {}
        row = self._counts.trees.get(site_name(tree, index), {})
        rest = self._uses.get(tree.name, 0.0) - sum(row.values())
        return {**row, NOTHING: rest} if node.takes_adjunction and rest > 0 else row
