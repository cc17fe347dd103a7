"""`ltag de`."""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from grammar_de.case import CaseAnalysis, find_case
from grammar_de.groups import GroupAnalysis, find_groups
from grammar_de.views import german
from ltag.cli import options

_format = click.option(
    "--format",
    "format_name",
    type=click.Choice(["text", "json"]),
    default="text",
    show_default=True,
)


@click.group()
def de() -> None:
    """Analyses of German after Lau and Lutz, and Mueller."""


@de.command(epilog='Example: ltag de groups "Er entsinnt sich des Beifalls wegen des Gesanges."')
@click.argument("text", required=False)
@options.input_file
@options.split
@_format
def groups(text: str | None, input_file: Path | None, split: bool, format_name: str) -> None:
    """Show the noun groups, and how the clause divides into objects and Angaben."""

    def describe(line: str) -> tuple[bool, str]:
        found = find_groups(line)
        shown = _json(_groups_data(found)) if format_name == "json" else _groups_text(found)
        return bool(found.groups or found.divisions), shown

    _each(text, input_file, describe, split)


@de.command(epilog='Example: ltag de case "mit den kleinen Wagen"')
@click.argument("text", required=False)
@options.input_file
@_format
def case(text: str | None, input_file: Path | None, format_name: str) -> None:
    """Show the case and number of a noun phrase, and which word gave which clue."""

    def describe(line: str) -> tuple[bool, str]:
        found = find_case(line)
        shown = _json(_case_data(found)) if format_name == "json" else _case_text(found)
        return bool(found.readings), shown

    _each(text, input_file, describe)


def _each(
    text: str | None,
    path: Path | None,
    describe: Callable[[str], tuple[bool, str]],
    split: bool = False,
) -> None:
    all_found = True
    for line in options.read_input(text, path, german() if split else None):
        found, shown = describe(line if isinstance(line, str) else " ".join(line))
        all_found &= found
        click.echo(shown, color=True)
    click.get_current_context().exit(0 if all_found else 1)


def _json(data: dict[str, Any]) -> str:
    return json.dumps(data, ensure_ascii=False)


def _groups_message(found: GroupAnalysis) -> str:
    notes = [f"unknown word '{word}'" for word in found.unknown]
    return "; ".join(notes + ["there are more analyses than are listed"] * (not found.complete))


def _groups_data(found: GroupAnalysis) -> dict[str, Any]:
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


def _groups_text(found: GroupAnalysis) -> str:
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


def _case_data(found: CaseAnalysis) -> dict[str, Any]:
    return {
        "text": found.text,
        "readings": found.readings,
        "clues": [{"word": c.word, "removed": c.removed, "left": c.left} for c in found.clues],
        "outside": found.outside,
        "disagreeing": found.disagreeing,
        **({"message": found.message} if found.message else {}),
    }


def _case_text(found: CaseAnalysis) -> str:
    lines = [f"{found.text}: {' '.join(found.readings) or 'no reading'}"]
    names = [clue.word or "(no determiner)" for clue in found.clues]
    for name, clue in zip(names, found.clues, strict=True):
        effect = f"removes {' '.join(clue.removed)}" if clue.removed else "removes nothing"
        lines.append(f"  {name:<{max(map(len, names))}}  {effect}")
    return "\n".join(lines + [f"  {found.message}"] * bool(found.message)) + "\n"
