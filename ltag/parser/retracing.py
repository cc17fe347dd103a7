# cython: infer_types=True
"""From a derivation's rank to what it is made of: its derivation tree, and its faults."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ltag.derivation import Derivation
from ltag.entries import Entry
from ltag.nodes import Address
from ltag.parser.actions import ADJOIN, ANCHOR, BRANCH, NOTHING, RIGHT, SUBSTITUTE
from ltag.parser.forest import Forest, Item
from ltag.parser.inferences import Inference
from ltag.parser.prices import Fault
from ltag.parser.traversals import Step, Traversal
from ltag.trees import Tree

Ranked = tuple[int, int]
"""An item, and which of its derivations is meant."""

_ROOT = Address()


class Use:
    """One use of an elementary tree in a derivation. `anchor` is the word of its `entry`."""

    tree: Tree
    entry: Entry | None
    anchor: str
    traversal: Traversal
    words: list[tuple[int, str]]
    """Its words with their positions, from 1."""
    attached: dict[int, list[Ranked]]
    """The trees at each node, the outermost first."""
    faults: list[tuple[Fault, Step, int, int, int]]
    """Each with its step, its host and operand, and the operand's rank."""
    children: tuple[Derivation, ...] | None


class Occurrence(NamedTuple):
    """A fault, and where in a derivation it is: at a `node` of the tree of a `use`.

    `host` is what had been recognised of that tree. `operand` is what was put beside it, if
    anything was, and `attached` is its tree, if it is one. A sentence that breaks the start
    condition has neither host nor operand.
    """

    fault: Fault
    use: Use
    node: int
    is_adjunction: bool
    is_rightwards: bool
    host: Item | None
    operand: Item | None
    attached: Use | None


