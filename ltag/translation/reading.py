"""From a derivation of the source to the synchronous derivations that it is one half of.

Trees that adjoin at the root of another count as adjoined where that one is, as in the extended
derivations of Schabes and Shieber (1994). A tree whose foot is linked governs its host.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ltag.derivation import Derivation, anchor_position, mothers, word_nodes
from ltag.features.graph import Graph, Store
from ltag.features.structure import FeatureStructure, graph_of
from ltag.lexicon import lower_initial
from ltag.nodes import Kind, preorder
from ltag.translation.layout import Layout, Layouts
from ltag.translation.linked import Choice, Linked, facts_of
from ltag.translation.pairs import (
    CONTENT,
    NEVER,
    SAME,
    Facts,
    Link,
    Pair,
    Pairing,
    Side,
    WordPair,
    Words,
)
from ltag.translation.solving import Part, anchor_of, anchored, solve
from ltag.trees import index_of

_MOST_READINGS = 6
"""How many ways to pair one phrase are kept."""
_NEXT_WORD = -0.3
"""What each partner of a word loses against the one listed before it."""


class Index:
    """The sides of one grammar, by the words and trees that they hold."""

    def __init__(self, pairing: Pairing, source: int) -> None:
        self.source = source
        self.layouts = Layouts()
        self._by_word: dict[tuple[str, bool], list[Choice]] = defaultdict(list)
        self._by_tree: dict[str, list[Choice]] = defaultdict(list)
        self._unpaired: dict[str, list[Choice]] = defaultdict(list)
        for pairs, table in ((pairing.pairs, self._by_tree), (pairing.unpaired, self._unpaired)):
            for pair in pairs:
                for name in {name for side in pair.sides[source] for name in side.trees}:
                    table[name].append(Choice(pair))
        for words in pairing.words:
            for word in words.halves[source].words if source in words.sources else ():
                self._add(words, self._by_word[word.lemma, word.written])

    def _add(self, words: WordPair, listed: list[Choice]) -> None:
        """A pair without conditions comes after the earlier ones of the same sense."""
        sense = words.halves[self.source][1:]
        rivals = [c.words for c in listed if c.pair is words.pair and c.words]
        rivals = [rival for rival in rivals if rival.weight >= words.weight]
        rank = sum(r.halves[self.source][1:] == sense and not r.conditions for r in rivals)
        weight = words.weight + (0 if words.conditions else _NEXT_WORD * rank)
        listed.append(Choice(words.pair, words, weight))

    def candidates(self, step: Derivation, pair: Pair | None) -> list[tuple[Choice, Layout]]:
        """The sides that have a step's tree and words: those of one unpaired tree, or of pairs."""
        choices = [Choice(pair)] if pair else self._by_tree[step.tree.name]
        found = self._fitting(step, choices)
        if pair is not None or step.entry is None:
            return found
        written = [c for text in _spellings(step) for c in self._by_word.get((text, True), ())]
        listed = self._fitting(step, written)
        # At the start of a sentence, a capital does not tell such a form from its lemma's.
        if not listed or anchor_position(step) == 1:
            listed += self._fitting(step, self._by_word.get((step.entry.lemma, False), ()))
        same = [c._replace(copied=step.entry.lemma) for c in self._by_word.get((SAME, False), ())]
        return found + listed or self._fitting(step, same)

    def coanchored(self, word: str) -> list[Linked]:
        """The pairs of a word that is a co-anchor in another's tree."""
        choices = self._by_word.get((lower_initial(word), False), ())
        return _best(Linked((choice,), facts=choice.pair.facts) for choice in choices)

    def lack(self, step: Derivation) -> str:
        """What has no partner in a step, if no side has its tree and words."""
        if self.candidates(step, None) or self._fitting(step, self._unpaired[step.tree.name]):
            return ""
        if step.entry is None or self.knows(step):
            return f"no partner for {describe(step)}"
        return f"no partner for the word '{_word(step)}'"

    def knows(self, step: Derivation) -> bool:
        """Whether some pair has the word of a step."""
        assert step.entry is not None
        choices = [
            c for table in (self._by_tree, self._unpaired) for v in table.values() for c in v
        ]
        own = {side.words for choice in choices for side in choice.pair.sides[self.source]}
        return bool(
            self._by_word.get((step.entry.lemma, False))
            or any(words and _is_among(step, words) for words in own)
        )

    def _fitting(self, step: Derivation, choices: Iterable[Choice]) -> list[tuple[Choice, Layout]]:
        return [
            (choice, self.layouts[side, step.tree])
            for choice in choices
            for side in choice.pair.sides[self.source]
            if step.tree.name in side.trees and _has_words(step, side)
            if choice.words is None or _has_sense(step, choice.words.halves[self.source])
        ]


