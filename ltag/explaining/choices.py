"""Discriminants (Carter 1997): the choices that tell readings apart, read off the packed forest.

A choice is a set of edges. If a derivation has at most one of them, inside and outside sums give
the number of derivations that make it. A choice about wordless trees can be made twice, and then
takes a pass of its own. The same sums over random weights give a signature, by which choices that
split the readings alike are shown only once.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from hashlib import sha256
from typing import NamedTuple

from ltag.entries import Entry
from ltag.errors import InputError
from ltag.explaining.wording import words_of
from ltag.parser import Edge, Forest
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
    counts = _sums(forest, made, repeated, [1] * len(made), None)
    drawn = [generator.randrange(1, _PRIME) for _ in made]
    signatures = _sums(forest, made, repeated, drawn, _PRIME)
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
    known = {c.key for choices in made for c in choices}
    for key, wanted in chosen.items():
        if key not in known:
            raise InputError(f"'{key}' is not one of this sentence's discriminants")
        if forest is not whole:
            made = _made(forest, result.tokens)
        edges = {edge for edge, choices in enumerate(made) if any(c.key == key for c in choices)}
        forest = forest.restricted(edges, wanted)
    return with_forest(result, forest)


def _made(forest: Forest, tokens: Sequence[str]) -> list[list[_Choice]]:
    """The choices that each edge makes."""
    return [list(_choices(forest, edge, tokens)) for edge in forest.edges()]


def _choices(forest: Forest, edge: Edge, tokens: Sequence[str]) -> Iterator[_Choice]:
    item, host, operand = (forest.items[number] for number in edge[:3])
    width = item.end - item.start
    if edge.entry is not None:
        text = f"{words_of(item, tokens)} is {_reading(edge.entry)}"
        yield _Choice(_ENTRY, width, item.start, text)
    if edge.tree is not None and width:
        gloss = f" ('{edge.entry.gloss}')" if edge.entry and edge.entry.gloss else ""
        text = f"{edge.tree.name}{gloss} spans {words_of(item, tokens)}"
        yield _Choice(_TREE, width, item.start, text)
    elif edge.tree is not None:
        where = f"after word {item.start}" if item.start else "at the beginning"
        yield _Choice(_WORDLESS, 0, item.start, f"{edge.tree.name} is used, empty, {where}")
    if operand.is_auxiliary and host.start < host.end:
        target = f"{operand.label} {words_of(host, tokens)}"
        is_empty = operand.start == operand.end or operand.gap == (operand.start, operand.end)
        text = f"{'an empty tree' if is_empty else words_of(operand, tokens)} adjoins to {target}"
        yield _Choice(_ATTACHMENT, width, item.start, text)


def _reading(entry: Entry) -> str:
    details = [repr(entry.gloss)] * bool(entry.gloss)
    details += [f"{node}={'|'.join(words)}" for node, words in entry.coanchors]
    details += [str(value) for value in (entry.features, entry._equations) if str(value) != "[]"]
    return " ".join([f"{entry.lemma}: {entry.selects}", *details])


def _repeated(forest: Forest, made: Sequence[Sequence[_Choice]]) -> set[_Choice]:
    """The choices that one derivation can make twice: with no words, or over the same words."""
    repeated: set[_Choice] = set()
    below: list[set[_Choice]] = [set() for _ in forest.items]
    for edge, own in zip(forest.edges(), made, strict=True):
        item, first, second = forest.items[edge.head], below[edge.host], below[edge.operand]
        repeated |= first & second
        repeated.update(choice for choice in own if choice in first or choice in second)
        widths = 0, item.end - item.start
        below[edge.head].update(c for c in (*own, *first, *second) if c.width in widths)
    return repeated


def _sums(
    forest: Forest,
    made: Sequence[Sequence[_Choice]],
    repeated: Collection[_Choice],
    factors: Sequence[int],
    modulus: int | None,
) -> Counter[_Choice]:
    """For each choice, the sum over its derivations of the product of their edges' factors."""
    sums: Counter[_Choice] = Counter()
    for own, through in zip(made, forest.marginals(factors, modulus), strict=True):
        for choice in own:
            sums[choice] += through
    total = forest.total(factors, modulus)
    for choice in repeated:
        without = [0 if choice in own else each for own, each in zip(made, factors, strict=True)]
        sums[choice] = total - forest.total(without, modulus)
    return sums
