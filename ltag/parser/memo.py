# cython: infer_types=True
"""The rules with a memory: each is applied to the same signatures only once.

So the chart's inner loop looks integers up, and copies nothing. An active signature is *expanded*
when it is first met: the steps that need no item are taken at once, and those that need one are
sorted into its *demands*, one for each symbol and side.
"""

from __future__ import annotations

from collections.abc import Sequence

from ltag.containers import Ints, IntTable
from ltag.entries import Entry, coanchor_names, equations_of, slots_of
from ltag.features import atoms
from ltag.features.graph import Graph
from ltag.features.structure import graph_of
from ltag.parser.actions import (
    ADJOIN,
    ANCHOR,
    BOTH_SIDES,
    BRANCH,
    COANCHOR,
    COMPLETE,
    CONSTRAINT,
    FOOT,
    KIND,
    LEFT,
    MEMBERS,
    NO_ACTION,
    SCAN,
    SYMBOL,
    TRANSITION,
)
from ltag.parser.inferences import Inference
from ltag.parser.quick_check import QuickCheck
from ltag.parser.rules import NO_FEATURES, Rules
from ltag.parser.traversals import Selection
from ltag.parser.tries import State, Tries


class Anchoring:
    """What an entry begins: a run of inferences, and the signatures of its sets' companions."""

    run: int
    companions: list[int]


class Notes:
    """What is gathered while a signature is expanded.

    `beside` and `around` have four numbers for each step that takes an item: the symbol, the side,
    the source and the state.
    """

    sources: Ints
    beside: Ints
    around: Ints
    exits: Ints

    def __init__(self) -> None:
        self.sources, self.beside, self.around, self.exits = Ints(), Ints(), Ints(), Ints()

    def clear(self) -> None:
        """Forget all."""
        self.sources.truncate(0)
        self.beside.truncate(0)
        self.around.truncate(0)
        self.exits.truncate(0)


