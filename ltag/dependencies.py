"""Dependencies, read off the derived tree by the relations that the grammar put on its nodes.

A node's head is that of its daughter without a relation, and the other daughters depend on it.
So `VP(V<>:aux VP*)` leaves the lower verb the head, and `VP(V<> VP*:xcomp)` takes over, subject
and all. A filler counts as standing where its trace is, and `NP:obj>V` as standing below V.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import NamedTuple

from ltag.derivation import Derivation, anchor_position
from ltag.phrases import HEAD as HEAD
from ltag.phrases import Arc, Phrases, Rank
from ltag.trees import Tree, features_of


class Dependency(NamedTuple):
    """A labelled arc. Positions count from 1, and the head of the root is 0."""

    relation: str
    head: int
    dependent: int

    def __str__(self) -> str:
        return f"{self.relation}({self.head},{self.dependent})"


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
    phrases = Phrases(derived.nodes)
    phrases.describe_derived(features_of(derived))
    arcs = phrases.arcs(_ranks(derivation))
    if head := phrases.head():
        arcs.append(("root", 0, head))
    return _dependencies(sorted(arcs, key=itemgetter(2)))


def sketch(tree: Tree, leaves: Sequence[int], relations: Sequence[str]) -> Sketch:
    """What an elementary tree says by itself, if each of these leaves stands for one word.

    Where there is a choice, the earlier leaf is the head. `relations` replaces that of each node.
    """
    phrases = Phrases(tree.nodes)
    phrases.describe_elementary(leaves, relations)
    arcs = phrases.arcs({leaf + 1: (rank, False, 0) for rank, leaf in enumerate(leaves)})
    return Sketch(_dependencies(arcs), phrases.head(), phrases.governors())


def _dependencies(arcs: Iterable[Arc]) -> list[Dependency]:
    return [tuple.__new__(Dependency, arc) for arc in arcs]


def _ranks(derivation: Derivation) -> dict[int, Rank]:
    """Which word is the head where the relations leave a choice: the highest in the derivation.

    A grammar with no relations at all thus gets the dependencies of its derivation trees.
    """
    ranks, level, depth = {}, [derivation], 0
    while level:
        for step in level:
            anchor = anchor_position(step)
            for word in step.positions:
                ranks[word] = depth, word != anchor, word
        level, depth = [child for step in level for child in step.children], depth + 1
    return ranks
