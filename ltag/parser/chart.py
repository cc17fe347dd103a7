# cython: infer_types=True
"""The chart: bottom-up deduction from the anchors outwards. docs/parser.md has the rules.

They are those of CKY for TAG (Vijay-Shanker and Joshi 1985), over the states of a trie. As in tree
insertion grammar (Schabes and Waters 1995), a foot with words on one side only has no span, and
such a tree adjoins by plain concatenation, in cubic time. Unlike there, no tree is classed in
advance: an item gets a gap at the moment that words come to its foot's other side.

This module sees to the positions. What happens to the features is in `ltag.parser.rules`.
"""

from __future__ import annotations

from collections.abc import Sequence

from ltag import limits
from ltag.containers import Ints, IntTable
from ltag.entries import Entry, Token
from ltag.errors import GrammarError
from ltag.features.layout import CELLS
from ltag.parser.actions import (
    ADJOIN,
    BOTH_SIDES,
    FEATURES,
    FIRST_GAP,
    FOOT_FOLLOWS,
    FOOT_PRECEDES,
    KIND,
    LEFT,
    MEMBERS,
    NO_ACTION,
    NO_GAP,
    NOTHING,
    RIGHT,
    SUBSTITUTE,
    SYMBOL,
)
from ltag.parser.forest import Forest
from ltag.parser.index import Index
from ltag.parser.inferences import Inference
from ltag.parser.items import Constituent, Goal, Items
from ltag.parser.memo import Anchoring, Memo
from ltag.parser.odds import Kinds
from ltag.parser.rules import Rules
from ltag.parser.sets import OWN, WaitingRoom, first_member
from ltag.parser.traversals import Member
from ltag.parser.tries import State
from ltag.parser.watch import OutOfTime, Watch

_STEPS_AN_ITEM = 10
"""A step makes an edge. An item with its places in the indexes takes the memory of so many."""


