"""From a synchronous derivation to the best derivations of the target.

The search goes bottom-up, and packs what has equal features. Each pair is built once for each set
of links that a governor hands to it, so the time is polynomial in the length of the sentence.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple, TypeVar

from ltag.translation.layout import Layout
from ltag.translation.linked import Choice, Linked
from ltag.translation.pairs import NEVER, Link, Side
from ltag.translation.pieces import Piece
from ltag.translation.placing import Children, Lower, Placing, inside, is_open, place, takes
from ltag.translation.states import Frame, Phrase, State, restricted
from ltag.translation.target import Target

K = TypeVar("K", bound=Hashable)

_MOST_STATES = 40
"""How many states of one tree are kept at a time."""


class Way(NamedTuple):
    """A derivation. `parts` are attached in this order, each at a node and above what is there.

    `step` is that of the source which the piece is paired with. `variants` may replace the piece
    once the next word is known.
    """

    score: float
    piece: Piece
    step: int | None
    parts: tuple[tuple[int, Way], ...] = ()
    variants: tuple[Piece, ...] = ()


class _Spine(NamedTuple):
    """A tree that can still take governors. It has yet to be adjoined if there is a `lower`."""

    frame: Frame
    lower: Lower | None


Table = dict[State, list[Way]]
Phrases = dict[Phrase, list[Way]]


class Search:
    """Keeps the `most` best ways of everything, and makes no choice that weighs less than `least`.

    `stuck` is the first pair that could not be built.
    """

    def __init__(self, target: Target, most: int, least: float) -> None:
        self._target, self._most, self._least = target, most, least
        self.stuck: Linked | None = None
        self.phrases, self._spines = cache(self._phrases), cache(self._build)

    def _phrases(self, linked: Linked) -> Phrases:
        """The finished trees of a pair."""
        found: Phrases = {}
        for spine, table in self._spines(linked).items():
            if spine.lower is None:
                self._close(spine.frame, table, found)
        self._note(linked, bool(found))
        return found

    def _build(self, linked: Linked) -> dict[_Spine, Table]:
        spines: dict[_Spine, Table] = defaultdict(dict)
        for choice in linked.choices:
            weight = linked.weigh(choice)
            for side in choice.pair.sides[self._target.language] if weight > NEVER else ():
                for spine, table in self._trees(linked, choice, side, weight):
                    for state, ways in table.items():
                        self._add(spines[spine], state, ways)
        # A governor adjoins in the tree below it, which may itself be a governor.
        done = set()
        while waiting := [s.lower for s in spines if s.lower and s.lower not in done]:
            lower = max(waiting, key=lambda each: each.linked.size)
            done.add(lower)
            governors: Phrases = {}
            for spine in [spine for spine in spines if spine.lower == lower]:
                self._close(spine.frame, spines[spine], governors)
            for host, table in self._spines(lower.linked).items() if governors else ():
                for state, ways in self._governed(host, table, governors, lower).items():
                    self._add(spines[host], state, ways)
        self._note(linked, any(spines.values()))
        return {spine: self._pruned(table) for spine, table in spines.items() if table}

    def _note(self, linked: Linked, is_built: bool) -> None:
        if not is_built and linked.step is not None:
            self.stuck = self.stuck or linked

    def _trees(
        self, linked: Linked, choice: Choice, side: Side, weight: float
    ) -> Iterator[tuple[_Spine, Table]]:
        pieces, words = self._target.pieces, self._target.words(choice, side)
        whole = linked
        for hand in side.hands:
            if whole.meets(hand.conditions):
                linked, taken = linked.detached(hand.name)
                for child in taken:
                    linked = linked.attached(f"{hand.outer}.{hand.inner}", child) or linked
        begun: dict[Layout, list[tuple[Piece, float]]] = defaultdict(list)
        placings = cache(lambda layout: place(layout, linked, whole, self._least))
        for layout, use, rank in pieces.options(side, words):
            own = whole.preference(layout.preferences)
            if own > NEVER and own >= self._least and (placing := placings(layout)):
                piece = pieces.piece(layout, use, words and words.features, linked.facts)
                for filled, more in self._with_coanchors(piece, placing.coanchors) if piece else ():
                    if not any(_is_like(filled, other) for other, _ in begun[layout]):
                        begun[layout].append((filled, weight + own + rank + more))
        variants = tuple(p for found in begun.values() for p, _ in found if p.layout.before)
        for layout, found in begun.items():
            if not layout.before or len(variants) == len(begun):
                frame, table = self._target.frame(layout), Table()
                children, _, lower = placings(layout) or Placing()
                for piece, score in found:
                    if state := frame.begin(piece.features, len(children)):
                        self._add(table, state, [Way(score, piece, linked.step, (), variants)])
                table = self._with_arguments(frame, table, children, whole)
                yield _Spine(frame, lower), self._with_adjuncts(frame, table, children, whole)

    def _with_coanchors(self, piece: Piece, pairs: Children) -> list[tuple[Piece, float]]:
        """The piece with a word of each of these pairs at the co-anchor of that name."""
        found = [(piece, 0.0)]
        allowed = dict(piece.use.entry.coanchors) if piece.use and piece.use.entry else {}
        for node, child in pairs:
            found = [
                (each._replace(coanchors=(*each.coanchors, (node, word.text))), more + weight)
                for each, weight in found
                for choice in sorted(child.choices, key=child.weigh, reverse=True)
                if choice.words and (more := child.weigh(choice)) > NEVER
                for word in choice.words.halves[self._target.language].words
                if word.text in allowed.get(node, ())
            ]
        return found

    def _with_arguments(
        self, frame: Frame, table: Table, children: Children, owner: Linked
    ) -> Table:
        for index, links in frame.layout.arguments.items():
            if index in frame.layout.coanchors:
                continue
            before, table = table, {}
            for link in [link for link in links if is_open(link, owner, self._least)]:
                for state, ways in before.items():
                    for rest, child in self._next(link, state, children, owner):
                        if link.implied is not None:
                            self._add(table, rest, _weighed(ways, link.weight))
                            continue
                        for phrase, fillers in self._at(link, child):
                            if new := frame.substitute(rest, index, phrase):
                                self._add(
                                    table, new, self._joined(ways, index, fillers, link.weight)
                                )
            table = self._pruned(table)
        return table

    def _with_adjuncts(
        self, frame: Frame, table: Table, children: Children, owner: Linked
    ) -> Table:
        for index, link in frame.layout.adjuncts if table else ():
            if not (link.filler or any(takes(link, child) for child in children)):
                continue
            ordered = link.filler is not None or link.name in self._target.ordered
            latest = table if is_open(link, owner, self._least) else {}
            while latest:
                grown: Table = {}
                for state, ways in latest.items():
                    for rest, child in self._next(link, state, children, owner):
                        for phrase, fillers in self._at(link, child):
                            if new := frame.adjoin(rest, index, phrase, ordered):
                                self._add(
                                    grown, new, self._joined(ways, index, fillers, link.weight)
                                )
                for state, ways in grown.items():
                    self._add(table, state, ways)
                latest = {} if link.filler else grown
        return self._pruned({state: ways for state, ways in table.items() if not state.left})

    def _governed(self, host: _Spine, table: Table, governors: Phrases, lower: Lower) -> Table:
        """What adjoins at the root of a governor counts as adjoined in that one's host."""
        frame, found = host.frame, Table()
        left = tuple(range(len(lower.passed)))
        for index in [i for i in frame.layout.governors if i or host.lower is None]:
            for state, ways in table.items():
                for phrase, fillers in governors.items():
                    if new := frame.adjoin(state, index, phrase, True):
                        self._add(
                            found, new._replace(left=left), self._joined(ways, index, fillers, 0)
                        )
        return (
            self._with_adjuncts(frame, found, lower.passed, lower.owner) if lower.owner else found
        )

    def _next(
        self, link: Link, state: State, children: Children, owner: Linked
    ) -> Iterator[tuple[State, Linked]]:
        """What comes next at a link, and the state without it."""
        if link.filler is not None:
            yield state, Linked((Choice(link.filler),), None, owner.facts)
            return
        waiting = [number for number in state.left if children[number][0] == link.name]
        if link.name not in self._target.ordered:
            waiting = [number for number in waiting if takes(link, children[number])]
        if waiting and takes(link, children[waiting[0]]):
            left = tuple(number for number in state.left if number != waiting[0])
            yield state._replace(left=left), children[waiting[0]][1]

    def _at(self, link: Link, child: Linked) -> Iterator[tuple[Phrase, list[Way]]]:
        """The phrases of a child as they reach a link."""
        found = list(self.phrases(inside(link.through, child)).items())
        if link.through is not None and self._target.governs(child.choices[0].pair, link.through):
            # A governor that adjoins to the unpaired tree has that tree around it already.
            found += self.phrases(child).items()
        for phrase, ways in found:
            fitting = phrase if link.features is None else restricted(phrase, link.features)
            if fitting is not None:
                yield fitting, ways

    def _joined(
        self, ways: Sequence[Way], index: int, fillers: Sequence[Way], weight: float
    ) -> list[Way]:
        """Of two sorted lists, only the pairs whose ranks have a small product can be the best."""
        return [
            Way(score + filler.score + weight, piece, step, (*parts, (index, filler)), variants)
            for rank, (score, piece, step, parts, variants) in enumerate(ways, 1)
            for filler in fillers[: self._most // rank]
        ]

    def _close(self, frame: Frame, table: Table, phrases: Phrases) -> None:
        for state, ways in table.items():
            if phrase := frame.close(state):
                self._add(phrases, phrase, ways)

    def _add(self, table: dict[K, list[Way]], key: K, ways: Iterable[Way]) -> None:
        table[key] = sorted([*table.get(key, ()), *ways], key=lambda way: -way.score)[: self._most]

    def _pruned(self, table: Table) -> Table:
        if len(table) <= _MOST_STATES:
            return table
        return dict(sorted(table.items(), key=lambda item: -item[1][0].score)[:_MOST_STATES])


def _is_like(piece: Piece, other: Piece) -> bool:
    """Whether two pieces of one tree are mere variants of one word, of which the first serves."""
    lemmas = [each.use.lexeme.lemma if each.use else "" for each in (piece, other)]
    return lemmas[0] == lemmas[1] and piece[2:] == other[2:]


def _weighed(ways: Sequence[Way], weight: float) -> list[Way]:
    return [way._replace(score=way.score + weight) for way in ways]
