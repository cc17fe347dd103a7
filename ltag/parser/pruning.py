"""A chart that takes up entries and trees in the order of their promise, and stops early.

The odds come from a supertagger and from a classifier of spans, as in Grünewald, Henning and
Koller (2018), "Generalized chart constraints for efficient PCFG and TAG parsing". Unlike there,
nothing is thrown away: what is unlikely waits, and gets its turn if there is no parse without it.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from itertools import count
from math import inf
from typing import Any, NamedTuple

from ltag.entries import Entry, Token
from ltag.parser.automaton import Automaton
from ltag.parser.chart import Chart
from ltag.parser.items import Edge, Gap, Item
from ltag.parser.moves import Move, Operand
from ltag.parser.odds import Kinds, Odds
from ltag.parser.steps import Action

_WIDER = 4


def kinds_of(move: Move, automaton: Automaton) -> Kinds | None:
    """The kinds of what a move completes, if it completes anything."""
    if move.plan is not None:
        tree = move.plan.tree
        return tree.name, f"any {'auxiliary' if tree.is_auxiliary else 'initial'} {tree.root.label}"
    result = move.result
    if isinstance(result, Operand) and result.action is Action.PIECE:
        return f"piece {automaton.category_of(result)}", "any piece"
    return None


class Effort(NamedTuple):
    """All that has the odds `sure` or better is tried, and then, until there is a parse, the rest
    down to `hopeless`, while the chart has fewer than `items`.

    Items are counted and not seconds, so that the result is the same on every machine.
    """

    sure: float
    hopeless: float
    items: float


class PrunedChart(Chart):
    """`is_goal` tells whether an initial tree over all the words is a parse."""

    def __init__(
        self,
        automaton: Automaton,
        tokens: Sequence[Token],
        odds: Odds,
        effort: Effort,
        is_goal: Callable[[Item], bool],
    ) -> None:
        super().__init__(automaton, tokens)
        self._odds, self._effort, self._is_goal = odds, effort, is_goal
        self._least, self._has_parse = effort.sure, False
        self._later: list[tuple[float, int, tuple[Any, ...]]] = []
        self._order = count()

    @property
    def is_complete(self) -> bool:
        """Whether nothing was left out."""
        return super().is_complete and not self._later

    def completions(self) -> list[tuple[int, int, Move]]:
        waiting = [task for _, _, task in self._later if len(task) > 2]
        return super().completions() + [(start, end, edge[0]) for _, start, end, _, edge in waiting]

    def fill(self, deadline: float | None = None) -> None:
        super().fill(deadline)
        while not self._has_parse and self._may_go_on(self._effort):
            self._take_next(deadline)

    def widen(self, deadline: float | None) -> None:
        """Search on, parse or no parse, because the odds have turned out to be misleading."""
        wider = Effort(self._effort.sure, -inf, _WIDER * self._effort.items)
        while self._may_go_on(wider):
            self._take_next(deadline)

    def _may_go_on(self, effort: Effort) -> bool:
        later = self._later
        return bool(later) and -later[0][0] >= effort.hopeless and len(self._items) < effort.items

    def _take_next(self, deadline: float | None) -> None:
        cost, _, task = heapq.heappop(self._later)
        self._least = -cost
        if len(task) > 2:
            self._add(*task)
        else:
            self._anchor(*task)
        self._exhaust(deadline)

    def _anchor(self, start: int, entry: Entry) -> None:
        odds = self._odds.entries[start][self._tokens[start].entries.index(entry)]
        if odds >= self._least:
            super()._anchor(start, entry)
        else:
            heapq.heappush(self._later, (-odds, next(self._order), (start, entry)))

    def _add(self, what: Any, start: int, end: int, gap: Gap, edge: Edge) -> None:
        if type(what) is Operand and (kinds := kinds_of(edge[0], self._automaton)):
            is_whole = end - start == self._length and what.action is Action.SUBSTITUTE
            if is_whole and self._is_goal(Item(what, start, end, gap, [])):
                self._has_parse = True
            elif (odds := self._odds.of_span(start, end, kinds)) < self._least:
                task = what, start, end, gap, edge
                heapq.heappush(self._later, (-odds, next(self._order), task))
                return
        Chart._add(self, what, start, end, gap, edge)
