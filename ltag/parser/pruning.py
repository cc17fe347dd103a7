# cython: infer_types=True
"""A chart that takes up entries and trees in the order of their promise, and stops early.

The odds come from a supertagger and from a classifier of spans, as in Grünewald, Henning and
Koller (2018), "Generalized chart constraints for efficient PCFG and TAG parsing". Unlike there,
nothing is thrown away: what is unlikely waits, and gets its turn if there is no parse without it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import inf

from ltag.containers import Floats, Grid, Ints
from ltag.entries import Entry, Token
from ltag.features.graph import Graph
from ltag.parser.actions import KIND, MEMBERS, NO_ACTION, SUBSTITUTE, SYMBOL
from ltag.parser.chart import Chart
from ltag.parser.index import Queue
from ltag.parser.inferences import Inference
from ltag.parser.items import Goal
from ltag.parser.memo import Memo
from ltag.parser.odds import Effort, Kinds, Odds

_NO_CHANCE = 1_000_000_000
"""A cost is the negated logarithm of the odds, in hundredths. This one stands for infinity."""


class SpanOdds:
    """Multiplies the factors of `Odds`. Most numbers of a span are 0, and are passed over."""

    _spans: Grid
    _weights: Grid
    _starts: Ints
    """Where each row begins in `_columns` and `_values`; -1 until it is first asked for."""
    _columns: Ints
    """The columns in which a row is not 0, and then -1."""
    _values: Floats

    def __init__(self, odds: Odds) -> None:
        self._spans, self._weights = Grid(odds.spans), Grid(odds.weights)
        self._starts, self._columns, self._values = Ints(), Ints(), Floats()
        self._starts.pad(self._spans.rows, -1)

    def at(self, row: int, kind: int) -> float:
        """The odds of a kind over a span, each by its row."""
        if not 0 <= row < self._starts.size:
            raise IndexError("the odds lack a span")
        if self._starts.data[row] < 0:
            self._read(row)
        place, total = self._starts.data[row], self._weights.at(kind, self._spans.columns)
        while self._columns.data[place] >= 0:
            total += self._values.data[place] * self._weights.at(kind, self._columns.data[place])
            place += 1
        return total

    def _read(self, row: int) -> None:
        self._starts.data[row] = self._columns.size
        for column in range(self._spans.columns):
            value = self._spans.at(row, column)
            if value != 0:
                self._columns.append(column)
                self._values.append(value)
        self._columns.append(-1)
        self._values.append(0.0)


class PrunedChart(Chart):
    """Get one from `Parser.pruned_chart`. A task is an entry by its number, or a whole edge."""

    _entry_odds: Sequence[Sequence[float]]
    _span_odds: SpanOdds
    _first_rows: Ints
    _kinds: Mapping[str, int]
    _goal_symbol: int
    _condition: Graph
    _later: Queue
    _most_cost: int
    """What costs more than this is put off."""
    _last_cost: int
    """What costs more than this is never taken up."""
    _most_items: float
    _has_parse: bool
    _stops_at_parse: bool

    def __init__(
        self, memo: Memo, tokens: Sequence[Token], goal: Goal, odds: Odds, effort: Effort
    ) -> None:
        Chart.__init__(self, memo, tokens)
        self._entry_odds, self._span_odds = odds.entries, SpanOdds(odds)
        self._first_rows, self._kinds = Ints(odds.first_rows), odds.kinds
        if self._first_rows.size < self._length + 2:
            raise ValueError("the odds are those of a shorter sentence")
        self._goal_symbol = self._rules.tries.symbols.number(SUBSTITUTE, goal.category)
        self._condition, self._later, self._has_parse = goal.graph, Queue(), False
        self._most_cost, self._last_cost = _cost(effort.sure), _cost(effort.hopeless)
        self._most_items, self._stops_at_parse = effort.items, True

    def widen(self, items: float) -> None:
        """Let the next `fill` search on, parse or no parse, until there are so many items."""
        self._last_cost, self._most_items, self._stops_at_parse = _cost(-inf), items, False

    def is_complete(self) -> bool:
        """Whether nothing was left out."""
        return not (self._agenda.size or self._later.heap.size)

    def completions(self) -> list[tuple[int, int, Kinds]]:
        """Those that were put off are listed too."""
        found, tasks = self._items.completions(), self._later.tasks
        for index in range(self._later.heap.size):
            task = self._later.heap.data[index]
            if tasks.data[task + 1] >= 0:
                inference: Inference = self._rules.inferences[tasks.data[task + 5]]
                assert inference.kinds is not None
                found.append((tasks.data[task + 2], tasks.data[task + 3], inference.kinds))
        return found

    def _search(self) -> None:
        later = self._later
        self._exhaust()
        while (
            later.heap.size
            and not (self._has_parse and self._stops_at_parse)
            and later.least() <= self._last_cost
            and self._items.count < self._most_items
        ):
            self._watch.count(1)
            self._take_up(later.pop())
            self._exhaust()

    def _take_up(self, task: int) -> None:
        tasks = self._later.tasks
        self._most_cost = tasks.data[task]
        signature, start, end = tasks.data[task + 1], tasks.data[task + 2], tasks.data[task + 3]
        if signature < 0:
            self._scan_anchor(self._tokens[start].entries[end], start, start + 1, 0)
        else:
            gap, inference = tasks.data[task + 4], tasks.data[task + 5]
            host, operand = tasks.data[task + 6], tasks.data[task + 7]
            self._derive(signature, start, end, gap, inference, host, operand)

    def _consider(self, start: int, number: int, entry: Entry) -> None:
        cost = _cost(self._entry_odds[start][number])
        if cost <= self._most_cost:
            self._scan_anchor(entry, start, start + 1, 0)
        else:
            self._put_off(cost, -1, start, number)

    def _accepts(
        self,
        signature: int,
        start: int,
        end: int,
        gap: int,
        inference: int,
        host: int,
        operand: int,
    ) -> bool:
        rules = self._rules
        if rules.part(signature, KIND) == NO_ACTION:
            return Chart._accepts(self, signature, start, end, gap, inference, host, operand)
        if (
            end - start == self._length
            and rules.part(signature, SYMBOL) == self._goal_symbol
            and not rules.part(signature, MEMBERS)
            and rules.satisfies(signature, self._condition)
        ):
            self._has_parse = True
            return True
        step: Inference = rules.inferences[inference]
        if step.kinds is None:
            return True
        cost = self._span_cost(start, end, step.kinds)
        if cost <= self._most_cost:
            return True
        self._put_off(cost, signature, start, end)
        tasks = self._later.tasks
        tasks.append(gap)
        tasks.append(inference)
        tasks.append(host)
        tasks.append(operand)
        return False

    def _put_off(self, cost: int, signature: int, start: int, end: int) -> None:
        self._later.push(cost)
        self._later.tasks.append(signature)
        self._later.tasks.append(start)
        self._later.tasks.append(end)

    def _span_cost(self, start: int, end: int, kinds: Kinds) -> int:
        row = self._first_rows.data[start] + end - start
        if row >= self._first_rows.data[start + 1]:
            return _NO_CHANCE
        kind = self._kinds.get(kinds[0])
        if kind is None:
            kind = self._kinds.get(kinds[1])
        return 0 if kind is None else _cost(self._span_odds.at(row, kind))


def _cost(odds: float) -> int:
    if not odds > -1e6:
        return _NO_CHANCE
    cost: int = int(1e8 + 0.5 - 100 * min(odds, 1e6))
    return cost - 100_000_000
