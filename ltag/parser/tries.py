# cython: infer_types=True
"""The trees of a family, merged as far as their steps agree.

ParTAGe shares subtrees and rule prefixes (Waszczuk, Savary and Parmentier 2016). Here steps are
merged only if their features agree as well, with cells numbered in the order that steps meet them.
A family is compiled when a word first selects it.
"""

from __future__ import annotations

from ltag.containers import Interner, Ints, IntTable
from ltag.definition import Definition
from ltag.features.graph import Graph
from ltag.features.reach import Reach
from ltag.parser.actions import (
    ADJOIN,
    BRANCH,
    COANCHOR,
    COMPLETE,
    FOOT,
    LEFT,
    NO_ACTION,
    SCAN,
    SUBSTITUTE,
)
from ltag.parser.odds import Kinds
from ltag.parser.quick_check import Paths
from ltag.parser.survey import Survey
from ltag.parser.symbols import Site, Sites, Symbols
from ltag.parser.traversals import Member, Selection, Step, Traversal, Traverser

_ACTION, _SYMBOL, _SIDE, _SITE, _MAY_BE_EMPTY, _OPERANDS, _READS, _MET, _LISTS = range(9)
"""The places in a step's key. The last three count what follows: the numbers of the cells that meet
the operand, and of all cells that it meets, of which it only reads the first few. Then comes the
code of those cells."""

_NO_WORDS: frozenset[str] = frozenset()


class State:
    """A place in a trie, which is a dot in each of some trees, and the step that leads to it.

    The cells that later steps read are *live*. An item holds their values and no others.
    """

    number: int
    mother: int
    following: list[State]
    depth: int
    """The index of its step in each traversal that passes it."""
    action: int
    symbol: int
    """What the step takes, or for COMPLETE what it gives. The first state of a branch has that of
    the auxiliary trees for the branch's root."""
    side: int
    site: Site
    """What may adjoin: at the node, or for COMPLETE at the root of the auxiliary tree."""
    sides: int
    """For ADJOIN, a bit for each side on which such a tree may have words."""
    traversal: Traversal | None
    """The tree that the step completes."""
    kinds: Kinds | None
    room_left: int
    """The fewest words that must still come on the left."""
    room_right: int
    words: frozenset[str]
    """The fixed words that every continuation needs."""
    foot_first: bool
    """Whether some continuation may pass the foot before it takes a word."""
    key: int
    live: int
    """Where the count and the numbers of the live cells are in `Tries.lists`."""
    wiring: int
    """The same for `Tries.wire`; 0 until it is needed."""
    features: int
    """Where the code of the step's own cells begins among the values of `Tries.keys`."""


