"""From a derivation of the target to its words, each in the form that its features demand."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from ltag.derivation import Derivation, word_nodes
from ltag.entries import Entry, anchor_of
from ltag.features.store import Store, subgraph
from ltag.features.structure import FeatureStructure, graph_of
from ltag.grammar import Grammar, definition_of, engine_of
from ltag.lexicon import lower_initial, try_unify, upper_initial
from ltag.nodes import Kind, fold, preorder
from ltag.translation.building import Way
from ltag.translation.pairs import Writing
from ltag.translation.pieces import Piece
from ltag.translation.solving import Part, solve
from ltag.trees import Tree, index_of

_SPACE_BEFORE_MARK = re.compile(r" (?=[.,:;?!)](?: |$)|')|(?<=\() ")


class Written(NamedTuple):
    """`links` holds the preorder numbers of the steps of source and target that are paired."""

    text: str
    derivation: Derivation
    links: tuple[tuple[int, int], ...]


@dataclass(eq=False)
class _Step:
    """A step of the derivation. `words` and `positions` are by node."""

    piece: Piece
    way: Way
    attached: dict[int, _Step] = field(default_factory=dict)
    entry: Entry | None = None
    words: dict[int, str] = field(default_factory=dict)
    positions: dict[int, int] = field(default_factory=dict)

    @property
    def tree(self) -> Tree:
        return self.piece.layout.tree

    @property
    def children(self) -> list[_Step]:
        return [self.attached[index] for index in sorted(self.attached)]


_Leaf = tuple[_Step, int | None]
"""A word's step and node. Without a node it marks the end of the step's phrase."""


class Writer:
    """Writes the sentences of one grammar."""

    def __init__(self, grammar: Grammar, writing: Writing) -> None:
        self._writing = writing
        self.category, self.condition = engine_of(grammar).goal(None)
        splits = definition_of(grammar).lexicon.splits
        self._fused = {tuple(splits[text][0]): (text, splits[text][1]) for text in writing.fusions}

    def write(self, way: Way) -> Written | None:
        """None if some word lacks the form, or a tree ends before a word that it may not."""
        root = _assemble(way)
        steps = preorder(root)
        for step in steps:
            _choose_words(step)
        _choose_variants(root)
        if not self._inflect(steps):
            return None
        leaves = list(_leaves(root, []))
        if not all(map(_may_end, *zip(*_ends(leaves), strict=True))):
            return None
        words = [(step, index) for step, index in leaves if index is not None]
        for position, (step, index) in enumerate(words, 1):
            step.positions[index] = position
        text = self._text(words)
        links = [(s.way.step, number) for number, s in enumerate(steps) if s.way.step is not None]
        return Written(text, fold(root, _derivation), tuple(sorted(links)))

    def _inflect(self, steps: Sequence[_Step]) -> bool:
        places = {c: (n, [i]) for n, step in enumerate(steps) for i, c in step.attached.items()}
        parts = [Part(s.tree, s.piece.features, *places.get(s, (None, []))) for s in steps]
        solved = solve(parts, self.condition)
        if solved is None:
            return False
        graph, spans = solved
        inflected = [
            (s, s.piece.use, span) for s, span in zip(steps, spans, strict=True) if s.entry
        ]
        anchors = [graph.roots[span][2 * _anchor(step) + 1] for step, _, span in inflected]
        store = Store()
        cells = store.load(subgraph(graph, anchors))
        for (step, use, _), cell in zip(inflected, cells, strict=True):
            assert use is not None and step.entry is not None
            for form in use.forms:
                tried = store.copy()
                if (
                    tried.unify(cell, tried.load(graph_of(form.features))[0])
                    and tried.is_consistent()
                ):
                    break
            else:
                return False
            store = tried
            step.words[_anchor(step)] = use.stock.words(use.lexeme, form)[0]
            features = try_unify(use.stock.entry.features, form.features) or FeatureStructure()
            step.entry = replace(step.entry, features=features)
        return True

    def _text(self, leaves: Sequence[tuple[_Step, int]]) -> str:
        for (step, index), (other, following) in pairwise(leaves):
            for plain, changed, is_before, pattern in self._writing.spellings:
                first, second = step.words[index], other.words[following]
                if is_before and first == plain and pattern.fullmatch(second):
                    step.words[index] = changed
                elif not is_before and second == plain and pattern.fullmatch(first):
                    other.words[following] = changed
        if self._writing.capital and leaves:
            step, index = leaves[0]
            step.words[index] = upper_initial(step.words[index])
        words = [step.words[index] for step, index in leaves]
        for parts, (text, features) in self._fused.items():
            for start in range(len(words) - len(parts) + 1):
                span = slice(start, start + len(parts))
                first, *rest = words[span]
                if (lower_initial(first), *rest) == parts and _allow(leaves[span], features):
                    fused = text if first == parts[0] else upper_initial(text)
                    words[span] = [fused, *[""] * len(rest)]
        return _SPACE_BEFORE_MARK.sub("", " ".join(filter(None, words)))


def _assemble(way: Way) -> _Step:
    """Only one tree adjoins at a node. The next goes to its root."""
    step = _Step(way.piece, way)
    for index, part in way.parts:
        host = step
        while index in host.attached:
            host, index = host.attached[index], 0
        host.attached[index] = _assemble(part)
    return step


def _anchor(step: _Step) -> int:
    assert step.entry is not None
    return anchor_of(step.tree, step.entry)


def _choose_words(step: _Step) -> None:
    """The anchor has its lemma until it is inflected."""
    tree, use = step.tree, step.piece.use
    step.words = {i: node.label for i, node in enumerate(tree.nodes) if node.kind is Kind.WORD}
    step.entry = use.entry if use else None
    if use is not None and step.entry is not None:
        step.words[_anchor(step)] = use.lexeme.base
        for name, choices in step.entry.coanchors:
            wanted = step.piece.layout.side.coanchors.get(name, choices)
            step.words[index_of(tree, name)] = next(word for word in wanted if word in choices)
        step.words.update((index_of(tree, name), word) for name, word in step.piece.coanchors)


def _choose_variants(root: _Step) -> None:
    """From the right, take each tree that stands only before certain words, where it can."""
    for step in [step for step, index in reversed(list(_leaves(root, []))) if index is None]:
        if step.way.variants and not step.attached.keys() - {0}:
            following = dict(_ends(list(_leaves(root, []))))[step]
            for variant in step.way.variants:
                if following is None or following in variant.layout.before:
                    step.piece = variant
                    _choose_words(step)
                    break


def _leaves(step: _Step, foot: list[_Leaf]) -> Iterator[_Leaf]:
    pending: list[list[_Leaf]] = []
    for index, node in reversed(list(enumerate(step.tree.nodes))):
        below = [leaf for _ in node.children for leaf in pending.pop()]
        if index in step.words:
            below = [(step, index)]
        elif node.kind is Kind.FOOT:
            below = foot
        pending.append(
            list(_leaves(step.attached[index], below)) if index in step.attached else below
        )
    yield from pending[0]
    yield step, None


def _ends(leaves: Sequence[_Leaf]) -> Iterator[tuple[_Step, str | None]]:
    """Each step with the word after its phrase."""
    following = None
    for step, index in reversed(leaves):
        if index is None:
            yield step, following
        else:
            following = step.words[index]


def _may_end(step: _Step, following: str | None) -> bool:
    before = step.piece.layout.before
    return not before or following is None or following in before


def _allow(leaves: Sequence[tuple[_Step, int]], features: FeatureStructure) -> bool:
    """Whether words can be the parts of a fused one."""
    entries = [step.entry for step, index in leaves if step.entry and index == _anchor(step)]
    return all(try_unify(entry.features, features) is not None for entry in entries)


def _derivation(step: _Step, children: list[Derivation]) -> Derivation:
    nodes, addresses = word_nodes(step.tree), step.tree.addresses
    placed = zip(sorted(step.attached), children, strict=True)
    return Derivation(
        step.tree,
        tuple(step.words[index] for index in nodes),
        tuple(step.positions[index] for index in nodes),
        children=tuple(replace(child, address=addresses[index]) for index, child in placed),
        entry=step.entry,
    )
