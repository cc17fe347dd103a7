"""Going a way with an operand: the unifications of the parser, each done only once."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ltag.features.atoms import FREE
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.nodes import UNCONSTRAINED, Constraint
from ltag.parser.moves import (
    AWAITED,
    FOOT_FOLLOWS,
    FOOT_PRECEDES,
    NOTHING,
    OWN,
    Configuration,
    Move,
    Operand,
    Ticket,
    Tickets,
    Way,
    atoms_by_path,
    first_ticket,
)
from ltag.parser.steps import RIGHT, Action, Plan
from ltag.parser.trie import State, Wiring


class Unifier:
    """Does the unifications, and interns what they give."""

    def __init__(self, named: Collection[str]) -> None:
        self.unifications = 0
        self._named = named
        self._configurations: dict[object, Configuration] = {}
        self._shared: dict[Any, Any] = {}
        self._operands: dict[object, Operand] = {}

    def configuration(
        self,
        state: State,
        features: Graph = NOTHING,
        constraint: Constraint | None = None,
        tickets: Tickets = (),
    ) -> Configuration:
        """The one configuration with these parts."""
        found = self._configurations.get((state, features, constraint, tickets))
        if found is None:
            key = state, self._compact(features), constraint, tickets
            found = self._configurations[key] = Configuration(*key)
        return found

    def operand(
        self,
        action: Action,
        label: str,
        features: Graph = NOTHING,
        constraint: Constraint = UNCONSTRAINED,
        name: str | None = None,
        tickets: Tickets = (),
    ) -> Operand:
        """The one operand with these parts."""
        key = action, label, features, constraint, name, tickets
        found = self._operands.get(key)
        if found is None:
            key = action, label, self._compact(features), constraint, name, tickets
            found = self._operands[key] = Operand(*key)
        return found

    def take(self, way: Way, operand: Operand | None = None) -> Move | None:
        """Go a way with an operand, or with none. Without one, the way of a site leaves it."""
        if operand is not None:
            if way.atoms is None:
                store, _, own = prepare(way)
                own = store.freeze_consistent(own)
                asked = tuple(atoms_by_path(own.cells, range(own.size), own.roots).items())
                way.atoms = self._shared.setdefault(asked, asked)
            offered = operand.atoms
            for path, mask in way.atoms:
                if not mask & offered.get(path, FREE):
                    return None
        if operand not in way.outcomes:
            self.unifications += 1
            if way.constraint is None:
                way.outcomes[operand] = self._step(way, way.state, operand)
            else:
                way.outcomes[operand] = self._adjoin(way, operand) if operand else self._leave(way)
        return way.outcomes[operand]

    def _compact(self, graph: Graph) -> Graph:
        """The same graph, made of cells that other graphs have too. Most cells recur."""
        return graph

    def _step(self, way: Way, step: State, operand: Operand | None) -> Move | None:
        store, kept, own = prepare(way)
        given = (
            store.load(operand.features) if operand else own[1:] * (step.action is Action.EQUATE)
        )
        if not all(map(store.unify, own, given)):
            return None
        tickets = way.source.tickets
        if step.action is Action.DONE:
            features = store.freeze(own + kept)
            return None if features is None else self.complete(step, step.plan, features, tickets)
        if operand and operand.tickets:
            kept = given[len(own) :] + kept
            tickets = _placed(operand.tickets, step.depth) + tickets
        features = store.freeze(kept)
        if features is None:
            return None
        side = FOOT_FOLLOWS if step.side == RIGHT else FOOT_PRECEDES
        foot = side if step.action is Action.FOOT else None
        return Move(self.configuration(step, features, None, tickets), step.depth, foot=foot)

    def complete(self, step: State, plan: Plan | None, features: Graph, tickets: Tickets) -> Move:
        """The move that ends a tree, or with no plan a piece, and hands these tickets on."""
        if plan is None:
            operand = self.operand(Action.PIECE, step.label, features, tickets=tickets)
            return Move(operand, step.depth)
        tree, name = plan.tree, plan.whole.name
        if plan.member is not None:
            tickets = Ticket(plan.member, OWN), *tickets
        action = Action.SITE if tree.is_auxiliary else Action.SUBSTITUTE
        known = name if name in self._named else None
        operand = self.operand(action, step.label, features, step.constraint, known, tickets)
        return Move(operand, step.depth, tree.weight, plan=plan)

    def _adjoin(self, way: Way, auxiliary: Operand) -> Move | None:
        """Adjoin at a site. The auxiliary tree's root then stands in for the site's node.

        So a stack of modifiers is taken one by one, and never as a unit that wraps its host.
        """
        site, constraint = way.state, way.constraint
        if constraint is None or not constraint.admits(auxiliary.name):
            return None
        store, live, (top, bottom) = prepare(way)
        root_top, foot, root_bottom, *shared = store.load(auxiliary.features)
        if not (store.unify(bottom, foot) and store.unify(top, root_top)):
            return None
        old, new = way.source.tickets, auxiliary.tickets
        if way.step is None and (old or new):
            # The host is the tree that adjoined before, and it has said which member it awaits.
            awaited, member = first_ticket(old, AWAITED), first_ticket(new, OWN)
            if awaited != member or (member and not store.unify(live.pop(0), shared.pop(0))):
                return None
            old, new = (old[1:], new[1:]) if member else (old, new)
        if new:
            new, shared = _placed(new, site.depth)[::-1], shared[::-1]
        features = store.freeze([*shared, *live, top, root_bottom])
        if features is None:
            return None
        result = self.configuration(site, features, auxiliary.constraint, new + old)
        return Move(result, site.depth, constraint.weight)

    def _leave(self, way: Way) -> Move | None:
        """Adjoin nothing more: unify top and bottom."""
        store, live, (top, bottom) = prepare(way)
        constraint = way.constraint
        if constraint is None or constraint.obligatory or not store.unify(top, bottom):
            return None
        features, tickets = store.freeze(live), way.source.tickets
        if features is None or (tickets and tickets[0].site == AWAITED):
            return None
        return Move(self.configuration(way.state, features, None, tickets))


def _placed(tickets: Tickets, depth: int) -> Tickets:
    """An operand's tickets, as the sequence has them that takes it at this depth."""
    return tuple(
        Ticket(member, site if site == AWAITED else (depth,) if site == OWN else (depth, *site))
        for member, site in tickets
    )


def prepare(way: Way) -> tuple[Store, list[int], list[int]]:
    """A store for going a way, the cells that stay live, and those that meet the operand."""
    store, step = Store(), way.step
    roots = store.load(way.source.features)
    if step is None:
        return store, roots[:-2], roots[-2:]
    if step.wiring is None:
        step.wiring = _wiring(way.source.state, step)
    features, reads, live, own = step.wiring
    held = roots[: len(way.source.tickets)]
    del roots[: len(held)]
    cells = store.load(features)
    for cell, index in zip(cells, reads, strict=False):
        store.unify(roots[index], cell)
    roots += cells
    return store, held + [roots[index] for index in live], [roots[index] for index in own]


def _wiring(source: State, step: State) -> Wiring:
    # Every cell of a step's features is a root, and those that it only reads come first.
    places = {number: index for index, number in enumerate(source.live)}
    for index, number in enumerate(step.numbers[step.reads :], step.reads):
        places[number] = len(source.live) + index
    lists = step.numbers[: step.reads], step.live, step.cells
    reads, live, own = ([places[number] for number in numbers] for numbers in lists)
    return step.features, reads, live, own
