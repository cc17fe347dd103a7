"""What is wrong between the members of a tree set."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ltag.features.store import Store
from ltag.parser.clashes import all_clashes
from ltag.parser.prices import BrokenSet, Clash
from ltag.parser.sets import (
    OWN,
    Group,
    OpenMembers,
    Placed,
    first_member,
    groupings,
    misplaced,
    placed,
)
from ltag.parser.traversals import Traversal


class Diagnosis(NamedTuple):
    """`clashes` are between the values that the two members share."""

    broken: BrokenSet
    clashes: Sequence[Clash] = ()


def diagnose(
    traversal: Traversal, members: OpenMembers, store: Store, cells: Sequence[int]
) -> Diagnosis | None:
    """Why the members in a tree that is otherwise complete make no whole sets; None if they do.

    `cells` has what each member shares with its set.
    """
    parts, found = placed(traversal, members), []
    for groups in groupings(parts):
        trial = store.copy()
        first = next(filter(None, (_of_group(traversal, trial, cells, g) for g in groups)), None)
        if first is None:
            return None
        found.append(first)
    if found:
        return found[0]
    present = [part.member for part in parts]
    lone, lacking = next(
        (part, fellow)
        for part in parts
        for fellow in part.member.fellows
        if present.count(fellow) < present.count(part.member)
    )
    return Diagnosis(BrokenSet("apart", (_name(traversal, lone), lacking.tree.name)))


def stray(members: OpenMembers) -> BrokenSet | None:
    """What is wrong if a tree with these open members adjoins at a root that awaits none."""
    member = first_member(members, OWN)
    if member is None:
        return None
    other = next(fellow for fellow in member.fellows if fellow != member)
    return BrokenSet("apart", (member.tree.name, other.tree.name))


def _of_group(
    traversal: Traversal, store: Store, cells: Sequence[int], group: Group
) -> Diagnosis | None:
    if pair := misplaced(traversal, group):
        upper, lower = (_name(traversal, part) for part in pair)
        return Diagnosis(BrokenSet("misplaced", (upper, lower)))
    own = [cells[part.place or 0] for part in group]
    values = [store.freeze_consistent([cell]) for cell in own]
    if store.unify_all([(own[0], cell) for cell in own]) and store.is_consistent():
        return None
    names = [_name(traversal, part) for part in group]
    for first, second in combinations(range(len(group)), 2):
        if clashes := all_clashes(values[first], values[second]):
            named = [clash._replace(path=_path(clash)) for clash in clashes]
            return Diagnosis(BrokenSet("clash", (names[first], names[second])), named)
    return Diagnosis(BrokenSet("clash", (names[0], names[1])))


def _path(clash: Clash) -> tuple[str, ...]:
    """The path without the number that a shared value has."""
    return tuple(filter(None, [clash.path[0].partition(":")[2], *clash.path[1:]]))


def _name(traversal: Traversal, part: Placed) -> str:
    return f"{part.member.tree.name} at {traversal.tree.nodes[part.node].name}"
