# cython: infer_types=True
"""What an edge of the chart says besides its items: which step was taken, and at what weight."""

from __future__ import annotations

from typing import Any

from ltag.parser.actions import NO_GAP
from ltag.parser.odds import Kinds
from ltag.parser.prices import Fault
from ltag.parser.traversals import Traversal


class Inference:
    """A rule applied to signatures, perhaps with the rules that had to follow it.

    It holds no position, so it serves every edge that has these signatures, in any sentence.
    """

    number: int
    """Its place among all that the rules have made."""
    result: int
    """The signature of the item that it gives."""
    depth: int
    """The index of its first step in the traversal or branch."""
    weight: float
    foot: int
    """The gap that the item gets because the foot was passed, or NO_GAP."""
    traversal: Traversal | None
    """The tree that it completes."""
    before: frozenset[str] | None
    """The words of which one must follow that tree."""
    kinds: Kinds | None
    """What a model calls the tree or the branch that it completes."""
    fault: Fault | None
    """What was forgiven, in a chart with prices."""

    def __init__(self, weight: float = 0.0, fault: Fault | None = None) -> None:
        self.begin(0, -1, 0, weight)
        self.fault = fault

    def begin(self, number: int, result: int, depth: int, weight: float) -> None:
        """Make it an inference that passes no foot and completes nothing."""
        self.number, self.result, self.depth, self.weight = number, result, depth, weight
        self.foot, self.traversal, self.before, self.kinds = NO_GAP, None, None, None
        self.fault = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Inference, (self.weight, self.fault), (self.depth, self.traversal, self.kinds)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.depth, self.traversal, self.kinds = state
