"""Assignments as text and as JSON, and the summary of a training."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from grammar_de.roles.assigning import Assignment
from grammar_de.roles.collecting import Collector
from grammar_de.roles.rules import DEFAULT, RULES

_NO_CLAUSE = "no clause with a nominative and an accusative phrase"
_LEVELS = {
    "P3": "both nouns with the verb",
    "P2": "each noun with the verb",
    "head": "nouns of the same head with the verb",
    "sort": "nouns of the same sort with the verb",
    "noun": "each noun with any verb",
    "P1": "the verb's order",
    "P0": "the usual order",
}


def as_data(text: str, assignments: Sequence[Assignment]) -> dict[str, Any]:
    """What `--format json` prints for one input."""
    clauses = [_clause_data(assignment) for assignment in assignments]
    return {"text": text, "clauses": clauses, **({} if clauses else {"message": _NO_CLAUSE})}


def _clause_data(found: Assignment) -> dict[str, Any]:
    decision = found.decision
    return {
        "triple": [found.first, found.verb, found.second],
        "positions": found.positions,
        "subject": found.subject,
        "object": found.object,
        "subject_first": found.subject_first,
        "rule": found.rule,
        "level": decision and decision.level,
        "probability": decision and round(decision.probability, 4),
        "levels": [
            own._replace(probability=round(own.probability, 4))._asdict()
            for own in (decision.evidence if decision else ())
        ],
    }


def as_text(text: str, assignments: Sequence[Assignment]) -> str:
    """The same for reading."""
    lines = [line for found in assignments for line in _clause_lines(found)] or [_NO_CLAUSE]
    return "\n  ".join([text, *lines]) + "\n"


def _clause_lines(found: Assignment) -> list[str]:
    roles, decision = (
        f"{found.verb}: subject {found.subject}, object {found.object}",
        found.decision,
    )
    if decision is None:
        presumed = found.rule == DEFAULT
        return [f"{roles}, {'presumed for two pronouns' if presumed else f'by rule {found.rule}'}"]
    lines = [f"{roles}, at level {decision.level}"]
    lines.append(f"  {'level':<45}{'for':>7}{'of':>7}  P({found.first} is the subject)")
    return lines + [
        f"  {level:<6}{_LEVELS[level]:<39}{count:>7}{total:>7}  {probability:.3f}"
        for level, count, total, probability in decision.evidence
    ]


def summary(collector: Collector) -> str:
    """How many tuples each rule gave."""
    by_rule = Counter[str]()
    for found, count in collector.tuples.items():
        by_rule[found.rule] += count
    rows = [("sentences", collector.sentences), ("tuples", by_rule.total())]
    rows += [(f"  {rule}", by_rule[rule]) for rule in RULES]
    rows += [("sentences lost", collector.lost)] * bool(collector.lost)
    return "\n".join(f"{name:<18}{count:>9}" for name, count in rows)
