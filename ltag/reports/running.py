"""Running a suite. What the reports need is kept of each sentence, and its forest is let go."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from time import perf_counter
from typing import Literal

from ltag.expectations import Expectation
from ltag.grammar import Grammar
from ltag.judging import judge
from ltag.reports.usage import fingerprint, trees_used
from ltag.results import Parse, forest_of
from ltag.suites import Suite

Judgement = Literal["good", "bad", "doubtful"]


@dataclass(frozen=True)
class Outcome:
    """What became of one sentence.

    `parses` are the best few. `trees` and `fingerprint` are of all parses. `start` is the category
    that the suite or the command asked for, and `message` says why there is no parse.
    """

    expectation: Expectation
    count: int
    faults: tuple[str, ...]
    seconds: float
    start: str = ""
    timed_out: bool = False
    message: str = ""
    parses: tuple[Parse, ...] = ()
    trees: frozenset[str] = frozenset()
    fingerprint: str = ""

    @property
    def judgement(self) -> Judgement:
        """What the suite says of the sentence. A check that wants no answer marks a bad one."""
        expected = self.expectation
        if expected.doubtful:
            return "doubtful"
        wants_none = expected.answers and not any(answers for _, answers in expected.answers)
        return "good" if expected.grammatical and not wants_none else "bad"

    @property
    def text(self) -> str:
        """The sentence as a linguist would mark it."""
        return marked(self.expectation.sentence, self.judgement)


@dataclass(frozen=True)
class SuiteRun:
    """The outcomes of a suite, in its order."""

    name: str
    outcomes: tuple[Outcome, ...]


def marked(sentence: str, judgement: str) -> str:
    """A sentence with `*` if it is bad, or `?` if it is doubtful."""
    return {"bad": "*", "doubtful": "?"}.get(judgement, "") + sentence


def run_suite(
    grammar: Grammar,
    suite: Suite,
    start: str | None = None,
    timeout: float | None = None,
    keep: int = 0,
) -> SuiteRun:
    """Judge each sentence, and keep its best `keep` parses."""
    outcomes = (_run(grammar, expected, start, timeout, keep) for expected in suite.expectations)
    return SuiteRun(suite.name, tuple(outcomes))


def trees_of(runs: Sequence[SuiteRun]) -> set[str]:
    """The names of the trees that some parse of some sentence uses."""
    return {name for run in runs for outcome in run.outcomes for name in outcome.trees}


def _run(
    grammar: Grammar, expected: Expectation, start: str | None, timeout: float | None, keep: int
) -> Outcome:
    began = perf_counter()
    verdict = judge(grammar, expected, start, timeout)
    result = verdict.result
    if result is None:
        return Outcome(expected, verdict.count, verdict.faults, perf_counter() - began)
    forest = forest_of(result) if result else None
    return Outcome(
        expected,
        verdict.count,
        verdict.faults,
        result.seconds,
        start=expected.start or start or "",
        timed_out=result.status == "timeout",
        message=result.message,
        parses=tuple(result[:keep]),
        trees=frozenset() if forest is None else trees_used(forest),
        fingerprint="" if forest is None else fingerprint(forest),
    )
