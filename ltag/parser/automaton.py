"""The grammar as an automaton that is built while parsing."""

from __future__ import annotations

from collections.abc import Sequence

from ltag.definition import Definition
from ltag.entries import Entry, Slot, coanchor_names, equations_of, main_anchor, slots_of
from ltag.features import atoms
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.features.structure import graph_of
from ltag.parser.moves import Configuration, Move, Operand, Want, Way
from ltag.parser.sets import Grouper
from ltag.parser.steps import LEFT, RIGHT, Action, Member, Plan, plans
from ltag.parser.survey import Survey
from ltag.parser.trie import Symbol, TrieBuilder, symbol
from ltag.parser.unifier import Unifier
from ltag.trees import Tree

_FREE_STEPS = (Action.SITE, Action.EQUATE, Action.FOOT, Action.DONE)
"""The steps that take nothing from the chart."""


def auxiliary_symbol(category: str, side: int | None) -> Symbol:
    """The symbol of auxiliary trees with words on this side of the foot, or (None) on both."""
    return ("^" if side is None else "<>"[side]) + category


class Automaton:
    """Compiles a family when a word first selects it, and a move when the chart first tries it."""

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self.survey = Survey(definition.trees.values())
        self.unifier = Unifier(self.survey.named)
        self._builder = TrieBuilder(self.survey)
        self._with_sets = {
            name
            for name in (*definition.trees, *definition.families) * self.survey.has_sets
            if any(tree.members for tree in definition.selected_by(name))
        }
        self.grouper = Grouper(self.unifier)
        self._tries: dict[object, tuple[Configuration, list[Configuration]]] = {}
        self._companions: dict[Member | None, Configuration] = {}
        self._anchored: dict[int, tuple[Entry, list[Move]]] = {}
        self._beginnings: dict[object, Sequence[Move]] = {}
        self.unanchored = self._trie(self._plans(self.survey.unanchored, (), ()))

    @property
    def size(self) -> int:
        """A measure of the memory that it holds."""
        return self.unifier.unifications + len(self._anchored)

    def word(self, action: Action, spellings: Sequence[str]) -> Operand:
        """A token as a fixed word, or as a co-anchor in any of its spellings."""
        if action is Action.SCAN:
            return self.unifier.operand(action, spellings[0])
        return self.unifier.operand(action, "", Graph((0,), (atoms.any_of(spellings),)))

    def category_of(self, piece: Operand) -> str:
        """The category of a piece's root."""
        return self._builder.pieces[symbol(Action.PIECE, piece.label)].label

    def anchor(self, entry: Entry) -> list[Move]:
        """The first step of each tree that an entry selects and whose features it fits."""
        if id(entry) not in self._anchored:
            own = [
                Move(
                    move.result, move.depth, move.weight + entry.weight, move.foot, move.plan, entry
                )
                for move in self._first_moves(entry)
            ]
            self._anchored[id(entry)] = entry, own
        return self._anchored[id(entry)][1]

    def companions(self, entry: Entry) -> Sequence[Configuration]:
        """Where those members of an entry's sets begin that do not hold its word."""
        return self._selection(entry)[1] if entry.selects in self._with_sets else ()

    def combine(self, want: Want, operand: Operand) -> Sequence[Move]:
        """Work out what a want does with an operand, and note it there."""
        moves = want.moves[operand] = self.moves(want.ways, operand)
        return moves

    def expand(self, start: Configuration) -> list[Want]:
        """Follow the steps that need nothing from the chart, and note what the next ones need."""
        wants: dict[Symbol, list[Want]] = {}
        wraps: list[Want] = []
        exits: list[Move] = []

        def want(side: int, name: Symbol, way: Way, into: list[Want] | None = None) -> None:
            known = wants.setdefault(name, []) if into is None else into
            found = next((w for w in known if w.side == side and w.symbol == name), None)
            if found is None:
                piece = self._builder.pieces.get(name)
                found = Want(side, name, self.unifier.configuration(piece) if piece else None)
                known.append(found)
            found.ways.append(way)

        pending = [start]
        for current in pending:
            for way in self._ways(current):
                step = way.state
                if step.action not in _FREE_STEPS:
                    assert step.action is not None
                    want(step.side, symbol(step.action, step.label), way)
                    continue
                if way.constraint is not None and not way.constraint.is_null:
                    category = step.label
                    for side in (LEFT, RIGHT, None):
                        if side in self.survey.sides[category]:
                            name = auxiliary_symbol(category, side)
                            want(side or LEFT, name, way, wraps if side is None else None)
                if current.tickets and step.plan is not None:
                    exits += self.grouper.complete(way)
                    continue
                move = self.unifier.take(way)
                if move is not None and isinstance(move.result, Configuration) and not move.foot:
                    pending.append(move.result)
                elif move is not None:
                    exits += self._shortened(move)
        start.exits, start.wraps = exits, wraps
        start.wants = [found for same in wants.values() for found in same]
        return start.wants

    def moves(self, ways: Sequence[Way], operand: Operand) -> Sequence[Move]:
        """Where these ways lead with an operand."""
        tried = [self.unifier.take(way, operand) for way in ways]
        return tuple(short for move in tried if move for short in self._shortened(move))

    def _first_moves(self, entry: Entry) -> Sequence[Move]:
        """These are the same for the many entries that differ only in their lemma."""
        key = entry.selects, entry.features, entry.coanchors, entry._equations
        if key not in self._beginnings:
            store = Store()
            cells = store.load(graph_of(entry.features))
            cells += [store.new(atoms.any_of(words)) for _, words in entry.coanchors]
            cells += store.load(equations_of(entry))
            word = self.unifier.operand(Action.ANCHOR, "", store.freeze_consistent(cells))
            self._beginnings[key] = self.moves(self._ways(self._selection(entry)[0]), word)
        return self._beginnings[key]

    def _shortened(self, move: Move) -> list[Move]:
        """Go on at once from a configuration that can only end, so that it needs no item."""
        result = move.result
        if not isinstance(result, Configuration):
            return [move]
        wants = self.expand(result) if result.wants is None else result.wants
        if wants or result.wraps or any(way.plan and way.plan.tree.before for way in result.exits):
            return [move]
        if result.tickets and all(getattr(out.result, "tickets", ()) for out in result.exits):
            return [move]  # `explain` looks for the items whose sets are not whole.
        return [move.then(way_out) for way_out in result.exits]

    def _ways(self, source: Configuration) -> list[Way]:
        if source.ways is None:
            steps = source.state.following if source.constraint is None else [None]
            source.ways = [Way(source, step) for step in steps]
        return source.ways

    def _selection(self, entry: Entry) -> tuple[Configuration, list[Configuration]]:
        """The trie of the trees that begin with an entry's word, and those of their companions."""
        coanchors = coanchor_names(entry)
        slots = slots_of(entry)
        key = entry.selects, coanchors, slots
        if key not in self._tries:
            trees = self._definition.selected_by(entry.selects)
            fitting = [tree for tree in trees if main_anchor(tree, coanchors) is not None]
            found = self._plans(fitting, coanchors, slots)
            anchored = [plan for plan in found if plan.steps[0].action is Action.ANCHOR]
            others = [plan for plan in found if plan.steps[0].action is not Action.ANCHOR]
            self._tries[key] = self._trie(anchored), list(map(self._companion, others))
        return self._tries[key]

    def _companion(self, plan: Plan) -> Configuration:
        """Two families may list one set, whose members must not then be found twice."""
        if plan.member not in self._companions:
            self._companions[plan.member] = self._trie([plan])
        return self._companions[plan.member]

    def _plans(
        self, trees: Sequence[Tree], coanchors: tuple[str, ...], slots: tuple[Slot, ...]
    ) -> list[Plan]:
        return [plan for tree in trees for plan in plans(tree, coanchors, slots, self.survey.sides)]

    def _trie(self, found: Sequence[Plan]) -> Configuration:
        return self.unifier.configuration(self._builder.build(found))
