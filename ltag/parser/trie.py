"""The trees of a family, merged as far as their steps agree.

ParTAGe shares subtrees and rule prefixes (Waszczuk, Savary and Parmentier 2016). Here steps are
merged only if their features agree as well, with cells numbered in the order that steps meet them.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ltag.features.correlation import Correlation
from ltag.features.graph import Cell, Graph
from ltag.nodes import UNCONSTRAINED, Constraint
from ltag.parser.steps import Action, Plan, Step, reach
from ltag.parser.survey import Survey

Symbol = str
"""What a step waits for in the chart: a mark for the kind, then a category, word or number."""

Wiring = tuple[Graph, list[int], list[int], list[int]]
"""A step's features without roots; and the cells that it reads, keeps and gives to its operand,
as places among the live cells before it and then its own."""

_MARKS = {Action.COANCHOR: "◇", Action.SCAN: '"', Action.SUBSTITUTE: "↓", Action.PIECE: "#"}


def symbol(action: Action, label: str = "") -> Symbol:
    """The symbol of a step that takes something from the chart."""
    return _MARKS[action] + label


@dataclass(slots=True, eq=False)
class State:
    """A place in the trie, and the step that leads to it.

    The step loads `features`. Its roots stand for the cells `numbers`: first `reads` cells that
    earlier steps have met, then those that it brings. `live` are the cells that later steps read.
    The first state of a piece has no step: its `label` and `side` are those of the piece.
    """

    action: Action | None = None
    label: str = ""
    side: int = 0
    constraint: Constraint = UNCONSTRAINED
    depth: int = -1
    cells: tuple[int, ...] = ()
    numbers: tuple[int, ...] = ()
    reads: int = 0
    features: Graph = Graph((), ())  # noqa: RUF009
    may_be_empty: bool = False
    plan: Plan | None = None
    following: list[State] = field(default_factory=list)
    live: tuple[int, ...] = ()
    room: tuple[int, int] = (0, 0)
    """The fewest words that must still come on the left and on the right."""
    words: frozenset[str] = frozenset()
    """The fixed words that every continuation needs."""
    foot_first: bool = False
    """Whether some continuation may pass the foot before it takes a word."""
    wiring: Wiring | None = None


class TrieBuilder:
    """Builds tries. Equal pieces become one, whichever trees and families they come from."""

    def __init__(self, survey: Survey) -> None:
        self.pieces: dict[Symbol, State] = {}
        self._survey = survey
        self._piece_names: dict[Hashable, str] = {}

    def build(self, plans: Sequence[Plan]) -> State:
        """The trie of these trees."""
        root = State()
        branches: dict[tuple[State, Hashable], State] = {}
        for plan in plans:
            state = root
            for key, following in self._states(plan.steps, plan.features):
                if following.action is Action.DONE:
                    key, following.plan = plan, plan
                if (state, key) not in branches:
                    branches[state, key] = following
                    state.following.append(following)
                state = branches[state, key]
        for state in [*reversed(branches.values()), root]:
            self._look_ahead(state)
        return root

    def _piece(self, step: Step, features: Graph) -> str:
        sequence, states = zip(*self._states(step.piece, features), strict=True)
        keys = step.side, sequence
        if keys not in self._piece_names:
            name = states[-1].label = str(len(self._piece_names))
            chain = [State(label=states[-2].label, side=step.side), *states]
            for index in reversed(range(len(states))):
                chain[index].following.append(chain[index + 1])
                self._look_ahead(chain[index])
            self.pieces[symbol(Action.PIECE, name)] = chain[0]
            self._piece_names[keys] = name
        return self._piece_names[keys]

    def _states(self, steps: Sequence[Step], features: Graph) -> Iterator[tuple[Hashable, State]]:
        """A state for each step, with the key by which equal steps are found."""
        numbers: dict[int, int] = {}
        for depth, step in enumerate(steps):
            met = reach(features, step.cells, numbers)
            old = [cell for cell in met if cell in numbers]
            new = [cell for cell in met if cell not in numbers]
            for cell in new:
                numbers[cell] = len(numbers)
            label = self._piece(step, features) if step.piece else step.label
            fields = (
                step.action,
                label,
                step.side,
                step.constraint,
                depth,
                tuple(numbers[cell] for cell in step.cells),
                tuple(numbers[cell] for cell in old + new),
                len(old),
                _excerpt(features, old, new),
                step.action is Action.SUBSTITUTE
                and self._survey.may_be_empty(label, features, step.cells[0]),
            )
            yield fields, State(*fields)

    def _look_ahead(self, state: State) -> None:
        """Gather what the continuations of a state need. Theirs must be known already."""
        live: set[int] = set()
        rooms, words = [], []
        for step in state.following:
            live.update(step.numbers[: step.reads])
            live.update(set(step.live).difference(step.numbers[step.reads :]))
            room, needed = list(step.room), step.words
            if step.action is Action.PIECE:
                piece = self.pieces[symbol(Action.PIECE, step.label)]
                room[step.side] += sum(piece.room)
                needed |= piece.words
                state.foot_first |= piece.foot_first
            elif step.action is Action.SUBSTITUTE:
                room[step.side] += not step.may_be_empty
            elif step.action in (Action.SCAN, Action.COANCHOR):
                room[step.side] += 1
                needed |= {step.label} if step.action is Action.SCAN else set()
            wordless = room == list(step.room)
            state.foot_first |= step.action is Action.FOOT or (wordless and step.foot_first)
            rooms.append(room)
            words.append(needed)
        if rooms:
            state.live = tuple(sorted(live))
            state.room = min(room[0] for room in rooms), min(room[1] for room in rooms)
            state.words = frozenset.intersection(*words)


def _excerpt(features: Graph, old: Sequence[int], new: Sequence[int]) -> Graph:
    """The new cells as a graph, after a free cell for each old one. Every cell is a root."""
    places = {cell: place for place, cell in enumerate([*old, *new])}
    cells: list[Cell] = [-1] * len(old)
    for cell in new:
        value = features.cells[cell]
        if not isinstance(value, int):
            value = tuple((name, places[cell + step] - places[cell]) for name, step in value)
        cells.append(value)
    # The order of a table's columns depends on the rest of its tree, and must not keep steps apart.
    correlations = sorted(
        (_by_place(table, places) for table in features.correlations if table[0][0] in new),
        key=lambda table: table[0],
    )
    return Graph(tuple(range(len(cells))), tuple(cells), correlations)


def _by_place(table: Correlation, places: Mapping[int, int]) -> Correlation:
    columns = [places[cell] for cell in table[0]]
    order = tuple(sorted(range(len(columns)), key=columns.__getitem__))
    return tuple(sorted(columns)), frozenset(tuple(row[i] for i in order) for row in table[1])
