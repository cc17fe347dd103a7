"""Configurations, operands, and the moves that combine them.

A configuration is a state of a trie with the values of its live cells. It is interned, as is each
operand that can attach to it, so the chart looks a combination up by identity and copies nothing.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from ltag.entries import Entry
from ltag.features.atoms import FREE
from ltag.features.graph import Cell, Graph
from ltag.nodes import Constraint
from ltag.parser.steps import Action, Member, Plan
from ltag.parser.trie import State, Symbol

NOTHING = Graph((), ())
FOOT_FOLLOWS, FOOT_PRECEDES = "foot follows", "foot precedes"
_CHECKED_DEPTH = 3


class Ticket(NamedTuple):
    """A member of a set whose fellows have not all been found; see `ltag.parser.sets`.

    `site` says where it is attached: by the depth of the step, after those of the pieces that the
    step is in. It is OWN if the operand is that member, and AWAITED if the member must adjoin next.
    """

    member: Member
    site: tuple[int, ...]


Tickets = tuple[Ticket, ...]
OWN, AWAITED = (-1,), (-2,)


class Operand:
    """A word, or a recognised tree or piece, as far as the tree it attaches to can tell.

    The roots of `features` are an initial tree's top, or an auxiliary tree's top, foot and
    bottom, and then one for each ticket. `name` is set only for trees that some selective
    constraint names.
    """

    __slots__ = ("action", "atoms", "constraint", "features", "label", "name", "tickets")

    def __init__(
        self,
        action: Action,
        label: str,
        features: Graph,
        constraint: Constraint,
        name: str | None,
        tickets: Tickets,
    ) -> None:
        self.action, self.label, self.features = action, label, features
        self.constraint, self.name, self.tickets = constraint, name, tickets
        self.atoms = atoms_by_path(features.cells, range(len(features.cells)), features.roots)


class Configuration:
    """A state with values. After an adjunction, `constraint` says what may adjoin next, and the
    node's current top and bottom follow the live cells as the last two roots of `features`.
    A root for each of the `tickets` comes before the live cells.

    `wants`, `wraps` and `exits` are what can be done from here, once the automaton has expanded it.
    """

    __slots__ = ("constraint", "exits", "features", "state", "tickets", "wants", "ways", "wraps")

    def __init__(
        self, state: State, features: Graph, constraint: Constraint | None, tickets: Tickets
    ) -> None:
        self.state, self.features, self.constraint = state, features, constraint
        self.tickets = tickets
        self.ways: list[Way] | None = None
        self.wants: list[Want] | None = None
        self.wraps: Sequence[Want] = ()
        self.exits: Sequence[Move] = ()


@dataclass(slots=True, eq=False)
class Move:
    """A step that was taken, perhaps with those that had to follow it, and what they led to.

    `foot` is set if they passed the foot, `plan` if they completed a tree, and `entry` if they
    began with its anchor. A move is never changed; it is not frozen since that is slow to make.
    """

    result: Configuration | Operand | None
    depth: int = 0
    weight: float = 0.0
    foot: str | None = None
    plan: Plan | None = None
    entry: Entry | None = None

    def then(self, other: Move) -> Move:
        """This move and the next as one."""
        weight, foot = self.weight + other.weight, self.foot or other.foot
        return Move(other.result, self.depth, weight, foot, other.plan, self.entry)


class Way:
    """A step from a configuration, with its known outcomes.

    At a site, `constraint` says what may adjoin, and the way goes to `state` by adjoining or by
    leaving the site. After a first adjunction it starts at that site, and has no `step`.
    `atoms` are the values that it asks of an operand. Comparing just those is a quick check
    (Kiefer et al. 1999) that spares most of the unifications that would fail.
    """

    __slots__ = ("atoms", "constraint", "outcomes", "source", "state", "step")

    def __init__(self, source: Configuration, step: State | None) -> None:
        self.source, self.step, self.state = source, step, step or source.state
        is_site = step is not None and step.action is Action.SITE
        self.constraint = self.state.constraint if is_site else source.constraint
        self.atoms: tuple[tuple[str, int], ...] | None = None
        self.outcomes: dict[Operand | None, Move | None] = {}


class Want:
    """What a configuration does with the operands of one symbol on one side.

    `moves` fills as the chart asks. `piece` is where the piece begins, if it wants one.
    """

    __slots__ = ("moves", "piece", "side", "symbol", "ways")

    def __init__(self, side: int, symbol: Symbol, piece: Configuration | None) -> None:
        self.side, self.symbol, self.piece = side, symbol, piece
        self.ways: list[Way] = []
        self.moves: dict[Operand, Sequence[Move]] = {}


def first_ticket(tickets: Tickets, site: tuple[int, ...]) -> Member | None:
    """The member that an operand is (OWN), or that a configuration waits for (AWAITED)."""
    return tickets[0].member if tickets and tickets[0].site == site else None


def atoms_by_path(
    cells: Sequence[Cell], parents: Sequence[int], roots: Sequence[int]
) -> dict[str, int]:
    """The sets of atoms near the roots, by path."""
    found = {}
    pending = [(str(number), root, 0) for number, root in enumerate(roots)]
    for path, cell, depth in pending:
        cell = parents[cell]
        value = cells[cell]
        if isinstance(value, int):
            if value != FREE:
                found[path] = value
        elif depth < _CHECKED_DEPTH:
            depth += 1
            for name, step in value:
                pending.append((_below(path, name), cell + step, depth))
    return found


@cache
def _below(path: str, name: str) -> str:
    return f"{path}\0{name}"
