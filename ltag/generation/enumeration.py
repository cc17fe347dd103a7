"""Every derivation up to a length, from the top down with a table of the sites already filled.

Derivations that end in the same features are carried on together, and a leaf is the set of all
words that do the same there, so the work does not grow with the number of sentences. Trees without
words can ask for the very site that is being filled; the table is then filled again until it stays
as it is.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ltag.entries import main_anchor
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.features.structure import graph_of
from ltag.generation.request import GenerationError, Request
from ltag.generation.templates import Leaves, Need, Template, closed, joined, place
from ltag.generation.vocabulary import Form, Stock


class Inflected(NamedTuple):
    """One form of all lexemes of a stock that have this detached particle."""

    stock: Stock
    form: Form
    particle: str


Words = frozenset[str]
Leaf = frozenset[str | Inflected]
Pattern = tuple[Leaves[Leaf], bool]
"""A yield, and whether one of the request's trees is in its derivation."""
Phrases = dict[tuple[Graph, int], set[Pattern]]
"""By the features that they leave at their site, and their number of words."""
Parts = tuple[tuple[int, Leaves[Leaf]], ...]
Goal = tuple[Need, Graph, int]

MOST_STEPS = 600_000
"""How many unifications and combinations one length may take."""


class Enumerator:
    """The table is kept from one length to the next."""

    def __init__(self, request: Request) -> None:
        self._request, self._templates = request, request.templates
        self._wanted = set(request.trees)
        self._table: dict[Goal, Phrases] = {}
        self._final: set[Goal] = set()
        self._begun: set[Goal] = set()
        self._open: set[Goal] = set()
        self._anchorings: dict[Template, dict[Graph, set[Parts]]] = {}
        self._spellings: dict[Leaf, Words] = {}
        self._steps = self._length = 0
        self._grown = self._circular = False

    def patterns(self, length: int) -> list[Leaves[Words]]:
        """The yields of the complete derivations with exactly this many words."""
        request = self._request
        self._steps, self._length = 0, length
        self._grown = self._circular = True
        while self._grown and self._circular:
            self._grown = self._circular = False
            self._begun = set()
            try:
                phrases = self._phrases((request.need, request.condition, length))
            except RecursionError:
                raise self._too_many() from None
        self._final |= self._begun
        return [
            tuple(self._spelled(leaf) if isinstance(leaf, frozenset) else leaf for leaf in leaves)
            for (_, size), patterns in phrases.items()
            for leaves, wanted in patterns
            if size == length and (wanted or not self._wanted)
        ]

    def _phrases(self, goal: Goal) -> Phrases:
        if goal in self._final or goal in self._begun:
            self._circular |= goal in self._open
            return self._table[goal]
        self._begun.add(goal)
        self._open.add(goal)
        known = self._table.setdefault(goal, {})
        need, features, room = goal
        found: Phrases = defaultdict(set)
        if need.constraint is not None and not need.constraint.obligatory:
            store = Store()
            cells = store.load(features)
            if unified := closed(store, cells):
                found[unified.freeze_consistent(cells), 0].add(((None,), False))
        for template in self._templates.fillers(need):
            if self._templates.shortest[template] <= room:
                self._spend(1)
                if joined(template.store, template.outside, features):
                    self._complete(template, features, room, found)
        self._grown |= found != known
        self._table[goal] = found
        self._open.remove(goal)
        return found

    def _complete(self, template: Template, features: Graph, room: int, found: Phrases) -> None:
        """Add the phrases of one tree. A state holds its outside, then the sites still to fill."""
        outside = len(template.outside)
        states: dict[tuple[Graph, int], set[tuple[Parts, bool]]] = defaultdict(set)
        for graph, wordings in self._anchored(template).items():
            self._spend(3)
            store = Store()
            cells = store.load(graph)
            if placed := joined(store, cells[:outside], features):
                begun = {(parts, template.tree in self._wanted) for parts in wordings}
                states[placed.freeze_consistent(cells), template.size] |= begun
        for number, site in enumerate(template.sites):
            reserved = int(sum(self._templates.least(s.need) for s in template.sites[number + 1 :]))
            earlier, states = states, defaultdict(set)
            for (graph, size), partial in earlier.items():
                store = Store()
                cells = store.load(graph)
                own = cells[outside : outside + len(site.cells)]
                del cells[outside : outside + len(own)]
                goal = site.need, store.freeze_consistent(own), room - size - reserved
                for (result, more), patterns in self._phrases(goal).items():
                    self._spend(5 + len(partial) * len(patterns))
                    if filled := joined(store, own, result):
                        states[filled.freeze_consistent(cells), size + more].update(
                            ((*parts, (place(site), leaves)), wanted or below)
                            for (parts, wanted), (leaves, below) in product(partial, patterns)
                        )
        for key, partial in states.items():
            found[key].update((template.leaves(dict(parts)), wanted) for parts, wanted in partial)

    def _anchored(self, template: Template) -> dict[Graph, set[Parts]]:
        """The words that a tree can have, by the features that they give its outside and sites."""
        if template not in self._anchorings:
            cells = [*template.outside, *(cell for site in template.sites for cell in site.cells)]
            fixed = tuple((index, (frozenset([word]),)) for index, word in template.fixed.items())
            groups: dict[tuple[Graph, int, Parts], set[Inflected]] = defaultdict(set)
            for stock in self._request.vocabulary.stocks(template.tree):
                anchor = main_anchor(template.tree, stock.coanchors) or 0
                for store, form in self._forms(template, stock, anchor):
                    graph = store.freeze_consistent(cells)
                    self._spend(5 + len(stock.by_particle))
                    for particle in stock.by_particle:
                        others = _coanchors(template, stock, particle)
                        groups[graph, anchor, others].add(Inflected(stock, form, particle))
            found: dict[Graph, set[Parts]] = defaultdict(set)
            for (graph, anchor, others), words in groups.items():
                found[graph].add((*fixed, *others, (anchor, (frozenset(words),))))
            if not template.anchors:
                found[template.store.copy().freeze_consistent(cells)].add(fixed)
            self._anchorings[template] = found
        return self._anchorings[template]

    def _forms(self, template: Template, stock: Stock, anchor: int) -> Iterator[tuple[Store, Form]]:
        self._spend(1)
        if selected := template.anchored(template.store, stock.entry, anchor):
            self._spend(len(stock.forms))
            bottom = template.cells[2 * anchor + 1]
            for form in stock.forms:
                if store := joined(selected, [bottom], graph_of(form.features)):
                    yield store, form

    def _spelled(self, leaf: Leaf) -> Words:
        """Words are inflected only once they are known to be in a sentence."""
        if leaf not in self._spellings:
            words = {source for source in leaf if isinstance(source, str)}
            for stock, form, particle in (s for s in leaf if isinstance(s, Inflected)):
                for lexeme in stock.by_particle[particle]:
                    words.update(stock.words(lexeme, form))
                self._spend(len(stock.by_particle[particle]) // 20)
            self._spellings[leaf] = frozenset(words)
        return self._spellings[leaf]

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MOST_STEPS:
            raise self._too_many()

    def _too_many(self) -> GenerationError:
        return GenerationError(
            f"gave up at length {self._length}: there are too many derivations to go through; "
            "ask for a smaller category, or for random sentences"
        )


def _coanchors(template: Template, stock: Stock, particle: str) -> Parts:
    named = [*stock.entry.coanchors, *[(stock.detached, (particle,))] * bool(stock.detached)]
    return tuple((template.index(name), (frozenset(words),)) for name, words in named)
