# cython: infer_types=True
"""A chart in which clashes and edits have a price, and which finds the cheapest derivations.

It is filled as usual. Then what failed is forgiven, and parsing goes on from there, always at the
least total price (Knuth 1977, "A generalization of Dijkstra's algorithm"). What was forgiven can
fail again, so a derivation may have several faults, side by side or one above the other.
"""

from __future__ import annotations

from collections.abc import Sequence

from ltag.containers import Ints
from ltag.entries import Entry, Token
from ltag.features.graph import Graph
from ltag.parser.actions import (
    ADJOIN,
    COMPLETE,
    EQUATE,
    KIND,
    MEMBERS,
    NO_GAP,
    NOTHING,
    RIGHT,
    SUBSTITUTE,
    SYMBOL,
    TRANSITION,
)
from ltag.parser.chart import Chart
from ltag.parser.forest import Forest
from ltag.parser.forgiving import Forgiver, cost_of
from ltag.parser.index import Queue
from ltag.parser.inferences import Inference
from ltag.parser.items import Goal
from ltag.parser.memo import Memo
from ltag.parser.prices import Edit, Fault, Prices
from ltag.parser.traversals import Member
from ltag.parser.tries import State
from ltag.trees import is_wordless

_DERIVE, _ASSESS, _ASSESS_ALONE, _FORGIVE, _OMIT, _EDIT = range(6)
"""What a task asks for. It has two numbers that say of what, then a span, a gap, a host and an
operand. A failure is put off at the least cost that it can have, and assessed only after that."""

_HIGHEST_CEILING = 1e5


