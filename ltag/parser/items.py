# cython: infer_types=True
"""The items and edges that a chart has found, and the forests that are cut from them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ltag.containers import Ints, IntTable
from ltag.entries import Entry
from ltag.errors import GrammarError
from ltag.features.graph import Graph
from ltag.features.structure import FeatureStructure, graph_of
from ltag.parser.actions import (
    ANCHOR,
    FIRST_GAP,
    FOOT_FOLLOWS,
    FOOT_PRECEDES,
    KIND,
    LEFT,
    MEMBERS,
    NO_ACTION,
    NO_GAP,
    NOTHING,
    SUBSTITUTE,
    SYMBOL,
)
from ltag.parser.forest import Forest, Item
from ltag.parser.hypergraph import Cut, Cycle, Hypergraph
from ltag.parser.inferences import Inference
from ltag.parser.odds import Kinds
from ltag.parser.rules import Rules
from ltag.trees import is_wordless


class Goal(NamedTuple):
    """The category that the root of a parse must have, and the features."""

    category: str
    condition: FeatureStructure

    @property
    def graph(self) -> Graph:
        """The graph of the condition."""
        return graph_of(self.condition)


class Constituent:
    """A complete initial tree over the tokens from `start` up to `end`."""

    start: int
    end: int
    category: str
    kinds: list[Kinds]
    """What a model calls each tree that it can be. Only the list of all constituents has these."""
    item: int
    """Its number in the chart."""
    _items: Items

    @property
    def features(self) -> FeatureStructure:
        """The top of its root."""
        return FeatureStructure(self._items.features(self.item))

    def belong_to(self, items: Items) -> None:
        """Say where its features are."""
        self._items = items


class Items:
    """An item is a number, with a signature, a span and a gap. An edge has an inference."""

    graph: Hypergraph
    count: int
    """How many of them `find` knows."""
    signatures: Ints
    starts: Ints
    ends: Ints
    gaps: Ints
    inferences: Ints
    _rules: Rules
    _words: list[str]
    _numbers: IntTable
    _entries: dict[int, Entry]
    _gap_numbers: IntTable
    _gap_spans: Ints
    _pinned: Ints

    def __init__(self, rules: Rules, words: list[str]) -> None:
        self.graph, self.count, self._rules, self._words = Hypergraph(), 0, rules, words
        self.signatures, self.starts, self.ends = Ints([-1]), Ints([0]), Ints([0])
        self.gaps, self.inferences, self._numbers = Ints([NO_GAP]), Ints(), IntTable()
        self._entries, self._gap_numbers, self._gap_spans = {}, IntTable(), Ints()
        self._pinned = Ints()

    def find(self, signature: int, start: int, end: int, gap: int, is_pinned: bool) -> int:
        """The item with these parts; -1 if there is none."""
        return self._numbers.get(signature, start, end, ~gap if is_pinned else gap)

    def add(self, signature: int, start: int, end: int, gap: int, is_pinned: bool) -> int:
        """A new item."""
        item = self._new(signature, start, end, gap)
        self._numbers.put(signature, start, end, ~gap if is_pinned else gap, item)
        self.count += 1
        if is_pinned:
            self._pinned.pad(item + 1, 0)
            self._pinned.data[item] = 1
        return item

    def pins(self, inference: int, host: int, operand: int) -> bool:
        """Whether the item of this edge is *pinned*, if it has no words.

        Such an item holds a tree with `before`, which has looked at the next word. So it cannot
        move to the other side of a foot, as other empty items do, and counts as having words.
        """
        step: Inference = self._rules.inferences[inference]
        return step.before is not None or self._is_pinned(host) or self._is_pinned(operand)

    def has_words(self, item: int) -> bool:
        """Whether an item has words, or is pinned."""
        return self.starts.data[item] < self.ends.data[item] or self._is_pinned(item)

    def add_word(
        self, signature: int, entry: Entry | None, start: int, end: int, axiom: int
    ) -> int:
        """An axiom that is used on the spot and never looked for, such as a word with an entry."""
        item = self._new(signature, start, end, NO_GAP)
        self.add_edge(item, axiom, NOTHING, NOTHING)
        if entry is not None:
            self._entries[item] = entry
        return item

    def add_edge(self, item: int, inference: int, host: int, operand: int) -> None:
        """One more way to derive an item."""
        self.graph.add_edge(item, host, operand)
        self.inferences.append(inference)

    # Gaps

    def gap(self, start: int, end: int) -> int:
        """The gap of a foot with this span."""
        gap = self._gap_numbers.get(start, end, 0, 0)
        if gap < 0:
            gap = FIRST_GAP + (self._gap_spans.size >> 1)
            self._gap_spans.append(start)
            self._gap_spans.append(end)
            self._gap_numbers.put(start, end, 0, 0, gap)
        return gap

    def gap_start(self, gap: int) -> int:
        """Where a foot between words starts."""
        return self._gap_spans.data[2 * (gap - FIRST_GAP)]

    def gap_end(self, gap: int) -> int:
        """Where it ends."""
        return self._gap_spans.data[2 * (gap - FIRST_GAP) + 1]

    def first_edge(self, item: int, side: int, gap: int) -> int:
        """The first position at which a neighbour on this side can touch an item."""
        if side != LEFT:
            return self.ends.data[item]
        return 0 if self._has_foot_on(item, side, gap) else self.starts.data[item]

    def last_edge(self, item: int, side: int, gap: int) -> int:
        """The last such position. There are several if the foot is on that side."""
        if side == LEFT:
            return self.starts.data[item]
        return len(self._words) if self._has_foot_on(item, side, gap) else self.ends.data[item]

    def gap_towards(self, item: int, side: int, gap: int, edge: int) -> int:
        """The gap that an item has once a neighbour touches it there."""
        if gap == NO_GAP or gap >= FIRST_GAP:
            return gap
        if not self._has_foot_on(item, side, gap):
            # A foot alone takes its side from the first words that it meets.
            return FOOT_FOLLOWS if side == LEFT else FOOT_PRECEDES
        if side == LEFT:
            return self.gap(edge, self.starts.data[item])
        return self.gap(self.ends.data[item], edge)

    # What is read off

    def features(self, item: int) -> Graph:
        """The features of an item."""
        return self._rules.features(self.signatures.data[item])

    def constituent(self, item: int) -> Constituent:
        """The item of an initial tree, as it is handed out."""
        found: Constituent = Constituent.__new__(Constituent)
        found.start, found.end, found.item = self.starts.data[item], self.ends.data[item], item
        found.category = self._label(self.signatures.data[item])
        found.kinds = []
        found.belong_to(self)
        return found

    def constituents(self) -> list[Constituent]:
        """The initial trees that are no part of a set, in the order in which they were found."""
        found: dict[int, Constituent] = {}
        for edge in range(self.inferences.size):
            inference: Inference = self._rules.inferences[self.inferences.data[edge]]
            if inference.traversal is None:
                continue
            item, signature = self.graph.heads.data[edge], inference.result
            is_member = self._rules.part(signature, MEMBERS) != 0
            if self._rules.part(signature, KIND) == SUBSTITUTE and not is_member:
                if item not in found:
                    found[item] = self.constituent(item)
                found[item].kinds.append(inference.kinds)  # type: ignore[arg-type]
        return list(found.values())

    def completions(self) -> list[tuple[int, int, Kinds]]:
        """The span and the kinds of each edge that completes a tree or a branch."""
        found = []
        for edge in range(self.inferences.size):
            inference: Inference = self._rules.inferences[self.inferences.data[edge]]
            if inference.kinds is not None:
                item = self.graph.heads.data[edge]
                found.append((self.starts.data[item], self.ends.data[item], inference.kinds))
        return found

    def forest(self, roots: Sequence[tuple[int, int]]) -> Forest:
        """The forest whose goal has an edge to each of these items, by an inference."""
        goal = self._new(-1, 0, 0, NO_GAP)
        for item, number in roots:
            if not 0 < item < goal:
                raise ValueError("this constituent is of another chart")
            self.add_edge(goal, number, item, NOTHING)
        try:
            cut: Cut = self.graph.cut(goal)
        except Cycle as cycle:
            raise self._endless(set(cycle.items)) from None
        items = [self._described(cut.items.data[index]) for index in range(cut.items.size)]
        known, numbers, edges = self._rules.inferences, self.inferences, cut.edges
        inferences = [known[numbers.data[edges.data[index]]] for index in range(edges.size)]
        return Forest(cut.skeleton, items, inferences, self._words)

    def _new(self, signature: int, start: int, end: int, gap: int) -> int:
        self.signatures.append(signature)
        self.starts.append(start)
        self.ends.append(end)
        self.gaps.append(gap)
        return self.graph.add_item()

    def _has_foot_on(self, item: int, side: int, gap: int) -> bool:
        is_there = gap == (FOOT_PRECEDES if side == LEFT else FOOT_FOLLOWS)
        return is_there and self.has_words(item)

    def _is_pinned(self, item: int) -> bool:
        return item < self._pinned.size and self._pinned.data[item] != 0

    def _label(self, signature: int) -> str:
        return self._rules.tries.symbols.labels[self._rules.part(signature, SYMBOL)]

    def _described(self, number: int) -> Item:
        item: Item = Item.__new__(Item)
        signature, gap = self.signatures.data[number], self.gaps.data[number]
        item.start, item.end = self.starts.data[number], self.ends.data[number]
        item.gap = (self.gap_start(gap), self.gap_end(gap)) if gap >= FIRST_GAP else None
        item.entry = self._entries.get(number) if signature < 0 else None
        item.kind, item.label = NO_ACTION if item.entry is None else ANCHOR, ""
        if signature >= 0:
            item.kind = self._rules.part(signature, KIND)
            item.label = "" if item.kind == NO_ACTION else self._label(signature)
        return item

    def _endless(self, cycle: set[int]) -> GrammarError:
        """The error for items that derive each other, naming the wordless trees between them."""
        graph, inferences = self.graph, self.inferences.tolist()
        edges = list(
            zip(graph.heads.tolist(), graph.hosts.tolist(), graph.operands.tolist(), strict=True)
        )
        inner = [n for n, (head, *parts) in enumerate(edges) if head in cycle and cycle & {*parts}]
        operands = {edges[edge][2] for edge in inner}
        inner += [edge for edge, (head, _, _) in enumerate(edges) if head in operands]
        traversals = [self._rules.inferences[inferences[edge]].traversal for edge in inner]
        trees = list(filter(is_wordless, {each.tree: None for each in traversals if each}))
        if not trees:
            return GrammarError("infinitely many derivations")
        names = " and ".join([f"'{tree.name}'" for tree in trees])
        cause = f"infinitely many derivations: {names} can be used again and again without a word"
        return GrammarError(cause, trees[0].place)
