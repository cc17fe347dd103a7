"""A tree of the target while others are attached to it, and the operations on its features.

As in the chart, a state holds only the features that can still matter, so that equal ones pack and
each unification is done once.
"""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import NamedTuple

from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.nodes import Constraint, Kind
from ltag.translation.layout import Layout
from ltag.trees import close_nodes, foot_of

_REMEMBERED = 1 << 15


class Phrase(NamedTuple):
    """A finished tree as others see it.

    `features` are the root's top, and for an auxiliary tree the root's bottom and the foot too.
    `constraint` says what may adjoin at the root.
    """

    category: str
    name: str
    features: Graph
    constraint: Constraint | None

    @property
    def adjoins(self) -> bool:
        """Whether it is an auxiliary tree."""
        return self.constraint is not None


class State(NamedTuple):
    """`features` has a top and a bottom for each node of a `Frame`, and then the foot.

    `left` are the numbers of the children that have no place yet. `height` is that of the last
    adjunction whose order matters.
    """

    features: Graph
    constraints: tuple[Constraint, ...]
    left: tuple[int, ...] = ()
    height: int = 0


class Frame:
    """The nodes of a layout at which something can still happen. The root is the first."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self._nodes = layout, layout.tree.nodes
        sites = [i for i in layout.arguments if i >= 0 and self._nodes[i].kind is Kind.SUBSTITUTION]
        adjoinable = sorted({0, *layout.governors, *(index for index, _ in layout.adjuncts)})
        self._places = {index: place for place, index in enumerate([*adjoinable, *sites])}
        self._constraints = tuple(self._nodes[index].constraint for index in adjoinable)
        self._foot = foot_of(layout.tree)

    @cached_property
    def _is_usable(self) -> bool:
        nodes = enumerate(self._nodes)
        return not any(n.constraint.obligatory for i, n in nodes if i not in self._places)

    def begin(self, features: Graph, children: int) -> State | None:
        """The state of the tree with nothing attached."""
        graph = _opened(features, tuple(self._places), self._foot) if self._is_usable else None
        return None if graph is None else State(graph, self._constraints, tuple(range(children)))

    def substitute(self, state: State, index: int, phrase: Phrase) -> State | None:
        """The state after substituting at a node."""
        if phrase.adjoins or phrase.category != self._nodes[index].label:
            return None
        graph = _substituted(state.features, self._places[index], phrase.features)
        return None if graph is None else state._replace(features=graph)

    def adjoin(self, state: State, index: int, phrase: Phrase, ordered: bool) -> State | None:
        """The state after adjoining at a node, above whatever is there."""
        place, height = self._places[index], self.layout.heights[index]
        if phrase.constraint is None or phrase.category != self._nodes[index].label:
            return None
        if not state.constraints[place].admits(phrase.name) or (ordered and height < state.height):
            return None
        graph = _adjoined(state.features, place, phrase.features)
        constraints = *state.constraints[:place], phrase.constraint, *state.constraints[place + 1 :]
        return (
            None
            if graph is None
            else State(graph, constraints, state.left, height if ordered else state.height)
        )

    def close(self, state: State) -> Phrase | None:
        """The phrase, if nothing more is attached."""
        tree, first = self.layout.tree, self._foot is not None
        if any(constraint.obligatory for constraint in state.constraints[first:]):
            return None
        graph = _closed(state.features, first)
        outer = state.constraints[0] if first else None
        return None if graph is None else Phrase(tree.root.label, tree.name, graph, outer)


@lru_cache(maxsize=_REMEMBERED)
def restricted(phrase: Phrase, features: Graph) -> Phrase | None:
    """A phrase with these features at its root: at the bottom, if it adjoins."""
    store = Store()
    roots = store.load(phrase.features)
    fits = store.unify(roots[phrase.adjoins], store.load(features)[0])
    graph = store.freeze(roots) if fits else None
    return None if graph is None else phrase._replace(features=graph)


@lru_cache(maxsize=_REMEMBERED)
def _opened(features: Graph, kept: tuple[int, ...], foot: int | None) -> Graph | None:
    store = Store()
    cells = store.load(features)
    closed = (index for index in range(len(cells) // 2) if index not in kept)
    if not close_nodes(store, cells, closed):
        return None
    roots = [cell for index in kept for cell in cells[2 * index : 2 * index + 2]]
    return store.freeze([*roots, store.new() if foot is None else cells[2 * foot + 1]])


@lru_cache(maxsize=_REMEMBERED)
def _substituted(features: Graph, place: int, filler: Graph) -> Graph | None:
    store = Store()
    roots = store.load(features)
    if not store.unify(roots[2 * place], store.load(filler)[0]):
        return None
    roots[2 * place : 2 * place + 2] = store.new(), store.new()
    return store.freeze(roots)


@lru_cache(maxsize=_REMEMBERED)
def _adjoined(features: Graph, place: int, adjunct: Graph) -> Graph | None:
    store = Store()
    roots = store.load(features)
    top, bottom, foot = store.load(adjunct)
    if not (store.unify(roots[2 * place + 1], foot) and store.unify(roots[2 * place], top)):
        return None
    roots[2 * place + 1] = bottom
    return store.freeze(roots)


@lru_cache(maxsize=_REMEMBERED)
def _closed(features: Graph, is_auxiliary: bool) -> Graph | None:
    store = Store()
    *roots, foot = store.load(features)
    if not close_nodes(store, roots, range(is_auxiliary, len(roots) // 2)):
        return None
    return store.freeze([*roots[:2], foot] if is_auxiliary else roots[:1])
