"""Discriminants (Carter 1997): the choices that tell readings apart, read off the packed forest.

A choice is a set of edges. If a derivation has at most one of them, inside and outside sums give
the number of derivations that make it. A choice about wordless trees can be made twice, and then
takes a pass of its own. The same sums over random weights give a signature, by which choices that
split the readings alike are shown only once.
"""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from hashlib import sha256
from typing import NamedTuple

from ltag.entries import Entry
from ltag.errors import InputError
from ltag.explaining.wording import words_of
from ltag.parser.forest import Forest
from ltag.parser.items import Edge, Item
from ltag.parser.steps import Action
from ltag.results import Result, forest_of, with_forest

_PRIME = (1 << 61) - 1
_ATTACHMENT, _TREE, _ENTRY, _WORDLESS = range(4)


class Discriminant(NamedTuple):
    """A choice, and how many readings make it. `key` names it for `narrow`."""

    key: str
    text: str
    readings: int


class _Choice(NamedTuple):
    """Among choices that split the readings alike, the least is shown."""

    kind: int
    width: int
    start: int
    text: str

    @property
    def key(self) -> str:
        return sha256(f"{self.start} {self.width} {self.text}".encode()).hexdigest()[:10]


def discriminants(result: Result) -> list[Discriminant]:
    """The choices that some readings make and others do not, the most even split first."""
    forest = forest_of(result)
    if forest is None or forest.count < 2:
        return []
    made = _made(forest, result.tokens)
    generator = random.Random(0)
    repeated = _repeated(forest, made)
    counts = _sums(forest, made, repeated, lambda: 1, None)
    signatures = _sums(forest, made, repeated, lambda: generator.randrange(1, _PRIME), _PRIME)
    shown: dict[int, _Choice] = {}
    for choice in sorted(counts):
        if counts[choice] < forest.count:
            shown.setdefault(signatures[choice] % _PRIME, choice)
    ranked = sorted(shown.values(), key=lambda c: (abs(2 * counts[c] - forest.count), c.start, c))
    return [Discriminant(choice.key, choice.text, counts[choice]) for choice in ranked]


def narrow(result: Result, chosen: Mapping[str, bool]) -> Result:
    """Only the readings that make the choices marked True, and none of those marked False."""
    whole = forest = forest_of(result)
    if forest is None or not chosen:
        return result
    made = _made(forest, result.tokens)
    known = {c.key for choices in made.values() for c in choices}
    for key, wanted in chosen.items():
        if key not in known:
            raise InputError(f"'{key}' is not one of this sentence's discriminants")
        if forest is not whole:
            made = _made(forest, result.tokens)
        edges = {edge for edge, choices in made.items() if any(c.key == key for c in choices)}
        forest = _part(forest, edges, wanted)
    return with_forest(result, forest)


def _made(forest: Forest, tokens: Sequence[str]) -> dict[tuple[Item, int], list[_Choice]]:
    """The choices that each edge makes, by its item and its number there."""
    return {
        (item, number): choices
        for item in forest.items
        for number, edge in enumerate(item.edges)
        if (choices := list(_choices(item, edge, tokens)))
    }


def _choices(item: Item, edge: Edge, tokens: Sequence[str]) -> Iterator[_Choice]:
    move, host, operand = edge
    width = item.end - item.start
    if move.entry is not None:
        text = f"{words_of(item, tokens)} is {_reading(move.entry)}"
        yield _Choice(_ENTRY, width, item.start, text)
    if move.plan is not None and width:
        gloss = f" ('{move.entry.gloss}')" if move.entry and move.entry.gloss else ""
        text = f"{move.plan.tree.name}{gloss} spans {words_of(item, tokens)}"
        yield _Choice(_TREE, width, item.start, text)
    elif move.plan is not None:
        where = f"after word {item.start}" if item.start else "at the beginning"
        yield _Choice(_WORDLESS, 0, item.start, f"{move.plan.tree.name} is used, empty, {where}")
    if host and operand and operand.what.action is Action.SITE and host.start < host.end:
        target = f"{operand.what.label} {words_of(host, tokens)}"
        is_empty = operand.start == operand.end or operand.gap == (operand.start, operand.end)
        text = f"{'an empty tree' if is_empty else words_of(operand, tokens)} adjoins to {target}"
        yield _Choice(_ATTACHMENT, width, item.start, text)


