"""Random derivations, unified as they grow.

A phrase is built from the top down: a tree, the places where something is to adjoin, its word,
and then a phrase for each site, which is told the features that the site has by then. A tree that
fails gives way to another, and an attempt that takes too many steps begins anew. A derivation that
must hold some tree or word grows outwards from there instead, host by host.

What was learned about a site is kept for later attempts: the trees that clash with it, and a short
phrase to fall back on. After some failures, the trees are preferred that were often completed.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import exp
from random import Random
from typing import NamedTuple, TypeVar

from ltag.entries import main_anchor
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.features.structure import graph_of
from ltag.generation.request import Request
from ltag.generation.templates import Leaves, Need, Site, Template, closed, joined, place
from ltag.generation.vocabulary import Stock
from ltag.trees import Tree

T = TypeVar("T")

_ADJUNCTION = 0.3
"""The chance of one more adjunction in a tree, besides those that its features demand."""
_TREES_TRIED = 4
_HOSTS_TRIED = 12
_LEXEMES_TRIED = 3
_TREES_PER_WORD = 15
"""How many trees one attempt may try for each word that the sentence may have."""
_EASY_FAILURES = 3
"""After so many failed attempts in a row, the search goes for short phrases and known ones."""
_DEEPEST = 100


class Phrase(NamedTuple):
    """A finished derivation. `features` are those of `template.outside`."""

    template: Template
    features: Graph
    leaves: Leaves[str]
    size: int


class Sampler:
    """`steps` counts the unifications tried, so that a budget is the same on every machine."""

    def __init__(self, request: Request, random: Random) -> None:
        self.steps = 0
        self._request, self._random, self._templates = request, random, request.templates
        self._patience = self._failures = 0
        self._misfits: dict[tuple[Need, Graph], set[Template]] = defaultdict(set)
        self._fallbacks: dict[tuple[Need, Graph], Phrase] = {}
        # Trees with many words would crowd out the others, as there are so many more of them.
        self._odds = {
            template: exp(max(-20, min(20, template.tree.weight - 0.5 * shortest)))
            for template, shortest in self._templates.shortest.items()
        }
        self._begun: Counter[Template] = Counter()
        self._completed: Counter[Template] = Counter()
        self._fitting: dict[tuple[Tree, Graph], dict[tuple[Template, Site], None]] = {}
        self._hosts: dict[tuple[str, bool], list[tuple[Template, Site]]] = defaultdict(list)
        for template in request.distances:
            for site in template.sites:
                category, constraint = site.need
                self._hosts[category, constraint is not None].append((template, site))

    def attempt(self) -> Leaves[str] | None:
        """The words of a complete derivation, or None if this attempt came to nothing."""
        request = self._request
        self.steps += 1
        self._patience = _TREES_PER_WORD * min(request.length + 4, 50)
        if request.seeds:
            phrase = self._outwards()
        else:
            phrase = self._fill(request.need, request.condition, request.length, 0)
        self._failures = 0 if phrase else self._failures + 1
        return phrase.leaves if phrase else None

    def _outwards(self) -> Phrase | None:
        template, stock = self._random.choice(self._request.seeds)
        phrase = self._topmost(template, template.store, stock, None)
        while phrase and self._patience > 0 and not self._is_sentence(phrase):
            inner = phrase
            hosts = islice(self._hosts_for(inner), _HOSTS_TRIED)
            grown = (self._topmost(host, store, None, (site, inner)) for host, site, store in hosts)
            phrase = next(filter(None, grown), None)
        return phrase if phrase and self._is_sentence(phrase) else None

    def _is_sentence(self, phrase: Phrase) -> bool:
        store = Store()
        roots = store.load(phrase.features)
        return self._request.distances[phrase.template] == 0 and bool(
            joined(store, roots, self._request.condition)
        )

    def _hosts_for(self, phrase: Phrase) -> Iterator[tuple[Template, Site, Store]]:
        tree, distances = phrase.template.tree, self._request.distances
        room = self._request.length - phrase.size
        hosts = self._fitting.get((tree, phrase.features))
        if hosts is None:
            hosts = self._fitting[tree, phrase.features] = dict.fromkeys(
                (host, site)
                for host, site in self._hosts[tree.root.label, tree.is_auxiliary]
                if site.need.constraint is None or site.need.constraint.admits(tree.name)
            )
        small = [(host, site) for host, site in hosts if host.size <= room]
        for host, site in self._shuffled(
            small, lambda h: self._chance(h[0]) / 4 ** distances[h[0]]
        ):
            self.steps += 1
            if store := joined(host.store, site.cells, phrase.features):
                yield host, site, store
            else:
                del hosts[host, site]

    def _topmost(
        self,
        template: Template,
        store: Store,
        stock: Stock | None,
        given: tuple[Site, Phrase] | None,
    ) -> Phrase | None:
        """Complete a tree whose place is not known yet: as the sentence, mostly, if it can be."""
        request, room = self._request, self._request.length
        if request.distances[template] == 0 and self._random.random() < 0.8:
            store = joined(store, template.outside, request.condition) or store
        return self._complete(template, store, room, 0, stock, given)

    def _fill(self, need: Need, features: Graph, room: float, depth: int) -> Phrase | None:
        shortest, misfits = self._templates.shortest, self._misfits[need, features]
        fillers = self._templates.fillers(need)
        short = [t for t in fillers if shortest[t] <= room and t not in misfits]
        fallback = self._fallbacks.get((need, features))
        tries = _TREES_TRIED
        for template in self._shuffled(short, self._chance):
            if not tries or self._patience <= 0 or depth > _DEEPEST:
                break
            self.steps += 1
            if store := joined(template.store, template.outside, features):
                tries -= 1
                if phrase := self._complete(template, store, room, depth):
                    if fallback is None or phrase.size <= fallback.size:
                        self._fallbacks[need, features] = phrase
                    return phrase
            else:
                misfits.add(template)
        # It is a last resort, or the same words would turn up in sentence after sentence.
        return fallback if fallback and fallback.size <= room and self._is_hard else None

    @property
    def _is_hard(self) -> bool:
        return self._failures >= _EASY_FAILURES

    def _chance(self, template: Template) -> float:
        success = (self._completed[template] + 0.3) / (self._begun[template] + 1)
        return self._odds[template] * (success**2 if self._is_hard else 1)

    def _complete(
        self,
        template: Template,
        store: Store,
        room: float,
        depth: int,
        stock: Stock | None = None,
        given: tuple[Site, Phrase] | None = None,
    ) -> Phrase | None:
        """Give a tree its words and fill its sites, but for the one whose phrase is `given`."""
        self._patience -= 1
        self._begun[template] += 1
        least = self._templates.least
        parts: dict[int, Leaves[str]] = {i: (word,) for i, word in template.fixed.items()}
        sites, size = list(template.sites), template.size
        if given:
            sites.remove(given[0])
            parts[place(given[0])], size = given[1].leaves, size + given[1].size
        spare = room - size - sum(least(site.need) for site in sites)
        if spare < 0:
            return None
        store, sites = self._close_most(store, sites, spare > 0)
        if template.anchors:
            anchored = self._anchor(template, store, stock, parts)
            if anchored is None:
                return None
            store = anchored
        for site in sites:
            spare += least(site.need)
            share = spare
            if self._is_hard and site is not sites[-1]:
                share = self._random.uniform(min(least(site.need) + 1, spare), spare)
            phrase = self._fill(site.need, store.freeze_consistent(site.cells), share, depth + 1)
            if phrase:
                filled = joined(store, site.cells, phrase.features)
                parts[place(site)] = phrase.leaves
                size, spare = size + phrase.size, spare - phrase.size
            else:
                filled = closed(store, site.cells) if _is_optional(site) else None
            if filled is None:
                return None
            store = filled
        self._completed[template] += 1
        features = store.freeze_consistent(template.outside)
        return Phrase(template, features, template.leaves(parts), size)

    def _close_most(
        self, store: Store, sites: list[Site], has_room: bool
    ) -> tuple[Store, list[Site]]:
        """Rule out most adjunctions first, so that features reach the word and the sites."""
        optional = [site for site in sites if _is_optional(site)]
        self._random.shuffle(optional)
        chance = _ADJUNCTION if has_room and not self._is_hard else _ADJUNCTION / 4
        while optional and self._random.random() < chance:
            optional.pop()
        for site in optional:
            self.steps += 1
            if unified := closed(store, site.cells):
                store = unified
                sites.remove(site)
        return store, sites

    def _anchor(
        self, template: Template, store: Store, only: Stock | None, parts: dict[int, Leaves[str]]
    ) -> Store | None:
        """Put words that fit into `parts`, and return the store with their features."""
        random = self._random
        stocks = [only] if only else self._request.vocabulary.stocks(template.tree)
        for stock in self._shuffled(stocks, _odds_of):
            self.steps += 1
            anchor = main_anchor(template.tree, stock.coanchors) or 0
            selected = template.anchored(store, stock.entry, anchor)
            if selected is None:
                continue
            for form in random.sample(stock.forms, len(stock.forms)):
                self.steps += 1
                bottom = template.cells[2 * anchor + 1]
                inflected = joined(selected, [bottom], graph_of(form.features))
                for lexeme in random.choices(stock.lexemes, k=_LEXEMES_TRIED) if inflected else ():
                    if words := stock.words(lexeme, form):
                        parts[anchor] = (random.choice(words),)
                        for name, choices in stock.entry.coanchors:
                            parts[template.index(name)] = (random.choice(choices),)
                        if stock.detached:
                            parts[template.index(stock.detached)] = (lexeme.particle,)
                        return inflected
        return None

    def _shuffled(self, items: Sequence[T], odds: Callable[[T], float]) -> list[T]:
        """A weighted random order, by a race of exponential clocks."""
        return sorted(items, key=lambda item: self._random.expovariate(odds(item)))


def _odds_of(stock: Stock) -> float:
    """The root gives the few pronouns a chance among the thousands of nouns."""
    return exp(max(-20, min(20, stock.entry.weight))) * float(len(stock.lexemes) ** 0.5)


def _is_optional(site: Site) -> bool:
    return site.need.constraint is not None and not site.need.constraint.obligatory
