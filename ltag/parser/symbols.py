# cython: infer_types=True
"""Numbers for what steps wait for, and for the constraints on adjunction."""

from __future__ import annotations

from ltag.containers import Ints
from ltag.nodes import UNCONSTRAINED, Constraint
from ltag.parser.actions import ADJOIN, BOTH_SIDES


class Symbols:
    """A symbol is an action with a label: a word, a category, or the name of a branch.

    Auxiliary trees of a category have three symbols in a row: the first plus LEFT, RIGHT or
    BOTH_SIDES is that of those with words on that side of the foot.
    """

    actions: Ints
    labels: list[str]
    _numbers: list[dict[str, int]]

    def __init__(self) -> None:
        self.actions, self.labels = Ints(), []
        self._numbers = [{} for _ in range(ADJOIN + 1)]

    def number(self, action: int, label: str) -> int:
        """The symbol of an action that takes a passive item."""
        known: dict[str, int] = self._numbers[action]
        number = known.get(label)
        if number is None:
            known[label] = number = len(self.labels)
            for _ in range(BOTH_SIDES + 1 if action == ADJOIN else 1):
                self.actions.append(action)
                self.labels.append(label)
        return number


class Site:
    """A `Constraint` in the form in which the rules read it."""

    number: int
    is_obligatory: bool
    is_null: bool
    weight: float
    allowed: frozenset[str] | None

    def __init__(self, number: int, constraint: Constraint) -> None:
        self.number, self.is_obligatory = number, constraint.obligatory
        self.is_null, self.weight = constraint.is_null, constraint.weight
        self.allowed = constraint.allowed


class Sites:
    """`all` is by number, and begins with the site at which anything may adjoin."""

    all: list[Site]
    _by_value: dict[Constraint, Site]
    _by_identity: dict[int, tuple[Site, Constraint]]

    def __init__(self) -> None:
        self.all, self._by_value, self._by_identity = [], {}, {}
        self.of(UNCONSTRAINED)

    def of(self, constraint: Constraint) -> Site:
        """The one site with this constraint. Hashing a constraint is slow, so it is seldom done."""
        known = self._by_identity.get(id(constraint))
        if known is None:
            if constraint not in self._by_value:
                self.all.append(Site(len(self.all), constraint))
                self._by_value[constraint] = self.all[-1]
            known = self._by_identity[id(constraint)] = self._by_value[constraint], constraint
        return known[0]
