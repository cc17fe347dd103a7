# cython: infer_types=True
"""The deduction rules, as far as they concern features: scan, substitute, adjoin, complete.

An item is a *signature* with positions. The rules here work on signatures alone, and the chart adds
the positions. docs/parser.md has the whole rules, under the same names.

A signature is interned, and is known by its number. Its parts are:

- KIND: NO_ACTION for an active item. For a passive one, the action that takes it.
- SYMBOL: the state of an active item, or the symbol of a passive one.
- CONSTRAINT: the site that says what may adjoin next. An auxiliary tree has that of its root, and
  an active item has one only right after an adjunction; otherwise it is -1.
- NAME: for a tree that some selective constraint names, its place in `names`; otherwise -1.
- MEMBERS: the place of its open members in `members`; see `ltag.parser.sets`.
- FEATURES: from here on, the code of a graph. An initial tree has its top as a root, and an
  auxiliary tree its top, foot and bottom; then comes a root for each open member. An active item
  has those first, then the live cells, and after an adjunction the node's new top and bottom.
"""

from __future__ import annotations

from ltag.containers import Interner, Ints, IntTable
from ltag.features.graph import Graph
from ltag.features.layout import FORWARD
from ltag.features.store import Store
from ltag.parser import sets
from ltag.parser.actions import (
    ADJOIN,
    BRANCH,
    CONSTRAINT,
    FEATURES,
    FOOT_FOLLOWS,
    FOOT_PRECEDES,
    KIND,
    MEMBERS,
    NAME,
    NO_ACTION,
    RIGHT,
    SYMBOL,
)
from ltag.parser.inferences import Inference
from ltag.parser.sets import AWAITED, OWN, Closing, OpenMember, OpenMembers
from ltag.parser.symbols import Site
from ltag.parser.traversals import Traversal
from ltag.parser.tries import State, Tries

NO_FEATURES = Graph((), ())

_SUBSTITUTED, _ADJOINED, _STACKED = range(3)


