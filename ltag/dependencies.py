"""Dependencies, read off the derived tree by the relations that the grammar put on its nodes.

A node's head is that of its daughter without a relation, and the other daughters depend on it.
So `VP(V<>:aux VP*)` leaves the lower verb the head, and `VP(V<> VP*:xcomp)` takes over, subject
and all. A filler counts as standing where its trace is, and `NP:obj>V` as standing below V.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from ltag.derivation import Derivation, anchor_position
from ltag.features import atoms
from ltag.nodes import Kind, Node, fold, preorder
from ltag.trees import Tree, features_of

HEAD = "head"
"""The relation by which a site cancels that of the root put there."""


class Dependency(NamedTuple):
    """A labelled arc. Positions count from 1, and the head of the root is 0."""

    relation: str
    head: int
    dependent: int

    def __str__(self) -> str:
        return f"{self.relation}({self.head},{self.dependent})"


@dataclass(eq=False, slots=True)
class _Phrase:
    node: Node
    children: list[_Phrase]
    relation: str
    features: dict[str, int]
    position: int = 0
    has_words: bool = False
    mother: _Phrase | None = None
    head: int = 0


@dataclass(slots=True)
class _Heads:
    """A phrase's head word (0 if it has none), and its words that still wait for a head."""

    head: int = 0
    waiting: list[tuple[str, int]] = field(default_factory=list)


def main_type(relation: str) -> str:
    """A relation without its subtype."""
    return relation.partition(":")[0]


class Sketch(NamedTuple):
    """The arcs between the leaves of an elementary tree, each leaf by its index plus one.

    `governors` holds for each node the leaf on which a phrase depends that is put below it.
    """

    arcs: list[Dependency]
    head: int
    governors: list[int]


def read_dependencies(derivation: Derivation, derived: Tree) -> list[Dependency]:
    """One arc for each word, in the order of the words."""
    root = _phrases(derived)
    arcs = _arcs(root, _ranks(derivation))
    if root.head:
        arcs.append(Dependency("root", 0, root.head))
    return sorted(arcs, key=lambda arc: arc.dependent)


def sketch(tree: Tree, leaves: Sequence[int], relations: Sequence[str]) -> Sketch:
    """What an elementary tree says by itself, if each of these leaves stands for one word.

    Where there is a choice, the earlier leaf is the head. `relations` replaces that of each node.
    """
    indices = {node: index for index, node in enumerate(tree.nodes)}

    def build(node: Node, children: list[_Phrase]) -> _Phrase:
        index = indices[node]
        return _phrase(node, children, relations[index], {}, index + 1 if index in leaves else 0)

    root = fold(tree.root, build)
    arcs = _arcs(root, {leaf + 1: (rank, False, 0) for rank, leaf in enumerate(leaves)})
    governors = [0] * len(indices)
    for phrase in preorder(root):
        above = governors[indices[phrase.mother.node]] if phrase.mother else 0
        governors[indices[phrase.node]] = phrase.head or above
    return Sketch(arcs, root.head, governors)


def _arcs(root: _Phrase, ranks: Mapping[int, tuple[int, bool, int]]) -> list[Dependency]:
    """Find the head of each phrase, and return the arcs below the root's."""
    _move_phrases(root)
    arcs: list[Dependency] = []

    def find_head(phrase: _Phrase, daughters: list[_Heads]) -> _Heads:
        candidates = [phrase.position] if phrase.position else []
        candidates += [daughter.head for daughter in daughters if daughter.head]
        waiting = [word for daughter in daughters for word in daughter.waiting]
        head = min(candidates, key=ranks.__getitem__, default=0)
        if not head and waiting and (phrase.relation or phrase is root):
            # The head is unspoken, so a dependent is promoted, as Universal Dependencies has it.
            head = waiting.pop(0)[1]
        if not head:
            return _Heads(waiting=waiting)
        phrase.head = head
        waiting += [("dep", word) for word in candidates if word != head]
        arcs.extend(Dependency(relation, head, word) for relation, word in waiting)
        if phrase.relation and phrase is not root:
            return _Heads(waiting=[(phrase.relation, head)])
        return _Heads(head)

    fold(root, find_head)
    return arcs


def _phrase(
    node: Node, children: list[_Phrase], relation: str, features: dict[str, int], position: int
) -> _Phrase:
    has_words = bool(position) or any(child.has_words for child in children)
    relation = "" if relation == HEAD else relation
    phrase = _Phrase(node, children, relation, features, position, has_words)
    for child in children:
        child.mother = phrase
    return phrase


def _phrases(derived: Tree) -> _Phrase:
    positions = count(1)
    graph = features_of(derived)
    tops = dict(zip(derived.nodes, graph.roots[::2], strict=True))

    def build(node: Node, children: list[_Phrase]) -> _Phrase:
        position = next(positions) if node.kind is Kind.WORD else 0
        features = graph.arcs(tops[node])
        relation = node.relation
        if relation.startswith("?"):
            value = graph.cells[features[relation[1:]]] if relation[1:] in features else 0
            relation = atoms.members(value)[0] if isinstance(value, int) and value > 0 else "dep"
        return _phrase(node, children, relation, features, position)

    return fold(derived.root, build)


def _move_phrases(root: _Phrase) -> None:
    """Move each filler with no relation of its own to its trace, and phrases to their governors."""
    phrases = preorder(root)
    groups: dict[int, list[_Phrase]] = {}
    for phrase in phrases:
        for link in phrase.node.links:
            groups.setdefault(link, []).append(phrase)
    for group in groups.values():
        filler = next((phrase for phrase in group if phrase.has_words), None)
        trace = next((phrase for phrase in group if not phrase.has_words), None)
        if filler is not None and trace is not None and not filler.relation:
            _move(filler, trace)
    governors = {number: phrase for phrase in phrases for number in phrase.node.governs}
    for phrase in phrases:
        governor = phrase.node.governor
        if isinstance(governor, int):
            # The sketch of a set's member may lack the governor.
            targets = [governors[governor]] if governor in governors else []
        else:
            sharing = [
                p for p in phrases if p.features.get(governor) == phrase.features.get(governor, -1)
            ]
            own = set(preorder(phrase))
            targets = [p for p in sharing if p.node.governor != governor and p not in own]
        for target in targets[:1]:
            _move(phrase, target)


def _move(phrase: _Phrase, target: _Phrase) -> None:
    above: _Phrase | None = target
    while above is not None and above is not phrase:
        above = above.mother
    if above is None and phrase.mother is not None:
        phrase.mother.children.remove(phrase)
        target.children.append(phrase)
        phrase.mother = target


def _ranks(derivation: Derivation) -> Mapping[int, tuple[int, bool, int]]:
    """Which word is the head where the relations leave a choice: the highest in the derivation.

    A grammar with no relations at all thus gets the dependencies of its derivation trees.
    """
    ranks = {}
    pending = [(derivation, 0)]
    for step, depth in pending:
        anchor = anchor_position(step)
        ranks.update({word: (depth, word != anchor, word) for word in step.positions})
        pending += [(child, depth + 1) for child in step.children]
    return ranks