class Chart:
    """All items of one sentence. Get one from `Parser.chart`.

    Active items wait at their edges for a symbol, passive ones are offered at theirs, and each
    pair meets once, when the later of the two comes off the agenda.
    """

    _memo: Memo
    _rules: Rules
    _tokens: Sequence[Token]
    _length: int
    _slack: int
    """For how many words an item may lack the room."""
    _words: set[str]
    _coanchors: set[str]
    _items: Items
    _agenda: Ints
    _watch: Watch
    _is_begun: bool
    _waiting: Index
    """By the side on which the operand stands, the position between them, and the symbol."""
    _offered: Index
    _hosts: Index
    """By a symbol and a span, the items that a wrapping tree could take; for a far edge, the view
    has the demand. They are listed here only once such a tree of their category has turned up."""
    _wrappers: Index
    _unlisted_hosts: Index
    _predicted: Index
    """By side, position and category, the branches that begin there, as keys."""
    _passable: Index
    """The same for the far edges of the auxiliary trees that a branch may have to begin beyond."""
    _anywhere: IntTable
    """By side and symbol, the demands of the unanchored trees, which wait at every position."""
    _first_start: int
    """Their view at position 0, which those at the other positions follow."""
    _waiting_room: WaitingRoom | None
    _companions: set[int]
    _most_cells: int

    def __init__(self, memo: Memo, tokens: Sequence[Token]) -> None:
        self._memo, self._tokens, self._length, self._slack = memo, tokens, len(tokens), 0
        self._rules, self._coanchors, self._companions = self._memo.rules, set(), set()
        self._words = {spelling for token in tokens for spelling in token.spellings}
        self._items, self._agenda = Items(self._rules, [token.text for token in tokens]), Ints()
        self._watch, self._is_begun = Watch(None, limits.current().max_chart), False
        self._waiting, self._offered, self._anywhere = Index(), Index(), IntTable()
        self._hosts, self._wrappers, self._unlisted_hosts = Index(), Index(), Index()
        self._predicted, self._passable, self._waiting_room = Index(), Index(), None
        self._first_start, self._most_cells = 0, 0
        if self._rules.tries.survey.wordless:
            self._most_cells = 300 + self._rules.tries.survey.most_cells + 4 * len(tokens)

    def fill(self, deadline: float | None = None) -> None:
        """Apply the rules until nothing new follows.

        Raises `OutOfTime` at the deadline, a time of `perf_counter`, and `OutOfRoom` past the limit
        `max_chart`. What the chart has by then can be used, and another call goes on from there.
        """
        self._watch.allow(deadline)
        try:
            if not self._is_begun:
                self._is_begun = True
                self._begin()
            self._search()
        except (OutOfTime, GrammarError):
            raise
        except BaseException:
            self._memo.is_damaged = True
            raise

    def is_complete(self) -> bool:
        """After `fill`: whether all that follows has been found."""
        return not self._agenda.size

    def size(self) -> int:
        """How many items it has."""
        return self._items.count

    def has_gaps(self) -> bool:
        """Whether some item has words on both sides of a foot. Without any, the time is cubic."""
        return max(self._items.gaps.tolist()) >= FIRST_GAP

    def constituents(self, category: str | None = None) -> list[Constituent]:
        """The complete initial trees that are no part of a set: all, or those of a category."""
        if category is None:
            return self._items.constituents()
        found = []
        for start in range(self._length + 1):
            found += self._constituents_from(start, category)
        return found

    def completions(self) -> list[tuple[int, int, Kinds]]:
        """The span and the kinds of each tree and branch that was completed."""
        return self._items.completions()

    def forest(self, goal: Goal) -> Forest:
        """The derivations of the whole sentence."""
        whole: Constituent
        wholes = []
        for whole in self._constituents_from(0, goal.category):
            signature = self._items.signatures.data[whole.item]
            if whole.end == self._length and self._rules.satisfies(signature, goal.graph):
                wholes.append(whole)
        return self.forest_of(wholes)

    def forest_of(self, constituents: Sequence[Constituent]) -> Forest:
        """The derivations of any of these."""
        return self._items.forest([(each.item, 0) for each in constituents])

    def _constituents_from(self, start: int, category: str) -> list[Constituent]:
        offered, found = self._offered, []
        symbol = self._rules.tries.symbols.number(SUBSTITUTE, category)
        group = offered.first_group(RIGHT, start, symbol)
        while group >= 0:
            is_member = self._rules.part(offered.keys.data[group], MEMBERS)
            view = -1 if is_member else offered.first_views.data[group]
            while view >= 0:
                found.append(self._items.constituent(offered.items.data[view]))
                view = offered.next_views.data[view]
            group = offered.next_groups.data[group]
        return found

    # The agenda

    def _search(self) -> None:
        self._exhaust()

    def _exhaust(self) -> None:
        rules = self._rules
        while self._agenda.size:
            self._watch.count(_STEPS_AN_ITEM)
            item = self._agenda.pop()
            signature = self._items.signatures.data[item]
            if 0 < self._most_cells < rules.part(signature, FEATURES + CELLS):
                raise self._endless_growth()
            if rules.part(signature, KIND) == NO_ACTION:
                self._advance(item)
            elif rules.part(signature, MEMBERS):
                member = first_member(rules.members[rules.part(signature, MEMBERS)], OWN)
                for ready in [item] if member is None else self._admit(member, item):
                    self._offer(ready)
            else:
                self._offer(item)

    def _derive(
        self,
        signature: int,
        start: int,
        end: int,
        gap: int,
        inference: int,
        host: int,
        operand: int,
    ) -> None:
        """Add an edge, and its item if that is new and can be part of a parse."""
        is_pinned = start == end and self._items.pins(inference, host, operand)
        item = self._items.find(signature, start, end, gap, is_pinned)
        if item < 0:
            if not self._accepts(signature, start, end, gap, inference, host, operand):
                return
            item = self._items.add(signature, start, end, gap, is_pinned)
            self._agenda.append(item)
        self._items.add_edge(item, inference, host, operand)

    def _accepts(
        self,
        signature: int,
        start: int,
        end: int,
        gap: int,
        inference: int,
        host: int,
        operand: int,
    ) -> bool:
        """Whether the sentence has the room and the fixed words for what must still come."""
        if self._rules.part(signature, KIND) != NO_ACTION:
            return True
        state = self._rules.state(signature)
        if start + self._slack < state.room_left:
            return False
        if self._length + self._slack - end < state.room_right:
            return False
        return not state.words or state.words <= self._words

    def _admit(self, member: Member, item: int) -> list[int]:
        if self._waiting_room is None:
            self._waiting_room = WaitingRoom()
        return self._waiting_room.admit(member, item)

    def _endless_growth(self) -> GrammarError:
        trees = self._rules.tries.survey.wordless
        names = ", ".join([f"'{tree.name}'" for tree in trees[:5]])
        cause = "infinitely many derivations: features grow without end through trees with no word"
        return GrammarError(f"{cause} ({names})", trees[0].place)

    # The axioms: scan and predict

    def _begin(self) -> None:
        self._scan()
        self._predict_unanchored()

    def _scan(self) -> None:
        """Each token as an anchor, as a fixed word and as a co-anchor."""
        for start in range(self._length):
            for number, entry in enumerate(self._tokens[start].entries):
                if self._has_coanchors(entry):
                    self._consider(start, number, entry)
        for start in range(self._length):
            self._scan_word(self._tokens[start], start, start + 1, 0)

    def _has_coanchors(self, entry: Entry) -> bool:
        coanchors: tuple[tuple[str, tuple[str, ...]], ...] = entry.coanchors
        for _, words in coanchors:
            if self._words.isdisjoint(words):
                return False
        for _, words in coanchors:
            self._coanchors.update(words)
        return True

    def _consider(self, start: int, number: int, entry: Entry) -> None:
        self._scan_anchor(entry, start, start + 1, 0)

    def _scan_anchor(self, entry: Entry, start: int, end: int, axiom: int) -> None:
        anchoring: Anchoring = self._memo.anchor(entry)
        runs, run = self._memo.runs, anchoring.run
        word = self._add_word(-1, entry, start, end, axiom) if run else NOTHING
        for at in range(run + 1, run + 1 + runs.data[run]):
            inference: Inference = self._rules.inferences[runs.data[at]]
            self._derive(inference.result, start, end, inference.foot, runs.data[at], NOTHING, word)
        for companion in anchoring.companions:
            if companion not in self._companions:
                self._companions.add(companion)
                for position in range(self._length + 1):
                    self._derive(companion, position, position, NO_GAP, 0, NOTHING, NOTHING)

    def _add_word(
        self, signature: int, entry: Entry | None, start: int, end: int, axiom: int
    ) -> int:
        return self._items.add_word(signature, entry, start, end, axiom)

    def _scan_word(self, token: Token, start: int, end: int, axiom: int) -> None:
        for spelling in token.spellings:
            if spelling in self._rules.tries.survey.fixed_words:
                self._derive(self._memo.word(spelling), start, end, NO_GAP, axiom, NOTHING, NOTHING)
        if not self._coanchors.isdisjoint(token.spellings):
            coanchor = self._memo.coanchor(token.spellings)
            self._derive(coanchor, start, end, NO_GAP, axiom, NOTHING, NOTHING)

    def _predict_unanchored(self) -> None:
        memo, starts, branches = self._memo, Ints(), Ints()
        signature = memo.beginning(self._rules.tries.unanchored)
        memo.expand(signature)
        for demand in range(memo.first_demands.data[signature], memo.first_wraps.data[signature]):
            self._anywhere.put(memo.sides.data[demand], memo.symbols.data[demand], 0, 0, demand)
            if memo.branches.data[demand] >= 0:
                branches.append(memo.branches.data[demand])
        self._first_start = self._waiting.items.size
        for position in range(self._length + 1):
            starts.append(self._add_word(signature, None, position, position, 0))
            self._waiting.add(-1, starts.data[position], position, NO_GAP)
        for position in range(self._length + 1):
            self._complete(starts.data[position])
            for index in range(branches.size):
                self._predict(branches.data[index], position)

    def _predict(self, branch: int, position: int) -> None:
        """Begin a branch where it is wanted. After a foot, its words may be anywhere."""
        state = self._rules.state(branch)
        if not state.foot_first:
            self._predict_from(branch, state, position)
            return
        for place in range(self._length + 1):
            self._predict_from(branch, state, place)

    def _predict_from(self, branch: int, state: State, position: int) -> None:
        """A branch is read away from the item that wants it. It begins at that item's edge, or
        beyond any auxiliary trees of its category that could adjoin to it on the near side."""
        if self._predicted.has_group(state.side, position, state.symbol, branch):
            return
        positions, index, passable = Ints(), 0, self._passable
        positions.append(position)
        while index < positions.size:
            position = positions.data[index]
            index += 1
            if not self._predicted.has_group(state.side, position, state.symbol, branch):
                self._predicted.group(state.side, position, state.symbol, branch)
                self._derive(branch, position, position, NO_GAP, 0, NOTHING, NOTHING)
                group = passable.first_group(state.side, position, state.symbol)
                while group >= 0:
                    positions.append(passable.keys.data[group])
                    group = passable.next_groups.data[group]

    def _predict_beyond(self, side: int, near: int, far: int, symbol: int) -> None:
        """Note that the words of an auxiliary tree reach from `near` to `far`."""
        if self._passable.has_group(side, near, symbol, far):
            return
        self._passable.group(side, near, symbol, far)
        group = self._predicted.first_group(side, near, symbol)
        while group >= 0:
            branch = self._predicted.keys.data[group]
            self._predict_from(branch, self._rules.state(branch), far)
            group = self._predicted.next_groups.data[group]

    # An active item: complete, and wait for operands

    def _advance(self, item: int) -> None:
        memo, items = self._memo, self._items
        signature = items.signatures.data[item]
        memo.expand(signature)
        self._complete(item)
        for demand in range(memo.first_demands.data[signature], memo.first_wraps.data[signature]):
            side, gap = memo.sides.data[demand], items.gaps.data[item]
            last = items.last_edge(item, side, gap)
            for edge in range(items.first_edge(item, side, gap), last + 1):
                self._wait(item, demand, edge, items.gap_towards(item, side, gap, edge))

    def _complete(self, item: int) -> None:
        """Pass the foot or complete the tree, and offer the item to the trees that wrap."""
        memo, items = self._memo, self._items
        signature, end = items.signatures.data[item], items.ends.data[item]
        run = memo.exits.data[signature]
        for at in range(run + 1, run + 1 + memo.runs.data[run]):
            inference: Inference = self._rules.inferences[memo.runs.data[at]]
            if (
                inference.before is None
                or end == self._length
                or not inference.before.isdisjoint(self._tokens[end].spellings)
            ):
                start, gap = items.starts.data[item], inference.foot or items.gaps.data[item]
                self._derive(inference.result, start, end, gap, inference.number, item, NOTHING)
        for demand in range(memo.first_wraps.data[signature], memo.demand_ends.data[signature]):
            symbol = memo.symbols.data[demand]
            if self._wrappers.has_group(symbol, -1, -1, 0):
                self._list_host(demand, item)
            else:
                unlisted = self._unlisted_hosts
                unlisted.add(unlisted.group(symbol, 0, 0, 0), item, demand, NO_GAP)

    def _wait(self, item: int, demand: int, edge: int, gap: int) -> None:
        """Let an active item meet the operands that are at one of its edges, now and later."""
        memo, waiting, offered = self._memo, self._waiting, self._offered
        side, symbol = memo.sides.data[demand], memo.symbols.data[demand]
        if memo.branches.data[demand] >= 0:
            self._predict(memo.branches.data[demand], edge)
        far = self._items.ends.data[item] if side == LEFT else self._items.starts.data[item]
        view = waiting.add(waiting.group(side, edge, symbol, demand), item, far, gap)
        group = offered.first_group(side, edge, symbol)
        while group >= 0:
            self._concatenate(
                demand, offered.keys.data[group], view, offered.first_views.data[group]
            )
            group = offered.next_groups.data[group]

    # A passive item: substitute and adjoin

    def _offer(self, item: int) -> None:
        signature = self._items.signatures.data[item]
        symbol = self._rules.part(signature, SYMBOL)
        if self._rules.part(signature, KIND) == ADJOIN:
            self._adjoin(item, symbol)
        else:
            self._substitute(item, symbol)

    def _substitute(self, item: int, symbol: int) -> None:
        """Offer an initial tree to its neighbours on both sides. A word or branch goes alike."""
        gap = self._items.gaps.data[item]
        self._offer_on(LEFT, symbol, item, gap)
        self._offer_on(RIGHT, symbol, item, gap)

    def _adjoin(self, item: int, symbol: int) -> None:
        """Offer an auxiliary tree to the hosts beside it, or to those that fill its gap."""
        items = self._items
        start, end, gap = items.starts.data[item], items.ends.data[item], items.gaps.data[item]
        if gap >= FIRST_GAP:
            self._predict_beyond(RIGHT, start, items.gap_start(gap), symbol)
            self._predict_beyond(LEFT, end, items.gap_end(gap), symbol)
            self._list_wrapper(item, symbol + BOTH_SIDES, items.gap_start(gap), items.gap_end(gap))
        elif gap == FOOT_FOLLOWS:
            self._predict_beyond(RIGHT, start, end, symbol)
            self._offer_on(LEFT, symbol + LEFT, item, NO_GAP)
        else:
            self._predict_beyond(LEFT, end, start, symbol)
            self._offer_on(RIGHT, symbol + RIGHT, item, NO_GAP)

    def _offer_on(self, side: int, symbol: int, item: int, gap: int) -> None:
        """Let a passive item meet the hosts that want it on this side of them, now and later."""
        items, waiting, offered = self._items, self._waiting, self._offered
        signature, anywhere = items.signatures.data[item], self._anywhere.get(side, symbol, 0, 0)
        far = items.starts.data[item] if side == LEFT else items.ends.data[item]
        last = items.last_edge(item, 1 - side, gap)
        for edge in range(items.first_edge(item, 1 - side, gap), last + 1):
            own = items.gap_towards(item, 1 - side, gap, edge)
            view = offered.add(offered.group(side, edge, symbol, signature), item, far, own)
            if anywhere >= 0:
                self._concatenate(anywhere, signature, self._first_start + edge, view)
            group = waiting.first_group(side, edge, symbol)
            while group >= 0:
                hosts = waiting.first_views.data[group]
                self._concatenate(waiting.keys.data[group], signature, hosts, view)
                group = waiting.next_groups.data[group]

    def _concatenate(
        self, demand: int, signature: int, first_host: int, first_operand: int
    ) -> None:
        """Put each operand of a list of views beside each host of another."""
        run, steps = self._memo.combine(demand, signature), 0
        runs, hosts, operands = self._memo.runs, self._waiting, self._offered
        for at in range(run + 1, run + 1 + runs.data[run]):
            inference: Inference = self._rules.inferences[runs.data[at]]
            is_right, host = self._memo.sides.data[demand] == RIGHT, first_host
            while host >= 0:
                near, operand = hosts.far_edges.data[host], first_operand
                while operand >= 0:
                    far = operands.far_edges.data[operand]
                    self._derive(
                        inference.result,
                        near if is_right else far,
                        far if is_right else near,
                        inference.foot or hosts.gaps.data[host] or operands.gaps.data[operand],
                        inference.number,
                        hosts.items.data[host],
                        operands.items.data[operand],
                    )
                    operand = operands.next_views.data[operand]
                    steps += 1
                host = hosts.next_views.data[host]
        self._watch.steps += steps

    # Adjunction of a tree with words on both sides of its foot: the one rule beyond cubic time

    def _list_host(self, demand: int, host: int) -> None:
        items = self._items
        start, end, gap = items.starts.data[host], items.ends.data[host], items.gaps.data[host]
        if gap == FOOT_PRECEDES and items.has_words(host):
            for edge in range(start + 1):
                self._list_host_at(demand, host, edge, end, items.gap(edge, start))
        elif gap == FOOT_PRECEDES or gap == FOOT_FOLLOWS:  # noqa: SIM109
            for edge in range(end, self._length + 1):
                self._list_host_at(demand, host, start, edge, items.gap(end, edge))
        else:
            self._list_host_at(demand, host, start, end, gap)

    def _list_host_at(self, demand: int, host: int, start: int, end: int, gap: int) -> None:
        symbol = self._memo.symbols.data[demand]
        self._hosts.add(self._hosts.group(symbol, start, end, 0), host, demand, gap)
        view = self._wrappers.first_view(symbol, start, end)
        while view >= 0:
            self._wrap(demand, host, gap, self._wrappers.items.data[view])
            view = self._wrappers.next_views.data[view]

    def _list_wrapper(self, wrapper: int, symbol: int, start: int, end: int) -> None:
        hosts, wrappers, unlisted = self._hosts, self._wrappers, self._unlisted_hosts
        if not wrappers.has_group(symbol, -1, -1, 0):
            wrappers.group(symbol, -1, -1, 0)
            view = unlisted.first_view(symbol, 0, 0)
            while view >= 0:
                self._list_host(unlisted.far_edges.data[view], unlisted.items.data[view])
                view = unlisted.next_views.data[view]
        wrappers.add(wrappers.group(symbol, start, end, 0), wrapper, 0, NO_GAP)
        view = hosts.first_view(symbol, start, end)
        while view >= 0:
            demand, gap = hosts.far_edges.data[view], hosts.gaps.data[view]
            self._wrap(demand, hosts.items.data[view], gap, wrapper)
            view = hosts.next_views.data[view]

    def _wrap(self, demand: int, host: int, gap: int, wrapper: int) -> None:
        items = self._items
        run = self._memo.combine(demand, items.signatures.data[wrapper])
        self._apply(run, items.starts.data[wrapper], items.ends.data[wrapper], gap, host, wrapper)

    def _apply(self, run: int, start: int, end: int, gap: int, host: int, operand: int) -> None:
        """Derive what each inference of a run gives over one span."""
        runs = self._memo.runs
        self._watch.steps += runs.data[run]
        for at in range(run + 1, run + 1 + runs.data[run]):
            inference: Inference = self._rules.inferences[runs.data[at]]
            own = inference.foot or gap
            self._derive(inference.result, start, end, own, inference.number, host, operand)
