"""The chart: bottom-up deduction from the anchors outwards, with unification.

The rules are those of CKY for TAG (Vijay-Shanker and Joshi 1985), over the states of a trie. As
in tree insertion grammar (Schabes and Waters 1995), a foot with words on one side only has no
span, and such a tree adjoins by plain concatenation, in cubic time. Unlike there, no tree is
classed in advance: an item gets a gap at the moment that words come to its foot's other side.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from time import perf_counter

from ltag import limits
from ltag.entries import Entry, Token
from ltag.errors import GrammarError
from ltag.parser.automaton import Automaton, auxiliary_symbol
from ltag.parser.items import GIVEN, Edge, Gap, Item
from ltag.parser.moves import FOOT_FOLLOWS, FOOT_PRECEDES, Configuration, Move, Operand, Want
from ltag.parser.prediction import Predictions
from ltag.parser.sets import WaitingRoom
from ltag.parser.steps import LEFT, RIGHT, Action
from ltag.parser.trie import Symbol, symbol
from ltag.trees import features_of

View = tuple[Item, int, Gap]
"""An item as its neighbour on one side sees it: with its far edge, and the gap it then has."""

_GIVEN: Edge = (GIVEN, None, None)
_STEPS_AN_ITEM = 10
"""A step makes an edge. An item with its places in the indexes takes the memory of so many."""


class OutOfTime(Exception):
    """The deadline passed before the chart was full."""


class OutOfRoom(OutOfTime):
    """The chart has taken all the steps that it may, which ends the search as a deadline does."""


def unfinished(stop: OutOfTime, seconds: float) -> limits.LimitError:
    """What a user is told of a chart that had so many seconds, and was stopped."""
    if isinstance(stop, OutOfRoom):
        return limits.LimitError(f"the chart takes {limits.excess('max_chart', 'steps')}")
    cause = f"not finished after {seconds:g} seconds; --timeout raises the limit"
    return limits.LimitError(cause, "timeout")


class Chart:
    """All items of one sentence.

    Active items wait at their edges for a symbol, passive ones are offered at theirs, and each
    pair meets once, when the later of the two comes off the agenda. With `slack`, an item may lack
    the room for so many words.
    """

    def __init__(self, automaton: Automaton, tokens: Sequence[Token], slack: int = 0) -> None:
        self._slack, self._limit = slack, len(tokens) + slack
        self._automaton, self._tokens, self._length = automaton, tokens, len(tokens)
        self._words = {spelling for token in tokens for spelling in token.spellings}
        self._items: dict[tuple[object, int, int, Gap], Item] = {}
        self._agenda: list[Item] = []
        self._steps_left = limits.current().max_chart
        # Both are indexed by the side on which the operand stands, and the position between them.
        self._waiting: dict[tuple[int, int, Symbol], dict[Want, list[View]]] = defaultdict(dict)
        self._offered: dict[tuple[int, int, Symbol], dict[Operand, list[View]]] = defaultdict(dict)
        self._hosts: dict[tuple[Symbol, int, int], list[tuple[Want, Item, Gap]]] = defaultdict(list)
        self._wrappers: dict[tuple[Symbol, int, int], list[Item]] = defaultdict(list)
        # Hosts are indexed only once a wrapping tree of their category has turned up.
        self._unindexed: dict[Symbol, list[tuple[Want, Item]]] = defaultdict(list)
        self._wrapping: set[Symbol] = set()
        self._predictions = Predictions()
        self._room = WaitingRoom()
        self._companions: set[Configuration] = set()
        # The unanchored trees wait at every position, which needs no index.
        self._starts: list[Item] = []
        self._anywhere: dict[tuple[int, Symbol], Want] = {}
        sizes = [len(features_of(tree).cells) for tree in automaton.survey.wordless]
        self._most_cells = 300 + max(sizes) + 4 * len(tokens) if sizes else None

    def fill(self, deadline: float | None = None) -> None:
        """Apply the rules until nothing new follows."""
        self._scan()
        self._exhaust(deadline)

    def _exhaust(self, deadline: float | None) -> None:
        agenda = self._agenda
        while agenda:
            if deadline is not None and perf_counter() > deadline:
                raise OutOfTime
            if self._steps_left < 0:
                raise OutOfRoom
            self._steps_left -= _STEPS_AN_ITEM
            item = agenda.pop()
            if self._most_cells and len(item.what.features.cells) > self._most_cells:
                raise self._endless_growth()
            if isinstance(item.what, Configuration):
                self._advance(item)
            elif item.what.tickets:
                for ready in self._admit(item):
                    self._offer(ready)
            else:
                self._offer(item)

    def _admit(self, item: Item) -> list[Item]:
        return self._room.admit(item)

    @property
    def is_complete(self) -> bool:
        """After `fill`: whether all that follows has been found."""
        return not self._agenda

    def constituents(self, category: str) -> list[Item]:
        """The initial trees of this category, wherever they are complete."""
        name = symbol(Action.SUBSTITUTE, category)
        offered = [self._offered.get((RIGHT, start, name), {}) for start in range(self._length + 1)]
        views = (v for found in offered for what, v in found.items() if not what.tickets)
        return [view[0] for own in views for view in own]

    def trees(self) -> list[Item]:
        """The complete trees of all kinds that are no part of a set, as they were found."""
        found = (item for item in self._items.values() if item.edges[0][0].plan is not None)
        return [item for item in found if not item.what.tickets]

    def completions(self) -> list[tuple[int, int, Move]]:
        """Each move that has led to a passive item, with its span."""
        passive = [item for item in self._items.values() if isinstance(item.what, Operand)]
        return [(item.start, item.end, move) for item in passive for move, _, _ in item.edges]

    def _add(self, what: object, start: int, end: int, gap: Gap, edge: Edge) -> None:
        key = what, start, end, gap
        item = self._items.get(key)
        if item is not None:
            item.edges.append(edge)
            return
        if isinstance(what, Configuration):
            state = what.state
            left, right = state.room
            if (
                start < left - self._slack
                or self._limit - end < right
                or not state.words <= self._words
            ):
                return
        item = self._items[key] = Item(what, start, end, gap, [edge])
        self._agenda.append(item)

    def _scan(self) -> None:
        """The axioms: each token as anchor, co-anchor and fixed word, and the unanchored trees."""
        automaton = self._automaton
        coanchors: set[str] = set()
        for start, token in enumerate(self._tokens):
            for entry in token.entries:
                if all(self._words.intersection(words) for _, words in entry.coanchors):
                    coanchors.update(word for _, words in entry.coanchors for word in words)
                    self._anchor(start, entry)
        for start, token in enumerate(self._tokens):
            words = [automaton.word(Action.SCAN, [spelling]) for spelling in token.spellings]
            if coanchors.intersection(token.spellings):
                words.append(automaton.word(Action.COANCHOR, token.spellings))
            for word in words:
                self._add(word, start, start + 1, None, _GIVEN)
        self._begin_unanchored()

    def _anchor(self, start: int, entry: Entry) -> None:
        for move in self._automaton.anchor(entry):
            self._add(move.result, start, start + 1, move.foot, (move, None, None))
        for companion in self._automaton.companions(entry):
            if companion not in self._companions:
                self._companions.add(companion)
                self._begin([(companion, position) for position in range(self._length + 1)])

    def _begin_unanchored(self) -> None:
        first = self._automaton.unanchored
        wants = self._automaton.expand(first) if first.wants is None else first.wants
        self._anywhere = {(want.side, want.symbol): want for want in wants}
        for position in range(self._length + 1):
            self._starts.append(Item(first, position, position, None, [_GIVEN]))
            self._exit(self._starts[-1])
            for want in wants:
                if want.piece is not None:
                    self._predict(want.piece, position)

    def _predict(self, piece: Configuration, position: int) -> None:
        """Begin a piece where it is wanted. After a foot, its words may be anywhere."""
        for place in range(self._length + 1) if piece.state.foot_first else (position,):
            self._begin(self._predictions.want(piece, place))

    def _begin(self, pieces: list[tuple[Configuration, int]]) -> None:
        for piece, position in pieces:
            self._add(piece, position, position, None, _GIVEN)

    def _advance(self, item: Item) -> None:
        """Everything that an active item can do."""
        configuration: Configuration = item.what
        wants = configuration.wants
        if wants is None:
            wants = self._automaton.expand(configuration)
        if configuration.exits or configuration.wraps:
            self._exit(item)
        gap, waiting, offered = item.gap, self._waiting, self._offered
        views = self._views(item, LEFT, gap), self._views(item, RIGHT, gap)
        for want in wants:
            side = want.side
            for edge, view in views[side]:
                if want.piece is not None:
                    self._predict(want.piece, edge)
                key = side, edge, want.symbol
                waiting[key].setdefault(want, []).append(view)
                if key in offered:
                    known = want.moves
                    for operand, operands in offered[key].items():
                        moves = known[operand] if operand in known else self._moves(want, operand)
                        if moves:
                            self._concatenate(moves, side, [view], operands)

    def _exit(self, item: Item) -> None:
        """Pass the foot or complete the tree, and offer the item to the trees that wrap."""
        for move in item.what.exits:
            before = move.plan.tree.before if move.plan and item.end < self._length else None
            if not before or not before.isdisjoint(self._tokens[item.end].spellings):
                gap = move.foot or item.gap
                self._add(move.result, item.start, item.end, gap, (move, item, None))
        for want in item.what.wraps:
            if want.symbol in self._wrapping:
                self._index_host(want, item)
            else:
                self._unindexed[want.symbol].append((want, item))

    def _moves(self, want: Want, operand: Operand) -> Sequence[Move]:
        moves = want.moves.get(operand)
        return self._automaton.combine(want, operand) if moves is None else moves

    def _offer(self, item: Item) -> None:
        """Give a passive item to the active ones that wait for it."""
        operand: Operand = item.what
        start, end, gap, label = item.start, item.end, item.gap, operand.label
        if operand.action is not Action.SITE:
            name = symbol(operand.action, label)
            self._offer_on(LEFT, name, item, gap)
            self._offer_on(RIGHT, name, item, gap)
        elif isinstance(gap, tuple):
            self._begin(self._predictions.skip(RIGHT, start, gap[0], label))
            self._begin(self._predictions.skip(LEFT, end, gap[1], label))
            self._index_wrapper(item, *gap)
        elif gap == FOOT_FOLLOWS:
            self._begin(self._predictions.skip(RIGHT, start, end, label))
            self._offer_on(LEFT, auxiliary_symbol(label, LEFT), item, None)
        else:
            self._begin(self._predictions.skip(LEFT, end, start, label))
            self._offer_on(RIGHT, auxiliary_symbol(label, RIGHT), item, None)

    def _offer_on(self, side: int, name: Symbol, item: Item, gap: Gap) -> None:
        operand, anywhere = item.what, self._anywhere.get((side, name))
        for edge, view in self._views(item, 1 - side, gap):
            key = side, edge, name
            self._offered[key].setdefault(operand, []).append(view)
            if anywhere is not None and (moves := self._moves(anywhere, operand)):
                self._concatenate(moves, side, [(self._starts[edge], edge, None)], [view])
            if key in self._waiting:
                for want, actives in self._waiting[key].items():
                    known = want.moves
                    if moves := known[operand] if operand in known else self._moves(want, operand):
                        self._concatenate(moves, side, actives, [view])

    def _views(self, item: Item, side: int, gap: Gap) -> list[tuple[int, View]]:
        """Each position at which a neighbour on this side can touch an item, with the view."""
        start, end = item.start, item.end
        if isinstance(gap, str) and start == end:
            # A foot alone takes its side from the first words that it meets.
            gap = FOOT_FOLLOWS if side == LEFT else FOOT_PRECEDES
        if side == LEFT:
            if gap == FOOT_PRECEDES:
                return [(edge, (item, end, (edge, start))) for edge in range(start + 1)]
            return [(start, (item, end, gap))]
        if gap == FOOT_FOLLOWS:
            return [(edge, (item, start, (end, edge))) for edge in range(end, self._length + 1)]
        return [(end, (item, start, gap))]

    def _concatenate(
        self, moves: Sequence[Move], side: int, actives: list[View], operands: list[View]
    ) -> None:
        """Scan, substitute, or adjoin on one side: all put an operand beside an active item."""
        items = self._items
        self._steps_left -= len(moves) * len(actives) * len(operands)
        for move in moves:
            result, foot = move.result, move.foot
            for active, near, active_gap in actives:
                for operand, far, operand_gap in operands:
                    gap = foot or active_gap or operand_gap
                    key = (result, near, far, gap) if side else (result, far, near, gap)
                    known = items.get(key)
                    if known is None:
                        self._add(*key, (move, active, operand))
                    else:
                        known.edges.append((move, active, operand))

    def _index_host(self, want: Want, host: Item) -> None:
        if host.gap == FOOT_PRECEDES and host.start < host.end:
            spans = [(edge, end, gap) for edge, (_, end, gap) in self._views(host, LEFT, host.gap)]
        elif isinstance(host.gap, str):
            edges = range(host.end, self._length + 1)
            spans = [(host.start, edge, (host.end, edge)) for edge in edges]
        else:
            spans = [(host.start, host.end, host.gap)]
        for start, end, gap in spans:
            key = want.symbol, start, end
            self._hosts[key].append((want, host, gap))
            for wrapper in self._wrappers.get(key, ()):
                self._wrap(want, host, gap, wrapper)

    def _index_wrapper(self, wrapper: Item, start: int, end: int) -> None:
        name = auxiliary_symbol(wrapper.what.label, None)
        self._wrapping.add(name)
        for want, host in self._unindexed.pop(name, ()):
            self._index_host(want, host)
        self._wrappers[name, start, end].append(wrapper)
        for want, host, gap in self._hosts.get((name, start, end), ()):
            self._wrap(want, host, gap, wrapper)

    def _wrap(self, want: Want, host: Item, gap: Gap, wrapper: Item) -> None:
        """Adjoin a tree with words on both sides of its foot: the one rule beyond cubic time."""
        for move in self._moves(want, wrapper.what):
            self._steps_left -= 1
            edge = move, host, wrapper
            self._add(move.result, wrapper.start, wrapper.end, move.foot or gap, edge)

    def _endless_growth(self) -> GrammarError:
        trees = self._automaton.survey.wordless
        names = ", ".join(f"'{tree.name}'" for tree in trees[:5])
        cause = "infinitely many derivations: features grow without end through trees with no word"
        return GrammarError(f"{cause} ({names})", trees[0].place)