class _Match(NamedTuple):
    """A step with a side that fits it. `linked` has its own arguments and adjuncts."""

    linked: Linked
    layout: Layout


class Reading:
    """One derivation of the source. `lack` says why it has no synchronous derivations."""

    def __init__(self, index: Index, derivation: Derivation, start: FeatureStructure) -> None:
        self._index, self._start = index, start
        self._steps = steps = preorder(derivation)
        self._mothers = mothers(derivation)
        self._sites = [
            0 if mother is None else index_of(steps[mother].tree, step.address or ())
            for step, mother in zip(steps, self._mothers, strict=True)
        ]
        self._daughters: list[dict[int, int]] = [{} for _ in steps]
        for number, mother in enumerate(self._mothers):
            if mother is not None:
                self._daughters[mother][self._sites[number]] = number
        self.lacks = list(dict.fromkeys(filter(None, map(index.lack, steps))))
        self._matches = cache(self._match)
        self._stuck = 0

    def linked(self) -> list[Linked]:
        """The synchronous derivations, the best first."""
        if self.lacks:
            return []
        self._solve()
        found = [match.linked for match in self._matches(0, None, None)]
        if not found:
            self.lacks.append(f"no partner for {describe(self._steps[self._stuck])} in this place")
        return _best(found)

    def _solve(self) -> None:
        parts = []
        for step, mother, site in zip(self._steps, self._mothers, self._sites, strict=True):
            store = Store()
            features = store.freeze_consistent(anchored(store, step.tree, step.entry) or ())
            parts.append(Part(step.tree, features, mother, site))
        solved = solve(parts, self._start)
        assert solved is not None
        # Every cell has been narrowed, and what one tree's values say of another's is not needed.
        self._store = Store()
        roots = self._store.load(solved[0]._replace(correlations=()))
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
                matches = list(dict.fromkeys(grown))[:_MOST_READINGS]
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
            found = _best(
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
            return [e for e in self._index.coanchored(_word(step, site)) if link.admits(e.sort)]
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
        """What adjoins in a step, from the inside out, each with its node."""
        daughters = self._daughters[number]
        for site in sorted(daughters, key=layout.heights.__getitem__):
            adjunct: int | None = daughters[site]
            if site not in layout.arguments and (site or not layout.tree.is_auxiliary):
                while adjunct is not None:
                    yield site, adjunct
                    adjunct = self._daughters[adjunct].get(0)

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


def describe(step: Derivation) -> str:
    """A step, for a message."""
    return f"the tree {step.tree.name}" + (f" of '{' '.join(step.words)}'" if step.words else "")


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


def _best(found: Iterable[Linked]) -> list[Linked]:
    """The best few, with those made one that differ only in their choices."""
    merged: dict[object, Linked] = {}
    for linked in sorted(found, key=lambda each: -each.score):
        shares = linked.choices[0].pair.shares
        key = linked.step, linked.sort, shares, linked.facts, linked.children
        first = merged.setdefault(key, linked)
        if first is not linked:
            choices = tuple(dict.fromkeys(first.choices + linked.choices))
            merged[key] = replace(first, choices=choices)
    return sorted(merged.values(), key=lambda linked: -linked.score)[:_MOST_READINGS]


def _word(step: Derivation, node: int | None = None) -> str:
    """The word at a node of a step, or at its anchor."""
    assert step.entry is not None
    index = anchor_of(step.tree, step.entry) if node is None else node
    return step.words[word_nodes(step.tree).index(index)]


def _spellings(step: Derivation) -> list[str]:
    """The anchor's word, also without the capital that it may owe to the start of the sentence."""
    word = _word(step)
    return list(dict.fromkeys([word, lower_initial(word) if anchor_position(step) == 1 else word]))


def _is_among(step: Derivation, words: Words) -> bool:
    assert step.entry is not None
    return any(
        w.lemma in (_spellings(step) if w.written else [step.entry.lemma]) for w in words.words
    )


def _has_words(step: Derivation, side: Side) -> bool:
    if step.entry is None:
        return True
    others: Sequence[tuple[str, str]] = [
        (name, _word(step, index_of(step.tree, name))) for name, _ in step.entry.coanchors
    ]
    return (side.words is None or _is_among(step, side.words)) and all(
        not {word, word.lower()}.isdisjoint(side.coanchors.get(name, [word]))
        for name, word in others
    )


def _has_sense(step: Derivation, words: Words) -> bool:
    return not words.gloss or (step.entry is not None and step.entry.gloss == words.gloss)
