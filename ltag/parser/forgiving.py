# cython: infer_types=True
"""Why a rule failed on some signatures, what that costs, and what it gives if that is forgiven.

A *cost* is a price times `PENALTY`, as an integer. The operand -1 is none.
"""

from __future__ import annotations

from collections.abc import Sequence

from ltag.containers import Ints, IntTable
from ltag.features import atoms
from ltag.features.graph import Graph
from ltag.features.numbering import FEATURES
from ltag.features.store import subgraph
from ltag.parser.actions import (
    ADJOIN,
    COANCHOR,
    COMPLETE,
    CONSTRAINT,
    KIND,
    MEMBERS,
    NAME,
    NO_ACTION,
    SUBSTITUTE,
    SYMBOL,
)
from ltag.parser.broken_sets import diagnose, stray
from ltag.parser.clashes import Comparison, all_clashes, cell_of, forgiven
from ltag.parser.inferences import Inference
from ltag.parser.memo import Memo
from ltag.parser.prices import PENALTY, Clash, Fault, Prices
from ltag.parser.rules import Rules
from ltag.parser.tries import State
from ltag.trees import is_wordless

_NO_FAULT = 1_000_000_000
"""The cost of what did not fail, or cannot be forgiven."""
_FREE = Graph((0,), (atoms.FREE,))
_ANY_WORD = Graph((0,), (atoms.ANY_ATOM,))


