"""A run as JUnit XML, which continuous-integration servers read."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from lxml import etree

from ltag.reports.running import Outcome, SuiteRun

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def dumps(runs: Sequence[SuiteRun]) -> str:
    """A test suite for each suite, and a test case for each sentence."""
    everything = [outcome for run in runs for outcome in run.outcomes]
    root = etree.Element("testsuites", name="ltag test", attrib=_totals(everything))
    for run in runs:
        attributes = {"name": _xml(run.name), **_totals(run.outcomes)}
        suite = etree.SubElement(root, "testsuite", attributes)
        seen: Counter[str] = Counter()
        for outcome in run.outcomes:
            # Servers follow a test from build to build by its name, and merge those of one name.
            name = outcome.text
            seen[name] += 1
            _case(suite, run.name, name + f" ({seen[name]})" * (seen[name] > 1), outcome)
    text = etree.tostring(root, encoding="unicode", pretty_print=True)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}'


def _case(suite: etree._Element, suite_name: str, name: str, outcome: Outcome) -> None:
    place = outcome.expectation.place
    group = ".".join([suite_name.replace(".", "_"), *outcome.expectation.phenomena[:1]])
    attributes = {"classname": _xml(group), "name": _xml(name), "time": f"{outcome.seconds:.3f}"}
    if place is not None:
        attributes |= {"file": _xml(place.file), "line": str(place.line)}
    case = etree.SubElement(suite, "testcase", attributes)
    if outcome.judgement == "doubtful":
        etree.SubElement(case, "skipped", message=f"doubtful; parses: {outcome.count}")
    elif outcome.faults:
        tag = "error" if outcome.timed_out else "failure"
        failure = etree.SubElement(case, tag, message=_xml("; ".join(outcome.faults)))
        prefix = "" if place is None else f"{place}: "
        failure.text = _xml("\n".join(prefix + fault for fault in outcome.faults))


def _totals(outcomes: Sequence[Outcome]) -> dict[str, str]:
    wrong = [outcome for outcome in outcomes if outcome.faults]
    return {
        "tests": str(len(outcomes)),
        "failures": str(sum(not outcome.timed_out for outcome in wrong)),
        "errors": str(sum(outcome.timed_out for outcome in wrong)),
        "skipped": str(sum(outcome.judgement == "doubtful" for outcome in outcomes)),
        "time": f"{sum(outcome.seconds for outcome in outcomes):.3f}",
    }


def _xml(text: str) -> str:
    """Text with the characters that XML cannot hold spelled out."""
    return _NOT_XML.sub(lambda found: ascii(found[0])[1:-1], text)
