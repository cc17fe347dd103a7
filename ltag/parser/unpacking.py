"""From a choice of edges in the forest to a derivation tree."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ltag.derivation import Derivation
from ltag.entries import Entry
from ltag.nodes import Address
from ltag.parser.forest import Forest
from ltag.parser.items import Item
from ltag.parser.steps import Action, Plan, Step
from ltag.trees import Tree

Ranked = tuple[Item, int]
"""A passive item, and which of its derivations is meant."""

_ROOT = Address()


@dataclass(slots=True)
class _Use:
    """One use of an elementary tree. `attached` has each node's trees, the outermost first."""

    plan: Plan
    entry: Entry | None = None
    positions: list[int] = field(default_factory=list)
    attached: dict[int, list[Ranked]] = field(default_factory=dict)
    children: tuple[Derivation, ...] | None = None


class Unpacker:
    """Builds derivations, sharing the parts that they have in common."""

    def __init__(self, forest: Forest, tokens: Sequence[str]) -> None:
        self._forest, self._tokens = forest, tokens
        self._uses: dict[Ranked, _Use] = {}

    def unpack(self, rank: int) -> tuple[Derivation, float]:
        """The derivation of this rank, and its score."""
        cost, number, inner, _ = self._forest.choice(self._forest.goal, rank)
        whole = self._forest.goal.edges[number][1]
        assert whole is not None
        return self.derivation(whole, inner), 0.0 - round(cost, 9)

    def derivation(self, whole: Item, rank: int = 0) -> Derivation:
        """A derivation of any complete initial tree in the forest."""
        pending = [self._use((whole, rank))]
        while pending:
            use = pending[-1]
            parts = [self._use(part) for parts in use.attached.values() for part in parts]
            missing = [part for part in parts if part.children is None]
            pending += missing
            if not missing:
                use.children = tuple(
                    self._stack(use.attached[node], use.plan.tree.addresses[node])
                    for node in sorted(use.attached)
                )
                pending.pop()
        return self._stack([(whole, rank)], None)

    def _stack(self, parts: Sequence[Ranked], address: Address | None) -> Derivation:
        """The trees at one node: each but the last adjoins at the root of the next."""
        outer: tuple[Derivation, ...] = ()
        for number, part in enumerate(parts, 1):
            use = self._uses[part]
            words = tuple([self._tokens[position - 1] for position in use.positions])
            place = address if number == len(parts) else _ROOT
            children = outer + (use.children or ())
            tree = use.plan.tree
            for whole, nodes in use.plan.groups:
                children = _with_set(children, whole, [tree.addresses[node] for node in nodes])
            outer = (Derivation(tree, words, tuple(use.positions), place, children, use.entry),)
        return outer[0]

    def _use(self, ranked: Ranked) -> _Use:
        use = self._uses.get(ranked)
        if use is None:
            completion = ranked[0].edges[self._forest.choice(*ranked)[1]][0]
            assert completion.plan is not None
            use = _Use(completion.plan)
            self._retrace(*ranked, completion.plan.steps, use)
            use.positions.sort()
            self._uses[ranked] = use
        return use

    def _retrace(self, item: Item, rank: int, steps: Sequence[Step], use: _Use) -> None:
        """Follow a tree's or a piece's steps backwards, and note what each took."""
        while True:
            _, number, rank, operand_rank = self._forest.choice(item, rank)
            move, active, operand = item.edges[number]
            if active is None:
                if move.entry is not None:
                    use.entry = move.entry
                    use.positions.append(item.end)
                return
            if operand is not None:
                step = steps[move.depth]
                if step.action is Action.PIECE:
                    self._retrace(operand, operand_rank, step.piece, use)
                elif step.action in (Action.SCAN, Action.COANCHOR):
                    use.positions.append(operand.end)
                else:
                    use.attached.setdefault(step.node, []).append((operand, operand_rank))
            item = active


def _with_set(
    sisters: Sequence[Derivation], whole: Tree, sites: Sequence[Address]
) -> tuple[Derivation, ...]:
    """Make one step of the members at these sites, in the place of the first."""
    members = [next(step for step in sisters if step.address == site) for site in sites]
    children = []
    for number, member in enumerate(members, 1):
        for child in member.children:
            first, *further = (Address((number, *address)) for address in child.addresses)
            children.append(replace(child, address=first, _further=tuple(further)))
    joined = Derivation(
        whole,
        tuple(word for member in members for word in member.words),
        tuple(position for member in members for position in member.positions),
        sites[0],
        tuple(children),
        next((member.entry for member in members if member.entry), None),
        _further=tuple(sites[1:]),
    )
    return tuple(
        joined if step is members[0] else step for step in sisters if step not in members[1:]
    )