class Forgiver:
    """Finds, prices and forgives the faults of one chart. `cheapest` is the least cost of any."""

    cheapest: int
    _memo: Memo
    _rules: Rules
    _prices: Prices
    _feature_costs: IntTable
    _further_cost: int
    _other_cost: int
    _comparison: Comparison
    _costs: IntTable
    _runs: IntTable
    _faults: dict[tuple[int, int, int], Fault | None]
    """Those that a comparison does not show."""
    _asked: dict[tuple[int, int], Graph]
    _offered: dict[int, Graph]

    def __init__(self, memo: Memo, prices: Prices) -> None:
        self._memo, self._prices, self._comparison = memo, prices, Comparison()
        self._rules, self._costs, self._runs = self._memo.rules, IntTable(), IntTable()
        self._faults, self._asked, self._offered, self._feature_costs = {}, {}, {}, IntTable()
        for name, price in prices.features.items():
            self._feature_costs.put(FEATURES.number(name), 0, 0, 0, cost_of(price))
        self._further_cost = cost_of(prices.further_feature)
        self._other_cost = cost_of(prices.other_feature)
        others = prices.other_feature, prices.constraint, prices.broken_set
        self.cheapest = cost_of(min(*others, *prices.features.values()))

    def cost(self, source: int, state: State, operand: int) -> int:
        """What it costs to take a step that failed. It is above any ceiling if it did not."""
        cost = self._costs.get(source, state.number, operand, 0)
        if cost < 0:
            if state.action == COANCHOR:
                cost = _NO_FAULT
            elif operand >= 0 and self._compare(source, state, operand):
                cost = self._cost_of_features(self._comparison.features)
            else:
                fault = self._hidden_fault(source, state, operand)
                self._faults[source, state.number, operand] = fault
                cost = _NO_FAULT if fault is None else cost_of(fault.price)
            self._costs.put(source, state.number, operand, 0, cost)
        return cost

    def forgive(self, source: int, state: State, operand: int) -> int:
        """The run of what such a step gives. Its `cost` must have been asked for."""
        run = self._runs.get(source, state.number, operand, 0)
        if run < 0:
            fault = self._faults.get((source, state.number, operand))
            if fault is None:
                self._compare(source, state, operand)
                price = self.cost(source, state, operand) / PENALTY
                fault = Fault("clash", price, self._comparison.clashes())
            if operand >= 0:
                lenient = self._lenient_operand(source, state, operand, fault)
                run = self._faulty_run(self._memo.apply(source, state, lenient), fault)
            else:
                inference = self._without_operand(source, state, fault)
                run = self._memo.new_run(Ints([self.faulty(inference, fault)]))
            self._runs.put(source, state.number, operand, 0, run)
        return run

    def omitted(self, symbol: int) -> int:
        """The signature of what stands in for a missing word or initial tree."""
        action = self._rules.tries.symbols.actions.data[symbol]
        features = _FREE if action == SUBSTITUTE else _ANY_WORD
        return self._rules.signature(action, symbol, -1, -1, 0, features)

    def omit(self, demand: int) -> int:
        """The run of what a demand gives when it is not met."""
        run = self._runs.get(demand, -1, -1, 0)
        if run < 0:
            run = self._memo.combine(demand, self.omitted(self._memo.symbols.data[demand]))
            run = self._faulty_run(run, Fault("omission", self._prices.omission))
            self._runs.put(demand, -1, -1, 0, run)
        return run

    def of_start(self, condition: Graph, signature: int) -> Fault | None:
        """What is wrong with the root of a sentence; None if it cannot be forgiven."""
        features = self._features(signature)
        return self._of_clashes(all_clashes(condition, features), features)

    def faulty(self, inference: Inference, fault: Fault) -> int:
        """The number of a copy of an inference, with a fault and less weight."""
        copy = self._rules.chain(inference, inference)
        copy.weight, copy.fault = inference.weight - PENALTY * fault.price, fault
        return copy.number

    def _faulty_run(self, run: int, fault: Fault) -> int:
        runs, found = self._memo.runs, Ints()
        for at in range(run + 1, run + 1 + runs.data[run]):
            found.append(self.faulty(self._rules.inferences[runs.data[at]], fault))
        return self._memo.new_run(found)

    # Finding faults

    def _features(self, signature: int) -> Graph:
        if signature not in self._offered:
            self._offered[signature] = self._rules.features(signature)
        return self._offered[signature]

    def _asked_by(self, source: int, state: State) -> Graph:
        graph = self._asked.get((source, state.number))
        if graph is None:
            self._rules.prepare(source, state)
            graph = self._rules.store.freeze_consistent(self._rules.asked.tolist())
            self._asked[source, state.number] = graph
        return graph

    def _compare(self, source: int, state: State, operand: int) -> bool:
        return self._comparison.compare(self._asked_by(source, state), self._features(operand))

    def _cost_of_features(self, features: Ints) -> int:
        dearest, cost = 0, 0
        for index in range(features.size):
            listed = self._feature_costs.get(features.data[index], 0, 0, 0)
            if listed < 0:
                cost += self._other_cost
            else:
                cost += self._further_cost if dearest else 0
                dearest = max(dearest, listed)
        return min(cost + dearest, _NO_FAULT)

    def _of_clashes(self, clashes: Sequence[Clash] | None, offered: Graph | None) -> Fault | None:
        if not clashes:
            return None
        if offered is not None:
            clashes = list({cell_of(offered, clash): clash for clash in clashes[::-1]}.values())[
                ::-1
            ]
        features = Ints([FEATURES.number(each.path[-1]) if each.path else -1 for each in clashes])
        return Fault("clash", self._cost_of_features(features) / PENALTY, clashes)

    def _hidden_fault(self, source: int, state: State, operand: int) -> Fault | None:
        rules, memo = self._rules, self._memo
        if state.action == COMPLETE:
            return self._broken_set(source, state)
        if operand >= 0 and memo.apply(source, state, operand):
            return None
        asked = self._asked_by(source, state)
        clashes: Sequence[Clash] | None
        if operand < 0:
            asked, offered = asked.with_roots(asked.roots[:1]), asked.with_roots(asked.roots[1:])
        else:
            offered = self._features(operand)
        if operand < 0 and self._comparison.compare(asked, offered):
            clashes = self._comparison.clashes()
        else:
            clashes = all_clashes(asked, offered)
        if clashes != [] or state.action != ADJOIN:
            return self._of_clashes(clashes, offered)
        if self._breaks_constraint(source, state, operand):
            return Fault("constraint", self._prices.constraint)
        is_stacked = operand >= 0 and rules.part(source, CONSTRAINT) >= 0
        broken = stray(rules.members[rules.part(operand, MEMBERS)]) if is_stacked else None
        return broken and Fault("set", self._prices.broken_set, (), broken)

    def _breaks_constraint(self, source: int, state: State, operand: int) -> bool:
        site = self._rules.site(source, state)
        if operand < 0:
            return site.is_obligatory
        name = self._rules.part(operand, NAME)
        return bool(site.allowed) and (
            name < 0 or self._rules.names[name] not in (site.allowed or ())
        )

    def _broken_set(self, source: int, state: State) -> Fault | None:
        rules, traversal = self._rules, state.traversal
        # A member without words that is let off could hold itself again and again.
        if traversal is None or (traversal.member and is_wordless(traversal.tree)):
            return None
        rules.prepare(source, state)
        members = rules.members[rules.part(source, MEMBERS)]
        found = diagnose(traversal, members, rules.store, rules.kept.tolist())
        if found is None:
            return None
        clash = self._of_clashes(found.clashes, None)
        price = clash.price if clash else self._prices.broken_set
        return Fault("set", price, found.clashes, found.broken)

    # Forgiving them

    def _lenient_operand(self, source: int, state: State, operand: int, fault: Fault) -> int:
        """The operand without what stands in the way."""
        rules, features = self._rules, self._features(operand)
        name, members = rules.part(operand, NAME), rules.part(operand, MEMBERS)
        if fault.clashes:
            echoes = _echoes(features, fault.clashes) if state.action == ADJOIN else []
            features = forgiven(features, [*fault.clashes, *echoes])
        elif fault.broken:
            features, members = subgraph(features, features.roots[:3]), 0
        else:
            # A tree that a selective constraint refuses passes under the name of one it admits.
            name = rules.names.index(min(rules.site(source, state).allowed or ()))
        kind, symbol = rules.part(operand, KIND), rules.part(operand, SYMBOL)
        return rules.signature(
            kind, symbol, rules.part(operand, CONSTRAINT), name, members, features
        )

    def _without_operand(self, source: int, state: State, fault: Fault) -> Inference:
        rules = self._rules
        rules.prepare(source, state)
        if state.action == COMPLETE:
            completed = rules.finish(state, state.traversal, rules.asked, 0)
            assert completed is not None
            return completed
        kept = rules.kept.tolist()
        features = rules.store.freeze_consistent(kept + rules.asked.tolist())
        features = forgiven(features, [each._replace(root=len(kept) + 1) for each in fault.clashes])
        site = rules.site(source, state).number if fault.clashes else 0
        members = rules.part(source, MEMBERS)
        result = rules.signature(NO_ACTION, state.number, site, -1, members, features)
        return rules.infer(result, state.depth, 0.0)


def cost_of(price: float) -> int:
    """The cost of a price."""
    if not price > 0:
        raise ValueError(f"a price must be above 0, and is {price}")
    return max(1, round(min(PENALTY * price, _NO_FAULT)))


def _echoes(features: Graph, clashes: Sequence[Clash]) -> list[Clash]:
    """The clashes at an auxiliary tree's top that its bottom, with the same value, would repeat."""
    found = []
    for clash in clashes:
        echo = clash._replace(root=2)
        value = features.atoms(cell_of(features, clash))
        if clash.root == 0 and value not in (None, atoms.FREE):  # noqa: SIM102
            if value == features.atoms(cell_of(features, echo)):
                found.append(echo)
    return found
