"""The packed forest of one sentence: counting, inside-outside, and ranking lazily.

Ranking is algorithm 3 of Huang and Chiang (2005), "Better k-best parsing", without recursion.
Ties go to the edge that the chart found first, which is the same in every run.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ltag.errors import GrammarError
from ltag.parser.items import GIVEN, Edge, Item
from ltag.parser.moves import Move
from ltag.trees import is_wordless

Choice = tuple[float, int, int, int]
"""A derivation of an item: its cost (the negated score), its edge, and the ranks of its parts."""


@dataclass(slots=True)
class _Ranking:
    found: list[Choice]
    candidates: list[Choice]


class Forest:
    """The items that take part in a complete derivation. `goal` has an edge to each whole tree.

    An item for which `closed` holds counts once, and is always given its best derivation.
    `starts` are the moves to the goal, where these have weights.
    """

    def __init__(
        self,
        complete: Sequence[Item],
        closed: Callable[[Item], bool] | None = None,
        starts: Sequence[Move] = (),
    ) -> None:
        moves = starts or [GIVEN] * len(complete)
        edges: list[Edge] = [(m, item, None) for m, item in zip(moves, complete, strict=True)]
        self.goal = Item(None, 0, 0, None, edges)
        self._counts = _count(self.goal, closed)
        self._rankings: dict[Item, _Ranking] = {}

    @property
    def count(self) -> int:
        """The exact number of derivations."""
        return self._counts[self.goal]

    @property
    def items(self) -> list[Item]:
        """Every item of the forest, parts before their wholes, and so the goal last."""
        return [item for item in self._counts if item is not None]

    def best(self, item: Item) -> float:
        """The score of an item's best derivation."""
        return -self._best[item]

    @cached_property
    def inside(self) -> dict[Item | None, float]:
        """For each item, the logarithm of the sum of its derivations' exponentiated scores."""
        inside: dict[Item | None, float] = {None: 0.0}
        for item in self.items:
            terms = [inside[a] + inside[b] + move.weight for move, a, b in item.edges]
            top = max(terms, default=-math.inf)
            rest = math.log(sum([math.exp(term - top) for term in terms])) if terms else 0.0
            inside[item] = top + rest
        return inside

    def expectations(self) -> Iterator[tuple[Item, Edge, float]]:
        """How often each edge is used, on average over the derivations (inside-outside)."""
        inside = self.inside
        shares: dict[Item | None, float] = defaultdict(float, {self.goal: 1.0})
        for item in reversed(self.items):
            for edge in item.edges:
                move, first, second = edge
                own = inside[first] + inside[second] + move.weight
                share = shares[item] * math.exp(own - inside[item])
                shares[first] += share
                shares[second] += share
                yield item, edge, share

    def choice(self, item: Item, rank: int) -> Choice:
        """The derivation of an item that is number `rank`, from 0, best first."""
        ranking = self._ranking(item)
        pending = [(item, rank)] if rank >= len(ranking.found) else []
        while pending:
            current, wanted = pending[-1]
            if wanted < len(self._ranking(current).found):
                pending.pop()
            else:
                pending += self._extend(current)
        return ranking.found[rank]

    @cached_property
    def _best(self) -> dict[Item | None, float]:
        costs: dict[Item | None, float] = {None: 0.0}
        for item in self._counts:
            if item is not None:
                costs[item] = min([costs[a] + costs[b] - move.weight for move, a, b in item.edges])
        return costs

    def _ranking(self, item: Item) -> _Ranking:
        ranking = self._rankings.get(item)
        if ranking is None:
            best = self._best
            candidates = [
                (best[active] + best[operand] - move.weight, number, 0, 0)
                for number, (move, active, operand) in enumerate(item.edges)
            ]
            heapq.heapify(candidates)
            ranking = self._rankings[item] = _Ranking([heapq.heappop(candidates)], candidates)
        return ranking

    def _extend(self, item: Item) -> list[tuple[Item, int]]:
        """Find an item's next derivation, or say which derivations of its parts come first."""
        ranking = self._ranking(item)
        _, number, first, second = ranking.found[-1]
        move, active, operand = item.edges[number]
        # Each pair of ranks has one predecessor, so no candidate comes twice.
        successors = [(first, second + 1)] * (second + 1 < self._counts[operand])
        successors += [(first + 1, 0)] * (second == 0 and first + 1 < self._counts[active])
        missing = [
            (part, rank)
            for ranks in successors
            for part, rank in zip((active, operand), ranks, strict=True)
            if part is not None and rank >= len(self._ranking(part).found)
        ]
        if not missing:
            for first, second in successors:
                cost = self._cost(active, first) + self._cost(operand, second) - move.weight
                heapq.heappush(ranking.candidates, (cost, number, first, second))
            ranking.found.append(heapq.heappop(ranking.candidates))
        return missing

    def _cost(self, item: Item | None, rank: int) -> float:
        return 0.0 if item is None else self._rankings[item].found[rank][0]


def _count(goal: Item, closed: Callable[[Item], bool] | None) -> dict[Item | None, int]:
    """The number of derivations of each item below the goal, with parts before their wholes."""
    counts: dict[Item | None, int] = {None: 1}
    path: dict[Item, None] = {}
    pending = [goal]
    while pending:
        item = pending[-1]
        if item in counts:
            pending.pop()
        elif item in path:
            total = sum([counts[a] * counts[b] for _, a, b in item.edges])
            counts[item] = 1 if closed and closed(item) else total
            path.popitem()
        else:
            path[item] = None
            for edge in item.edges:
                for part in edge[1:]:
                    if part not in counts and isinstance(part, Item):
                        if part in path:
                            cycle = list(path)
                            raise _endless(cycle[cycle.index(part) :])
                        pending.append(part)
    return counts


def _endless(cycle: Sequence[Item]) -> GrammarError:
    """The error for items that derive each other, naming the wordless trees between them."""
    edges: list[Edge] = []
    for item in cycle:
        for edge in item.edges:
            if edge[1] in cycle or edge[2] in cycle:
                edges += [edge, *(edge[2].edges if edge[2] else ())]
    trees = [move.plan.tree for move, _, _ in edges if move.plan]
    trees = list(filter(is_wordless, dict.fromkeys(trees)))
    names = " and ".join(f"'{tree.name}'" for tree in trees)
    cause = f"infinitely many derivations: {names} can be used again and again without a word"
    return GrammarError(cause, trees[0].place)
