"""Derivation trees, and the derived tree that each stands for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Literal, NamedTuple

from ltag.entries import Entry, anchor_of, given_cells
from ltag.features.structure import FeatureStructure, graph_of
from ltag.nodes import Address, Kind, fold, postorder, preorder
from ltag.trees import Tree, index_of
from ltag.workspace import Draft, Workspace, drafts_below

if TYPE_CHECKING:
    import networkx

_REMEMBERED = 1 << 12


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Derivation:
    """An elementary tree with its words, and the trees that were attached to it.

    `words` are those of its anchors and fixed words from left to right, and `positions` their
    places in the sentence, from 1. `address` is where it attaches in its mother's elementary
    tree. `entry` is the lexical entry that selected it, unless the tree has no anchor.

    A tree set is one step. Its words go member by member, and `address` is that of the first.
    """

    tree: Tree
    words: tuple[str, ...] = ()
    positions: tuple[int, ...] = ()
    address: Address | None = None
    children: tuple[Derivation, ...] = ()
    entry: Entry | None = None
    _further: tuple[Address, ...] = field(default=(), kw_only=True)

    @property
    def addresses(self) -> tuple[Address, ...]:
        """Where it attaches: nowhere at the root, and for a set at one address for each member."""
        return () if self.address is None else (self.address, *self._further)

    @property
    def operation(self) -> Literal["substitution", "adjunction", "set"] | None:
        """How this tree is attached; None at the root."""
        if self.address is None:
            return None
        if self.tree.members:
            return "set"
        return "adjunction" if self.tree.is_auxiliary else "substitution"

    def to_networkx(self) -> networkx.DiGraph[int]:
        """The derivation as a graph, with nodes numbered in preorder and edges from the mother."""
        import networkx

        graph: networkx.DiGraph[int] = networkx.DiGraph()
        pending = [(self, 0)]
        while pending:
            step, mother = pending.pop()
            number = len(graph)
            graph.add_node(number, tree=step.tree.name, words=step.words, positions=step.positions)
            if number:
                graph.add_edge(mother, number, operation=step.operation, address=site_of(step))
            pending += [(child, number) for child in reversed(step.children)]
        return graph

    def __str__(self) -> str:
        return fold(self, _brackets)

    def __repr__(self) -> str:
        return f"<Derivation {self}>"

    def _repr_svg_(self) -> str:
        from viz import svg

        return svg(self)


class Stage(NamedTuple):
    """A derived tree, whole or in the making, and where each of its nodes came from.

    `origins` holds for each of `tree.nodes` the preorder numbers of the derivation's steps. A node
    at which trees were joined comes from several, and the one that was attached stands first.
    """

    tree: Tree
    origins: tuple[tuple[int, ...], ...]


def derive(derivation: Derivation, start: FeatureStructure) -> Tree:
    """The derived tree with its features resolved, built in one workspace and so in linear time."""
    work = Workspace()
    done: list[list[Draft]] = []
    for step in postorder(derivation):
        drafts = _anchor(work, step)
        if step.children:
            first = len(done) - len(step.children)
            for number, child in enumerate(step.children, first):
                _attach(work, step, drafts, child, done[number])
            del done[first:]
        done.append(drafts)
    root = done[0][0]
    work.equate_halves(drafts_below(root), derivation.tree)
    work.equate(root.top, work.load(graph_of(start))[0], derivation.tree, 0)
    return work.close_derived(root, derivation.tree)


def stage(derivation: Derivation, steps: int | None = None) -> Stage:
    """The tree after the first `steps` elementary trees in preorder, or after all of them.

    Top and bottom are not yet unified, since more could still adjoin.

    >>> from ltag import loads
    >>> parse = loads('tree s { S(NP! "bark") }; tree np { NP("dogs") }').parse("dogs bark")[0]
    >>> print(stage(parse.derivation, 1).tree, stage(parse.derivation).origins)
    (S NP↓ bark) ((0,), (1, 0), (1,), (0,))
    """
    work, taken = Workspace(), preorder(derivation)[:steps]
    drafts = [_anchor(work, step) for step in taken]
    origins: dict[Draft, tuple[int, ...]] = {
        draft: (number,) for number, own in enumerate(drafts) for draft in preorder(own[0])
    }
    daughters: list[list[int]] = [[] for _ in taken]
    for number, mother in enumerate(mothers(derivation)[: len(taken)]):
        if mother is not None:
            daughters[mother].append(number)
    for mother in reversed(range(len(taken))):
        for number in daughters[mother]:
            feet = [draft for draft in drafts[number] if draft.kind is Kind.FOOT]
            for foot in feet:
                origins[foot] += (mother,)
            joined = _attach(work, taken[mother], drafts[mother], taken[number], drafts[number])
            for site, part in joined:
                origins[site] = origins[part[0]] + origins[site]
    root = drafts[0][0]
    return Stage(
        work.close_derived(root, derivation.tree), tuple(origins[d] for d in preorder(root))
    )


def mothers(derivation: Derivation) -> list[int | None]:
    """For each step in preorder, the number of the step to which it is attached."""
    found: list[int | None] = []
    pending: list[tuple[Derivation, int | None]] = [(derivation, None)]
    while pending:
        step, mother = pending.pop()
        pending += [(child, len(found)) for child in reversed(step.children)]
        found.append(mother)
    return found


def site_of(step: Derivation) -> str:
    """The address of a step as it is shown. Those of a set have commas between them."""
    return ",".join(map(str, step.addresses))


@lru_cache(_REMEMBERED)
def word_nodes(tree: Tree) -> list[int]:
    """The indices of the nodes that take a word of the sentence: open anchors and fixed words."""
    return [
        index
        for index, node in enumerate(tree.nodes)
        if node.kind in (Kind.WORD, Kind.ANCHOR) and not node.children
    ]


def anchor_position(step: Derivation) -> int | None:
    """Where the word that selected this tree stands, or else its first word."""
    if step.entry is None or len(step.positions) == 1:
        return step.positions[0] if step.positions else None
    return step.positions[word_nodes(step.tree).index(anchor_of(step.tree, step.entry))]


def _anchor(work: Workspace, step: Derivation) -> list[Draft]:
    tree, entry = step.tree, step.entry
    drafts = work.open(tree)
    for index, word in zip(word_nodes(tree), step.words, strict=True):
        work.spell(drafts[index], word)
    if entry is not None:
        work.give(drafts, given_cells(tree, entry, anchor_of(tree, entry), work.load), tree)
    return drafts


def _attach(
    work: Workspace, step: Derivation, drafts: list[Draft], child: Derivation, attached: list[Draft]
) -> list[tuple[Draft, Sequence[Draft]]]:
    return work.attach(step.tree, drafts, _sites(step.tree, child.addresses), child.tree, attached)


@lru_cache(_REMEMBERED)
def _sites(tree: Tree, addresses: tuple[Address, ...]) -> list[int]:
    return [index_of(tree, address) for address in addresses]


def _brackets(step: Derivation, children: list[str]) -> str:
    words = f"[{' '.join(step.words)}]" if step.words else ""
    address = "" if step.address is None else f"@{site_of(step)}"
    label = f"{step.tree.name}{words}{address}"
    return f"({label} {' '.join(children)})" if children else label
