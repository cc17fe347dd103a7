"""Elementary trees prepared for generation: their sites, their features and the room they need."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple, TypeVar

from ltag.derivation import word_nodes
from ltag.entries import Entry, given_cells
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.generation.vocabulary import Vocabulary
from ltag.nodes import Constraint, Kind
from ltag.trees import Tree, close_unadjoinable, features_of, open_anchors

W = TypeVar("W")


@dataclass(frozen=True, slots=True)
class Before:
    """A mark among the words: the next one, if there is one, must be one of these."""

    words: frozenset[str]


Leaves = tuple[W | Before | None, ...]
"""The yield of a phrase. None is the foot."""


class Need(NamedTuple):
    """What a site takes: an initial tree, or under a `constraint` an auxiliary one or none."""

    category: str
    constraint: Constraint | None = None


class Site(NamedTuple):
    """`cells` hold the top of a substitution site, or top and bottom of an adjunction site."""

    node: int
    need: Need
    cells: tuple[int, ...]


@dataclass(eq=False)
class Template:
    """A tree with top and bottom unified wherever nothing can adjoin.

    `cells` are its tops and bottoms in `store`, which is only ever copied.
    """

    tree: Tree
    store: Store
    cells: Sequence[int]
    sites: Sequence[Site]

    @cached_property
    def outside(self) -> tuple[int, ...]:
        """What meets the cells of the site that it goes to: the root's top, and the foot."""
        feet = [i for i, node in enumerate(self.tree.nodes) if node.kind is Kind.FOOT]
        return self.cells[0], *(self.cells[2 * foot + 1] for foot in feet)

    @cached_property
    def size(self) -> int:
        """The number of its own words."""
        return len(word_nodes(self.tree))

    @cached_property
    def anchors(self) -> dict[int, str]:
        """The names of its anchors by index."""
        return {index: self.tree.nodes[index].name for index in open_anchors(self.tree)}

    @cached_property
    def fixed(self) -> dict[int, str]:
        """Its fixed words by index."""
        return {i: node.label for i, node in enumerate(self.tree.nodes) if node.kind is Kind.WORD}

    def index(self, coanchor: str) -> int:
        """Where a co-anchor is."""
        return next(index for index, name in self.anchors.items() if name == coanchor)

    def anchored(self, store: Store, entry: Entry, anchor: int) -> Store | None:
        """A copy of the store with the features of an entry; None if they clash."""
        store = store.copy()
        for root, value in given_cells(self.tree, entry, anchor, store.load):
            if not store.unify(self.cells[root], value):
                return None
        return store if store.is_consistent() else None

    def leaves(self, parts: Mapping[int, Leaves[W]]) -> Leaves[W]:
        """The yield, given that of each word node, substitution site and adjoined tree."""
        words = set(word_nodes(self.tree))
        pending: list[Leaves[W]] = []
        for index, node in reversed(list(enumerate(self.tree.nodes))):
            below = tuple(leaf for _ in node.children for leaf in pending.pop())
            if node.kind is Kind.FOOT:
                below = (None,)
            elif index in words or node.kind is Kind.SUBSTITUTION:
                below = parts[index]
            if around := parts.get(~index):
                foot = around.index(None)
                below = around[:foot] + below + around[foot + 1 :]
            pending.append(below)
        return (*pending[0], Before(self.tree.before)) if self.tree.before else pending[0]


def place(site: Site) -> int:
    """The key of a site's yield for `Template.leaves`. An anchor may have a word and an adjunct."""
    return site.node if site.need.constraint is None else ~site.node


def joined(store: Store, cells: Sequence[int], graph: Graph) -> Store | None:
    """A copy of the store with the roots of a graph unified with these cells, or None."""
    store = store.copy()
    fits = all(map(store.unify, cells, store.load(graph)))
    return store if fits and store.is_consistent() else None


def closed(store: Store, cells: Sequence[int]) -> Store | None:
    """A copy of the store in which nothing adjoins between this top and bottom, or None."""
    store = store.copy()
    return store if store.unify(*cells) and store.is_consistent() else None


class Templates:
    """The trees that could be part of a sentence, as far as categories and the lexicon tell."""

    def __init__(self, trees: Iterable[Tree], vocabulary: Vocabulary) -> None:
        singles = [tree for tree in trees if not tree.members]
        usable = [tree for tree in singles if vocabulary.stocks(tree) or not open_anchors(tree)]
        self._adjoinable = {tree.root.label for tree in usable if tree.is_auxiliary}
        self._by_root: dict[tuple[str, bool], list[Template]] = defaultdict(list)
        self._fillers: dict[Need, list[Template]] = {}
        self.by_tree = {tree: made for tree in usable if (made := self._template(tree))}
        for tree, template in self.by_tree.items():
            self._by_root[tree.root.label, tree.is_auxiliary].append(template)
        self._least: dict[Need, float] = {}
        self.shortest: dict[Template, float] = {}
        """The fewest words in a phrase of each tree, features aside. Infinite if there is none."""
        self._measure()

    def fillers(self, need: Need) -> list[Template]:
        """The trees that a site admits, features aside."""
        if need not in self._fillers:
            category, constraint = need
            self._fillers[need] = [
                template
                for template in self._by_root[category, constraint is not None]
                if constraint is None or constraint.admits(template.tree.name)
            ]
        return self._fillers[need]

    def least(self, need: Need) -> float:
        """The fewest words that a site takes, features aside."""
        if need.constraint is not None and not need.constraint.obligatory:
            return 0
        return self._least.get(need, inf)

    def _measure(self) -> None:
        templates = self.by_tree.values()
        needs = {site.need for template in templates for site in template.sites}
        needs.update(Need(template.tree.root.label) for template in templates)
        while True:
            shortest = {t: t.size + sum(self.least(s.need) for s in t.sites) for t in templates}
            if shortest == self.shortest:
                return
            self.shortest = shortest
            for need in needs:
                self._least[need] = min(map(shortest.__getitem__, self.fillers(need)), default=inf)

    def _template(self, tree: Tree) -> Template | None:
        store, sites = Store(), []
        cells = store.load(features_of(tree))
        adjoins = [node.takes_adjunction and node.label in self._adjoinable for node in tree.nodes]
        if not close_unadjoinable(store, cells, tree, adjoins):
            return None
        for index, node in enumerate(tree.nodes):
            top, bottom = cells[2 * index : 2 * index + 2]
            if adjoins[index]:
                constraint = Constraint(node.constraint.obligatory, node.constraint.allowed)
                sites.append(Site(index, Need(node.label, constraint), (top, bottom)))
            elif node.kind is Kind.SUBSTITUTION:
                sites.append(Site(index, Need(node.label), (top,)))
        # What adjoins can decide the features of the arguments, as an auxiliary verb does.
        sites.sort(key=lambda site: site.need.constraint is None)
        return Template(tree, store, cells, sites) if store.is_consistent() else None
