# cython: infer_types=True
"""The packed forest of one sentence: counting, inside-outside, ranking and restriction."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from math import exp
from typing import Any, NamedTuple

from ltag.containers import Floats, Ints
from ltag.entries import Entry
from ltag.parser.actions import ADJOIN, NOTHING, SUBSTITUTE
from ltag.parser.hypergraph import Cut, Hypergraph, Skeleton
from ltag.parser.inferences import Inference
from ltag.parser.odds import Kinds
from ltag.parser.prices import Fault
from ltag.parser.ranking import Ranking
from ltag.parser.semirings import ExactCounts, Integer, Integers, LogSums, RoughCounts
from ltag.parser.traversals import Traversal
from ltag.trees import Tree

_EXACT_FLOAT = 9e15


class Item:
    """A node of a forest, over the tokens from `start` up to `end`.

    `gap` is the span of a foot between words. `label` is the category of a complete tree. A word
    that anchors a tree has its `entry`.
    """

    start: int
    end: int
    gap: tuple[int, int] | None
    kind: int
    label: str
    entry: Entry | None

    @property
    def is_auxiliary(self) -> bool:
        """Whether it is a complete auxiliary tree."""
        return self.kind == ADJOIN

    def __reduce__(self) -> tuple[Any, ...]:
        return Item, (), (self.start, self.end, self.gap, self.kind, self.label, self.entry)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.start, self.end, self.gap, self.kind, self.label, self.entry = state


class Edge(NamedTuple):
    """One way to derive the item `head` from a `host` and an `operand`, each by its number or 0.

    `entry` is there if the edge begins a tree at its anchor. `tree` is the one that it completes,
    and `whole` that tree or its set. `kinds` is what a model calls a completed tree or branch.
    """

    head: int
    host: int
    operand: int
    weight: float
    entry: Entry | None
    tree: Tree | None
    whole: Tree | None
    kinds: Kinds | None
    fault: Fault | None


class Forest:
    """The items that take part in a complete derivation. It never changes.

    `items` has parts before their wholes. The first stands for none, and the last is the goal,
    which has an edge to each of the `roots`. Edges are numbered as `edges` lists them.
    """

    items: list[Item]
    words: list[str]
    count: Integer
    """The exact number of derivations."""
    skeleton: Skeleton
    inferences: list[Inference]
    _counts: Floats
    _weights: Floats | None
    _ranking: Ranking | None
    _log_sums: LogSums | None

    def __init__(
        self,
        skeleton: Skeleton,
        items: list[Item],
        inferences: list[Inference],
        words: list[str],
        weights: Floats | None = None,
    ) -> None:
        self.skeleton, self.items, self.inferences, self.words = skeleton, items, inferences, words
        self._weights, self._ranking, self._log_sums = weights, None, None
        rough: RoughCounts = RoughCounts()
        rough.inside(self.skeleton)
        self._counts = rough.values
        if self._counts.data[self.goal()] < _EXACT_FLOAT:
            self.count = round(self._counts.data[self.goal()])
        else:
            exact: ExactCounts = ExactCounts()
            exact.inside(self.skeleton)
            self.count = exact.value(self.goal())

    def goal(self) -> int:
        """The number of the last item."""
        return self.skeleton.size - 1

    def roots(self) -> list[int]:
        """The complete initial trees that the goal has edges to."""
        return self.skeleton.hosts.tolist()[self.skeleton.first_edges.data[self.goal()] :]

    def edges(self) -> list[Edge]:
        """All edges, in the order of their heads."""
        skeleton, weights, found = self.skeleton, self.weights(), []
        for head in range(1, skeleton.size):
            for edge in range(skeleton.first_edges.data[head], skeleton.first_edges.data[head + 1]):
                inference: Inference = self.inferences[edge]
                operand: Item = self.items[skeleton.operands.data[edge]]
                done: Traversal | None = inference.traversal
                found.append(
                    Edge(
                        head,
                        skeleton.hosts.data[edge],
                        skeleton.operands.data[edge],
                        weights.data[edge],
                        operand.entry,
                        None if done is None else done.tree,
                        None if done is None else done.whole(),
                        inference.kinds,
                        inference.fault,
                    )
                )
        return found

    def weights(self) -> Floats:
        """The weight of each edge. That of an entry is on the one edge of its word."""
        if self._weights is None:
            weights = Floats()
            inference: Inference
            for inference in self.inferences:
                weights.append(inference.weight)
            for number in range(self.skeleton.size):
                item: Item = self.items[number]
                if item.entry is not None:
                    weights.data[self.skeleton.first_edges.data[number]] += item.entry.weight
            self._weights = weights
        return self._weights

    def ranking(self) -> Ranking:
        """The derivations of each item by rank."""
        if self._ranking is None:
            self._ranking = Ranking(self.skeleton, self.weights(), self._counts)
        return self._ranking

    def score(self, rank: int = 0, item: int = -1) -> float:
        """The score of the derivation of this rank, from 0: of the goal, or of another item."""
        return -self.ranking().choice(self.goal() if item < 0 else item, rank)[0]

    # Inside and outside

    def log_total(self) -> float:
        """The logarithm of the sum of the derivations' exponentiated scores."""
        if self._log_sums is None:
            sums: LogSums = LogSums(self.weights())
            sums.inside(self.skeleton)
            self._log_sums = sums
        return self._log_sums.values.data[self.goal()]

    def expectations(self) -> list[float]:
        """How often each edge is used, on average over the derivations."""
        sums: LogSums = LogSums(self.weights())
        sums.inside(self.skeleton)
        total = sums.values.data[self.goal()]
        return [exp(own - total) for own in sums.marginals(self.skeleton)]

    def total(self, factors: Sequence[Integer], modulus: Integer | None = None) -> Integer:
        """The sum over the derivations of the product of their edges' factors."""
        return self._sums(factors, modulus).values[self.goal()]

    def marginals(self, factors: Sequence[Integer], modulus: Integer | None = None) -> list[Any]:
        """For each edge, the same sum over the derivations that use it, as often as they do."""
        return self._sums(factors, modulus).marginals(self.skeleton)

    # Other forests

    def reweighted(self, added: Sequence[float]) -> Forest:
        """The same derivations, with something added to the weight of each edge."""
        weights = Floats(
            [own + more for own, more in zip(self.weights().tolist(), added, strict=True)]
        )
        return Forest(self.skeleton, self.items, self.inferences, self.words, weights)

    def restricted(self, edges: Collection[int], wanted: bool) -> Forest:
        """The derivations that use one of these edges, or (not `wanted`) those that use none."""
        copies, skeleton, size = Copies(self), self.skeleton, self.skeleton.size
        for item in range(1, size):
            for edge in range(skeleton.first_edges.data[item], skeleton.first_edges.data[item + 1]):
                host, operand = skeleton.hosts.data[edge], skeleton.operands.data[edge]
                # Version 0 of an item is all of it, 1 has one of the edges, and 2 has none.
                copies.add(edge, item, 0, host, 0, operand, 0)
                if edge in edges:
                    copies.add(edge, item, 1, host, 0, operand, 0)
                    continue
                copies.add(edge, item, 2, host, 2, operand, 2)
                if host != NOTHING:
                    copies.add(edge, item, 1, host, 1, operand, 0)
                if operand != NOTHING:
                    copies.add(edge, item, 1, host, 2, operand, 1)
        return copies.forest(1 if wanted else 2)

    def closed(self, categories: Collection[str]) -> Forest:
        """The derivations in which each initial tree of these categories has its best analysis."""
        copies, skeleton, best = Copies(self), self.skeleton, self.ranking().best.edges
        for number in range(1, skeleton.size):
            item: Item = self.items[number]
            is_closed = item.kind == SUBSTITUTE and item.label in categories
            firsts = skeleton.first_edges
            for edge in range(firsts.data[number], firsts.data[number + 1]):
                host, operand = skeleton.hosts.data[edge], skeleton.operands.data[edge]
                # Version 1 of an item has only its best derivation.
                if edge == best.data[number]:
                    copies.add(edge, number, 1, host, 1, operand, 1)
                    if is_closed:
                        copies.add(edge, number, 0, host, 1, operand, 1)
                if not is_closed:
                    copies.add(edge, number, 0, host, 0, operand, 0)
        return copies.forest(0)

    def copied(self, cut: Cut, items: Ints, edges: Ints, added: Floats | None) -> Forest:
        """A forest of copies. `items` and `edges` say of what, by their numbers before the cut."""
        own, weights, inferences = self.weights(), Floats(), []
        for index in range(cut.edges.size):
            copy = cut.edges.data[index]
            inferences.append(self.inferences[edges.data[copy]])
            weights.append(own.data[edges.data[copy]] + (0 if added is None else added.data[copy]))
        copies = [self.items[items.data[cut.items.data[n]]] for n in range(cut.items.size)]
        return Forest(cut.skeleton, copies, inferences, self.words, weights)

    def _sums(self, factors: Sequence[Integer], modulus: Integer | None) -> Integers:
        sums: Integers = Integers(factors, modulus)
        sums.inside(self.skeleton)
        return sums

    def __reduce__(self) -> tuple[Any, ...]:
        return Forest, (self.skeleton, self.items, self.inferences, self.words, self._weights)