def _reading(entry: Entry) -> str:
    details = [repr(entry.gloss)] * bool(entry.gloss)
    details += [f"{node}={'|'.join(words)}" for node, words in entry.coanchors]
    details += [str(value) for value in (entry.features, entry._equations) if str(value) != "[]"]
    return " ".join([f"{entry.lemma}: {entry.selects}", *details])


def _repeated(forest: Forest, made: Mapping[tuple[Item, int], Sequence[_Choice]]) -> set[_Choice]:
    """The choices that one derivation can make twice: with no words, or over the same words."""
    repeated: set[_Choice] = set()
    below: dict[Item | None, set[_Choice]] = {None: set()}
    for item in forest.items:
        found: set[_Choice] = set()
        for number, (_, first, second) in enumerate(item.edges):
            own = made.get((item, number), ())
            repeated |= below[first] & below[second]
            repeated.update(c for c in own if c in below[first] or c in below[second])
            found.update(own, below[first], below[second])
        below[item] = {choice for choice in found if choice.width in (0, item.end - item.start)}
    return repeated


def _sums(
    forest: Forest,
    made: Mapping[tuple[Item, int], Sequence[_Choice]],
    repeated: Collection[_Choice],
    draw: Callable[[], int],
    modulus: int | None,
) -> Counter[_Choice]:
    """For each choice, the sum over its derivations of the product of their edges' weights."""

    def reduced(value: int) -> int:
        return value % modulus if modulus else value

    weights = {item: [draw() for _ in item.edges] for item in forest.items}

    def inside_without(choice: _Choice | None) -> dict[Item | None, int]:
        inside: dict[Item | None, int] = {None: 1}
        for item, own in weights.items():
            terms = (
                own[number] * inside[a] * inside[b]
                for number, (_, a, b) in enumerate(item.edges)
                if choice is None or choice not in made.get((item, number), ())
            )
            inside[item] = reduced(sum(terms))
        return inside

    inside = inside_without(None)
    outside: dict[Item | None, int] = defaultdict(int, {forest.goal: 1})
    sums: Counter[_Choice] = Counter()
    for item in reversed(weights):
        for number, (_, first, second) in enumerate(item.edges):
            above = reduced(outside[item] * weights[item][number])
            outside[first] += above * inside[second]
            outside[second] += above * inside[first]
            for choice in made.get((item, number), ()):
                sums[choice] += above * inside[first] * inside[second]
    for choice in repeated:
        sums[choice] = inside[forest.goal] - inside_without(choice)[forest.goal]
    return sums


def _part(forest: Forest, marked: set[tuple[Item, int]], wanted: bool) -> Forest:
    """The derivations that have one of the marked edges, or those that have none."""
    having: dict[Item | None, Item | None] = {}
    lacking: dict[Item | None, Item | None] = {None: None}
    for item in forest.items:
        with_mark: list[Edge] = []
        without: list[Edge] = []
        for number, (move, first, second) in enumerate(item.edges):
            if (item, number) in marked:
                with_mark.append((move, first, second))
                continue
            if first in having:
                with_mark.append((move, having[first], second))
            if first in lacking and second in having:
                with_mark.append((move, lacking[first], having[second]))
            if first in lacking and second in lacking:
                without.append((move, lacking[first], lacking[second]))
        for copies, edges in ((having, with_mark), (lacking, without)):
            if edges:
                copies[item] = Item(item.what, item.start, item.end, item.gap, edges)
    goal = (having if wanted else lacking).get(forest.goal)
    return Forest([whole for _, whole, _ in goal.edges if whole] if goal else [])
