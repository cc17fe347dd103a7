"""Coverage, overgeneration, ambiguity and time, by suite and by phenomenon."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from ltag.reports.running import Outcome, SuiteRun

HEADINGS = ("right", "coverage", "overgeneration", "parses", "most", "seconds", "slowest")
_NO_PHENOMENON = "(no phenomenon)"
_NOTHING = "-"


class Group(NamedTuple):
    """Sentences that are measured together. A phenomenon is `nested` in the suite before it."""

    name: str
    outcomes: Sequence[Outcome]
    nested: bool = False


def groups(runs: Sequence[SuiteRun]) -> list[Group]:
    """Each suite followed by its phenomena, and if there are several suites, the whole."""
    found = []
    for run in runs:
        found.append(Group(run.name, run.outcomes))
        phenomena: dict[str, list[Outcome]] = {}
        for outcome in run.outcomes:
            for name in outcome.expectation.phenomena or (_NO_PHENOMENON,):
                phenomena.setdefault(name, []).append(outcome)
        if set(phenomena) != {_NO_PHENOMENON}:
            found += [Group(name, outcomes, True) for name, outcomes in phenomena.items()]
    if len(runs) > 1:
        found.append(Group("in all", [outcome for run in runs for outcome in run.outcomes]))
    return found


def right(outcomes: Sequence[Outcome]) -> tuple[int, int]:
    """How many sentences are right, and how many were judged."""
    judged = [outcome for outcome in outcomes if outcome.judgement != "doubtful"]
    return sum(not outcome.faults for outcome in judged), len(judged)


def figures(outcomes: Sequence[Outcome]) -> tuple[str, ...]:
    """A figure for each of `HEADINGS`. Ambiguity is that of the good sentences that parse."""
    good = [outcome.count for outcome in outcomes if outcome.judgement == "good"]
    bad = [outcome.count for outcome in outcomes if outcome.judgement == "bad"]
    parsed = [count for count in good if count]
    times = [outcome.seconds for outcome in outcomes]
    return (
        "{}/{}".format(*right(outcomes)),
        _share(len(parsed), len(good)),
        _share(sum(map(bool, bad)), len(bad)),
        _amount(Decimal(sum(parsed)) / len(parsed), ".1f") if parsed else _NOTHING,
        _amount(Decimal(max(parsed)), ".0f") if parsed else _NOTHING,
        f"{sum(times):.2f}",
        f"{max(times, default=0):.2f}",
    )


def _share(part: int, whole: int) -> str:
    if not whole:
        return _NOTHING
    # Only all is 100%, and only none is 0%.
    percent = min(max(round(100 * part / whole), int(part > 0)), 100 - (part < whole))
    return f"{part}/{whole} {percent:3}%"


def _amount(number: Decimal, style: str) -> str:
    return format(number, style if number < 10**6 else ".1e")