class PricedChart(Chart):
    """Get one from `Parser.priced_chart`. `fill` ends once it has the cheapest derivations."""

    _forgiver: Forgiver
    _edits: Sequence[Edit]
    _omission: int
    _margin: int
    _ceiling: int
    """It comes down when a whole derivation is found."""
    _level: int
    """What costs more than this is put off."""
    _costs: Ints
    _later: Queue
    _goal_symbol: int
    _condition: Graph
    _wholes: list[tuple[int, int]]
    _admitted: set[int]

    def __init__(self, memo: Memo, tokens: Sequence[Token], goal: Goal, prices: Prices) -> None:
        Chart.__init__(self, memo, tokens)
        self._forgiver, self._edits = Forgiver(memo, prices), prices.edits
        self._omission, self._margin = cost_of(prices.omission), cost_of(prices.margin)
        self._ceiling, self._level = cost_of(min(prices.ceiling, _HIGHEST_CEILING)), 0
        self._costs, self._later, self._wholes, self._admitted = Ints(), Queue(), [], set()
        self._goal_symbol = self._rules.tries.symbols.number(SUBSTITUTE, goal.category)
        self._condition, cheapest_word = goal.graph, self._omission
        self._words.update(prices.supposed)
        for edit in prices.edits:
            if not 0 <= edit.start <= edit.end <= self._length:
                raise ValueError(f"an edit from {edit.start} to {edit.end} is outside the sentence")
            self._words.update(edit.token.spellings)
            if edit.start == edit.end:
                cheapest_word = min(cheapest_word, cost_of(edit.price))
        self._slack = self._ceiling // cheapest_word

    def cheapest(self) -> Forest:
        """The whole derivations found so far. Each fault takes `PENALTY` times its price off."""
        return self._items.forest(self._wholes)

    def _begin(self) -> None:
        for number, edit in enumerate(self._edits):
            for entry in edit.token.entries:
                self._has_coanchors(entry)
            self._put_off(cost_of(edit.price), _EDIT, number, 0, edit.start, edit.end, 0, 0, 0)
        Chart._begin(self)

    def _search(self) -> None:
        self._exhaust()
        while self._later.heap.size and self._later.least() <= self._ceiling:
            self._watch.count(1)
            self._take_up(self._later.pop())
            self._exhaust()

    def _put_off(
        self,
        cost: int,
        what: int,
        first: int,
        second: int,
        start: int,
        end: int,
        gap: int,
        host: int,
        operand: int,
    ) -> None:
        if cost <= self._ceiling:
            self._later.push(cost)
            tasks = self._later.tasks
            tasks.append(what)
            tasks.append(first)
            tasks.append(second)
            tasks.append(start)
            tasks.append(end)
            tasks.append(gap)
            tasks.append(host)
            tasks.append(operand)
            self._watch.steps += 2

    def _take_up(self, task: int) -> None:
        tasks = self._later.tasks
        self._level = max(self._level, tasks.data[task])
        what, first, second = tasks.data[task + 1], tasks.data[task + 2], tasks.data[task + 3]
        start, end, gap = tasks.data[task + 4], tasks.data[task + 5], tasks.data[task + 6]
        host, operand = tasks.data[task + 7], tasks.data[task + 8]
        if what == _DERIVE:
            self._derive(first, start, end, gap, second, host, operand)
        elif what == _ASSESS:
            self._assess(first, start, end, gap, host, operand)
        elif what == _ASSESS_ALONE:
            self._assess_alone(host)
        elif what == _FORGIVE:
            state, signature = (
                self._rules.tries.states[second],
                self._items.signatures.data[operand],
            )
            self._apply(
                self._forgiver.forgive(first, state, signature), start, end, gap, host, operand
            )
        elif what == _OMIT:
            missing = self._forgiver.omitted(self._memo.symbols.data[first])
            operand = self._add_word(missing, None, second, second, 0)
            self._apply(self._forgiver.omit(first), start, end, gap, host, operand)
        else:
            self._scan_edit(self._edits[first])

    # What an item costs

    def _cost(self, item: int) -> int:
        return self._costs.data[item] if item < self._costs.size else 0

    def _set_cost(self, item: int, cost: int) -> None:
        self._costs.pad(item + 1, 0)
        self._costs.data[item] = cost

    def _own_cost(self, number: int) -> int:
        inference: Inference = self._rules.inferences[number]
        return 0 if inference.fault is None else cost_of(inference.fault.price)

    def _add_word(
        self, signature: int, entry: Entry | None, start: int, end: int, axiom: int
    ) -> int:
        item = self._items.add_word(signature, entry, start, end, axiom)
        self._set_cost(item, self._own_cost(axiom))
        return item

    def _derive(
        self,
        signature: int,
        start: int,
        end: int,
        gap: int,
        inference: int,
        host: int,
        operand: int,
    ) -> None:
        cost = self._cost(host) + self._cost(operand) + self._own_cost(inference)
        is_pinned = start == end and self._items.pins(inference, host, operand)
        known = self._items.find(signature, start, end, gap, is_pinned)
        if known >= 0 and cost > self._cost(known):
            return  # A dearer way to an old item is of no use, and could close a cycle.
        if known < 0 and cost > self._level:
            self._put_off(cost, _DERIVE, signature, inference, start, end, gap, host, operand)
            return
        Chart._derive(self, signature, start, end, gap, inference, host, operand)
        item = self._items.find(signature, start, end, gap, is_pinned)
        if item >= 0:
            self._set_cost(item, cost)
            if known < 0 and end - start == self._length:
                self._note_whole(item, signature)

    def _note_whole(self, item: int, signature: int) -> None:
        rules, cost, inference = self._rules, self._cost(item), 0
        is_tree = rules.part(signature, KIND) == SUBSTITUTE and not rules.part(signature, MEMBERS)
        if not is_tree or rules.part(signature, SYMBOL) != self._goal_symbol:
            return
        if not rules.satisfies(signature, self._condition):
            fault = self._forgiver.of_start(self._condition, signature)
            if fault is None:
                return
            inference = self._forgiver.faulty(rules.inferences[0], fault)
            cost += self._own_cost(inference)
        if cost <= self._ceiling:
            self._wholes.append((item, inference))
            self._ceiling = min(self._ceiling, cost + self._margin)

    # Where the rules may fail

    def _admit(self, member: Member, item: int) -> list[int]:
        """A member with a word is tried even without its fellows, since they may be the fault."""
        ready = [other for other in Chart._admit(self, member, item) if other not in self._admitted]
        if not ready and not is_wordless(member.tree):
            ready = [item]
        self._admitted.update(ready)
        return ready

    def _advance(self, item: int) -> None:
        Chart._advance(self, item)
        cost = self._cost(item) + self._forgiver.cheapest
        self._put_off(cost, _ASSESS_ALONE, 0, 0, 0, 0, NO_GAP, item, NOTHING)

    def _wait(self, item: int, demand: int, edge: int, gap: int) -> None:
        Chart._wait(self, item, demand, edge, gap)
        start, end = self._items.starts.data[item], self._items.ends.data[item]
        action = self._rules.tries.symbols.actions.data[self._memo.symbols.data[demand]]
        if action <= SUBSTITUTE and start < end:
            start, end = min(start, edge), max(end, edge)
            cost = self._cost(item) + self._omission
            self._put_off(cost, _OMIT, demand, edge, start, end, gap, item, NOTHING)

    def _concatenate(
        self, demand: int, signature: int, first_host: int, first_operand: int
    ) -> None:
        Chart._concatenate(self, demand, signature, first_host, first_operand)
        hosts, operands, host = self._waiting, self._offered, first_host
        while host >= 0:
            operand = first_operand
            while operand >= 0:
                start, end = hosts.far_edges.data[host], operands.far_edges.data[operand]
                if self._memo.sides.data[demand] != RIGHT:
                    start, end = end, start
                gap = hosts.gaps.data[host] or operands.gaps.data[operand]
                self._met(
                    demand, start, end, gap, hosts.items.data[host], operands.items.data[operand]
                )
                operand = operands.next_views.data[operand]
            host = hosts.next_views.data[host]

    def _wrap(self, demand: int, host: int, gap: int, wrapper: int) -> None:
        Chart._wrap(self, demand, host, gap, wrapper)
        start, end = self._items.starts.data[wrapper], self._items.ends.data[wrapper]
        self._met(demand, start, end, gap, host, wrapper)

    def _met(self, demand: int, start: int, end: int, gap: int, host: int, operand: int) -> None:
        cost = self._cost(host) + self._cost(operand) + self._forgiver.cheapest
        self._put_off(cost, _ASSESS, demand, 0, start, end, gap, host, operand)

    def _assess(self, demand: int, start: int, end: int, gap: int, host: int, operand: int) -> None:
        """Price each step that a demand has for an operand."""
        runs, run = self._memo.runs, self._memo.transitions.data[demand]
        signature, parts = (
            self._items.signatures.data[operand],
            self._cost(host) + self._cost(operand),
        )
        for at in range(run + 1, run + 1 + runs.data[run], TRANSITION):
            source, state = runs.data[at], runs.data[at + 1]
            cost = parts + self._forgiver.cost(source, self._rules.tries.states[state], signature)
            self._put_off(cost, _FORGIVE, source, state, start, end, gap, host, operand)

    def _assess_alone(self, item: int) -> None:
        """Price each node that an item could not leave, and each tree whose sets are not whole."""
        memo, items, sources, index = self._memo, self._items, Ints(), 0
        start, end, gap = items.starts.data[item], items.ends.data[item], items.gaps.data[item]
        sources.append(items.signatures.data[item])
        state: State
        while index < sources.size:
            source = sources.data[index]
            index += 1
            for state in memo.next_states(source):
                following = memo.proceed(source, state) if state.action in (ADJOIN, EQUATE) else -1
                is_open = state.action == COMPLETE and self._rules.part(source, MEMBERS) != 0
                if following >= 0:
                    sources.append(following)
                elif state.action == ADJOIN or is_open:
                    cost = self._cost(item) + self._forgiver.cost(source, state, -1)
                    self._put_off(
                        cost, _FORGIVE, source, state.number, start, end, gap, item, NOTHING
                    )

    def _scan_edit(self, edit: Edit) -> None:
        fault = Fault("edit", edit.price, edit=edit)
        axiom = self._forgiver.faulty(self._rules.inferences[0], fault)
        for entry in edit.token.entries:
            if self._has_coanchors(entry):
                self._scan_anchor(entry, edit.start, edit.end, axiom)
        self._scan_word(edit.token, edit.start, edit.end, axiom)
