"""The analyses of `ltag de groups` and `ltag de case`, as text and as the data of their JSON."""

from __future__ import annotations

from typing import Any

from grammar_de.case import CaseAnalysis
from grammar_de.groups import GroupAnalysis


def _groups_message(found: GroupAnalysis) -> str:
    notes = [f"unknown word '{word}'" for word in found.unknown]
    return "; ".join(notes + ["there are more analyses than are listed"] * (not found.complete))


def groups_data(found: GroupAnalysis) -> dict[str, Any]:
    """The groups and the divisions, under the names that the JSON has."""
    message = _groups_message(found)
    return {
        "text": found.text,
        "groups": [
            {"from": group.first, "to": group.last, "class": group.o_value, "rule": group.rule}
            for group in found.groups
        ],
        "analyses": [
            {
                "verb": division.verb,
                "plan": division.plan,
                "units": [
                    {"role": unit.role, "from": unit.first, "to": unit.last, "class": unit.o_value}
                    for unit in division.units
                ],
            }
            for division in found.divisions
        ],
        **({"message": message} if message else {}),
    }


def groups_text(found: GroupAnalysis) -> str:
    """The same in the notation of Lau and Lutz."""

    def words(first: int, last: int) -> str:
        return " ".join(found.words[first - 1 : last])

    spans: dict[tuple[int, int, str], list[str]] = {}
    for group in found.groups:
        spans.setdefault((group.first, group.last, group.rule), []).append(str(group.o_value))
    lines = [
        found.text,
        *filter(None, [_groups_message(found)]),
        "groups:" if spans else "no groups",
    ]
    for (first, last, rule), o_values in spans.items():
        label = f"NG({first},{last},{'|'.join(o_values)})"
        lines.append(f"  {label:<20}{rule:<5}{words(first, last)}")
    for number, division in enumerate(found.divisions, 1):
        verb = words(division.verb, division.verb)
        lines.append(
            f"analysis {number}: verb {verb} ({division.verb}), plan {division.plan or '-'}"
        )
        for unit in division.units:
            label = f"{unit.role}({unit.first},{unit.last},{unit.o_value})"
            lines.append(f"  {label:<25}{words(unit.first, unit.last)}")
    return "\n".join(lines + ["no analysis as a clause"] * (not found.divisions)) + "\n"


def case_data(found: CaseAnalysis) -> dict[str, Any]:
    """The readings and the clues, under the names that the JSON has."""
    return {
        "text": found.text,
        "readings": found.readings,
        "clues": [{"word": c.word, "removed": c.removed, "left": c.left} for c in found.clues],
        "outside": found.outside,
        "disagreeing": found.disagreeing,
        **({"message": found.message} if found.message else {}),
    }


def case_text(found: CaseAnalysis) -> str:
    """The readings, and a line for each clue."""
    lines = [f"{found.text}: {' '.join(found.readings) or 'no reading'}"]
    names = [clue.word or "(no determiner)" for clue in found.clues]
    for name, clue in zip(names, found.clues, strict=True):
        effect = f"removes {' '.join(clue.removed)}" if clue.removed else "removes nothing"
        lines.append(f"  {name:<{max(map(len, names))}}  {effect}")
    return "\n".join(lines + [f"  {found.message}"] * bool(found.message)) + "\n"
