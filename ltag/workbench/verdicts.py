"""Suites, run a little at a time, so that the page shows progress and can stop."""

from __future__ import annotations

from time import perf_counter
from typing import Any

from ltag.errors import InputError
from ltag.expectations import Expectation
from ltag.grammar import Grammar
from ltag.judging import judge, own_suites

_SLICE_SECONDS = 0.4


def list_suites(grammar: Grammar) -> list[dict[str, Any]]:
    """The name and size of each of the grammar's suites."""
    return [{"name": s.name, "size": len(s.expectations)} for s in own_suites(grammar)]


def next_verdicts(
    grammar: Grammar, number: int, first: int, timeout: float
) -> list[dict[str, Any]]:
    """The verdicts of one suite from the `first` on: at least one, unless it is at its end."""
    suites = own_suites(grammar)
    if number >= len(suites):
        raise InputError(f"the grammar has no suite number {number}")
    verdicts, until = [], perf_counter() + _SLICE_SECONDS
    for expectation in suites[number].expectations[first:]:
        verdicts.append(_verdict(grammar, expectation, timeout))
        if perf_counter() > until:
            break
    return verdicts


def _verdict(grammar: Grammar, expectation: Expectation, timeout: float) -> dict[str, Any]:
    try:
        verdict = judge(grammar, expectation, None, timeout)
        count, faults = verdict.count, verdict.faults
    except InputError as error:
        count, faults = 0, (error.cause,)
    return {
        "sentence": expectation.sentence,
        "start": expectation.start,
        "grammatical": expectation.grammatical,
        "place": str(expectation.place or ""),
        "count": str(count),
        "faults": faults,
    }
