"""The nearest derivations of a sentence that has none.

The chart is filled as usual. Then the combinations that failed are forgiven, the slightest first,
and parsing goes on from them until the whole sentence has a derivation. So a clash is blamed only
if it is all that stands between the words and a parse.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from time import perf_counter

from ltag.entries import Token
from ltag.explaining.broken_sets import diagnose
from ltag.explaining.clashes import Clash, all_clashes, forgiven
from ltag.explaining.faults import (
    BROKEN_SET,
    GRAVEST,
    OMISSION,
    Assessor,
    Fault,
)
from ltag.features.atoms import ANY_ATOM, FREE
from ltag.features.graph import Graph
from ltag.features.store import subgraph
from ltag.nodes import UNCONSTRAINED
from ltag.parser.automaton import Automaton
from ltag.parser.chart import Chart, OutOfTime, View
from ltag.parser.forest import Forest
from ltag.parser.items import GIVEN, Item
from ltag.parser.moves import (
    OWN,
    Configuration,
    Move,
    Operand,
    Want,
    Way,
    first_ticket,
)
from ltag.parser.steps import Action
from ltag.parser.unifier import prepare
from ltag.trees import is_wordless

_ROUNDS = (1.0, 1.5, 1.75, 2.5, GRAVEST)
_PENALTY = 1000.0
"""The weight of one unit of cost, which outweighs any grammar's own."""

_SLACK = 0.1
"""How much of a unit the grammar's own weights may come to."""

_BONUS = 0.3
"""For each word that was put together before the fault: small phrases are the likelier right."""

_OMISSIBLE = (Action.SUBSTITUTE, Action.COANCHOR, Action.SCAN)