class Rules:
    """Each rule takes an active signature, the `source`, and the `state` to which its step leads.

    Right after an adjunction the source is at that state already. A rule returns None if it fails.
    The two that never need an item of their own return only the new signature, or -1.
    """

    tries: Tries
    signatures: Interner
    inferences: list[Inference]
    """By number. The first is that of an axiom."""
    names: list[str]
    members: list[OpenMembers]
    store: Store
    kept: Ints
    """After `prepare`: the cells of the open members, and those that stay live."""
    asked: Ints
    """After `prepare`: the cells that meet the operand."""
    offered: Ints
    """After `load_operand`: its roots."""
    _roots: Ints
    _signature: Ints
    _name_numbers: dict[str, int]
    _member_numbers: dict[OpenMembers, int]
    _member_counts: Ints
    _awaits: Ints
    _joined_members: IntTable
    _closings: dict[tuple[int, int], list[Closing]]

    def __init__(self, tries: Tries) -> None:
        self.tries, self.signatures, self.inferences = tries, Interner(), [Inference()]
        self.store, self.kept, self.asked = Store(), Ints(), Ints()
        self.offered, self._roots, self._signature = Ints(), Ints(), Ints()
        self.names = sorted(tries.survey.named)
        self._name_numbers = {name: number for number, name in enumerate(self.names)}
        self.members, self._member_numbers, self._member_counts = [], {}, Ints()
        self._awaits, self._joined_members, self._closings = Ints(), IntTable(), {}
        self.number_members(())

    # Signatures

    def part(self, signature: int, place: int) -> int:
        """One of the parts before a signature's features."""
        return self.signatures.values.data[self.signatures.starts.data[signature] + place]

    def state(self, signature: int) -> State:
        """The state of an active signature."""
        return self.tries.states[self.part(signature, SYMBOL)]

    def features(self, signature: int) -> Graph:
        """The features of a signature."""
        code, starts = Ints(), self.signatures.starts
        first, end = starts.data[signature] + FEATURES, starts.data[signature + 1]
        code.extend(self.signatures.values, first, end)
        graph: Graph = Graph.__new__(Graph)
        return graph.take(code)

    def signature(
        self, kind: int, symbol: int, constraint: int, name: int, members: int, features: Graph
    ) -> int:
        """The one signature with these parts."""
        self._begin_signature(kind, symbol, constraint, name, members)
        self._signature.extend(features.code, 0, features.code.size)
        return self.signatures.number(self._signature)

    def beginning(self, state: State) -> int:
        """The signature of the first state of a trie."""
        return self.signature(NO_ACTION, state.number, -1, -1, 0, NO_FEATURES)

    def number_members(self, members: OpenMembers) -> int:
        """The place of some open members in `members`."""
        if members not in self._member_numbers:
            self._member_counts.append(len(members))
            self._awaits.append(sets.first_member(members, AWAITED) is not None)
            self._member_numbers[members] = len(self.members)
            self.members.append(members)
        return self._member_numbers[members]

    def satisfies(self, signature: int, condition: Graph) -> bool:
        """Whether the top of an initial tree unifies with the start condition."""
        self.load_operand(signature)
        top = self.offered.data[0]
        return self.store.unify(top, self.store.load(condition)[0]) and self.store.is_consistent()

    def site(self, source: int, state: State) -> Site:
        """What may adjoin in a step that is ADJOIN."""
        constraint = self.part(source, CONSTRAINT)
        return state.site if constraint < 0 else self.tries.sites.all[constraint]

    # The rules

    def substitute(self, source: int, state: State, operand: int) -> Inference | None:
        """Unify the node that expects an initial tree with that tree's top.

        The rules *scan* and *attach* do the same with a word and with a branch.
        """
        self.prepare(source, state)
        asked, offered, members = self.asked, self.offered, self.part(source, MEMBERS)
        self._load(operand, offered)
        for index in range(min(asked.size, offered.size)):
            if not self.store.unify(asked.data[index], offered.data[index]):
                return None
        roots, new = self.kept, self.part(operand, MEMBERS)
        if new:
            roots = self._roots
            roots.truncate(0)
            roots.extend(offered, asked.size, offered.size)
            roots.extend(self.kept, 0, self.kept.size)
            members = self._join_members(_SUBSTITUTED, new, state.depth, members)
        return self._advance(state, roots, -1, members, 0.0)

    def adjoin(self, source: int, state: State, operand: int) -> Inference | None:
        """Unify a node's top with an auxiliary tree's top, and its bottom with the foot.

        The auxiliary tree's root then stands in for the node. So a stack of modifiers is taken one
        by one, and never as a unit that wraps its host.
        """
        site, name = self.site(source, state), self.part(operand, NAME)
        if site.allowed is not None and (name < 0 or self.names[name] not in site.allowed):
            return None
        self.prepare(source, state)
        store, kept, offered, roots = self.store, self.kept, self.offered, self._roots
        self._load(operand, offered)
        top, bottom = self.asked.data[0], self.asked.data[1]
        if not (store.unify(bottom, offered.data[1]) and store.unify(top, offered.data[0])):
            return None
        members, new, paired = self.part(source, MEMBERS), self.part(operand, MEMBERS), 0
        if members or new:
            # After an adjunction, the host is the tree that adjoined, and says what it awaits.
            is_stacked = self.part(source, CONSTRAINT) >= 0
            paired = self._awaits.data[members] if is_stacked else 0
            how = _STACKED if is_stacked else _ADJOINED
            members = self._join_members(how, new, state.depth, members)
            if members < 0 or (paired and not store.unify(kept.data[0], offered.data[3])):
                return None
        roots.truncate(0)
        for index in range(offered.size - 1, 2 + paired, -1):
            roots.append(offered.data[index])
        roots.extend(kept, paired, kept.size)
        roots.append(top)
        roots.append(offered.data[2])
        return self._advance(state, roots, self.part(operand, CONSTRAINT), members, site.weight)

    def adjoin_nothing(self, source: int, state: State) -> int:
        """Leave a node: unify its top and its bottom."""
        if self.site(source, state).is_obligatory or self._awaits.data[self.part(source, MEMBERS)]:
            return -1
        return self.equate(source, state)

    def equate(self, source: int, state: State) -> int:
        """Unify the two cells of a step, such as a node's bottom and what the entry has for it."""
        self.prepare(source, state)
        if not self.store.unify(self.asked.data[0], self.asked.data[1]):
            return -1
        return self._active(state, self.kept, -1, self.part(source, MEMBERS))

    def pass_foot(self, source: int, state: State) -> Inference | None:
        """Give the item its foot, on the side of the step."""
        self.prepare(source, state)
        inference = self._advance(state, self.kept, -1, self.part(source, MEMBERS), 0.0)
        if inference is not None:
            inference.foot = FOOT_FOLLOWS if state.side == RIGHT else FOOT_PRECEDES
        return inference

    def complete(self, source: int, state: State) -> Inference | None:
        """Make a passive item of a branch, or of a tree that has no open members."""
        self.prepare(source, state)
        self.asked.extend(self.kept, 0, self.kept.size)
        return self.finish(state, state.traversal, self.asked, self.part(source, MEMBERS))

    def complete_sets(self, source: int, state: State) -> list[Inference]:
        """Complete a tree once for each way to make whole sets of its open members."""
        members, found = self.part(source, MEMBERS), []
        if (state.number, members) not in self._closings:
            assert state.traversal is not None
            closings = sets.closings(state.traversal, self.members[members])
            self._closings[state.number, members] = closings
        for traversal, equations, awaited, keeper in self._closings[state.number, members]:
            self.prepare(source, state)
            cells = self.kept.tolist()
            if self.store.unify_all([(cells[a], cells[b]) for a, b in equations]):
                if awaited:
                    self.asked.append(cells[keeper])
                inference = self.finish(state, traversal, self.asked, self.number_members(awaited))
                if inference is not None:
                    found.append(inference)
        return found

    # What the rules have in common

    def prepare(self, source: int, state: State) -> None:
        """Load a source and the features of its next step, and fill `kept` and `asked`."""
        store, roots, kept, asked = self.store, self._roots, self.kept, self.asked
        store.clear()
        kept.truncate(0)
        asked.truncate(0)
        self._load(source, roots)
        if self.part(source, CONSTRAINT) >= 0:
            kept.extend(roots, 0, roots.size - 2)
            asked.extend(roots, roots.size - 2, roots.size)
            return
        held = self._member_counts.data[self.part(source, MEMBERS)]
        at, lists, keys = self.tries.wire(state), self.tries.lists, self.tries.keys
        base = store.load_code(keys.values, state.features, keys.starts.data[state.key + 1], asked)
        for index in range(lists.data[at]):
            cell = roots.data[held + lists.data[at + 1 + index]]
            store.heap.data[base + index] = cell << 2 | FORWARD
        kept.extend(roots, 0, held)
        at += 1 + lists.data[at]
        _append_cells(kept, lists, at, roots, held, base)
        _append_cells(asked, lists, at + 1 + lists.data[at], roots, held, base)

    def load_operand(self, signature: int) -> None:
        """Have nothing but a passive signature in the store."""
        self.store.clear()
        self._load(signature, self.offered)

    def finish(
        self, state: State, traversal: Traversal | None, roots: Ints, members: int
    ) -> Inference | None:
        """The passive item of a tree, or with no traversal of a branch, that has these cells."""
        kind, name, weight = BRANCH, -1, 0.0
        if traversal is not None:
            kind, weight = self.tries.symbols.actions.data[state.symbol], traversal.tree.weight
            if self.names:
                name = self._name_numbers.get(traversal.whole().name, -1)
            if traversal.member is not None:
                own = OpenMember(traversal.member, OWN)
                members = self.number_members((own, *self.members[members]))
        constraint = state.site.number if kind == ADJOIN else -1
        self._begin_signature(kind, state.symbol, constraint, name, members)
        if not self.store.freeze_code(roots, self._signature):
            return None
        inference = self.infer(self.signatures.number(self._signature), state.depth, weight)
        inference.traversal, inference.kinds = traversal, state.kinds
        if traversal is not None and traversal.tree.before:
            inference.before = traversal.tree.before
        return inference

    def infer(self, result: int, depth: int, weight: float) -> Inference:
        """A new inference."""
        inference: Inference = Inference.__new__(Inference)
        inference.begin(len(self.inferences), result, depth, weight)
        self.inferences.append(inference)
        return inference

    def chain(self, first: Inference, second: Inference) -> Inference:
        """Two inferences in a row as one."""
        both = self.infer(second.result, first.depth, first.weight + second.weight)
        both.foot, both.traversal = first.foot or second.foot, second.traversal
        both.before, both.kinds = second.before, second.kinds
        return both

    def _advance(
        self, state: State, roots: Ints, constraint: int, members: int, weight: float
    ) -> Inference | None:
        result = self._active(state, roots, constraint, members)
        return None if result < 0 else self.infer(result, state.depth, weight)

    def _active(self, state: State, roots: Ints, constraint: int, members: int) -> int:
        self._begin_signature(NO_ACTION, state.number, constraint, -1, members)
        if not self.store.freeze_code(roots, self._signature):
            return -1
        return self.signatures.number(self._signature)

    def _begin_signature(
        self, kind: int, symbol: int, constraint: int, name: int, members: int
    ) -> None:
        parts = self._signature
        parts.reset(FEATURES, 0)
        parts.data[KIND], parts.data[SYMBOL], parts.data[CONSTRAINT] = kind, symbol, constraint
        parts.data[NAME], parts.data[MEMBERS] = name, members

    def _load(self, signature: int, roots: Ints) -> None:
        roots.truncate(0)
        starts = self.signatures.starts
        first, end = starts.data[signature] + FEATURES, starts.data[signature + 1]
        self.store.load_code(self.signatures.values, first, end, roots)

    def _join_members(self, how: int, new: int, depth: int, old: int) -> int:
        """The open members after an operand has brought its own; -1 if it is not the awaited."""
        known = self._joined_members.get(how, new, depth, old)
        if known < 0:
            brought, had, known = self.members[new], self.members[old], 0
            member = sets.first_member(brought, OWN) if how == _STACKED else None
            if how != _STACKED or member == sets.first_member(had, AWAITED):
                brought, had = (brought[1:], had[1:]) if member else (brought, had)
                brought = sets.attached(brought, depth)
                known = 1 + self.number_members(
                    (brought if how == _SUBSTITUTED else brought[::-1]) + had
                )
            self._joined_members.put(how, new, depth, old, known)
        return known - 1


def _append_cells(out: Ints, lists: Ints, start: int, roots: Ints, held: int, base: int) -> None:
    """Append the cells of one of a step's lists; see `Tries.wire`."""
    for at in range(start + 1, start + 1 + lists.data[start]):
        place = lists.data[at]
        out.append(roots.data[held + place] if place >= 0 else base + ~place)
