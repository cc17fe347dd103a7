"""MasA's noun groups, and the divisions of a clause into complexes (Lau and Lutz).

Both are read off the chart of the one German grammar.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import ltag
from grammar_de.views import O_VALUES, engine, is_group, values
from ltag.analysis import Analysis
from ltag.nodes import preorder
from ltag.parsing import admitted_words
from ltag.tokens import Written

MOST_DIVISIONS = 2000
"""How many parses that differ outside their complexes are looked at."""

_UNITS = ("O", "A")


@dataclass(frozen=True, order=True)
class Group:
    """A possible noun group. Positions count written words from 1, and `last` is part of it."""

    first: int
    last: int
    o_value: int
    rule: str


@dataclass(frozen=True, order=True)
class Unit:
    """A complex that is an object (role `O`) or an Angabe (`A`)."""

    first: int
    last: int
    role: str
    o_value: int


@dataclass(frozen=True)
class Division:
    """One way to divide a clause: its finite verb, the sentence plan, and the complexes."""

    verb: int
    plan: str
    units: tuple[Unit, ...]


@dataclass(frozen=True)
class GroupAnalysis:
    """`divisions` come best first. `complete` is false if there were too many to list."""

    text: str
    words: tuple[str, ...]
    groups: tuple[Group, ...]
    divisions: tuple[Division, ...]
    unknown: tuple[str, ...] = ()
    complete: bool = True


def find_groups(text: str, grammar: ltag.Grammar | None = None) -> GroupAnalysis:
    """Every possible noun group of a text, and each distinct division of its clause.

    >>> find_groups("Er läuft des Morgens.").divisions[0].units[1]
    Unit(first=3, last=4, role='A', o_value=2)
    """
    parts = engine(grammar)
    written = admitted_words(parts, text)
    tokens = parts.tokenizer.read(written)
    analysis = parts.analyse(tokens)
    positions = _positions(written)
    parses = analysis.parses(parts.goal(None), closed=_UNITS)
    divisions = (_division(parse.derived, positions) for parse in islice(parses, MOST_DIVISIONS))
    return GroupAnalysis(
        text,
        tuple(word.text for word in written if _is_word(word)),
        tuple(sorted(set(_groups(analysis, positions)))),
        tuple(dict.fromkeys(filter(None, divisions))),
        tuple(token.text for token in tokens if parts.tokenizer.is_unknown(token)),
        parses.count <= MOST_DIVISIONS,
    )


def _is_word(word: Written) -> bool:
    return any(map(str.isalnum, word.text))


def _positions(written: Sequence[Written]) -> list[int]:
    """The position of each token's written word, or 0 for punctuation."""
    positions, count = [], 0
    for word in written:
        count += _is_word(word)
        positions += [count * _is_word(word)] * len(word.tokens)
    return positions


def _groups(analysis: Analysis, positions: Sequence[int]) -> Iterator[Group]:
    for phrase in analysis.constituents("NK"):
        start, end, features = phrase.start, phrase.end, phrase.features
        first, last = positions[start], positions[end - 1]
        inside_a_word = start > 0 and positions[start - 1] == first
        if is_group(features) and first and last and not inside_a_word:
            for rule in values(features, "rule"):
                yield from (Group(first, last, value, rule) for value in _o_values(features))


def _o_values(features: ltag.FeatureStructure) -> set[int]:
    """The O-values that a complex can have."""
    if values(features, "head.prep") == {"none"}:
        cases = values(features, "head.case")
        if len(cases) > 1 and values(features, "head.marked") == {"-"}:
            cases -= {"gen"}
        return {O_VALUES[case] for case in cases}
    classes = values(features, "head.class") - {"none"} or values(features, "head.local")
    return set(map(int, classes))


def _division(tree: ltag.Tree, positions: Sequence[int]) -> Division | None:
    verb, plan, units = None, [], []
    done, pending = 0, [(tree.root, ltag.Address())]
    while pending:
        node, address = pending.pop()
        if node.kind is ltag.Kind.WORD:
            done += 1
        elif node.label == "NF" and any(child.label == "S" for child in node.children):
            done += _size(node)  # An extraposed clause has its own plan.
        elif node.label in _UNITS:
            size = _size(node)
            span = [position for position in positions[done : done + size] if position]
            done += size
            features = tree.top(address)
            if values(features, "lex.inherent"):
                continue  # An inherent reflexive is part of its verb.
            plan += sorted(values(features, "class"))[:1] if node.label == "O" else []
            value = _unit_value(tree, address)
            if value is not None:
                units.append(Unit(span[0], span[-1], node.label, value))
        else:
            is_verb = node.label == "V" and node.kind is ltag.Kind.ANCHOR
            if is_verb and verb is None and values(tree.top(address), "form") & {"fin", "imp"}:
                verb = positions[done]
            children = enumerate(node.children, 1)
            pending += [(child, ltag.Address((*address, n))) for n, child in children][::-1]
    return None if verb is None else Division(verb, " ".join(sorted(plan)), tuple(units))


def _size(node: ltag.Node) -> int:
    return sum(leaf.kind is ltag.Kind.WORD for leaf in preorder(node))


def _unit_value(tree: ltag.Tree, address: ltag.Address) -> int | None:
    """The O-value of an object or an Angabe; None if it is no complex, such as a clause."""
    classes = values(tree.top(address), "class")
    if classes and min(classes).isdigit():
        return int(min(classes))
    first = tree[address].children[0].label
    if first in _UNITS:  # It stands beside the trace of its relative clause.
        return _unit_value(tree, ltag.Address((*address, 1)))
    if first != "NK":
        return None
    features = tree.top((*address, 1))
    local = values(features, "head.local")
    return int(max(local)) if local else min(_o_values(features))