class Tries:
    """All states. Equal branches become one, whichever trees and families they come from."""

    survey: Survey
    symbols: Symbols
    sites: Sites
    paths: Paths
    states: list[State]
    unanchored: State
    branches: dict[int, State]
    """The first state of each branch, by its symbol."""
    keys: Interner
    lists: Ints
    _definition: Definition
    _traverser: Traverser
    _selected: dict[tuple[str, Selection], tuple[State, list[State]]]
    _companions: dict[Member | None, State]
    _transitions: IntTable
    _branch_keys: Interner
    _reaches: list[Reach]
    """One for each depth of branches within branches."""
    _key: Ints
    _cells: Ints

    def __init__(self, definition: Definition) -> None:
        self._definition, self.survey = definition, Survey(definition.trees.values())
        self.symbols, self.sites, self.states, self.branches = Symbols(), Sites(), [], {}
        self.keys, self.lists, self._traverser = Interner(), Ints([0]), Traverser(self.survey.sides)
        self._selected, self._companions, self._transitions = {}, {}, IntTable()
        self._branch_keys, self._reaches, self._key, self._cells = Interner(), [], Ints(), Ints()
        self.paths = Paths()
        found = [self._traverser.traversals(tree, None) for tree in self.survey.unanchored]
        self.unanchored = self._trie([traversal for own in found for traversal in own])

    def size(self) -> int:
        """About how many bytes they take."""
        return 450 * len(self.states) + 4 * (self.keys.values.size + self.lists.size)

    def selected(self, name: str, selection: Selection) -> tuple[State, list[State]]:
        """The trie of the trees that begin with an entry's word, and those of their companions.

        A companion is a member of a set that does not hold the word.
        """
        known = self._selected.get((name, selection))
        if known is None:
            anchored, companions = [], []
            traversal: Traversal
            for tree in self._definition.selected_by(name):
                for traversal in self._traverser.traversals(tree, selection):
                    if traversal.anchor() >= 0:
                        anchored.append(traversal)
                        continue
                    # Two families may list one set, whose members must not then be found twice.
                    if traversal.member not in self._companions:
                        self._companions[traversal.member] = self._trie([traversal])
                    companions.append(self._companions[traversal.member])
            known = self._selected[name, selection] = self._trie(anchored), companions
        return known

    def wire(self, state: State) -> int:
        """Where in `lists` three lists are, each after its length: the cells that a step reads,
        those that stay live, and those that meet the operand.

        A cell is given by its place among the live cells before the step, or as `~place` among the
        step's own.
        """
        if not state.wiring:
            mother: State = self.states[state.mother]
            lists, keys, key = self.lists, self.keys.values, self.keys.starts.data[state.key]
            met = key + _LISTS + keys.data[key + _OPERANDS]
            reads, end = keys.data[key + _READS], met + keys.data[key + _MET]
            places = self._cells
            places.truncate(0)
            for index in range(lists.data[mother.live]):
                places.pad(lists.data[mother.live + 1 + index] + 1, 0)
                places.data[lists.data[mother.live + 1 + index]] = index
            for at in range(met + reads, end):
                places.pad(keys.data[at] + 1, 0)
                places.data[keys.data[at]] = ~(at - met)
            wiring = lists.size
            _append_places(lists, places, keys, met, reads)
            _append_places(lists, places, lists, state.live + 1, lists.data[state.live])
            _append_places(lists, places, keys, key + _LISTS, keys.data[key + _OPERANDS])
            state.wiring, state.features = wiring, end
        return state.wiring

    def _trie(self, traversals: list[Traversal]) -> State:
        root, added = self._first_state(), []
        traversal: Traversal
        state: State
        for traversal in traversals:
            assert traversal.features is not None
            keys, state = self._keys(traversal.steps, traversal.features, 0), root
            traversal.features = None
            for depth in range(keys.size - 1):
                number = self._transitions.get(state.number, keys.data[depth], 0, 0)
                if number < 0:
                    number = self._state(state, keys.data[depth]).number
                    self._transitions.put(state.number, keys.data[depth], 0, 0, number)
                    added.append(self.states[number])
                state = self.states[number]
            state, tree = self._state(state, keys.data[keys.size - 1]), traversal.tree
            kind = "auxiliary" if tree.is_auxiliary else "initial"
            state.traversal, state.kinds = traversal, (tree.name, f"any {kind} {tree.root.label}")
            state.symbol = self.symbols.number(
                ADJOIN if tree.is_auxiliary else SUBSTITUTE, tree.root.label
            )
        for state in reversed(added):
            self._look_ahead(state)
        self._look_ahead(root)
        return root

    def _branch(self, step: Step, features: Graph, level: int) -> int:
        """The symbol of a step's branch."""
        assert step.branch is not None
        keys = self._keys(step.branch, features, level)
        keys.append(step.side)
        symbol = self.symbols.number(BRANCH, str(self._branch_keys.number(keys)))
        if symbol not in self.branches:
            state: State = self._first_state()
            site: Step = step.branch[-2]
            state.symbol, state.side = self.symbols.number(ADJOIN, site.label), step.side
            self.branches[symbol] = state
            for depth in range(keys.size - 1):
                state = self._state(state, keys.data[depth])
            # Stored models know a branch by this name.
            state.symbol, state.kinds = symbol, (f"piece {site.label}", "any piece")
            while state.mother >= 0:
                state = self.states[state.mother]
                self._look_ahead(state)
        return symbol

    def _keys(self, steps: list[Step], features: Graph, level: int) -> Ints:
        """A number for each step, by which equal steps are found."""
        if level == len(self._reaches):
            self._reaches.append(Reach())
        reach: Reach = self._reaches[level]
        reach.enter(features)
        keys, key, count = Ints(), self._key, 0
        step: Step
        for step in steps:
            symbol = -1
            if step.action == BRANCH:
                symbol = self._branch(step, features, level + 1)
            elif step.action <= ADJOIN:
                symbol = self.symbols.number(step.action, step.label)
            cells = Ints() if step.cells is None else step.cells
            step.cells = None
            key.reset(_LISTS, 0)
            key.data[_ACTION], key.data[_SYMBOL], key.data[_SIDE] = step.action, symbol, step.side
            if step.action in (ADJOIN, COMPLETE):
                key.data[_SITE] = self.sites.of(step.constraint).number
            elif step.action == SUBSTITUTE:
                may_be_empty = self.survey.may_be_empty(step.label, features, cells.data[0])
                key.data[_MAY_BE_EMPTY] = may_be_empty
            count = self._describe_cells(cells, reach, count)
            keys.append(self.keys.number(key))
        return keys

    def _describe_cells(self, cells: Ints, reach: Reach, count: int) -> int:
        """Finish a step's key. Its new cells are numbered from `count`; returns the next number."""
        key, met, numbers, ordered = self._key, reach.walk(cells), reach.known, self._cells
        ordered.truncate(0)
        for index in range(met.size):
            if numbers.data[met.data[index]] >= 0:
                ordered.append(met.data[index])
        reads = ordered.size
        for index in range(met.size):
            if numbers.data[met.data[index]] < 0:
                ordered.append(met.data[index])
                numbers.data[met.data[index]] = count
                count += 1
        key.data[_OPERANDS], key.data[_READS], key.data[_MET] = cells.size, reads, met.size
        for index in range(cells.size):
            key.append(numbers.data[cells.data[index]])
        for index in range(ordered.size):
            key.append(numbers.data[ordered.data[index]])
        reach.excerpt(ordered, reads, key)
        return count

    def _first_state(self) -> State:
        state: State = State.__new__(State)
        state.number, state.mother, state.following, state.depth = len(self.states), -1, [], -1
        state.action, state.symbol, state.side, state.site = NO_ACTION, -1, LEFT, self.sites.all[0]
        state.sides, state.traversal, state.kinds = 0, None, None
        state.room_left, state.room_right, state.words, state.foot_first = 0, 0, _NO_WORDS, False
        state.key, state.live, state.wiring, state.features = -1, 0, 0, 0
        self.states.append(state)
        return state

    def _state(self, mother: State, number: int) -> State:
        """A new state after the step with this key."""
        state, keys, key = self._first_state(), self.keys.values, self.keys.starts.data[number]
        state.mother, state.depth, state.key = mother.number, mother.depth + 1, number
        state.action, state.symbol = keys.data[key + _ACTION], keys.data[key + _SYMBOL]
        state.side, state.site = keys.data[key + _SIDE], self.sites.all[keys.data[key + _SITE]]
        if state.action == ADJOIN:
            state.sides = self.survey.sides[self.symbols.labels[state.symbol]]
        mother.following.append(state)
        return state

    def _look_ahead(self, state: State) -> None:
        """Gather what the continuations of a state need. Theirs must be known already."""
        is_first = True
        step: State
        branch: State
        for step in state.following:
            taken, words = 0, step.words
            if step.action == BRANCH:
                branch = self.branches[step.symbol]
                taken = branch.room_left + branch.room_right
                words = words | branch.words if branch.words else words
                state.foot_first |= branch.foot_first
            elif step.action == SUBSTITUTE:
                taken = 1 - self.keys.values.data[self.keys.starts.data[step.key] + _MAY_BE_EMPTY]
            elif step.action in (SCAN, COANCHOR):
                taken = 1
                words = words | {self.symbols.labels[step.symbol]} if step.action == SCAN else words
            state.foot_first |= step.action == FOOT or (not taken and step.foot_first)
            left = step.room_left + (taken if step.side == LEFT else 0)
            right = step.room_right + (0 if step.side == LEFT else taken)
            if is_first:
                state.room_left, state.room_right, state.words, is_first = left, right, words, False
            else:
                state.room_left = min(state.room_left, left)
                state.room_right = min(state.room_right, right)
                state.words = state.words & words if state.words else _NO_WORDS
        self._find_live(state)

    def _find_live(self, state: State) -> None:
        is_live, lists, keys = self._cells, self.lists, self.keys.values
        is_live.truncate(0)
        step: State
        for step in state.following:
            key = self.keys.starts.data[step.key]
            met = key + _LISTS + keys.data[key + _OPERANDS]
            new = met + keys.data[key + _READS]
            for at in range(met, new):
                _mark(is_live, keys.data[at])
            # The step's new cells have the highest numbers so far.
            has_new = keys.data[key + _MET] > keys.data[key + _READS]
            for at in range(step.live + 1, step.live + 1 + lists.data[step.live]):
                if not has_new or lists.data[at] < keys.data[new]:
                    _mark(is_live, lists.data[at])
        state.live = lists.size
        lists.append(0)
        for number in range(is_live.size):
            if is_live.data[number]:
                lists.append(number)
        lists.data[state.live] = lists.size - state.live - 1


def _mark(marks: Ints, place: int) -> None:
    if place >= marks.size:
        marks.pad(place + 1, 0)
    marks.data[place] = 1


def _append_places(out: Ints, places: Ints, numbers: Ints, start: int, count: int) -> None:
    out.append(count)
    for at in range(start, start + count):
        out.append(places.data[numbers.data[at]])