class NearMisses(Chart):
    """A chart that forgives. `faults` tells which moves did.

    A tree is begun only if its co-anchors and fixed words are in the sentence, or `supposed`.
    """

    def __init__(
        self,
        automaton: Automaton,
        tokens: Sequence[Token],
        inflectional: Collection[str],
        supposed: Collection[str] = (),
    ) -> None:
        super().__init__(automaton, tokens, slack=1)
        self._words.update(supposed)
        self.faults: dict[Move, Fault] = {}
        self._assessor = Assessor(inflectional)
        self._admitted: set[Item] = set()
        self._diagnosed: set[tuple[Item, Way]] = set()
        self._forgiven: dict[tuple[Way, Operand], Sequence[Move]] = {}

    def complete(self) -> list[Item]:
        """The complete initial trees over any words."""
        return [
            item
            for item in self._items.values()
            if isinstance(item.what, Operand)
            and item.what.action is Action.SUBSTITUTE
            and item.start < item.end
            and not item.what.tickets
        ]

    def nearest(self, category: str, condition: Graph, deadline: float) -> Forest | None:
        """The derivations with the slightest faults, if some are found in time."""
        failures = [*self._failed_neighbours(), *self._failed_wraps(), *self._failed_sites()]
        failures += self._failed_sets()
        best, done = None, 0.0
        for bound in _ROUNDS:
            sizes = [(item, len(item.edges)) for item in self._items.values()]
            try:
                for cost, forgive in failures:
                    if perf_counter() > deadline:
                        raise OutOfTime
                    if done < cost <= bound:
                        forgive()
                self._exhaust(deadline)
                # A member that was let off leaves its fellow alone in another tree.
                for cost, forgive in list(self._failed_sets()):
                    failures.append((cost, forgive))
                    if cost <= bound:
                        forgive()
                self._exhaust(deadline)
            except OutOfTime:
                deadline = 0.0
            # A new way to an old item is no better than the first, and could close a cycle.
            for item, size in sizes:
                del item.edges[size:]
            forest, done = Forest(list(self._wholes(category, condition))), bound
            least = forest.choice(forest.goal, 0)[0] / _PENALTY if forest.count else math.inf
            best = forest if least < GRAVEST + _SLACK else best
            if not deadline or least < bound + _SLACK:
                break
        return best

    def _admit(self, item: Item) -> list[Item]:
        """A member with a word is tried even without its fellows, since they may be the fault."""
        member = first_ticket(item.what.tickets, OWN)
        ready = [other for other in super()._admit(item) if other not in self._admitted]
        if not ready and member and not is_wordless(member.tree):
            ready = [item]
        self._admitted.update(ready)
        return ready

    def _faulty(self, move: Move, fault: Fault, words: int = 0) -> Move:
        move = replace(move, weight=move.weight - _PENALTY * fault.cost + _BONUS * words)
        self.faults[move] = fault
        return move

    def _wholes(self, category: str, condition: Graph) -> Iterator[Item]:
        """The trees over the whole sentence. One that breaks the start condition is forgiven."""
        for item in self.constituents(category):
            if item.end - item.start == self._length:
                clashes = all_clashes(condition, item.what.features)
                if clashes == []:
                    yield item
                elif fault := self._assessor.of_clashes(clashes, item.what.features):
                    edge = self._faulty(GIVEN, fault), item, None
                    yield Item(None, item.start, item.end, None, [edge])

    def _failed_neighbours(self) -> Iterator[tuple[float, Callable[[], None]]]:
        """Each failure to put an operand beside an item: its cost, and how to forgive it."""
        for key, wants in self._waiting.items():
            for want, actives in wants.items():
                yield from self._refused(want, actives, self._offered.get(key, {}).items())
                if want.ways[0].step and want.ways[0].step.action in _OMISSIBLE:
                    yield OMISSION, partial(self._omit, want, key[1], list(actives))
        for (side, position, name), offered in self._offered.items():
            if anywhere := self._anywhere.get((side, name)):
                start: View = self._starts[position], position, None
                yield from self._refused(anywhere, [start], offered.items())

    def _refused(
        self, want: Want, actives: list[View], offered: Collection[tuple[Operand, list[View]]]
    ) -> Iterator[tuple[float, Callable[[], None]]]:
        for operand, views in offered:
            for way in want.ways:
                if fault := self._assessor.of_way(way, operand):
                    arguments = way, operand, fault, want.side, list(actives), list(views)
                    yield fault.cost, partial(self._force, *arguments)

    def _failed_wraps(self) -> Iterator[tuple[float, Callable[[], None]]]:
        def force(way: Way, host: Item, gap: tuple[int, int], wrapper: Item, fault: Fault) -> None:
            for move in self._forgiving(way, wrapper.what, fault):
                edge = self._faulty(move, fault, wrapper.end - wrapper.start), host, wrapper
                self._add(move.result, wrapper.start, wrapper.end, move.foot or gap, edge)

        for key, wrappers in self._wrappers.items():
            for want, host, gap in self._hosts.get(key, ()):
                for way, wrapper in ((way, wrapper) for way in want.ways for wrapper in wrappers):
                    if fault := self._assessor.of_way(way, wrapper.what):
                        yield fault.cost, partial(force, way, host, gap, wrapper, fault)  # type: ignore[arg-type]

    def _failed_sites(self) -> Iterator[tuple[float, Callable[[], None]]]:
        """Each node at which an item got stuck because of a clash, or for want of adjunction."""

        def force(item: Item, way: Way, fault: Fault) -> None:
            store, live, sides = prepare(way)
            clashes = [clash._replace(root=len(live) + 1) for clash in fault.clashes]
            features = forgiven(store.freeze_consistent(live + sides), clashes)
            constraint = way.constraint if clashes else UNCONSTRAINED
            parts = way.state, features, constraint, way.source.tickets
            result = self._automaton.unifier.configuration(*parts)
            move = self._faulty(Move(result, way.state.depth), fault, item.end - item.start)
            self._add(result, item.start, item.end, item.gap, (move, item, None))

        for item, way in self._stuck():
            if way.constraint and (fault := self._assessor.of_way(way, None)):
                yield fault.cost, partial(force, item, way, fault)

    def _failed_sets(self) -> Iterator[tuple[float, Callable[[], None]]]:
        """Each tree that could not end, because its members make no whole sets. Each once."""

        def force(item: Item, way: Way, fault: Fault) -> None:
            store, _, own = prepare(way)
            features = store.freeze_consistent(own)
            move = self._automaton.unifier.complete(way.state, way.state.plan, features, ())
            edge = self._faulty(move, fault, item.end - item.start), item, None
            self._add(move.result, item.start, item.end, item.gap, edge)

        diagnosis = cache(diagnose)
        for item, way in self._stuck() if self._automaton.survey.has_sets else ():
            plan = way.state.plan
            if not (way.source.tickets and plan) or (item, way) in self._diagnosed:
                continue
            if plan.member and is_wordless(plan.tree):
                continue  # Let off, it could hold itself again and again.
            self._diagnosed.add((item, way))
            if broken := diagnosis(way):
                clash = self._assessor.of_clashes(broken.clashes, broken.offered)
                fault = (clash or Fault((), BROKEN_SET))._replace(broken=broken)
                yield fault.cost, partial(force, item, way, fault)

    def _stuck(self) -> Iterator[tuple[Item, Way]]:
        """The ways that an item could not go without an operand."""
        for item in list(self._items.values()):
            pending = [item.what] if isinstance(item.what, Configuration) else []
            for current in pending:
                for way in current.ways or ():
                    move = way.outcomes.get(None)
                    if move is None:
                        yield item, way
                    elif isinstance(move.result, Configuration) and not move.foot:
                        pending.append(move.result)

    def _forgiving(self, way: Way, operand: Operand, fault: Fault) -> Sequence[Move]:
        if (way, operand) not in self._forgiven:
            features = forgiven(operand.features, [*fault.clashes, *_echoes(operand, fault)])
            # A tree that a selective constraint refuses passes under the name of one it admits.
            admitted = () if fault.clashes or not way.constraint else way.constraint.allowed
            name = min(admitted) if admitted else operand.name
            tickets = operand.tickets
            if fault.broken:
                features, tickets = subgraph(features, features.roots[: -len(tickets)]), ()
            parts = operand.action, operand.label, features, operand.constraint, name, tickets
            lenient = self._automaton.unifier.operand(*parts)
            self._forgiven[way, operand] = self._automaton.moves([way], lenient)
        return self._forgiven[way, operand]

    def _force(
        self,
        way: Way,
        operand: Operand,
        fault: Fault,
        side: int,
        actives: list[View],
        views: list[View],
    ) -> None:
        for move in self._forgiving(way, operand, fault):
            for active, view in ((active, view) for active in actives for view in views):
                faulty = self._faulty(move, fault, abs(view[1] - active[1]))
                self._concatenate([faulty], side, [active], [view])

    def _omit(self, want: Want, position: int, actives: list[View]) -> None:
        step = want.ways[0].step
        assert step is not None and step.action is not None
        value = FREE if step.action is Action.SUBSTITUTE else ANY_ATOM
        nothing = self._automaton.unifier.operand(step.action, step.label, Graph((0,), (value,)))
        view: View = Item(nothing, position, position, None, [(GIVEN, None, None)]), position, None
        with_words = [active for active in actives if active[0].start < active[0].end]
        for move in self._automaton.moves(want.ways, nothing) if with_words else ():
            faulty = self._faulty(move, Fault((), OMISSION))
            self._concatenate([faulty], want.side, with_words, [view])


def _echoes(operand: Operand, fault: Fault) -> Iterator[Clash]:
    """The clashes at an auxiliary tree's top that its bottom, with the same value, would repeat."""
    for clash in fault.clashes if operand.action is Action.SITE else ():
        top, bottom = (operand.atoms.get("\0".join((root, *clash.path))) for root in "02")
        if clash.root == 0 and top is not None and top == bottom:
            yield clash._replace(root=2)
