"""`ltag test`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path

import click

from ltag.cli import options
from ltag.errors import InputError
from ltag.files import real_path
from ltag.judging import own_suites
from ltag.reloading import LiveGrammar
from ltag.reports import junit, measures, page, saved, terminal
from ltag.reports.comparison import compare
from ltag.reports.running import SuiteRun, run_suite
from ltag.saving import check_writable, write_whole
from ltag.suites import Suite, read_suite
from ltag.tables import SEPARATORS

_MOST_PICTURES = 10


@click.command(epilog="Example: ltag test -g en --compare good.run --html report.html")
@options.live_grammar
@click.argument("suite_files", metavar="[SUITE]...", nargs=-1, type=click.Path(path_type=Path))
@click.option(
    "--separator",
    type=click.Choice([*SEPARATORS, "none"]),
    help="What divides the columns of each SUITE; none for a plain list.  [default: detected]",
)
@options.start
@options.timeout
@click.option("--save", type=options.FILE, help="Save the run as text, for --compare.")
@click.option(
    "--compare",
    "saved_file",
    type=options.FILE,
    help="Show what changed since this saved run. Only changes and new failures give status 1.",
)
@click.option("--junit", "junit_file", type=options.FILE, help="Write the results as JUnit XML.")
@click.option(
    "--html", "html_file", type=options.FILE, help="Write a report with the trees, as one page."
)
@click.option(
    "-n",
    "most",
    type=click.IntRange(min=0),
    default=2,
    show_default=True,
    metavar="K",
    help="How many parses of each sentence the HTML report draws.",
)
@options.svg
@options.features
@click.option("-v", "--verbose", is_flag=True, help="List every sentence, unused tree and change.")
def test(
    live: LiveGrammar,
    suite_files: Sequence[Path],
    separator: str | None,
    start: str | None,
    timeout: float | None,
    save: Path | None,
    saved_file: Path | None,
    junit_file: Path | None,
    html_file: Path | None,
    most: int,
    svg: Path | None,
    features: bool,
    verbose: bool,
) -> None:
    """Run each SUITE, or the grammar's own suites and examples.

    A suite is a table (TSV or CSV), a plain list with * before the bad sentences, or an
    [incr tsdb()] item file or profile. The first suite is listed in full, and drawn with --svg;
    of the others, only the failures.
    """
    grammar = live.grammar
    suites = [read_suite(path, separator) for path in suite_files] or own_suites(grammar)
    if not suites:
        raise InputError("the grammar has no suites and no examples; name a SUITE file")
    before = None if saved_file is None else saved.load(saved_file)
    _check_outputs(live.files, suites, saved_file, save, [junit_file, html_file])
    keep = max(saved.LISTED if save or before else 0, most if html_file else 0)
    runs = []
    for suite in suites:
        first = suite is suites[0]
        drawn = _MOST_PICTURES if first and svg else 0
        runs.append(run := run_suite(grammar, suite, start, timeout, max(keep, drawn)))
        _list(run, verbose or first)
        if first and svg:
            for number, outcome in enumerate(run.outcomes, 1):
                pictures = options.pictures(outcome.parses[:drawn], features)
                options.write_pictures(svg, number, outcome.expectation.sentence, pictures)
            click.echo(f"The pictures of {suite.name} are in {svg}", err=True)
    _echo([""] * (len(runs) > 1 and not verbose), terminal.table(runs))
    _echo([""], terminal.unused(grammar, runs, verbose))
    records = saved.records(runs) if save or before else []
    comparison = None if before is None else compare(before, records)
    if comparison is not None:
        _echo(["", f"against {saved_file}:"], terminal.changes(comparison, verbose))

    texts = {save: saved.dumps(records)} if save else {}
    if junit_file:
        texts[junit_file] = junit.dumps(runs)
    if html_file:
        import viz

        draw = partial(viz.svg, features=features)
        texts[html_file] = page.dumps(grammar, runs, draw, most, comparison)
    _write(texts)
    wrong = any(outcome.faults for run in runs for outcome in run.outcomes)
    click.get_current_context().exit(int(wrong if comparison is None else comparison.failed))


def _check_outputs(
    grammar_files: Sequence[Path],
    suites: Sequence[Suite],
    saved_file: Path | None,
    save: Path | None,
    reports: Sequence[Path | None],
) -> None:
    """Before the run, refuse to write over its input, or to write two things to one file."""
    places = [expected.place for suite in suites for expected in suite.expectations]
    taken = {real_path(Path(name)) for name in {place.file for place in places if place}}
    taken.update(real_path(file) for file in grammar_files)
    for path in filter(None, [save, *reports]):
        compared = path is not save and saved_file and real_path(path) == real_path(saved_file)
        if compared or real_path(path) in taken:
            raise InputError(f"cannot write '{path}': this run also reads or writes it")
        check_writable(path)
        taken.add(real_path(path))
    if save:
        saved.check_replaceable(save)


def _write(texts: dict[Path, str]) -> None:
    write_whole(texts)
    for path in texts:
        click.echo(f"Wrote {path}", err=True)


def _echo(before: Sequence[str], lines: Iterable[str]) -> None:
    click.echo("\n".join([*before, *lines]))


def _list(run: SuiteRun, in_full: bool) -> None:
    outcomes = run.outcomes
    peers = [name for name, _ in outcomes[0].expectation.peers]
    if in_full:
        click.echo(_row("", "", ["ltag", *peers], "sentence"))
    for number, outcome in enumerate(outcomes, 1):
        expected = outcome.expectation
        if in_full or outcome.faults:
            counts = [str(outcome.count), *(count for _, count in expected.peers)]
            mark = "-" if expected.doubtful else "FAIL" if outcome.faults else "ok"
            sentence = (
                "?" * expected.doubtful + "*" * (not expected.grammatical) + expected.sentence
            )
            click.echo(_row(str(number), mark, counts, sentence))
        for fault in outcome.faults:
            click.echo(f"      {expected.place}: {fault}")
    if in_full:
        columns = zip(*(outcome.expectation.peers for outcome in outcomes), strict=True)
        totals = [sum(outcome.count for outcome in outcomes)]
        totals += [sum(int(n) for _, n in column if n.isdecimal()) for column in columns]
        click.echo(_row("", "", list(map(str, totals)), "analyses in all"))
    right, judged = measures.right(outcomes)
    doubtful = f", and {len(outcomes) - judged} doubtful" * (judged < len(outcomes))
    click.echo(f"{run.name}: {right} of {judged} right{doubtful}" + "\n" * in_full)


def _row(number: str, outcome: str, counts: Sequence[str], sentence: str) -> str:
    mark = click.style(f"{outcome:<4}", fg="red" if outcome == "FAIL" else "green")
    return f"{number:>4}  {mark}{''.join(f' {count:>5}' for count in counts)}  {sentence}"