class Memo:
    """A *run* is a place in `runs`, where a count stands before so many numbers. Run 0 is empty."""

    rules: Rules
    runs: Ints
    is_damaged: bool
    """Whether an exception has cut some work short, so that it must not be used again."""

    # By signature, once it is expanded:
    first_demands: Ints
    first_wraps: Ints
    """Its demands from here on are for auxiliary trees that wrap."""
    demand_ends: Ints
    exits: Ints
    """The run of the inferences that pass the foot or complete something."""

    # By demand:
    sides: Ints
    symbols: Ints
    branches: Ints
    """The signature with which the demanded branch begins, or -1."""
    transitions: Ints
    """The run of the steps that can take the symbol; see TRANSITION."""

    _combined: IntTable
    _proceeded: IntTable
    _found: Ints
    _check: QuickCheck
    _vectors: Ints
    _spare_notes: list[Notes]
    _beginnings: IntTable
    _anchorings: dict[object, Anchoring]

    def __init__(self, tries: Tries) -> None:
        self.rules, self.runs, self.is_damaged = Rules(tries), Ints([0]), False
        self.first_demands, self.first_wraps, self.demand_ends = Ints(), Ints(), Ints()
        self.exits, self.sides, self.symbols = Ints(), Ints(), Ints()
        self.branches, self.transitions = Ints(), Ints()
        self._combined, self._proceeded, self._beginnings = IntTable(), IntTable(), IntTable()
        self._anchorings, self._found, self._spare_notes = {}, Ints(), []
        self._check, self._vectors = QuickCheck(tries.paths, self.rules.store), Ints()

    def size(self) -> int:
        """About how many bytes it takes."""
        signatures = self.rules.signatures
        integers = (
            signatures.values.size + 13 * signatures.size + self.runs.size + self._check.size()
        )
        integers += 4 * self.sides.size + 12 * (self._combined.size + self._proceeded.size)
        return 4 * integers + 120 * len(self.rules.inferences) + 250 * len(self._anchorings)

    def beginning(self, state: State) -> int:
        """The signature of the first state of a trie or a branch."""
        signature = self._beginnings.get(state.number, 0, 0, 0)
        if signature < 0:
            signature = self.rules.beginning(state)
            self._beginnings.put(state.number, 0, 0, 0, signature)
        return signature

    def word(self, spelling: str) -> int:
        """The signature of a fixed word."""
        symbol = self.rules.tries.symbols.number(SCAN, spelling)
        return self.rules.signature(SCAN, symbol, -1, -1, 0, NO_FEATURES)

    def coanchor(self, spellings: Sequence[str]) -> int:
        """The signature of a token as a co-anchor, in any of its spellings."""
        symbol = self.rules.tries.symbols.number(COANCHOR, "")
        features = Graph((0,), (atoms.any_of(spellings),))
        return self.rules.signature(COANCHOR, symbol, -1, -1, 0, features)

    def anchor(self, entry: Entry) -> Anchoring:
        """The first step of each tree that an entry selects and whose features it fits."""
        # It is the same for the many entries that differ only in their lemma.
        key = entry.selects, graph_of(entry.features), entry.coanchors, graph_of(entry._equations)
        anchoring: Anchoring | None = self._anchorings.get(key)
        if anchoring is None:
            rules, store, found = self.rules, self.rules.store, Ints()
            selection = Selection(coanchor_names(entry), slots_of(entry))
            root: State
            root, companions = rules.tries.selected(entry.selects, selection)
            store.clear()
            cells = store.load(key[1])
            cells += [store.new(atoms.any_of(words)) for _, words in entry.coanchors]
            cells += store.load(equations_of(entry)) if selection.slots else []
            word = rules.signature(ANCHOR, -1, -1, -1, 0, store.freeze_consistent(cells))
            for state in root.following:
                self._append_applied(found, self.beginning(root), state, word)
            anchoring = self._anchorings[key] = Anchoring()
            anchoring.run = self.new_run(found)
            anchoring.companions = [self.beginning(state) for state in companions]
        return anchoring

    def combine(self, demand: int, operand: int) -> int:
        """The run of all that a demand makes of a passive signature."""
        runs, offered = self.runs, self._offered(operand)
        at = self.transitions.data[demand] + 1
        end = at + runs.data[at - 1]
        while at < end and not self._check.passes(self._asked(at), offered):
            at += TRANSITION
        if at == end:
            return 0
        run = self._combined.get(demand, operand, 0, 0)
        if run < 0:
            self._found.truncate(0)
            while at < end:
                if self._check.passes(self._asked(at), offered):
                    state = self.rules.tries.states[runs.data[at + 1]]
                    self._append_applied(self._found, runs.data[at], state, operand)
                at += TRANSITION
            run = self.new_run(self._found)
            self._combined.put(demand, operand, 0, 0, run)
        return run

    def apply(self, source: int, state: State, operand: int) -> int:
        """The run of what one step makes of a passive signature."""
        found = Ints()
        self._append_applied(found, source, state, operand)
        return self.new_run(found)

    def proceed(self, source: int, state: State) -> int:
        """The signature after a step that is ADJOIN, if nothing adjoins, or EQUATE; or -1."""
        known = self._proceeded.get(source, state.number, 0, 0)
        if known < 0:
            if state.action == ADJOIN:
                known = 1 + self.rules.adjoin_nothing(source, state)
            else:
                known = 1 + self.rules.equate(source, state)
            self._proceeded.put(source, state.number, 0, 0, known)
        return known - 1

    def next_states(self, source: int) -> list[State]:
        """The states to which an active signature can go. After an adjunction it stays."""
        state = self.rules.state(source)
        return state.following if self.rules.part(source, CONSTRAINT) < 0 else [state]

    def expand(self, signature: int) -> None:
        """See to it that an active signature has its demands and exits."""
        if signature >= self.exits.size:
            size = signature + 1024
            self.first_demands.pad(size, 0)
            self.first_wraps.pad(size, 0)
            self.demand_ends.pad(size, 0)
            self.exits.pad(size, -1)
        if self.exits.data[signature] < 0:
            self._expand(signature)

    def new_run(self, numbers: Ints) -> int:
        """A run of these numbers."""
        if not numbers.size:
            return 0
        self.runs.append(numbers.size)
        self.runs.extend(numbers, 0, numbers.size)
        return self.runs.size - numbers.size - 1

    def _expand(self, signature: int) -> None:
        # Expanding one signature can mean expanding another, beyond the foot.
        notes: Notes = self._spare_notes.pop() if self._spare_notes else Notes()
        sources, beside, around, exits, index = (
            notes.sources,
            notes.beside,
            notes.around,
            notes.exits,
            0,
        )
        notes.clear()
        sources.append(signature)
        state: State
        while index < sources.size:
            source = sources.data[index]
            index += 1
            for state in self.next_states(source):
                if state.action < ADJOIN:
                    _note(beside, state.symbol, state.side, source, state)
                    continue
                if state.action == ADJOIN and not self.rules.site(source, state).is_null:
                    for side in range(BOTH_SIDES):
                        if state.sides >> side & 1:
                            _note(beside, state.symbol + side, side, source, state)
                    if state.sides >> BOTH_SIDES:
                        _note(around, state.symbol + BOTH_SIDES, LEFT, source, state)
                if state.action == FOOT or state.action == COMPLETE:
                    run = self._exit(source, state)
                    exits.extend(self.runs, run + 1, run + 1 + self.runs.data[run])
                elif (following := self.proceed(source, state)) >= 0:
                    sources.append(following)
        self.first_demands.data[signature] = self.sides.size
        self._add_demands(beside)
        self.first_wraps.data[signature] = self.sides.size
        self._add_demands(around)
        self.demand_ends.data[signature] = self.sides.size
        run = self.new_run(exits)
        self.exits.data[signature] = run
        self._spare_notes.append(notes)

    def _exit(self, source: int, state: State) -> int:
        """The run of what a step gives that is FOOT or COMPLETE."""
        run = self._proceeded.get(source, state.number, 0, 0)
        if run < 0:
            rules, found = self.rules, Ints()
            inference: Inference | None
            if state.traversal is not None and rules.part(source, MEMBERS):
                for inference in rules.complete_sets(source, state):
                    found.append(inference.number)
            else:
                is_foot = state.action == FOOT
                inference = (
                    rules.pass_foot(source, state) if is_foot else rules.complete(source, state)
                )
                if inference is not None:
                    self._append_shortened(found, inference)
            run = self.new_run(found)
            self._proceeded.put(source, state.number, 0, 0, run)
        return run

    def _asked(self, transition: int) -> int:
        """What the quick check knows of the step at this place in `runs`."""
        runs = self.runs
        if not runs.data[transition + 2]:
            state: State = self.rules.tries.states[runs.data[transition + 1]]
            self.rules.prepare(runs.data[transition], state)
            runs.data[transition + 2] = self._check.asked(state.symbol, self.rules.asked)
        return runs.data[transition + 2]

    def _offered(self, signature: int) -> int:
        """What it knows of a passive signature."""
        if signature >= self._vectors.size:
            self._vectors.pad(signature + 1024, 0)
        if not self._vectors.data[signature]:
            self.rules.load_operand(signature)
            symbol = self.rules.part(signature, SYMBOL)
            self._vectors.data[signature] = self._check.offered(symbol, self.rules.offered)
        return self._vectors.data[signature]

    def _add_demands(self, notes: Ints) -> None:
        """Make one demand of the notes with the same symbol and side. A symbol's stay together."""
        for first in range(0, notes.size, 4):
            symbol = notes.data[first]
            if symbol >= 0:
                self._add_demand(notes, first, symbol, notes.data[first + 1])
                if self.rules.tries.symbols.actions.data[symbol] != ADJOIN:
                    self._add_demand(notes, first, symbol, 1 - notes.data[first + 1])

    def _add_demand(self, notes: Ints, first: int, symbol: int, side: int) -> None:
        runs, run, tries = self.runs, self.runs.size, self.rules.tries
        runs.append(0)
        for at in range(first, notes.size, 4):
            if notes.data[at] == symbol and notes.data[at + 1] == side:
                runs.extend(notes, at + 2, at + 4)
                runs.append(0)
                notes.data[at] = -1
        if runs.size == run + 1:
            runs.truncate(run)
            return
        runs.data[run] = runs.size - run - 1
        is_branch = tries.symbols.actions.data[symbol] == BRANCH
        self.branches.append(self.beginning(tries.branches[symbol]) if is_branch else -1)
        self.sides.append(side)
        self.symbols.append(symbol)
        self.transitions.append(run)

    def _append_shortened(self, found: Ints, inference: Inference) -> None:
        """Go on at once from a signature that can only end, so that it needs no item."""
        if self.rules.part(inference.result, KIND) != NO_ACTION or self._needs_item(
            inference.result
        ):
            found.append(inference.number)
            return
        run = self.exits.data[inference.result]
        for at in range(run + 1, run + 1 + self.runs.data[run]):
            following = self.rules.inferences[self.runs.data[at]]
            found.append(self.rules.chain(inference, following).number)

    def _needs_item(self, signature: int) -> bool:
        self.expand(signature)
        if self.first_demands.data[signature] < self.demand_ends.data[signature]:
            return True
        # A chart with prices looks for the items whose sets are not whole.
        run, is_open = self.exits.data[signature], self.rules.part(signature, MEMBERS) != 0
        for at in range(run + 1, run + 1 + self.runs.data[run]):
            inference: Inference = self.rules.inferences[self.runs.data[at]]
            if inference.before is not None:
                return True
            is_open = is_open and self.rules.part(inference.result, MEMBERS) != 0
        return is_open

    def _append_applied(self, found: Ints, source: int, state: State, operand: int) -> None:
        if state.action == ADJOIN:
            inference = self.rules.adjoin(source, state, operand)
        else:
            inference = self.rules.substitute(source, state, operand)
        if inference is not None:
            self._append_shortened(found, inference)


def _note(notes: Ints, symbol: int, side: int, source: int, state: State) -> None:
    notes.append(symbol)
    notes.append(side)
    notes.append(source)
    notes.append(state.number)
