# cython: infer_types=True
"""What stops a compiled loop: a deadline, the limit on the chart's size, and Ctrl-C."""

from __future__ import annotations

from math import inf
from time import perf_counter

from ltag import limits
from ltag.containers import check_signals

_STEPS_A_LOOK = 2000
"""After so many steps, which take a millisecond at most, the clock is read."""
_TURN = 0.005
"""After so many seconds, signals and other threads have their turn."""


class OutOfTime(Exception):
    """The deadline passed before the work was done."""


class OutOfRoom(OutOfTime):
    """The work has taken all the steps that it may, which ends it as a deadline does."""


def unfinished(stop: OutOfTime, seconds: float) -> limits.LimitError:
    """What a user is told of a chart that had so many seconds, and was stopped."""
    if isinstance(stop, OutOfRoom):
        return limits.LimitError(f"the chart takes {limits.excess('max_chart', 'steps')}")
    cause = f"not finished after {seconds:g} seconds; --timeout raises the limit"
    return limits.LimitError(cause, "timeout")


def unranked(stop: OutOfTime) -> str:
    """What a user is told of a rescoring that was stopped."""
    if isinstance(stop, OutOfRoom):
        return f"the model's ranking takes {limits.excess('max_chart', 'steps')}"
    return "the model's ranking was not finished in time; --timeout raises the limit"


class Watch:
    """A loop adds its work to `steps`, and calls `look` wherever it can be stopped."""

    steps: int
    _most_steps: float
    _deadline: float
    _next_look: int
    _next_turn: float

    def __init__(self, deadline: float | None = None, most_steps: float = inf) -> None:
        self.steps, self._most_steps, self._next_turn = 0, min(most_steps, 1e18), 0.0
        self.allow(deadline)

    def allow(self, deadline: float | None) -> None:
        """Set another deadline, as a time of `perf_counter`."""
        self._deadline, self._next_look = inf if deadline is None else deadline, 0

    def count(self, steps: int) -> None:
        """Add steps, and look."""
        self.steps += steps
        self.look()

    def look(self) -> None:
        """Raise whatever ends the work."""
        if self.steps > self._most_steps:
            raise OutOfRoom
        if self.steps >= self._next_look:
            now: float = perf_counter()
            if now > self._deadline:
                raise OutOfTime
            self._next_look = self.steps + _STEPS_A_LOOK
            if now > self._next_turn:
                if self._next_turn:
                    check_signals()
                self._next_turn = perf_counter() + _TURN
