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

from ltag.errors import GrammarError
from ltag.parser.automaton import Automaton, Configuration, Move, Operand, Want, auxiliary_symbol
from ltag.parser.items import FOOT_FOLLOWS, FOOT_PRECEDES, Axiom, Edge, Gap, Item, Token
from ltag.parser.steps import LEFT, RIGHT, Action
from ltag.parser.trie import Symbol, symbol
from ltag.trees import features_of

View = tuple[Item, int, Gap]
"""An item as its neighbour on one side sees it: with its far edge, and the gap it then has."""

_GIVEN: Edge = (Axiom(), None, None)


class OutOfTime(Exception):
    """The deadline passed before the chart was full."""


class Chart:
    """All items of one sentence.

    Active items wait at their edges for a symbol, passive ones are offered at theirs, and each
    pair meets once, when the later of the two comes off the agenda.
    """

    def __init__(self, automaton: Automaton, tokens: Sequence[Token]) -> None:
        self._automaton, self._tokens, self._length = automaton, tokens, len(tokens)
        self._words = {spelling for token in tokens for spelling in token.spellings}
        self._items: dict[tuple[object, int, int, Gap], Item] = {}
        self._agenda: list[Item] = []
        # Both are indexed by the side on which the operand stands, and the position between them.
        self._waiting: dict[tuple[int, int, Symbol], dict[Want, list[View]]] = defaultdict(dict)
        self._offered: dict[tuple[int, int, Symbol], dict[Operand, list[View]]] = defaultdict(dict)
        self._hosts: dict[tuple[Symbol, int, int], list[tuple[Want, Item, Gap]]] = defaultdict(list)
        self._wrappers: dict[tuple[Symbol, int, int], list[Item]] = defaultdict(list)
        # Hosts are indexed only once a wrapping tree of their category has turned up.
        self._unindexed: dict[Symbol, list[tuple[Want, Item]]] = defaultdict(list)
        self._wrapping: set[Symbol] = set()
        self._predicted: set[Symbol] = set()
        sizes = [len(features_of(tree).cells) for tree in automaton.wordless]
        self._most_cells = 300 + max(sizes) + 4 * len(tokens) if sizes else None

    def fill(self, deadline: float | None = None) -> None:
        """Apply the rules until nothing new follows."""
        self._scan()
        agenda = self._agenda
        while agenda:
            if deadline is not None and perf_counter() > deadline:
                raise OutOfTime
            item = agenda.pop()
            if isinstance(item.what, Configuration):
                self._advance(item)
            else:
                self._offer(item)

    def constituents(self, category: str) -> list[Item]:
        """The initial trees of this category, wherever they are complete."""
        name = symbol(Action.SUBSTITUTE, category)
        offered = [self._offered.get((RIGHT, start, name), {}) for start in range(self._length + 1)]
        return [view[0] for operands in offered for views in operands.values() for view in views]

    def _add(self, what: object, start: int, end: int, gap: Gap, edge: Edge) -> None:
        key = what, start, end, gap
        item = self._items.get(key)
        if item is None:
            if isinstance(what, Configuration):
                state = what.state
                left, right = state.room
                if start < left or self._length - end < right or not state.words <= self._words:
                    return
            item = self._items[key] = Item(what, start, end, gap)
            self._agenda.append(item)
        item.edges.append(edge)

    def _scan(self) -> None:
        """The axioms: each token as anchor, co-anchor and fixed word, and the unanchored trees."""
        automaton = self._automaton
        coanchors: set[str] = set()
        for start, token in enumerate(self._tokens):
            for entry in token.entries:
                if all(self._words.intersection(words) for _, words in entry.coanchors):
                    coanchors.update(word for _, words in entry.coanchors for word in words)
                    edge = Axiom(entry, entry.weight), None, None
                    for move in automaton.anchor(entry):
                        self._add(move.result, start, start + 1, None, edge)
        for start, token in enumerate(self._tokens):
            words = [automaton.word(Action.SCAN, [spelling]) for spelling in token.spellings]
            if coanchors.intersection(token.spellings):
                words.append(automaton.word(Action.COANCHOR, token.spellings))
            for word in words:
                self._add(word, start, start + 1, None, _GIVEN)
        if automaton.unanchored.state.following:
            self._predict(automaton.unanchored)

    def _predict(self, start: Configuration) -> None:
        """Begin a sequence that has no anchor at every position."""
        for position in range(self._length + 1):
            self._add(start, position, position, None, _GIVEN)

    def _advance(self, item: Item) -> None:
        """Everything that an active item can do."""
        configuration: Configuration = item.what
        wants = configuration.wants
        if wants is None:
            wants = self._automaton.expand(configuration)
        if self._most_cells and len(configuration.features.cells) > self._most_cells:
            raise self._endless_growth()
        for move in configuration.completions:
            self._complete(item, move)
        for side, move in configuration.feet:
            gap = FOOT_FOLLOWS if side == RIGHT else FOOT_PRECEDES
            self._add(move.result, item.start, item.end, gap, (move, item, None))
        views = self._views(item, LEFT, item.gap), self._views(item, RIGHT, item.gap)
        for want in wants:
            assert want.side is not None
            side, name = want.side, want.symbol
            if name not in self._predicted:
                self._predicted.add(name)
                if piece := self._automaton.piece(name):
                    self._predict(piece)
            for edge, view in views[side]:
                key = side, edge, name
                self._waiting[key].setdefault(want, []).append(view)
                if key in self._offered:
                    for operand, operands in self._offered[key].items():
                        if moves := want[operand]:
                            self._concatenate(moves, side, [view], operands)
        for want in configuration.wraps:
            if want.symbol in self._wrapping:
                self._index_host(want, item)
            else:
                self._unindexed[want.symbol].append((want, item))

    def _complete(self, item: Item, move: Move) -> None:
        """Make a passive item of a tree or a piece whose last step is taken."""
        before = move.plan.tree.before if move.plan else None
        if (
            before
            and item.end < self._length
            and before.isdisjoint(self._tokens[item.end].spellings)
        ):
            return
        self._add(move.result, item.start, item.end, item.gap, (move, item, None))

    def _offer(self, item: Item) -> None:
        """Give a passive item to the active ones that wait for it."""
        operand: Operand = item.what
        if operand.action is not Action.SITE:
            name = symbol(operand.action, operand.label)
            self._offer_on(LEFT, name, item, item.gap)
            self._offer_on(RIGHT, name, item, item.gap)
        elif isinstance(item.gap, tuple):
            self._index_wrapper(item, *item.gap)
        else:
            side = LEFT if item.gap == FOOT_FOLLOWS else RIGHT
            self._offer_on(side, auxiliary_symbol(operand.label, side), item, None)

    def _offer_on(self, side: int, name: Symbol, item: Item, gap: Gap) -> None:
        operand = item.what
        for edge, view in self._views(item, 1 - side, gap):
            key = side, edge, name
            self._offered[key].setdefault(operand, []).append(view)
            if key in self._waiting:
                for want, actives in self._waiting[key].items():
                    if moves := want[operand]:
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
        self, moves: list[Move], side: int, actives: list[View], operands: list[View]
    ) -> None:
        """Scan, substitute, or adjoin on one side: all put an operand beside an active item."""
        items = self._items
        for move in moves:
            result = move.result
            for active, near, active_gap in actives:
                for operand, far, operand_gap in operands:
                    gap = active_gap or operand_gap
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
        for move in want[wrapper.what]:
            self._add(move.result, wrapper.start, wrapper.end, gap, (move, host, wrapper))

    def _endless_growth(self) -> GrammarError:
        trees = self._automaton.wordless
        names = ", ".join(f"'{tree.name}'" for tree in trees[:5])
        cause = "infinitely many derivations: features grow without end through trees with no word"
        return GrammarError(f"{cause} ({names})", trees[0].place)
