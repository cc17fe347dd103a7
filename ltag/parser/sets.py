"""Tree-local sets in the chart (Weir 1988; Nesson, Satta and Shieber 2010).

Each member is recognised, substituted and adjoined like any other tree, and leaves a *ticket* in
the item of its host: which member it is, where it went, and the values that its set shares. A tree
is complete only if its tickets can be grouped into whole sets. So a set adds no position to an
item, and the cost in the length of the sentence stays that of TAG.

What adjoins at the root of an auxiliary tree comes only after that tree is complete. One set may
therefore stay open then, and await the member that is to adjoin there.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import product
from typing import NamedTuple

from ltag.features.store import Store
from ltag.parser.items import Item
from ltag.parser.moves import AWAITED, OWN, Move, Ticket, Way, first_ticket
from ltag.parser.steps import Member, Plan
from ltag.parser.unifier import Unifier, prepare
from ltag.trees import dominates


class Placed(NamedTuple):
    """A member at a node of its host, with the cell of its shared values. None if it is awaited."""

    member: Member
    node: int
    cell: int | None


Group = tuple[Placed, ...]
"""All members of one set, in their order."""


class Grouper:
    """Completes the trees that hold members of sets."""

    def __init__(self, unifier: Unifier) -> None:
        self._unifier = unifier
        self._plan = cache(lambda plan, groups: replace(plan, groups=groups))
        self._known: dict[Way, list[Move]] = {}

    def complete(self, way: Way) -> list[Move]:
        """The last step of a tree, once for each way to make whole sets of its tickets."""
        if way not in self._known:
            self._unifier.unifications += 1
            self._known[way] = list(self._completions(way))
        return self._known[way]

    def _completions(self, way: Way) -> Iterator[Move]:
        plan = way.state.plan
        assert plan is not None
        prepared, shared, own = prepare(way)
        root = plan.tree.root
        open_root = root.label if plan.tree.is_auxiliary and root.takes_adjunction else None
        for groups in groupings(placed(way, shared), open_root):
            store = prepared.copy()
            cells = [unified(store, group) for group in groups]
            if None in cells or any(misplaced(plan, group) for group in groups):
                continue
            awaited = {
                Ticket(part.member, AWAITED): cell
                for group, cell in zip(groups, cells, strict=True)
                for part in group
                if part.cell is None and cell is not None
            }
            if (features := store.freeze([*own, *awaited.values()])) is not None:
                sites = tuple((g[0].member.whole, tuple(part.node for part in g)) for g in groups)
                yield self._unifier.complete(
                    way.state, self._plan(plan, sites), features, (*awaited,)
                )


def placed(way: Way, cells: Sequence[int]) -> list[Placed]:
    """The tickets of a tree that is about to be completed."""
    assert way.state.plan is not None
    found = []
    for (member, site), cell in zip(way.source.tickets, cells, strict=True):
        steps = way.state.plan.steps
        for depth in site[:-1]:
            steps = steps[depth].piece
        found.append(Placed(member, steps[site[-1]].node, cell))
    return found


def groupings(parts: Sequence[Placed], open_root: str | None = None) -> Iterator[list[Group]]:
    """Each way to divide members into whole sets, features and dominance aside.

    One member may be awaited at the host's root, if that is given as a category.
    """
    if not parts:
        yield []
        return
    first, options = parts[0], []
    for fellow in first.member.fellows:
        own, tree = [part for part in parts if part.member == fellow], fellow.tree
        own += [Placed(fellow, 0, None)] * (tree.is_auxiliary and tree.root.label == open_root)
        options.append([first] if fellow == first.member else own)
    for group in product(*options):
        awaited = sum(part.cell is None for part in group)
        if awaited <= 1:
            rest = [part for part in parts if part not in group]
            for others in groupings(rest, None if awaited else open_root):
                yield [group, *others]


def misplaced(plan: Plan, group: Group) -> tuple[Placed, Placed] | None:
    """Two members of which the first should be above the second, and is not."""
    addresses = plan.tree.addresses
    for upper, lower in group[0].member.whole.dominance:
        above, below = group[upper - 1], group[lower - 1]
        if not dominates(addresses[above.node], addresses[below.node]):
            return above, below
    return None


def unified(store: Store, group: Group) -> int | None:
    """Unify what the members share, and return its cell."""
    first, *others = (part.cell for part in group if part.cell is not None)
    return first if all(store.unify(first, other) for other in others) else None


class WaitingRoom:
    """Holds members back until each of their fellows has been found somewhere in the sentence.

    A member without words fits almost anywhere, and would be carried through every host in vain.
    """

    def __init__(self) -> None:
        self._found: dict[Member, list[Item]] = defaultdict(list)
        self._open: set[Member] = set()

    def admit(self, item: Item) -> list[Item]:
        """The passive items that can be offered, now that this one is there."""
        member = first_ticket(item.what.tickets, OWN)
        if member is None or member in self._open:
            return [item]
        self._found[member].append(item)
        if any(fellow not in self._found for fellow in member.fellows):
            return []
        self._open.update(member.fellows)
        return [held for fellow in member.fellows for held in self._found.pop(fellow)]
