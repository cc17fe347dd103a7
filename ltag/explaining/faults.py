"""Why a combination in the chart failed, and what it costs to forgive that."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ltag.explaining.broken_sets import BrokenSet, stray
from ltag.explaining.clashes import Clash, all_clashes, cell_of, plain_clashes
from ltag.features.graph import Graph
from ltag.parser.moves import (
    Operand,
    Way,
    atoms_by_path,
)
from ltag.parser.steps import Action
from ltag.parser.unifier import prepare

_INFLECTION, _FURTHER_INFLECTION, _OTHER_FEATURE, OMISSION = 1.0, 0.25, 1.75, 2.5
"""What it costs to forgive a clash in a feature that words inflect for, and so on.

One wrong form often clashes in several features at once, so those after the first cost little.
"""

BROKEN_SET = 1.2
"""Members that went into two trees are two faults, and should cost less than an omission."""

GRAVEST = 4.0
"""A fault that costs more is not forgiven."""


class Fault(NamedTuple):
    """What a move forgave: these clashes, or with none, a missing operand or a constraint.

    `broken` is there if the fault lies between the members of a set.
    """

    clashes: Sequence[Clash]
    cost: float
    broken: BrokenSet | None = None


class Assessor:
    """Finds and prices faults. A clash in one of the `inflectional` features is the slightest."""

    def __init__(self, inflectional: Collection[str]) -> None:
        self._inflectional = inflectional
        self._known: dict[tuple[Way, Operand | None], Fault | None] = {}

    def of_clashes(self, clashes: Sequence[Clash] | None, offered: Graph) -> Fault | None:
        """The fault of having these clashes, unless there are none or they are too grave."""
        distinct = {cell_of(offered, clash): clash for clash in reversed(clashes or ())}
        names = [clash.path[-1] if clash.path else "" for clash in distinct.values()]
        inflected = sum(name in self._inflectional for name in names)
        cost = _OTHER_FEATURE * (len(names) - inflected)
        cost += inflected and _INFLECTION + _FURTHER_INFLECTION * (inflected - 1)
        return Fault(list(distinct.values())[::-1], cost) if 0 < cost <= GRAVEST else None

    def of_way(self, way: Way, operand: Operand | None) -> Fault | None:
        """Why a way failed, unless it did not or the fault is too grave."""
        if way.outcomes.get(operand) or (operand and operand.action is Action.COANCHOR):
            return None
        if (way, operand) not in self._known:
            if operand is None:
                store, _, sides = prepare(way)
                graph = store.freeze_consistent(sides)
                top, bottom = (graph.with_roots((root,)) for root in graph.roots)
                offered, cells = bottom, range(len(graph.cells))
                by_path = [atoms_by_path(graph.cells, cells, side.roots) for side in (top, bottom)]
                clashes = plain_clashes(by_path[0].items(), by_path[1]) or all_clashes(top, bottom)
            else:
                offered, clashes = operand.features, plain_clashes(way.atoms or (), operand.atoms)
                if not clashes:
                    store, _, own = prepare(way)
                    clashes = all_clashes(store.freeze_consistent(own), offered)
            fault = self.of_clashes(clashes, offered)
            if clashes == [] and _breaks_constraint(way, operand):
                fault = Fault((), OMISSION)
            elif clashes == [] and (broken := stray(way, operand)):
                fault = Fault((), BROKEN_SET, broken)
            self._known[way, operand] = fault
        return self._known[way, operand]


def _breaks_constraint(way: Way, operand: Operand | None) -> bool:
    """Whether nothing adjoins where something must, or a tree that the node does not select."""
    if way.constraint is None:
        return False
    if operand is None:
        return way.constraint.obligatory
    return bool(way.constraint.allowed) and not way.constraint.admits(operand.name)
