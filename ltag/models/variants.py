"""Splitting the items of one elementary tree by their head words, and scoring the new edges."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from ltag.models.heads import NONE, UNKNOWN, Arc, Gains, Pattern, Patterns, Types
from ltag.models.probabilities import Event, Probabilities, site_name
from ltag.parser.items import GIVEN, Edge, Item
from ltag.parser.moves import Configuration, Move
from ltag.parser.steps import Action, Plan, Step
from ltag.trees import Tree

_Heads = tuple[int, ...]
"""The head words of a tree's watched leaves, and then the word of an auxiliary tree that takes
over as its head, as a raising verb does. 0 stands where there is none, or none yet."""

_Last = tuple[tuple[int, Tree] | None, int]
"""The node at which a tree has just adjoined, with that tree; and the word that has taken over."""

_Part = tuple[Item, int]
"""An item, and the identity of the steps that it is on the way through."""


@dataclass(frozen=True)
class Scores:
    """What is added to the grammar's weights. `scale` is that of the probabilities."""

    patterns: Patterns
    probabilities: Probabilities | None = None
    scale: float = 1.0
    gains: Gains | None = None


class Variant(NamedTuple):
    """The derivations of a complete tree's item that look alike to the tree that takes it."""

    item: Item
    tree: Tree
    head: int
    to_host: tuple[tuple[int, Types, bool], ...]
    """An auxiliary tree's words that depend on the head at its foot."""
    over_host: tuple[int, Types] | None
    """Its word on which that head depends."""


