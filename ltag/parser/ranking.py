# cython: infer_types=True
"""The derivations of an item, best first, found only as they are asked for.

This is algorithm 3 of Huang and Chiang (2005), "Better k-best parsing", without recursion. Ties go
to the edge that the chart found first, which is the same in every run.
"""

from __future__ import annotations

from heapq import heapify, heappop, heappush

from ltag.containers import Floats
from ltag.parser.actions import NOTHING
from ltag.parser.hypergraph import Skeleton
from ltag.parser.semirings import Viterbi
from ltag.parser.watch import Watch

Choice = tuple[float, int, int, int]
"""A derivation of an item: its cost (the negated score), its edge, and the ranks of its parts."""


class Ranking:
    """`counts` has the number of each item's derivations, at least roughly where it is huge."""

    best: Viterbi
    _skeleton: Skeleton
    _weights: Floats
    _counts: Floats
    _found: dict[int, list[Choice]]
    _candidates: dict[int, list[Choice]]

    def __init__(self, skeleton: Skeleton, weights: Floats, counts: Floats) -> None:
        self._skeleton, self._weights, self._counts = skeleton, weights, counts
        self._found, self._candidates, self.best = {}, {}, Viterbi(weights)
        self.best.inside(skeleton)

    def choice(self, item: int, rank: int) -> Choice:
        """The derivation of an item that is number `rank`, from 0."""
        if not (0 < item < self._skeleton.size and 0 <= rank < self._counts.data[item]):
            raise IndexError("there is no such derivation")
        if not rank:
            return self.best.costs.data[item], self.best.edges.data[item], 0, 0
        pending, watch = [(item, rank)], Watch()
        while pending:
            current, wanted = pending[-1]
            if wanted < len(self._ranked(current)):
                pending.pop()
            else:
                pending += self._find_next(current)
            watch.count(1)
        return self._found[item][rank]

    def _ranked(self, item: int) -> list[Choice]:
        if item not in self._found:
            firsts = self._skeleton.first_edges
            edges = range(firsts.data[item], firsts.data[item + 1])
            candidates = self._candidates[item] = [self._candidate(edge, 0, 0) for edge in edges]
            heapify(candidates)
            self._found[item] = [heappop(candidates)]
        return self._found[item]

    def _find_next(self, item: int) -> list[tuple[int, int]]:
        """Find an item's next derivation, or say which derivations of its parts come first."""
        edge: int
        first: int
        second: int
        _, edge, first, second = self._found[item][-1]
        host, operand = self._skeleton.hosts.data[edge], self._skeleton.operands.data[edge]
        # Each pair of ranks has one predecessor, so no candidate comes twice.
        successors, missing = [], []
        if second + 1 < self._counts.data[operand]:
            successors.append((first, second + 1))
            if second + 1 >= len(self._ranked(operand)):
                missing.append((operand, second + 1))
        if second == 0 and first + 1 < self._counts.data[host]:
            successors.append((first + 1, 0))
            if first + 1 >= len(self._ranked(host)):
                missing.append((host, first + 1))
        if not missing:
            for first, second in successors:
                heappush(self._candidates[item], self._candidate(edge, first, second))
            self._found[item].append(heappop(self._candidates[item]))
        return missing

    def _candidate(self, edge: int, first: int, second: int) -> Choice:
        host, operand = self._skeleton.hosts.data[edge], self._skeleton.operands.data[edge]
        cost = self._cost(host, first) + self._cost(operand, second) - self._weights.data[edge]
        return cost, edge, first, second

    def _cost(self, item: int, rank: int) -> float:
        if item == NOTHING or not rank:
            return self.best.costs.data[item]
        return self._found[item][rank][0]
