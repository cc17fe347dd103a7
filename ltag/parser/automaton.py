"""The grammar as an automaton that is built while parsing, and that remembers every unification.

A configuration is a state of a trie with the values of its live cells. It is interned, as is each
operand that can attach to it, so the chart looks a combination up by identity and copies nothing.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ltag.definition import Definition
from ltag.entries import Entry, equations_of, main_anchor
from ltag.features import atoms
from ltag.features.graph import Graph, Store
from ltag.features.structure import graph_of
from ltag.nodes import UNCONSTRAINED, Constraint, Kind
from ltag.parser.steps import LEFT, RIGHT, Action, Plan, plan
from ltag.parser.trie import State, Symbol, TrieBuilder, symbol
from ltag.trees import Tree, open_anchors

NOTHING = Graph((), ())


def auxiliary_symbol(category: str, side: int | None) -> Symbol:
    """The symbol of auxiliary trees with words on this side of the foot, or (None) on both."""
    return ("^" if side is None else "<>"[side]) + category


@dataclass(frozen=True, slots=True, eq=False)
class Operand:
    """A word, or a recognised tree or piece, as far as the tree it attaches to can tell.

    The roots of `features` are an initial tree's top, or an auxiliary tree's top, bottom and
    foot. `name` is set only for trees that some selective constraint names.
    """

    action: Action
    label: str
    features: Graph
    constraint: Constraint = UNCONSTRAINED
    name: str | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Move:
    """A step that was taken, and what it led to. `plan` is set if it completes a tree."""

    result: Configuration | Operand
    depth: int
    weight: float = 0.0
    plan: Plan | None = None


class Configuration:
    """A state with values. At a site, `constraint` says what may adjoin next, and the node's
    current top and bottom follow the live cells as the last two roots of `features`.

    `expand` fills in what can be done from here, after any steps that take nothing from the chart.
    """

    __slots__ = ("completions", "constraint", "features", "feet", "state", "wants", "wraps")

    def __init__(self, state: State, features: Graph, constraint: Constraint | None) -> None:
        self.state, self.features, self.constraint = state, features, constraint
        self.wants: list[Want] | None = None
        self.wraps: list[Want] = []
        self.feet: list[tuple[int, Move]] = []
        self.completions: list[Move] = []


class Want(dict[Operand, list[Move]]):
    """What a configuration does with the operands of one symbol on one side; filled on demand."""

    __slots__ = ("_automaton", "side", "symbol", "ways")
    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__

    def __init__(self, automaton: Automaton, side: int | None, symbol: Symbol) -> None:
        self._automaton, self.side, self.symbol = automaton, side, symbol
        self.ways: list[tuple[Configuration, State | None]] = []

    def __missing__(self, operand: Operand) -> list[Move]:
        automaton = self._automaton
        tried = [
            automaton.adjoin(source, operand)
            if step is None
            else automaton.attach(source, step, operand.features)
            for source, step in self.ways
        ]
        moves = self[operand] = [move for move in tried if move is not None]
        return moves


class Automaton:
    """Compiles a family when a word first selects it, and a move when the chart first tries it."""

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        trees = definition.trees.values()
        self._adjoinable = {tree.root.label for tree in trees if tree.is_auxiliary}
        self._named = {
            name for tree in trees for node in tree.nodes for name in node.constraint.allowed or ()
        }
        unanchored = [tree for tree in trees if not open_anchors(tree)]
        self.wordless = [tree for tree in unanchored if not tree.words]
        self._builder = TrieBuilder(_empty_categories(self.wordless).__contains__)
        self._tries: dict[object, State] = {}
        self._configurations: dict[object, Configuration] = {}
        self._operands: dict[object, Operand] = {}
        self._anchored: dict[object, list[Move]] = {}
        self._moves: dict[object, Move | None] = {}
        self.unanchored = self._start(self._trie(unanchored, (), ()))

    def __len__(self) -> int:
        return len(self._moves)

    def piece(self, name: Symbol) -> Configuration | None:
        """Where the piece of this symbol begins; None if it is not the symbol of a piece."""
        state = self._builder.pieces.get(name)
        return None if state is None else self._start(state)

    def word(self, action: Action, spellings: Sequence[str]) -> Operand:
        """A token as a fixed word, or as a co-anchor in any of its spellings."""
        if action is Action.SCAN:
            return self._operand(action, spellings[0], NOTHING)
        return self._operand(action, "", Graph((0,), (atoms.any_of(spellings),)))

    def anchor(self, entry: Entry) -> list[Move]:
        """The first step of each tree that an entry selects and whose features it fits."""
        key = entry.selects, entry.features, entry.coanchors, equations_of(entry)
        if key not in self._anchored:
            store = Store()
            cells = store.load(graph_of(entry.features))
            cells += [store.new(atoms.any_of(words)) for _, words in entry.coanchors]
            cells += [store.load(graph_of(value))[0] for _, value in equations_of(entry)]
            given, start = store.freeze_consistent(cells), self._start(self._selection(entry))
            tried = [self.attach(start, step, given) for step in start.state.following]
            self._anchored[key] = [move for move in tried if move is not None]
        return self._anchored[key]

    def attach(self, source: Configuration, step: State, operand: Graph = NOTHING) -> Move | None:
        """Take a step, unifying its cells with the operand's roots."""
        key = source, step, operand
        if key not in self._moves:
            self._moves[key] = self._attach(source, step, operand)
        return self._moves[key]

    def adjoin(self, site: Configuration, auxiliary: Operand) -> Move | None:
        """Adjoin at a site. The auxiliary tree's root then stands in for the site's node.

        So a stack of modifiers is taken one by one, and never as a unit that wraps its host.
        """
        key = site, auxiliary
        if key not in self._moves:
            self._moves[key] = self._adjoin(site, auxiliary)
        return self._moves[key]

    def expand(self, start: Configuration) -> list[Want]:
        """Follow the steps that need nothing from the chart, and note what the next ones need."""
        wants: dict[tuple[int | None, Symbol], Want] = {}
        feet, completions = [], []

        def want(side: int | None, name: Symbol, way: tuple[Configuration, State | None]) -> None:
            if (side, name) not in wants:
                wants[side, name] = Want(self, side, name)
            wants[side, name].ways.append(way)

        pending = [start]
        for current in pending:
            if current.constraint is not None:
                for side in () if current.constraint.is_null else (LEFT, RIGHT, None):
                    want(side, auxiliary_symbol(current.state.label, side), (current, None))
                pending += self._leave_site(current)
                continue
            for step in current.state.following:
                if step.action in (Action.SITE, Action.EQUATE, Action.FOOT, Action.DONE):
                    move = self.attach(current, step)
                    if move is None:
                        continue
                    if isinstance(move.result, Operand):
                        completions.append(move)
                    elif step.action is Action.FOOT:
                        feet.append((step.side, move))
                    else:
                        pending.append(move.result)
                elif step.action is not None:
                    want(step.side, symbol(step.action, step.label), (current, step))
        start.feet, start.completions = feet, completions
        start.wraps = [found for found in wants.values() if found.side is None]
        start.wants = [found for found in wants.values() if found.side is not None]
        return start.wants

    def _selection(self, entry: Entry) -> State:
        coanchors = tuple(name for name, _ in entry.coanchors)
        slots = tuple(slot for slot, _ in equations_of(entry))
        key = entry.selects, coanchors, slots
        if key not in self._tries:
            trees = self._definition.selected_by(entry.selects)
            fitting = [tree for tree in trees if main_anchor(tree, coanchors) is not None]
            self._tries[key] = self._trie(fitting, coanchors, slots)
        return self._tries[key]

    def _trie(
        self, trees: Sequence[Tree], coanchors: tuple[str, ...], slots: Sequence[tuple[str, int]]
    ) -> State:
        plans = [plan(tree, coanchors, slots, self._adjoinable) for tree in trees]
        return self._builder.build([found for found in plans if found is not None])

    def _start(self, state: State) -> Configuration:
        return self._configuration(state, NOTHING)

    def _configuration(
        self, state: State, features: Graph, constraint: Constraint | None = None
    ) -> Configuration:
        key = state, features, constraint
        found = self._configurations.get(key)
        if found is None:
            found = self._configurations[key] = Configuration(state, features, constraint)
        return found

    def _operand(
        self,
        action: Action,
        label: str,
        features: Graph,
        constraint: Constraint = UNCONSTRAINED,
        name: str | None = None,
    ) -> Operand:
        key = action, label, features, constraint, name
        if key not in self._operands:
            self._operands[key] = Operand(*key)
        return self._operands[key]

    def _attach(self, source: Configuration, step: State, operand: Graph) -> Move | None:
        store = Store()
        cells = dict(zip(source.state.live, store.load(source.features), strict=True))
        for number, cell in zip(step.numbers, store.load(step.features), strict=True):
            if number in cells:
                store.unify(cells[number], cell)
            else:
                cells[number] = cell
        own = [cells[number] for number in step.cells]
        given = own[1:] if step.action is Action.EQUATE else store.load(operand)
        if not all(map(store.unify, own, given)):
            return None
        kept = [cells[number] for number in step.live]
        features = store.freeze(kept + own if step.action in (Action.SITE, Action.DONE) else kept)
        if features is None:
            return None
        if step.action is Action.DONE:
            return self._complete(step, features)
        constraint = step.constraint if step.action is Action.SITE else None
        return Move(self._configuration(step, features, constraint), step.depth)

    def _complete(self, step: State, features: Graph) -> Move:
        if step.plan is None:
            return Move(self._operand(Action.PIECE, step.label, features), step.depth)
        tree = step.plan.tree
        action = Action.SITE if tree.is_auxiliary else Action.SUBSTITUTE
        name = tree.name if tree.name in self._named else None
        operand = self._operand(action, step.label, features, step.constraint, name)
        return Move(operand, step.depth, tree.weight, step.plan)

    def _adjoin(self, site: Configuration, auxiliary: Operand) -> Move | None:
        assert site.constraint is not None
        if not site.constraint.admits(auxiliary.name):
            return None
        store = Store()
        *live, top, bottom = store.load(site.features)
        root_top, root_bottom, foot = store.load(auxiliary.features)
        if not (store.unify(bottom, foot) and store.unify(top, root_top)):
            return None
        features = store.freeze([*live, top, root_bottom])
        if features is None:
            return None
        result = self._configuration(site.state, features, auxiliary.constraint)
        return Move(result, site.state.depth, site.constraint.weight)

    def _leave_site(self, site: Configuration) -> list[Configuration]:
        """Adjoin nothing more: unify top and bottom."""
        assert site.constraint is not None
        if site not in self._moves:
            store = Store()
            *live, top, bottom = store.load(site.features)
            possible = not site.constraint.obligatory and store.unify(top, bottom)
            features = store.freeze(live) if possible else None
            result = None if features is None else self._configuration(site.state, features)
            self._moves[site] = None if result is None else Move(result, site.state.depth)
        move = self._moves[site]
        return [move.result] if move and isinstance(move.result, Configuration) else []


def _empty_categories(wordless: Sequence[Tree]) -> set[str]:
    """The categories of which an initial tree can be complete without any word."""
    empty: set[str] = set()
    while True:
        found = {
            tree.root.label
            for tree in wordless
            if not tree.is_auxiliary
            and all(node.label in empty for node in tree.nodes if node.kind is Kind.SUBSTITUTION)
        }
        if found == empty:
            return empty
        empty = found
