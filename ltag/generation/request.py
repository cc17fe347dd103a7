"""What is to be generated, checked against the grammar before any search begins."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from math import inf
from typing import NamedTuple

from ltag.errors import InputError, LtagError
from ltag.features.structure import graph_of
from ltag.generation.templates import Need, Template, Templates
from ltag.generation.vocabulary import Stock, Vocabulary
from ltag.grammar import Grammar, definition_of, engine_of
from ltag.naming import find_trees
from ltag.trees import Family


class GenerationError(LtagError):
    """There is no sentence of the kind that was asked for, or the search gave up."""


class Seed(NamedTuple):
    """A tree that meets the request, with the words that it must have for that, if any."""

    template: Template
    stock: Stock | None = None


class Request:
    """Sentences of a start symbol and at most `length` words, through some trees or a word."""

    def __init__(
        self, grammar: Grammar, length: int, start: str | None, tree: str | None, word: str | None
    ) -> None:
        if tree is not None and word is not None:
            raise InputError("give a tree or a word, and not both")
        self.grammar, self.length, self.start, self.word = grammar, length, start, word
        category, condition = engine_of(grammar).goal(start)
        self.need, self.condition = Need(category), graph_of(condition)
        found = None if tree is None else find_trees(grammar, tree)
        self.trees = found.trees if isinstance(found, Family) else (found,) if found else ()
        if self.trees and all(chosen.members for chosen in self.trees):
            raise InputError(f"'{tree}' holds only tree sets, and generation leaves those out")
        own = [] if word is None else self._stocks_of(word)
        definition = definition_of(grammar)
        self.vocabulary = Vocabulary(definition)
        for stock in own:
            if not definition.lexicon.lookup(word or ""):
                self.vocabulary.add(stock)
        self.templates = Templates(definition.trees.values(), self.vocabulary)
        through = tree if found is None else found.name
        self.description = f"{start or category} of at most {length} word{'s' * (length != 1)}"
        if through or word:
            self.description += f" with '{through or word}'"
        self.distances = self._distances()
        """For the trees that a sentence can hold, the fewest steps down to them from its root."""
        self.seeds = list(self._seeds(own))
        self._check(through or word)

    def _stocks_of(self, word: str) -> list[Stock]:
        tokenizer = engine_of(self.grammar).tokenizer
        token = tokenizer.token(word, False)
        parts = [part for written in tokenizer.split(word) for part in written.tokens]
        if len(parts) > 1:
            raise InputError(f"'{word}' is read as {' + '.join(parts)}; give one of these words")
        if not parts or tokenizer.is_unknown(token):
            raise InputError(f"unknown word '{word}'")
        return [Stock.of_word(word, entry) for entry in token.entries]

    def _distances(self) -> dict[Template, int]:
        distances: dict[Template, int] = {}
        pending, seen = [(self.need, 0)], {self.need}
        for need, distance in pending:
            for template in self.templates.fillers(need):
                if self.templates.shortest[template] < inf:
                    distances.setdefault(template, distance)
                    new = [site.need for site in template.sites if site.need not in seen]
                    seen.update(new)
                    pending += [(other, distance + 1) for other in dict.fromkeys(new)]
        return distances

    def _seeds(self, own: list[Stock]) -> Iterator[Seed]:
        usable = {template.tree: template for template in self.distances}
        yield from (Seed(usable[tree]) for tree in self.trees if tree in usable)
        if self.word is None:
            return
        yield from (Seed(t) for t in usable.values() if self.word in t.fixed.values())
        for stock in [*own, *self._with_coanchor(self.word)]:
            trees = self.vocabulary.trees(stock)
            yield from (Seed(usable[tree], stock) for tree in trees if tree in usable)

    def _with_coanchor(self, word: str) -> Iterator[Stock]:
        for stock in self.vocabulary:
            coanchors = stock.entry.coanchors
            if any(word in words for _, words in coanchors):
                fixed = tuple((n, (word,) if word in words else words) for n, words in coanchors)
                yield replace(stock, entry=replace(stock.entry, coanchors=fixed))
            elif stock.detached and (some := [x for x in stock.lexemes if x.particle == word]):
                yield replace(stock, lexemes=some)

    def _check(self, through: str | None) -> None:
        category, least = self.need.category, self.templates.least(self.need)
        if least == inf:
            raise GenerationError(
                f"no {category} can be completed: each of its trees has an anchor that no word "
                "selects, a site that nothing can fill, or features that clash"
            )
        if through and not self.seeds:
            raise GenerationError(f"'{through}' can be part of no complete {category}")
        sizes = [self.templates.shortest[seed.template] for seed in self.seeds]
        if (least := max(least, min(sizes, default=0))) > self.length:
            raise GenerationError(f"there is no {self.description}: it takes at least {least:g}")