class Copies:
    """Up to three versions of each item of a forest, which are made with their first edge."""

    _forest: Forest
    _graph: Hypergraph
    _numbers: Ints
    _items: Ints
    _edges: Ints

    def __init__(self, forest: Forest) -> None:
        self._forest, self._graph, self._numbers = forest, Hypergraph(), Ints([NOTHING] * 3)
        self._numbers.pad(3 * self._forest.skeleton.size, -1)
        self._items, self._edges = Ints([NOTHING]), Ints()

    def add(
        self, edge: int, head: int, version: int, host: int, first: int, operand: int, second: int
    ) -> None:
        """Copy an edge to a version of its head, if its parts have the versions that it needs."""
        host, operand = (
            self._numbers.data[3 * host + first],
            self._numbers.data[3 * operand + second],
        )
        if host >= 0 and operand >= 0:
            self._graph.add_edge(self._version(head, version), host, operand)
            self._edges.append(edge)

    def forest(self, version: int) -> Forest:
        """The forest below a version of the goal."""
        cut = self._graph.cut(self._version(self._forest.goal(), version))
        return self._forest.copied(cut, self._items, self._edges, None)

    def _version(self, item: int, version: int) -> int:
        if self._numbers.data[3 * item + version] < 0:
            self._numbers.data[3 * item + version] = self._graph.add_item()
            self._items.append(item)
        return self._numbers.data[3 * item + version]
