"""The lexicon read backwards: from a tree to the words that select it.

Words that bring the same features are taken together, so features are unified once for all of
them and a lexeme is inflected only when it has been chosen.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ltag.definition import Definition
from ltag.entries import Entry, coanchor_names, main_anchor
from ltag.features.structure import FeatureStructure
from ltag.lexemes import Lexeme
from ltag.lexicon import lower_initial, try_unify, upper_initial
from ltag.morphology import UNINFLECTED, Paradigm
from ltag.trees import Tree


class Form(NamedTuple):
    """A cell of a paradigm, with or without a capital, and the features of being written so."""

    cell: str
    capital: bool
    features: FeatureStructure


@dataclass(eq=False)
class Stock:
    """The lexemes of one paradigm that share an entry, and where their particle stands.

    `detached` names the co-anchor that takes the particle, if it does not stand in front.
    """

    entry: Entry
    paradigm: Paradigm
    detached: str = ""
    lexemes: list[Lexeme] = field(default_factory=list)

    @classmethod
    def of_word(cls, word: str, entry: Entry) -> Stock:
        """One entry of one word form."""
        return cls(entry, UNINFLECTED, lexemes=[Lexeme(word, 0, {})])

    @cached_property
    def coanchors(self) -> tuple[str, ...]:
        """The names of the anchors besides the word's own."""
        names = coanchor_names(self.entry)
        return (*names, self.detached) if self.detached else names

    @cached_property
    def forms(self) -> list[Form]:
        """The forms that the lexemes may have, whether or not they fit the entry."""
        cells = [(c.name, c.features) for c in self.paradigm.cells if c.features is not None]
        if self.paradigm.capital is None:
            return [Form(name, False, features) for name, features in cells]
        return [
            Form(name, capital, both)
            for capital, written in zip((True, False), self.paradigm.capital, strict=True)
            for name, features in cells
            if (both := try_unify(features, written)) is not None
        ]

    def words(self, lexeme: Lexeme, form: Form) -> list[str]:
        """How a lexeme is written in a form: in no way, if it lacks the cell."""
        front = lexeme.particle if self.paradigm.particles and not self.detached else ""
        words = [front + string for string in self._cells(lexeme)[form.cell] if string]
        if not form.capital:
            return words
        return [
            upper_initial(w) for w in words if lower_initial(upper_initial(w)) == w != w.upper()
        ]

    def _cells(self, lexeme: Lexeme) -> Mapping[str, Sequence[str]]:
        if id(lexeme) not in self._inflected:
            self._inflected[id(lexeme)] = self.paradigm.inflect(lexeme.base, lexeme.irregular)
        return self._inflected[id(lexeme)]

    @cached_property
    def _inflected(self) -> dict[int, Mapping[str, Sequence[str]]]:
        return {}

    @cached_property
    def by_particle(self) -> dict[str, list[Lexeme]]:
        """The lexemes by the particle that stands apart from them, if one does."""
        groups = defaultdict(list)
        for lexeme in self.lexemes:
            groups[lexeme.particle if self.detached else ""].append(lexeme)
        return groups


class Vocabulary:
    """The stocks of a grammar, by the trees that they select."""

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._selections: dict[tuple[str, tuple[str, ...]], list[Stock]] = defaultdict(list)
        for stock in _stocks(definition):
            self._selections[stock.entry.selects, stock.coanchors].append(stock)
        self._by_tree: dict[Tree, list[Stock]] = defaultdict(list)
        for stocks in self._selections.values():
            for tree in self.trees(stocks[0]):
                self._by_tree[tree] += stocks

    def __iter__(self) -> Iterator[Stock]:
        return (stock for stocks in self._selections.values() for stock in stocks)

    def stocks(self, tree: Tree) -> Sequence[Stock]:
        """The stocks that select a tree."""
        return self._by_tree.get(tree, ())

    def trees(self, stock: Stock) -> list[Tree]:
        """The trees that a stock selects and whose anchors it fills."""
        trees = self._definition.selected_by(stock.entry.selects)
        return [tree for tree in trees if main_anchor(tree, stock.coanchors) is not None]

    def add(self, stock: Stock) -> None:
        """Make a word available that the lexicon does not list."""
        for tree in self.trees(stock):
            self._by_tree[tree].append(stock)


def _stocks(definition: Definition) -> list[Stock]:
    lexicon = definition.lexicon
    members: dict[tuple[int, bool], list[Lexeme]] = defaultdict(list)
    for lexeme in lexicon.lexemes:
        members[lexeme.word_class, bool(lexeme.particle)].append(lexeme)
    stocks: dict[object, Stock | None] = {}
    for (number, has_particle), lexemes in members.items():
        word_class = lexicon.classes[number]
        paradigm = lexicon.paradigms[word_class.paradigm]
        for detached, written in placements(paradigm, has_particle):
            for use in word_class.uses:
                key = word_class.paradigm, use, detached, written
                if key not in stocks:
                    both = try_unify(use.features, written)
                    entry = None if both is None else replace(use, features=both)
                    stocks[key] = Stock(entry, paradigm, detached) if entry else None
                if stock := stocks[key]:
                    stock.lexemes += lexemes
    return [stock for stock in stocks.values() if stock]


def placements(paradigm: Paradigm, has_particle: bool) -> list[tuple[str, FeatureStructure]]:
    """Where a particle can stand: its co-anchor if it is apart, and the features of each place."""
    rule = paradigm.particles
    if rule is None:
        return [("", FeatureStructure())]
    return [("", rule.attached), (rule.node, rule.detached)] if has_particle else [("", rule.none)]
