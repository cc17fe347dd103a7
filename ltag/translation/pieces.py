"""The target's trees with their words. A word's form is left open until the derivation is whole."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from ltag.entries import Entry, main_anchor
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.features.structure import FeatureStructure, disjoin, graph_of
from ltag.generation.vocabulary import Form, Stock, placements
from ltag.grammar import Grammar, definition_of
from ltag.lexemes import Lexeme
from ltag.lexicon import Lexicon, try_unify
from ltag.translation.layout import Layout, Layouts
from ltag.translation.linked import facts_of
from ltag.translation.pairs import Facts, Side, Word, Words, Writing, weight_of_rank
from ltag.translation.solving import anchored
from ltag.trees import open_anchors

_ENTRY_SHARE = 0.01
"""The grammar's own weights decide only between the entries of one word."""


@dataclass(frozen=True, eq=False)
class Use:
    """One entry of a lexeme, with the forms that it has, the plain ones first."""

    stock: Stock
    lexeme: Lexeme
    forms: Sequence[Form]

    @cached_property
    def entry(self) -> Entry | None:
        """Its entry, whose features allow all those forms."""
        stock = self.stock
        features = _with_forms(stock.entry.features, tuple(form.features for form in self.forms))
        particle = [(stock.detached, (self.lexeme.particle,))] if stock.detached else []
        coanchors = tuple(sorted([*stock.entry.coanchors, *particle]))
        lemma = stock.entry.lemma or self.lexeme.lemma
        if features is None:
            return None
        return replace(stock.entry, lemma=lemma, features=features, coanchors=coanchors)


class Piece(NamedTuple):
    """A tree of a side with its word. `features` are the tops and bottoms of its nodes.

    `coanchors` are those whose word is that of another pair.
    """

    layout: Layout
    use: Use | None
    features: Graph
    coanchors: tuple[tuple[str, str], ...] = ()


class Pieces:
    """The lexicon of one grammar, read from the lemma to the trees."""

    def __init__(self, grammar: Grammar, writing: Writing) -> None:
        self._grammar, self._definition, self._writing = grammar, definition_of(grammar), writing
        self.layouts = Layouts()
        self.uses = lru_cache(maxsize=1 << 14)(self._uses)
        self._selected, self._forms = cache(self._trees), cache(self._paradigm_forms)
        self._features = lru_cache(maxsize=1 << 14)(self._anchored)

    def options(
        self, side: Side, words: Words | None
    ) -> Iterator[tuple[Layout, Use | None, float]]:
        """The trees of a side that one of the words selects, or that need none."""
        for layout in self._selected(side, None, ()):
            yield layout, None, 0.0
        for rank, word in enumerate(words.words if words else ()):
            for use in self.uses(word):
                if use.entry is not None and words and _is_wanted(use.entry, side, words):
                    for layout in self._selected(side, use.entry.selects, use.stock.coanchors):
                        yield layout, use, weight_of_rank(rank) + _ENTRY_SHARE * use.entry.weight

    def piece(
        self, layout: Layout, use: Use | None, sense: FeatureStructure | None, facts: Facts
    ) -> Piece | None:
        """A tree with the features of its word, of its side and of its variables, if they unify."""
        entry = use.entry if use else None
        if entry is not None:
            features = entry.features if sense is None else _both(entry.features, sense)
            if features is None:
                return None
            entry = replace(entry, lemma="", gloss="", features=features)
        known = tuple(fact for fact in facts if fact[0] in layout.side.variables)
        graph = self._features(layout, entry, known)
        return None if graph is None else Piece(layout, use, graph)

    def facts(self, side: Side, words: Words | None) -> Facts:
        """What the first of the words says of a side's variables, such as a noun's gender."""
        for layout, use, _ in self.options(side, words):
            store = Store()
            cells = anchored(store, layout.tree, use.entry if use else None)
            variables = None if cells is None else layout.constrain(store, cells)
            if variables is not None and (found := facts_of(store, variables)) is not None:
                return found
        return ()

    def _uses(self, word: Word) -> list[Use]:
        if word.written:
            stocks = [Stock.of_word(word.text, entry) for entry in self._grammar.lookup(word.text)]
            return [Use(stock, stock.lexemes[0], stock.forms) for stock in stocks]
        lexicon, found = self._definition.lexicon, []
        for lexeme in filter(self._is_written, lexemes_of(lexicon, word)):
            word_class = lexicon.classes[lexeme.word_class]
            paradigm = lexicon.paradigms[word_class.paradigm]
            for detached, written in placements(paradigm, bool(lexeme.particle)):
                every = Stock(Entry("", ""), paradigm, detached)
                forms = [
                    form for form in self._forms(word_class.paradigm) if every.words(lexeme, form)
                ]
                for use in word_class.uses:
                    if (features := _both(use.features, written)) is not None:
                        stock = Stock(replace(use, features=features), paradigm, detached)
                        found.append(Use(stock, lexeme, forms))
        return found

    def _paradigm_forms(self, name: str) -> list[Form]:
        stock = Stock(Entry("", ""), self._definition.lexicon.paradigms[name])
        return sorted(stock.forms, key=lambda form: form.capital)

    def _is_written(self, lexeme: Lexeme) -> bool:
        return not any(pattern.fullmatch(lexeme.base) for pattern in self._writing.unwritten)

    def _trees(self, side: Side, selects: str | None, coanchors: tuple[str, ...]) -> list[Layout]:
        if selects is None:
            trees = [t for t in side.trees.values() if not open_anchors(t)]
        else:
            selected = self._definition.selected_by(selects)
            trees = [t for t in selected if t.name in side.trees]
            trees = [t for t in trees if main_anchor(t, coanchors) is not None]
        return [self.layouts[side, tree] for tree in trees if not tree.members]

    def _anchored(self, layout: Layout, entry: Entry | None, facts: Facts) -> Graph | None:
        store = Store()
        cells = anchored(store, layout.tree, entry)
        if cells is None or (variables := layout.constrain(store, cells)) is None:
            return None
        fits = all(store.unify(variables[name], store.new(values)) for name, values in facts)
        return store.freeze(cells) if fits else None


def lexemes_of(lexicon: Lexicon, word: Word) -> list[Lexeme]:
    """The lexemes that have a lemma, in the order of their listing."""
    base = word.text if word.text == word.lemma else word.text.partition("+")[2]
    listed = sorted(lexicon.lexemes.listing(base), key=lambda each: each[0])
    return [lexeme for _, lexeme in listed if lexeme.lemma == word.lemma]


def _is_wanted(entry: Entry, side: Side, words: Words) -> bool:
    return words.gloss in ("", entry.gloss) and side.admits(entry.coanchors)


@lru_cache(maxsize=1 << 12)
def _both(first: FeatureStructure, second: FeatureStructure) -> FeatureStructure | None:
    return try_unify(first, second)


@lru_cache(maxsize=1 << 12)
def _with_forms(
    features: FeatureStructure, forms: tuple[FeatureStructure, ...]
) -> FeatureStructure | None:
    return try_unify(features, _any_of(forms)) if forms else None


@lru_cache(maxsize=1 << 8)
def _any_of(forms: tuple[FeatureStructure, ...]) -> FeatureStructure:
    """Forms that share values make no correlated set, and are checked when one is chosen."""
    graph = disjoin([graph_of(form) for form in forms])
    return FeatureStructure() if graph is None else FeatureStructure(graph)
