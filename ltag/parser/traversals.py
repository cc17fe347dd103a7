# cython: infer_types=True
"""An elementary tree as the sequence of steps that recognises it from its anchor outwards.

A subtree off the anchor's path is spelled out in the same sequence if nothing can adjoin at its
root. Otherwise it is a *branch*: a sequence of its own, recognised once for all trees that have it.
Each member of a set has a sequence of its own, which ends by handing over what the members share.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ltag.containers import Ints
from ltag.entries import Slot, slot_feature
from ltag.features.graph import Graph
from ltag.features.reach import Reach
from ltag.features.store import Store
from ltag.nodes import UNCONSTRAINED, Constraint, Kind, Node
from ltag.parser.actions import (
    ADJOIN,
    ANCHOR,
    BRANCH,
    COANCHOR,
    COMPLETE,
    EQUATE,
    FOOT,
    LEFT,
    NO_ACTION,
    RIGHT,
    SCAN,
    SUBSTITUTE,
)
from ltag.trees import Tree, features_of, member_spans

_INNER, _ANCHOR, _WORD = Kind.INNER, Kind.ANCHOR, Kind.WORD
_SUBSTITUTION, _FOOT = Kind.SUBSTITUTION, Kind.FOOT
_RAREST_FIRST = (SCAN, COANCHOR, SUBSTITUTE, FOOT, NO_ACTION)

Groups = tuple[tuple[Tree, tuple[int, ...]], ...]
"""The sets that were attached to a tree, each with the nodes that its members went to."""


class Selection(NamedTuple):
    """The nodes that some entries name: their co-anchors, and those that they give features."""

    coanchors: tuple[str, ...] = ()
    slots: tuple[Slot, ...] = ()


class Member(NamedTuple):
    """A tree of a set, by its place there."""

    whole: Tree
    place: int
    selection: Selection

    @property
    def tree(self) -> Tree:
        """The member by itself."""
        return self.whole.members[self.place]

    @property
    def fellows(self) -> list[Member]:
        """All members of its set."""
        return [self._replace(place=place) for place in range(len(self.whole.members))]


class Step:
    """`node` is an index into the tree's nodes, and `cells` are cells of the tree's features."""

    action: int
    node: int
    side: int
    label: str
    cells: Ints | None
    constraint: Constraint
    branch: list[Step] | None

    def __reduce__(self) -> tuple[object, ...]:
        return restore_step, (self.action, self.node, self.side, self.branch)


def restore_step(action: int, node: int, side: int, branch: list[Step] | None) -> Step:
    """As much of a step as a forest needs in another process."""
    step = _step(action, node, side)
    step.branch = branch
    return step


class Traversal:
    """The steps of one tree. `features` has all that is known before parsing, until it is used."""

    tree: Tree
    steps: list[Step]
    features: Graph | None
    member: Member | None
    groups: Groups

    def __init__(
        self,
        tree: Tree,
        steps: list[Step],
        features: Graph | None,
        member: Member | None = None,
        groups: Groups = (),
    ) -> None:
        self.tree, self.steps, self.features = tree, steps, features
        self.member, self.groups = member, groups

    def whole(self) -> Tree:
        """The tree as the grammar lists it: itself, or its set."""
        return self.tree if self.member is None else self.member.whole

    def anchor(self) -> int:
        """The node of the anchor with which it begins; -1 if it begins with something else."""
        first: Step = self.steps[0]
        return first.node if first.action == ANCHOR else -1

    def __reduce__(self) -> tuple[object, ...]:
        return Traversal, (self.tree, self.steps, None, self.member, self.groups)


class Traverser:
    """Makes traversals. `adjoinable` holds the categories that some auxiliary tree has."""

    _adjoinable: Collection[str]
    _store: Store
    _reach: Reach
    # What follows describes the tree in hand, node by node.
    _nodes: tuple[Node, ...]
    _leaves: Ints
    """The action that a leaf asks for. Every open anchor has COANCHOR."""
    _is_site: Ints
    _ends: Ints
    """The index of the first node that is not below it."""
    _anchor: int
    _roots: Ints
    """Two cells for each node, then one for each co-anchor and slot of the selection."""
    _coanchors: tuple[str, ...]
    _equations: Ints
    """Pairs of indices into the roots: a node's top or bottom, and the slot for it."""

    def __init__(self, adjoinable: Collection[str]) -> None:
        self._adjoinable, self._store, self._reach = adjoinable, Store(), Reach()
        self._leaves, self._is_site, self._ends = Ints(), Ints(), Ints()
        self._roots, self._equations = Ints(), Ints()

    def traversals(self, tree: Tree, selection: Selection | None) -> list[Traversal]:
        """That of a tree, or those of a set's members. There is none if it can be in no parse.

        A tree without an open anchor needs no selection.
        """
        self._read(tree.nodes)
        anchor = -1 if selection is None else self._main_anchor(selection.coanchors)
        if selection is None:
            selection = Selection()
        elif anchor < 0:
            return []
        features = self._closed(features_of(tree), len(selection[0]) + len(selection[1]))
        if features is None:
            return []
        if not tree.members:
            return [Traversal(tree, self._steps(features, anchor, selection, False), features)]
        found, names = [], [*selection.coanchors, *map(slot_feature, selection.slots)]
        for place, (span, own) in enumerate(self._divided(tree, features, names)):
            member = Member(tree, place, selection)
            self._read(member.tree.nodes)
            steps = self._steps(own, anchor - span.start if anchor in span else -1, selection, True)
            found.append(Traversal(member.tree, steps, own, member))
        return found

    def _read(self, nodes: tuple[Node, ...]) -> None:
        self._nodes, size = nodes, len(nodes)
        self._leaves.reset(size, NO_ACTION)
        self._is_site.reset(size, 0)
        self._ends.reset(size, 0)
        for index in range(size - 1, -1, -1):
            node, end = nodes[index], index + 1
            kind, daughters = node.kind, len(node.children)
            for _ in range(daughters):
                end = self._ends.data[end]
            self._ends.data[index] = end
            if kind is _INNER or kind is _ANCHOR:
                allowed = node.constraint.allowed
                if (allowed is None or allowed) and node.label in self._adjoinable:
                    self._is_site.data[index] = 1
                if not daughters:
                    self._leaves.data[index] = COANCHOR
            elif kind is _SUBSTITUTION:
                self._leaves.data[index] = SUBSTITUTE
            elif kind is _WORD:
                self._leaves.data[index] = SCAN
            elif kind is _FOOT:
                self._leaves.data[index] = FOOT

    def _main_anchor(self, coanchors: tuple[str, ...]) -> int:
        """The anchor that is left when these are filled; -1 if they do not fit."""
        main, named = -1, 0
        for index in range(self._leaves.size):
            if self._leaves.data[index] == COANCHOR:
                if coanchors and self._nodes[index].name in coanchors:
                    named += 1
                elif main < 0:
                    main = index
                else:
                    return -1
        return main if named == len(coanchors) else -1

    def _closed(self, features: Graph, lexical: int) -> Graph | None:
        """The features with top and bottom unified where nothing can adjoin, and more roots."""
        store, roots, code = self._store, self._roots, Ints()
        store.clear()
        roots.truncate(0)
        store.load_code(features.code, 0, features.code.size, roots)
        if roots.size != 2 * self._leaves.size:
            raise ValueError("a tree's features do not fit its nodes")
        for index in range(self._leaves.size):
            if not self._is_site.data[index] and (
                self._nodes[index].constraint.obligatory
                or not store.unify(roots.data[2 * index], roots.data[2 * index + 1])
            ):
                return None
        for _ in range(lexical):
            roots.append(store.new())
        closed: Graph = Graph.__new__(Graph)
        return closed.take(code) if store.freeze_code(roots, code) else None

    def _divided(
        self, tree: Tree, features: Graph, lexical: Sequence[str]
    ) -> list[tuple[range, Graph]]:
        """Each member's nodes and features. The last root is a structure of all that they share.

        There a value has a number, and after a colon a name by which the grammar writer knows it.
        """
        spans, given = member_spans(tree), features.roots[2 * len(tree.nodes) :]
        sides = [features.roots[2 * span.start : 2 * span.stop] for span in spans]
        self._reach.enter(features)
        uses = Counter([cell for own in sides for cell in self._reach.walk(Ints(own)).tolist()])
        names = {cell: name for source in uses for name, cell in features.arcs(source).items()}
        names.update(zip(given, lexical, strict=True))
        common = [*given, *[cell for cell, count in uses.items() if count > 1]]
        values = {f"{number}:{names.get(cell, '')}": cell for number, cell in enumerate(common)}
        found = []
        for span, own in zip(spans, sides, strict=True):
            self._store.clear()
            self._store.load(features)
            shared = self._store.new(values)
            found.append((span, self._store.freeze_consistent([*own, *given, shared])))
        return found

    def _steps(
        self, features: Graph, anchor: int, selection: Selection, shares: bool
    ) -> list[Step]:
        lexical = len(selection[0]) + len(selection[1])
        self._anchor, self._coanchors, roots = anchor, selection.coanchors, self._roots
        roots.truncate(0)
        for root in range(2 * self._leaves.size + lexical):
            roots.append(features.root(root))
        self._find_equations(selection.slots)
        foot = self._leaves.index(FOOT)
        steps: list[Step] = []
        self._outwards(0, self._first_leaf() if anchor < 0 else anchor, steps)
        # Adjunction at the root of an auxiliary tree is done in the tree that it adjoins to.
        if self._is_site.data[0] and foot < 0:
            steps.append(self._site(0))
        last = _step(COMPLETE, 0, RIGHT)
        last.label, last.cells = self._nodes[0].label, self._cells(0, 1)
        if foot >= 0:
            last.cells.append(roots.data[2 * foot])
            last.cells.append(roots.data[1])
            last.constraint = self._nodes[0].constraint
        if shares:
            last.cells.append(features.root(roots.size))
        steps.append(last)
        self._reach.enter(features)
        self._connect_branches(steps, steps)
        return steps

    def _find_equations(self, slots: tuple[Slot, ...]) -> None:
        self._equations.truncate(0)
        names = [node.name for node in self._nodes] if slots else []
        for number, (name, side) in enumerate(slots):
            for index in range(len(names)):
                leaf = self._leaves.data[index]
                if names[index] == name and leaf != SCAN:
                    self._equations.append(2 * index + (0 if leaf == SUBSTITUTE else side))
                    self._equations.append(self._roots.size - len(slots) + number)

    def _first_leaf(self) -> int:
        """The leaf to begin with: the one that is least likely to match."""
        for action in _RAREST_FIRST:
            for index in range(self._leaves.size):
                if self._leaves.data[index] == action and self._ends.data[index] == index + 1:
                    return index
        raise AssertionError("a tree has a leaf")

    def _outwards(self, index: int, start: int, steps: list[Step]) -> None:
        """Add the steps from a leaf up to a node above it, less the adjunction at that node."""
        if index == start:
            self._leaf(index, RIGHT, steps)
            return
        head = index + 1
        while self._ends.data[head] <= start:
            head = self._ends.data[head]
        self._outwards(head, start, steps)
        if self._is_site.data[head]:
            steps.append(self._site(head))
        self._sisters(self._ends.data[head], self._ends.data[index], RIGHT, steps)
        self._sisters(index + 1, head, LEFT, steps)
        self._equate(index, steps)

    def _sisters(self, first: int, end: int, side: int, steps: list[Step]) -> None:
        """Add the sisters from one node up to another, the nearest first."""
        sisters = Ints()
        while first < end:
            sisters.append(first)
            first = self._ends.data[first]
        for number in range(sisters.size):
            index = sisters.data[number if side == RIGHT else sisters.size - 1 - number]
            if self._is_site.data[index]:
                step = _step(BRANCH, index, side)
                branch: list[Step] = []
                self._below(index, side, branch)
                branch += [self._site(index), _step(COMPLETE, index, RIGHT)]
                step.branch = branch
                steps.append(step)
            else:
                self._below(index, side, steps)

    def _below(self, index: int, side: int, steps: list[Step]) -> None:
        if self._ends.data[index] > index + 1:
            self._equate(index, steps)
            self._sisters(index + 1, self._ends.data[index], side, steps)
        else:
            self._leaf(index, side, steps)

    def _leaf(self, index: int, side: int, steps: list[Step]) -> None:
        action, lexical = self._leaves.data[index], 2 * self._leaves.size
        if index == self._anchor:
            step = _step(ANCHOR, index, RIGHT)
            step.cells = self._cells(2 * index + 1, 1)
            step.cells.extend(self._roots, lexical, self._roots.size)
            steps.append(step)
        self._equate(index, steps)
        if index == self._anchor or action == NO_ACTION:
            return
        step = _step(action, index, side)
        if action == COANCHOR:
            step.cells = self._cells(lexical + self._coanchors.index(self._nodes[index].name), 1)
        elif action != FOOT:
            step.label = self._nodes[index].label
            step.cells = self._cells(2 * index, 1 if action == SUBSTITUTE else 0)
        steps.append(step)

    def _site(self, index: int) -> Step:
        step, node = _step(ADJOIN, index, RIGHT), self._nodes[index]
        step.cells, step.label = self._cells(2 * index, 2), node.label
        step.constraint = node.constraint
        return step

    def _equate(self, index: int, steps: list[Step]) -> None:
        for at in range(0, self._equations.size, 2):
            if self._equations.data[at] >> 1 == index:
                step = _step(EQUATE, index, RIGHT)
                step.cells = self._cells(self._equations.data[at], 1)
                step.cells.append(self._roots.data[self._equations.data[at + 1]])
                steps.append(step)

    def _cells(self, first: int, count: int) -> Ints:
        cells = Ints()
        cells.extend(self._roots, first, first + count)
        return cells

    def _connect_branches(self, steps: list[Step], whole: list[Step]) -> None:
        """Let each branch hand over the cells that it has in common with the rest of its tree."""
        step: Step
        last: Step
        for step in steps:
            if step.branch is None:
                continue
            reach, shared = self._reach, Ints()
            reach.forget()
            outside = reach.walk(_own_cells(whole, len(whole), step, Ints()))
            for index in range(outside.size):
                reach.known.data[outside.data[index]] = 0
            inside = reach.walk(_own_cells(step.branch, len(step.branch) - 1, None, Ints()))
            for index in range(inside.size):
                if reach.known.data[inside.data[index]] >= 0:
                    shared.append(inside.data[index])
            self._connect_branches(step.branch, whole)
            last = step.branch[-1]
            step.cells = last.cells = shared


def _step(action: int, node: int, side: int) -> Step:
    step: Step = Step.__new__(Step)
    step.action, step.node, step.side, step.label = action, node, side, ""
    step.cells, step.constraint, step.branch = None, UNCONSTRAINED, None
    return step


def _own_cells(steps: list[Step], count: int, skipped: Step | None, cells: Ints) -> Ints:
    """Append the cells of the first so many steps, and of their branches but for one."""
    for index in range(count):
        step: Step = steps[index]
        if step.branch is not None:
            if step is not skipped:
                _own_cells(step.branch, len(step.branch) - 1, skipped, cells)
        elif step.cells is not None:
            cells.extend(step.cells, 0, step.cells.size)
    return cells
