"""`ltag test`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import click

from ltag.cli import options
from ltag.errors import InputError
from ltag.grammar import Grammar
from ltag.judging import Verdict, judge, own_suites
from ltag.suites import Suite, read_suite

_MOST_PICTURES = 10


@click.command(epilog="Example: ltag test -g en --svg pictures")
@options.grammar
@click.argument("suite_file", metavar="[SUITE]", required=False, type=click.Path(path_type=Path))
@options.start
@options.timeout
@options.svg
@options.features
@click.option("-v", "--verbose", is_flag=True, help="List every sentence of every suite.")
def test(
    grammar: Grammar,
    suite_file: Path | None,
    start: str | None,
    timeout: float | None,
    svg: Path | None,
    features: bool,
    verbose: bool,
) -> None:
    """Run SUITE, or the grammar's own suites and examples.

    The first suite is listed in full, and drawn with --svg; of the others, only the failures.
    """
    suites = own_suites(grammar) if suite_file is None else [read_suite(suite_file)]
    if not suites:
        raise InputError("the grammar has no suites and no examples; name a SUITE file")
    failed = 0
    for suite in suites:
        in_full = verbose or suite is suites[0]
        verdicts = [judge(grammar, expected, start, timeout) for expected in suite.expectations]
        failed += sum(bool(verdict.faults) for verdict in verdicts)
        _report(suite, verdicts, in_full)
        if svg is not None and suite is suites[0]:
            for number, verdict in enumerate(verdicts, 1):
                parses = verdict.result[:_MOST_PICTURES] if verdict.result else []
                options.write_pictures(svg, number, verdict.expectation.sentence, parses, features)
            click.echo(f"The pictures of {suite.name} are in {svg}", err=True)
    click.get_current_context().exit(1 if failed else 0)


def _report(suite: Suite, verdicts: Sequence[Verdict], in_full: bool) -> None:
    peers = [name for name, _ in suite.expectations[0].peers]
    if in_full:
        click.echo(_row("", "", ["ltag", *peers], "sentence"))
    for number, verdict in enumerate(verdicts, 1):
        expected = verdict.expectation
        if in_full or verdict.faults:
            counts = [str(verdict.count), *(count for _, count in expected.peers)]
            sentence = "*" * (not expected.grammatical) + expected.sentence
            click.echo(_row(str(number), "FAIL" if verdict.faults else "ok", counts, sentence))
        for fault in verdict.faults:
            click.echo(f"      {expected.place}: {fault}")
    if in_full:
        columns = zip(*(verdict.expectation.peers for verdict in verdicts), strict=True)
        totals = [sum(verdict.count for verdict in verdicts)]
        totals += [sum(int(n) for _, n in column if n.isdecimal()) for column in columns]
        click.echo(_row("", "", list(map(str, totals)), "analyses in all"))
    passed = sum(not verdict.faults for verdict in verdicts)
    click.echo(f"{suite.name}: {passed} of {len(verdicts)} right" + "\n" * in_full)


def _row(number: str, outcome: str, counts: Sequence[str], sentence: str) -> str:
    mark = click.style(f"{outcome:<4}", fg="red" if outcome == "FAIL" else "green")
    return f"{number:>4}  {mark}{''.join(f' {count:>5}' for count in counts)}  {sentence}"