class Retracer:
    """Reads derivations off a forest, sharing the parts that they have in common."""

    _forest: Forest
    _uses: dict[Ranked, Use]

    def __init__(self, forest: Forest) -> None:
        self._forest, self._uses = forest, {}

    def derivation(self, rank: int = 0, root: int = -1) -> Derivation:
        """The derivation of this rank: of the goal, or of any complete initial tree."""
        whole = self._whole(rank)[0] if root < 0 else (root, rank)
        pending = [self._use(whole)]
        part: Use
        while pending:
            use: Use = pending[-1]
            before = len(pending)
            for stack in use.attached.values():
                for ranked in stack:
                    part = self._use(ranked)
                    if part.children is None:
                        pending.append(part)
            if len(pending) == before:
                addresses = use.tree.addresses if use.attached else ()
                stacks = [self._stack(use.attached[n], addresses[n]) for n in sorted(use.attached)]
                use.children = tuple(stacks)
                pending.pop()
        return self._stack([whole], None)

    def faults(self, rank: int = 0) -> list[Occurrence]:
        """The faults of the derivation of this rank, those of the higher trees first."""
        whole, start = self._whole(rank)
        found, pending = [], [self._use(whole)]
        if start is not None:
            found.append(Occurrence(start, pending[0], 0, False, False, None, None, None))
        use: Use
        for use in pending:
            for fault, step, host, operand, inner in use.faults:
                found.append(self._occurrence(use, fault, step, host, operand, inner))
            pending += [self._use(ranked) for stack in use.attached.values() for ranked in stack]
        return found

    def _whole(self, rank: int) -> tuple[Ranked, Fault | None]:
        edge: int
        _, edge, inner, _ = self._forest.ranking().choice(self._forest.goal(), rank)
        return (self._forest.skeleton.hosts.data[edge], inner), self._forest.inferences[edge].fault

    def _occurrence(
        self, use: Use, fault: Fault, step: Step, host: int, operand: int, rank: int
    ) -> Occurrence:
        items = self._forest.items
        place = step.node, step.action == ADJOIN, step.side == RIGHT
        attached = self._use((operand, rank)) if self._is_tree(operand, rank) else None
        parts = items[host] if host else None, items[operand] if operand else None
        return Occurrence(fault, use, *place, *parts, attached)

    def _stack(self, parts: Sequence[Ranked], address: Address | None) -> Derivation:
        """The trees at one node: each but the last adjoins at the root of the next."""
        outer: tuple[Derivation, ...] = ()
        for number in range(len(parts)):
            use: Use = self._uses[parts[number]]
            positions = tuple([position for position, _ in use.words])
            words = tuple([word for _, word in use.words])
            place = address if number + 1 == len(parts) else _ROOT
            children = outer + (use.children or ())
            for whole, nodes in use.traversal.groups:
                children = _with_set(children, whole, [use.tree.addresses[node] for node in nodes])
            outer = (Derivation(use.tree, words, positions, place, children, use.entry),)
        return outer[0]

    def _last_inference(self, item: int, rank: int) -> Inference:
        return self._forest.inferences[self._forest.ranking().choice(item, rank)[1]]

    def _is_tree(self, item: int, rank: int) -> bool:
        """An initial tree that was left out, at a price, is none."""
        return item != NOTHING and self._last_inference(item, rank).traversal is not None

    def _use(self, ranked: Ranked) -> Use:
        use: Use | None = self._uses.get(ranked)
        if use is None:
            traversal = self._last_inference(ranked[0], ranked[1]).traversal
            if traversal is None:
                raise ValueError("this item is no complete tree")
            use = Use.__new__(Use)
            use.tree, use.traversal, use.entry, use.anchor = traversal.tree, traversal, None, ""
            use.words, use.attached, use.faults, use.children = [], {}, [], None
            self._retrace(ranked[0], ranked[1], traversal.steps, use)
            use.words.sort()
            self._uses[ranked] = use
        return use

    def _retrace(self, item: int, rank: int, steps: list[Step], use: Use) -> None:
        """Follow a tree's or a branch's steps backwards, and note what each took."""
        forest, ranking = self._forest, self._forest.ranking()
        edge: int
        inner: int
        while item != NOTHING:
            _, edge, rank, inner = ranking.choice(item, rank)
            item, operand = forest.skeleton.hosts.data[edge], forest.skeleton.operands.data[edge]
            inference: Inference = forest.inferences[edge]
            step: Step = steps[inference.depth]
            if inference.fault is not None:
                use.faults.append((inference.fault, step, item, operand, inner))
            if operand == NOTHING:
                continue
            if step.action == BRANCH:
                assert step.branch is not None
                self._retrace(operand, inner, step.branch, use)
            elif step.action != SUBSTITUTE and step.action != ADJOIN:
                self._note_word(operand, inner, step, item, use)
            elif self._is_tree(operand, inner):
                use.attached.setdefault(step.node, []).append((operand, inner))

    def _note_word(self, number: int, rank: int, step: Step, host: int, use: Use) -> None:
        item: Item = self._forest.items[number]
        fault = self._last_inference(number, rank).fault
        if fault is not None and fault.edit is not None:
            word = fault.edit.token.text
            use.faults.append((fault, step, host, number, rank))
        else:
            word = self._forest.words[item.start] if item.start < item.end else ""
        use.words.append((item.start + 1, word))
        if item.kind == ANCHOR:
            use.entry, use.anchor = item.entry, word


def _with_set(
    sisters: Sequence[Derivation], whole: Tree, sites: Sequence[Address]
) -> tuple[Derivation, ...]:
    """Make one step of the members at these sites, in the place of the first."""
    by_address = {step.address: step for step in reversed(sisters)}
    members, children = [by_address[site] for site in sites], []
    for number, member in enumerate(members, 1):
        for child in member.children:
            first, *further = [Address((number, *address)) for address in child.addresses]
            children.append(replace(child, address=first, _further=tuple(further)))
    entries = [member.entry for member in members if member.entry]
    joined = Derivation(
        whole,
        tuple([word for member in members for word in member.words]),
        tuple([position for member in members for position in member.positions]),
        sites[0],
        tuple(children),
        entries[0] if entries else None,
        _further=tuple(sites[1:]),
    )
    kept = [step for step in sisters if step not in members[1:]]
    return tuple([joined if step is members[0] else step for step in kept])