class Splitter:
    """Splits the items on the way through one tree: first it finds which head words can go
    together, and then, for each such choice, it copies the edges that agree with it.

    `variants` must hold those of every tree that attaches to this one. `events` is added to.
    """

    def __init__(
        self,
        plan: Plan,
        scores: Scores,
        variants: Mapping[Item, Sequence[Variant]],
        events: dict[Move, list[Event]] | None,
        order: Callable[[Item], int],
    ) -> None:
        self._plan, self._scores, self._order = plan, scores, order
        self._variants, self._events = variants, events
        self._pattern: Pattern = scores.patterns.of(plan) if scores.gains else UNKNOWN
        self._slots = {leaf: slot for slot, leaf in enumerate(self._pattern.watched)}
        self._choices: dict[_Part, dict[_Heads, None]] = {}
        self._copies: dict[_Heads, dict[_Part, dict[_Last, Item]]] = {}

    def complete(self, item: Item, edge: Edge) -> Iterator[tuple[_Heads, Edge]]:
        """The copies of an edge that completes the tree."""
        steps, choices = self._plan.steps, self._choices
        for part, own in self._below(edge, steps, choices):
            found = (heads for e in part.edges for heads in self._heads(part, e, own))
            choices[part, id(own)] = dict.fromkeys(found)
        for heads in dict.fromkeys(self._heads(item, edge, steps)):
            copies = self._copies.setdefault(heads, {})
            for part, own in self._below(edge, steps, copies):
                split = copies[part, id(own)] = {}
                is_site = isinstance(part.what, Configuration) and part.what.constraint is not None
                for old in part.edges:
                    for last, new in self._copy(part, old, own, heads):
                        key = last if is_site else (None, last[1])
                        if key not in split:
                            split[key] = Item(part.what, part.start, part.end, part.gap, [])
                        split[key].edges.append(new)
            for (_, over), new in self._copy(item, edge, steps, heads):
                if over == heads[-1]:
                    yield heads, new

    def outside(
        self, heads: _Heads
    ) -> tuple[int, tuple[tuple[int, Types, bool], ...], tuple[int, Types] | None]:
        """What the tree shows of itself: the fields of its variant."""
        pattern = self._pattern
        words = [(self._word(leaf, heads), arc) for leaf, arc in pattern.from_foot]
        # A filler that names its own relation has been paid for that already.
        to_host = tuple((word, arc.types or (), arc.is_loose) for word, arc in words if word)
        arc = pattern.to_foot
        over = arc and self._word(arc.governor, heads)
        over_host = (over, arc.types or ()) if arc and over else None
        return heads[-1] or self._word(pattern.head, heads), to_host, over_host

    def _below(
        self, edge: Edge, steps: Sequence[Step], done: Container[_Part]
    ) -> list[tuple[Item, Sequence[Step]]]:
        """The active items and pieces that an edge builds on and that are not done, parts first."""
        found: dict[_Part, tuple[Item, Sequence[Step]]] = {}
        pending = [(edge, steps)]
        for (move, active, operand), own in pending:
            parts = [(active, own)] if active is not None else []
            if operand is not None and operand.what.action is Action.PIECE:
                parts.append((operand, own[move.depth].piece))
            for part, its in parts:
                key = part, id(its)
                if key not in done and key not in found:
                    found[key] = part, its
                    pending += [(lower, its) for lower in part.edges]
        return sorted(found.values(), key=lambda part: self._order(part[0]))

    def _heads(self, item: Item, edge: Edge, steps: Sequence[Step]) -> list[_Heads]:
        """The head words that the watched leaves can have after an edge."""
        move, active, operand = edge
        if active is None:
            nothing = (0,) * (len(self._slots) + 1)
            return [self._with(nothing, steps[0].node, item.end) if move.entry else nothing]
        before = list(self._choices[active, id(steps)])
        if operand is None:
            return before
        step = steps[move.depth]
        if step.action is Action.PIECE:
            inner = self._choices[operand, id(step.piece)]
            pairs = product(inner, before)
            return [tuple([new or old for new, old in zip(*pair, strict=True)]) for pair in pairs]
        if step.action is Action.SITE:
            takers = {self._taker(step.node, variant): None for variant in self._variants[operand]}
            return [(*heads[:-1], word or heads[-1]) for heads in before for word in takers]
        if step.node not in self._slots:
            return before
        is_tree = step.action is Action.SUBSTITUTE
        words = [variant.head for variant in self._variants[operand]] if is_tree else [operand.end]
        return [self._with(heads, step.node, word) for heads in before for word in words]

    def _with(self, heads: _Heads, leaf: int, word: int) -> _Heads:
        slot = self._slots.get(leaf)
        return heads if slot is None else (*heads[:slot], word, *heads[slot + 1 :])

    def _taker(self, node: int, variant: Variant) -> int:
        """The word that becomes the tree's head when this adjoins here, if any does."""
        pattern = self._pattern
        if variant.over_host and pattern.governors[node] == pattern.head != NONE:
            return variant.over_host[0]
        return 0

    def _gain(self, governor: int, heads: _Heads, word: int, types: Types, loose: bool) -> float:
        """The gain of an arc from a leaf, or from the word that has taken over from that leaf."""
        gains = self._scores.gains
        assert gains is not None
        gain = gains(self._word(governor, heads) or None, word, types, loose)
        if heads[-1] and governor == self._pattern.head:
            return max(gain, gains(heads[-1], word, types, loose))
        return gain

    def _word(self, leaf: int, heads: _Heads) -> int:
        return 0 if leaf == NONE else heads[self._slots[leaf]]

    def _copy(
        self, item: Item, edge: Edge, steps: Sequence[Step], heads: _Heads
    ) -> Iterator[tuple[_Last, Edge]]:
        """The copies of an edge that agree with these head words."""
        move, active, operand = edge
        if active is None:
            if move.entry is None:
                yield (None, 0), (self._move(move, 0.0) if move.plan else GIVEN, None, None)
            elif (gain := self._leaf(steps[0].node, item.end, heads)) is not None:
                yield (None, 0), (self._move(move, gain), None, None)
            return
        copies = self._copies[heads]
        step = steps[move.depth] if operand is not None else None
        for (last, over), host in copies[active, id(steps)].items():
            if step is None or operand is None:
                yield (None, over), (self._move(move, 0.0), host, None)
            elif step.action is Action.PIECE:
                for (_, inner), piece in copies[operand, id(step.piece)].items():
                    yield (None, inner or over), (self._move(move, 0.0), host, piece)
            elif step.action is Action.SITE:
                stacked = last is not None and last[0] == step.node
                site = (last[1], 0) if last and stacked else (self._plan.tree, step.node)
                for variant in self._variants[operand]:
                    new = self._move(move, self._adjunct(step.node, variant, heads), site, variant)
                    taker = self._taker(step.node, variant) or over
                    yield ((step.node, variant.tree), taker), (new, host, variant.item)
            elif step.action is Action.SUBSTITUTE:
                for variant in self._variants[operand]:
                    if (gain := self._leaf(step.node, variant.head, heads, variant)) is not None:
                        new = self._move(move, gain, (self._plan.tree, step.node), variant)
                        yield (None, over), (new, host, variant.item)
            elif (gain := self._leaf(step.node, operand.end, heads)) is not None:
                yield (None, over), (self._move(move, gain), host, operand)

    def _leaf(
        self, leaf: int, word: int, heads: _Heads, filler: Variant | None = None
    ) -> float | None:
        """The gain of the arc to a leaf's head word; None if the leaf is to have another."""
        if leaf in self._slots and heads[self._slots[leaf]] != word:
            return None
        gains, pattern = self._scores.gains, self._pattern
        if gains is None or not word:
            return 0.0
        own = self._scores.patterns.types(filler.tree) if filler else ()
        arc: Arc | None = pattern.arcs.get(leaf)
        if arc is not None:
            types = own if arc.types is None else arc.types
            return self._gain(arc.governor, heads, word, types, arc.is_loose)
        if any(leaf == other and arc.types is None for other, arc in pattern.from_foot):
            # Its head is not known here, so the relation is weighed apart from it.
            return gains(None, word, own) - gains(None, word, ())
        return 0.0

    def _adjunct(self, node: int, variant: Variant, heads: _Heads) -> float:
        gains = self._scores.gains
        if gains is None:
            return 0.0
        governor = self._pattern.governors[node]
        total = sum([self._gain(governor, heads, *arc) for arc in variant.to_host])
        if variant.over_host and (host := self._word(governor, heads)):
            total += gains(variant.over_host[0], host, variant.over_host[1])
        return total

    def _move(
        self,
        move: Move,
        gain: float,
        site: tuple[Tree, int] | None = None,
        child: Variant | None = None,
    ) -> Move:
        """A move with its whole weight."""
        scores, tree, entry = self._scores, self._plan.tree, move.entry
        weight, probabilities = gain + move.weight, scores.probabilities
        if probabilities is not None:
            own = probabilities.untouched(tree) if move.plan else 0.0
            own += probabilities.word(tree, entry.lemma) if entry else 0.0
            own += probabilities.attachment(*site, child.tree) if site and child else 0.0
            weight += scores.scale * own
        if weight == move.weight and self._events is None:
            return move
        new = Move(move.result, move.depth, weight, move.foot, move.plan, entry)
        if self._events is not None:
            events = self._events[new] = [Event(True, tree.name, entry.lemma)] if entry else []
            events += [Event(False, site_name(*site), child.tree.name)] if site and child else []
        return new
