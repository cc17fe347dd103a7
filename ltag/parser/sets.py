"""Tree-local sets in the chart (Weir 1988; Nesson, Satta and Shieber 2010).

Each member is recognised, substituted and adjoined like any other tree, and then stays *open* in
the item of its host: the item says which member it is and where it went, and holds the values that
its set shares. A tree is complete only if its open members can be grouped into whole sets. So a set
adds no position to an item, and the cost in the length of the sentence stays that of TAG.

What adjoins at the root of an auxiliary tree comes only after that tree is complete. One set may
therefore stay open then, and await the member that is to adjoin there.

No features are looked at here, so the rules need each of these results only once.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from ltag.parser.traversals import Member, Selection, Traversal
from ltag.trees import Tree, dominates

OWN, AWAITED = (-1,), (-2,)


class OpenMember(NamedTuple):
    """A member of a set whose fellows have not all been found.

    `site` says where it is attached: by the depth of the step, after those of the branches that the
    step is in. It is OWN if the item is that member, and AWAITED if the member must adjoin next.
    """

    member: Member
    site: tuple[int, ...]


OpenMembers = tuple[OpenMember, ...]


class Placed(NamedTuple):
    """A member at a node of its host, with its index among the open ones. None if it is awaited."""

    member: Member
    node: int
    place: int | None


Group = tuple[Placed, ...]
"""All members of one set, in their order."""


class Closing(NamedTuple):
    """A way to make whole sets of the open members of a tree.

    `equations` are pairs of open members that must share their values. `awaited` has the member
    that is still to adjoin at the root, if any, and `keeper` is an open member of its set.
    """

    traversal: Traversal
    equations: list[tuple[int, int]]
    awaited: OpenMembers
    keeper: int


def first_member(members: OpenMembers, site: tuple[int, ...]) -> Member | None:
    """The member that a passive item is (OWN), or that an active one waits for (AWAITED)."""
    return members[0].member if members and members[0].site == site else None


def attached(members: OpenMembers, depth: int) -> OpenMembers:
    """An operand's open members, as the traversal has them that takes it at this depth."""
    return tuple(
        OpenMember(member, site if site == AWAITED else (depth,) if site == OWN else (depth, *site))
        for member, site in members
    )


def closings(traversal: Traversal, members: OpenMembers) -> list[Closing]:
    """Each way to complete a tree with these open members, features aside."""
    tree, found = traversal.tree, []
    open_root = tree.root.label if tree.is_auxiliary and tree.root.takes_adjunction else None
    for groups in groupings(placed(traversal, members), open_root):
        if any(misplaced(traversal, group) for group in groups):
            continue
        sites = tuple((g[0].member.whole, tuple(part.node for part in g)) for g in groups)
        closed = Traversal(tree, traversal.steps, None, traversal.member, sites)
        closing = Closing(closed, [], (), -1)
        for group in groups:
            first, *others = (part.place for part in group if part.place is not None)
            closing.equations.extend((first, other) for other in others)
            for part in group:
                if part.place is None:
                    awaited = (OpenMember(part.member, AWAITED),)
                    closing = closing._replace(awaited=awaited, keeper=first)
        found.append(closing)
    return found


def placed(traversal: Traversal, members: OpenMembers) -> list[Placed]:
    """The open members of a tree that is about to be completed."""
    found = []
    for place, (member, site) in enumerate(members):
        steps = traversal.steps
        for depth in site[:-1]:
            steps = steps[depth].branch or []
        found.append(Placed(member, steps[site[-1]].node, place))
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
        own = [part for part in parts if part.member == fellow]
        if fellow.tree.is_auxiliary and fellow.tree.root.label == open_root:
            own.append(Placed(fellow, 0, None))
        options.append([first] if fellow == first.member else own)
    for group in product(*options):
        awaited = sum(part.place is None for part in group)
        if awaited <= 1:
            rest = [part for part in parts if part not in group]
            for others in groupings(rest, None if awaited else open_root):
                yield [group, *others]


def misplaced(traversal: Traversal, group: Group) -> tuple[Placed, Placed] | None:
    """Two members of which the first should be above the second, and is not."""
    addresses = traversal.tree.addresses
    for upper, lower in group[0].member.whole.dominance:
        above, below = group[upper - 1], group[lower - 1]
        if not dominates(addresses[above.node], addresses[below.node]):
            return above, below
    return None


class WaitingRoom:
    """Holds members back until each of their fellows has been found somewhere in the sentence.

    A member without words fits almost anywhere, and would be carried through every host in vain.
    """

    def __init__(self) -> None:
        self._held: dict[tuple[Tree, Selection], list[list[int]] | None] = {}
        """For each set, the items of each member; None once all have one."""

    def admit(self, member: Member, item: int) -> list[int]:
        """The passive items that can be used, now that this one is there."""
        whole, place, selection = member
        if (whole, selection) not in self._held:
            self._held[whole, selection] = [[] for _ in whole.members]
        held = self._held[whole, selection]
        if held is None:
            return [item]
        held[place].append(item)
        if not all(held):
            return []
        self._held[whole, selection] = None
        return [each for own in held for each in own]
