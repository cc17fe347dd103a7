"""What is wrong between the members of a tree set."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Literal, NamedTuple

from ltag.explaining.clashes import Clash, all_clashes
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.parser.moves import NOTHING, OWN, Operand, Way, first_ticket
from ltag.parser.sets import Group, Placed, groupings, misplaced, placed, unified
from ltag.parser.steps import Plan
from ltag.parser.unifier import prepare


class BrokenSet(NamedTuple):
    """Two members, and what is wrong. `offered` has the second one's values, where they clash."""

    kind: Literal["apart", "misplaced", "clash"]
    names: tuple[str, str]
    clashes: Sequence[Clash] = ()
    offered: Graph = NOTHING


def diagnose(way: Way) -> BrokenSet | None:
    """Why the members in a tree that is otherwise complete make no whole sets; None if they do."""
    plan, (store, shared, _) = way.state.plan, prepare(way)
    assert plan is not None
    parts, faults = placed(way, shared), []
    for groups in groupings(parts):
        trial = store.copy()
        fault = next(filter(None, (_fault(plan, trial, group) for group in groups)), None)
        if fault is None:
            return None
        faults.append(fault)
    if faults:
        return faults[0]
    members = [part.member for part in parts]
    lone, lacking = next(
        (part, fellow)
        for part in parts
        for fellow in part.member.fellows
        if members.count(fellow) < members.count(part.member)
    )
    return BrokenSet("apart", (_placed(plan, lone), lacking.tree.name))


def stray(way: Way, operand: Operand | None) -> BrokenSet | None:
    """A member that would adjoin at the root of another tree, which holds none of its fellows."""
    member = first_ticket(operand.tickets, OWN) if operand and way.step is None else None
    if member is None:
        return None
    other = next(fellow for fellow in member.fellows if fellow != member)
    return BrokenSet("apart", (member.tree.name, other.tree.name))


def _fault(plan: Plan, store: Store, group: Group) -> BrokenSet | None:
    if pair := misplaced(plan, group):
        return BrokenSet("misplaced", (_placed(plan, pair[0]), _placed(plan, pair[1])))
    values = [store.freeze_consistent([part.cell or 0]) for part in group]
    if unified(store, group) is not None and store.is_consistent():
        return None
    names = [_placed(plan, part) for part in group]
    for first, second in combinations(range(len(group)), 2):
        if clashes := all_clashes(values[first], values[second]):
            named = [clash._replace(path=_path(clash)) for clash in clashes]
            return BrokenSet("clash", (names[first], names[second]), named, values[second])
    return BrokenSet("clash", (names[0], names[1]))


def _path(clash: Clash) -> tuple[str, ...]:
    """The path without the number that a shared value has."""
    return tuple(filter(None, [clash.path[0].partition(":")[2], *clash.path[1:]]))


def _placed(plan: Plan, part: Placed) -> str:
    return f"{part.member.tree.name} at {plan.tree.nodes[part.node].name}"
