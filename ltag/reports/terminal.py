"""The figures, the unused trees and a comparison, as lines for a terminal."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence

from wcwidth import wcswidth

from ltag.grammar import Grammar
from ltag.reports import measures
from ltag.reports.comparison import Comparison
from ltag.reports.running import SuiteRun, trees_of
from ltag.reports.usage import unused_trees

_MOST_NAMES = 20
_MOST_READINGS = 3


def table(runs: Sequence[SuiteRun]) -> Iterator[str]:
    """A row for each suite and phenomenon."""
    rows: list[tuple[str, ...]] = [("", *measures.HEADINGS)]
    for name, outcomes, nested in measures.groups(runs):
        rows.append(("  " * nested + name, *measures.figures(outcomes)))
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for name, *cells in rows:
        figures = (cell.rjust(width + 2) for cell, width in zip(cells, widths[1:], strict=True))
        yield name + " " * (widths[0] - _width(name)) + "".join(figures)
    if timeouts := sum(outcome.timed_out for run in runs for outcome in run.outcomes):
        yield f"{timeouts} timed out, and count{'s' * (timeouts == 1)} as not parsed"


def unused(grammar: Grammar, runs: Sequence[SuiteRun], in_full: bool) -> Iterator[str]:
    """The trees that are in no parse."""
    names = [name for trees in unused_trees(grammar, trees_of(runs)).values() for name in trees]
    if not names:
        yield f"every tree is used ({len(grammar.trees)})"
        return
    yield f"no sentence used {len(names)} of {len(grammar.trees)} trees:"
    shown = names if in_full else names[:_MOST_NAMES]
    yield from textwrap.wrap(
        " ".join(shown),
        100,
        initial_indent="  ",
        subsequent_indent="  ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    if len(shown) < len(names):
        yield f"  and {len(names) - len(shown)} more (-v lists all)"


def changes(comparison: Comparison, in_full: bool) -> Iterator[str]:
    """Each sentence that differs, with its readings gained (+) and lost (-), and the sums."""
    for change in comparison.changes:
        yield f"  {change.kind:<8} {change.new.text}  [{change.summary}]"
        for sign, readings in (("+", change.gained), ("-", change.lost)):
            shown = readings if in_full else readings[:_MOST_READINGS]
            yield from (f"      {sign} {reading}" for reading in shown)
            if len(shown) < len(readings):
                yield f"      {sign} and {len(readings) - len(shown)} more (-v lists all)"
    for kind, records in (("added", comparison.added), ("removed", comparison.removed)):
        listed = records if in_full else records[:_MOST_NAMES]
        yield from (f"  {kind:<8} {r.text}{'  [wrong]' * r.wrong}" for r in listed)
        if len(listed) < len(records):
            yield f"  {kind:<8} and {len(records) - len(listed)} more (-v lists all)"
    yield from comparison.summary


def _width(text: str) -> int:
    width = int(wcswidth(text))
    return len(text) if width < 0 else width
