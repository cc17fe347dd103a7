"""Whether a grammar does with a sentence what is expected of it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from ltag import registry
from ltag.dependencies import main_type
from ltag.errors import InputError
from ltag.expectations import Expectation, Reading
from ltag.grammar import Grammar, definition_of
from ltag.limits import LimitError
from ltag.nodes import preorder
from ltag.results import Parse, Result, without_model
from ltag.suites import Suite, read_suite

SEARCHED = 5000
"""How many of the best parses are searched for a reading."""


@dataclass(frozen=True)
class Verdict:
    """The number of readings, and each way in which they fall short. A check has no `result`."""

    expectation: Expectation
    result: Result | None
    count: int
    faults: tuple[str, ...]


def own_suites(grammar: Grammar) -> list[Suite]:
    """The suites that a grammar names, and then the examples in its files.

    The examples test those files alone, so that training a model cannot make one fail.
    """
    definition = definition_of(grammar)
    suites = [read_suite(path) for path in definition.suites]
    examples = tuple(replace(example, by_weights=True) for example in definition.examples)
    return [*suites, Suite("examples in the grammar", examples)] if examples else suites


def judge(
    grammar: Grammar,
    expectation: Expectation,
    start: str | None = None,
    timeout: float | None = None,
) -> Verdict:
    """Parse a sentence and compare. `start` holds where the expectation names no category."""
    if expectation.answers:
        try:
            return _check(grammar, expectation)
        except LimitError as error:
            return Verdict(expectation, None, 0, () if expectation.doubtful else (str(error),))
    try:
        start = expectation.start or start
        result = grammar.parse(expectation.sentence, start=start, timeout=timeout)
    except InputError as error:
        raise InputError(error.cause, error.place or expectation.place) from None
    result = without_model(result) if expectation.by_weights else result
    faults = () if expectation.doubtful else tuple(_faults(grammar, expectation, result))
    return Verdict(expectation, result, result.count, faults)


def missing(reading: Reading, parse: Parse) -> Reading:
    """The arcs of a reading that a parse lacks. Subtypes of relations are ignored."""
    arcs = {(main_type(name), head, word) for name, head, word in parse.dependencies}
    return tuple(arc for arc in reading if (main_type(arc[0]), *arc[1:]) not in arcs)


def _check(grammar: Grammar, expectation: Expectation) -> Verdict:
    faults, count = [], 0
    for name, wanted in expectation.answers:
        found = frozenset(registry.checks()[name].load()(expectation.sentence, grammar))
        count += len(found)
        if found != wanted:
            have, want = (" ".join(sorted(words)) or "none" for words in (found, wanted))
            faults.append(f"the {name} are {have}, and should be {want}")
    return Verdict(expectation, None, count, () if expectation.doubtful else tuple(faults))


def _faults(grammar: Grammar, expected: Expectation, result: Result) -> Iterator[str]:
    if not result:
        if expected.grammatical or result.status != "no-parse":
            yield result.message
        return
    if not expected.grammatical:
        yield f"should have no parse, but has {result[0].derived}"
        return
    if expected.most is not None and result.count > expected.most:
        yield f"more than {expected.most} parses"
    if expected.count is not None and result.count != expected.count:
        yield f"should have {expected.count} parse{'s' * (expected.count != 1)}"
    if expected.first and (lacking := missing(expected.first, result[0])):
        yield f"the best parse lacks {_show(lacking)}"
    none = "no parse" if result.count <= SEARCHED else f"none of the best {SEARCHED} parses"
    for reading in expected.readings:
        if all(missing(reading, parse) for parse in islice(result, SEARCHED)):
            yield f"{none} has {_show(reading)}"
    if expected.uses is not None:
        trees = set(definition_of(grammar).selected_by(expected.uses))
        steps = (step for parse in islice(result, SEARCHED) for step in preorder(parse.derivation))
        if not any(step.tree in trees for step in steps):
            yield f"{none} uses {expected.uses}"


def _show(reading: Reading) -> str:
    return " ".join(f"{name}({head},{word})" for name, head, word in reading)
