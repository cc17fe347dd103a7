"""From a derivation of the source to the synchronous derivations that it is one half of.

Trees that adjoin at the root of another count as adjoined where that one is, as in the extended
derivations of Schabes and Shieber (1994). A tree whose foot is linked governs its host.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ltag.derivation import Derivation, mothers
from ltag.entries import anchor_of
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.features.structure import FeatureStructure, graph_of
from ltag.nodes import Kind, preorder
from ltag.translation.index import Index, describe, word_of
from ltag.translation.layout import Layout
from ltag.translation.linked import MOST_READINGS, Choice, Linked, best_of, facts_of
from ltag.translation.pairs import (
    CONTENT,
    NEVER,
    Facts,
    Link,
    Pair,
    Side,
)
from ltag.translation.solving import Part, anchored, solve
from ltag.trees import index_of, spans_of


class _Match(NamedTuple):
    """A step with a side that fits it. `linked` has its own arguments and adjuncts."""

    linked: Linked
    layout: Layout


class Reading:
    """One derivation of the source. `lacks` says why it has no synchronous derivations."""

    def __init__(self, index: Index, derivation: Derivation, start: FeatureStructure) -> None:
        self._index, self._start = index, start
        self._steps = steps = preorder(derivation)
        self._mothers = mothers(derivation)
        self._sites = [
            [index_of(steps[mother or 0].tree, address) for address in step.addresses]
            for step, mother in zip(steps, self._mothers, strict=True)
        ]
        self._daughters: list[dict[int, int]] = [{} for _ in steps]
        for number, mother in enumerate(self._mothers):
            self._daughters[mother or 0].update(dict.fromkeys(self._sites[number], number))
        self.lacks = list(dict.fromkeys(filter(None, map(index.lack, steps))))
        self._matches = cache(self._match)
        self._stuck = 0

    def linked(self) -> list[Linked]:
        """The synchronous derivations, the best first."""
        if self.lacks:
            return []
        self._solve()
        found = [match.linked for match in self._matches(0, None, None)]
        if found and all(linked.score == NEVER for linked in found):
            self._stuck, found = _banned(found[0]), []
        if not found:
            self.lacks.append(f"no partner for {describe(self._steps[self._stuck])} in this place")
        return best_of(found)

    def _solve(self) -> None:
        parts = []
        for step, mother, sites in zip(self._steps, self._mothers, self._sites, strict=True):
            store = Store()
            features = store.freeze_consistent(anchored(store, step.tree, step.entry) or ())
            parts.append(Part(step.tree, features, mother, sites))
        solved = solve(parts, self._start)
        assert solved is not None
        self._store = Store()
        roots = self._store.load(solved[0])
        self._cells = [roots[span] for span in solved[1]]
        self._features = cache(lambda n: self._store.freeze_consistent(self._cells[n]))

    def _match(self, number: int, pair: Pair | None, foot: Linked | None) -> list[_Match]:
        """A step with all below it, but for what adjoins at the root of an auxiliary tree.

        It is read as this unpaired tree, or else as any pair. With a `foot` it governs that.
        """
        groups: dict[tuple[Layout, Facts], list[Choice]] = defaultdict(list)
        for choice, layout in self._index.candidates(self._steps[number], pair):
            fits = (layout.foot is None) == (foot is None)
            if fits and (facts := self._facts(number, choice, layout)) is not None:
                groups[layout, facts].append(choice)
        found = []
        for (layout, facts), choices in groups.items():
            bare = _govern(Linked(tuple(choices), number, facts), layout, foot)
            own = self._with_arguments(number, layout, bare) if bare else []
            matches = [_Match(linked, layout) for linked in own]
            for site, adjunct in self._adjuncts(number, layout):
                grown = [new for m in matches for new in self._adjoin(m, layout, site, adjunct)]
                if matches and not grown:
                    self._stuck = self._stuck or adjunct
                grown.sort(key=lambda match: -match.linked.score)
                matches = list(dict.fromkeys(grown))[:MOST_READINGS]
            found += [_Match(match.linked, layout) for match in matches]
        if groups and not found and pair is None:
            self._stuck = self._stuck or number
        return found

    def _facts(self, number: int, choice: Choice, layout: Layout) -> Facts | None:
        """The values that a step gives to a side's variables, if it has the side's features."""
        step = self._steps[number]
        sense = choice.words.halves[self._index.source].features if choice.words else None
        if not layout.side.features.roots and sense is None:
            return ()
        store = Store()
        cells = store.load(self._features(number))
        variables = layout.constrain(store, cells)
        if variables is None:
            return None
        if sense is not None and step.entry is not None:
            anchor = cells[2 * anchor_of(step.tree, step.entry) + 1]
            if not store.unify(anchor, store.load(graph_of(sense))[0]):
                return None
        return facts_of(store, variables)

    def _with_arguments(self, number: int, layout: Layout, bare: Linked) -> list[Linked]:
        """`clause.subject` can be attached only when `clause` is there, and so comes last."""
        found = [bare]
        sites = sorted(layout.arguments.items(), key=lambda s: any("." in k.name for k in s[1]))
        for site, links in sites:
            found = best_of(
                new
                for link in links
                for filler in self._arguments(number, site, link)
                for linked in found
                if (new := _attach(linked, link, filler, layout)) is not None
            )
        return found

    def _arguments(self, number: int, site: int, link: Link) -> list[Linked]:
        step = self._steps[number]
        if link.implied is not None:
            return [Linked((Choice(link.implied),), facts=link.implied.facts)]
        if step.tree.nodes[site].kind is Kind.ANCHOR:
            return [e for e in self._index.coanchored(word_of(step, site)) if link.admits(e.sort)]
        return self._fillers(link, self._daughters[number][site])

    def _fillers(self, link: Link, number: int) -> list[Linked]:
        """The readings of a step as what stands at a link."""
        if link.features is not None and not self._has_features(number, link.features):
            return []
        found = [match.linked for match in self._matches(number, link.through or link.filler, None)]
        if link.filler is not None:
            return found
        if link.through is not None:
            found = [
                replace(
                    content, weight=content.weight + outer.weight + outer.weigh(outer.choices[0])
                )
                for outer in found
                for content in outer.at(CONTENT)
            ]
            found = [content for content in found if content.score > NEVER]
        return [linked for linked in found if link.admits(linked.sort)]

    def _has_features(self, number: int, features: Graph) -> bool:
        store = Store()
        cells = store.load(self._features(number))
        root = cells[self._steps[number].tree.is_auxiliary]
        return store.unify(root, store.load(features)[0]) and store.is_consistent()

    def _adjuncts(self, number: int, layout: Layout) -> Iterator[tuple[int, int]]:
        """What adjoins in a step, from the inside out, each with its node.

        A set is read where one of its members is substituted.
        """
        daughters = self._daughters[number]
        for site in sorted(daughters, key=layout.heights.__getitem__):
            if site in layout.arguments or site in layout.auxiliary_roots:
                continue
            adjunct: int | None = daughters[site]
            place = site
            while adjunct is not None:
                tree = self._steps[adjunct].tree
                if len(self._sites[adjunct]) == 1 or all(m.is_auxiliary for m in tree.members):
                    yield site, adjunct
                place = spans_of(tree)[self._sites[adjunct].index(place)].start
                adjunct = self._daughters[adjunct].get(place)

    def _adjoin(self, match: _Match, host: Layout, site: int, number: int) -> Iterator[_Match]:
        """`match` is that of the host, or of the last tree that governs it."""
        linked, current = match
        links = [link for index, link in host.adjuncts if index == site]
        if current is not host:
            links += [link for index, link in current.adjuncts if not index]
        found = [
            (link.weight, new)
            for link in links
            for filler in self._fillers(link, number)
            if (new := _attach(linked, link, filler, host)) is not None
        ]
        # The source has chosen the place. Its weights only tell which link is the likeliest there.
        for weight, new in found:
            loss = weight - max(best for best, _ in found)
            yield _Match(replace(new, weight=new.weight + loss), current)
        for governor, layout in self._matches(number, None, linked):
            if linked.sort:
                yield _Match(governor, layout)
            else:
                yield _Match(linked.exchanged(linked.at(CONTENT)[0], governor), current)


def _attach(host: Linked, link: Link, filler: Linked, layout: Layout) -> Linked | None:
    """Attach a pair, or take in what an unpaired tree says and holds."""
    if link.filler is None:
        linked = host.attached(link.name, filler)
        return linked and _taken_back(linked, layout.side, link.name)
    linked = host.knowing(filler.facts)
    for name, child in filler.children:
        linked = linked and linked.attached(name, child)
    weight = filler.weight + filler.weigh(filler.choices[0])
    return linked and replace(linked, weight=linked.weight + weight)


def _govern(governor: Linked, layout: Layout, host: Linked | None) -> Linked | None:
    """With the host at the link of its foot. An unpaired host must be the one that this names."""
    link = layout.foot
    if link is None or host is None:
        return governor
    if link.through is not (None if host.sort else host.choices[0].pair):
        return None
    phrase = host if host.sort else host.at(CONTENT)[0]
    return _attach(governor, link, phrase, layout) if link.admits(phrase.sort) else None


def _taken_back(linked: Linked, side: Side, outer: str) -> Linked | None:
    """With the links that the pair at `outer` holds for it."""
    whole: Linked | None = linked
    for hand in side.hands:
        if whole is not None and hand.outer == outer:
            whole, taken = whole.detached(f"{outer}.{hand.inner}")
            for child in taken:
                whole = whole and whole.attached(hand.name, child)
    return whole


def _banned(linked: Linked) -> int:
    """The step of the lowest pair that its conditions rule out."""
    while below := [c for _, c in linked.children if linked.inherited(c).score == NEVER]:
        linked = linked.inherited(below[0])
    return linked.step or 0
