"""`ltag de`."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from grammar_de.case import CaseAnalysis, find_case
from grammar_de.groups import GroupAnalysis, find_groups
from grammar_de.showing import case_data, case_text, groups_data, groups_text
from grammar_de.views import german
from ltag import batch
from ltag.cli import options
from ltag.errors import InputError
from ltag.files import tidy
from ltag.limits import LimitError

if TYPE_CHECKING:
    from grammar_de.roles.assigning import Method
    from ltag.cli._workers import Workers

_network = click.option(
    "--model", type=options.FILE, help="Find the clauses with this model from `ltag train`."
)


@click.group(epilog='Example: ltag de case "den Wagen"')
def de() -> None:
    """Analyses of German after Lau and Lutz, Mueller, and de Lima."""


@de.command(epilog='Example: ltag de groups "Er entsinnt sich des Beifalls wegen des Gesanges."')
@click.argument("text", required=False)
@options.input_file
@options.encoding
@options.split
@options.text_or_json
@options.sentence_limits
def groups(text: str | None, input_file: Path | None, split: bool, format_name: str) -> None:
    """Show the noun groups, and how the clause divides into objects and Angaben."""

    def describe(line: str) -> tuple[bool, str]:
        found = find_groups(line)
        shown = _json(groups_data(found)) if format_name == "json" else groups_text(found)
        return bool(found.groups or found.divisions), shown

    _each(
        text, input_file, describe, format_name, groups_data(GroupAnalysis("", (), (), ())), split
    )


@de.command(epilog='Example: ltag de case "mit den kleinen Wagen"')
@click.argument("text", required=False)
@options.input_file
@options.encoding
@options.text_or_json
@options.sentence_limits
def case(text: str | None, input_file: Path | None, format_name: str) -> None:
    """Show the case and number of a noun phrase, and which word gave which clue."""

    def describe(line: str) -> tuple[bool, str]:
        found = find_case(line)
        shown = _json(case_data(found)) if format_name == "json" else case_text(found)
        return bool(found.readings), shown

    _each(text, input_file, describe, format_name, case_data(CaseAnalysis("", ())))


@de.group(epilog='Example: ltag de roles assign "Die Zeitung liest die Frau."')
def roles() -> None:
    """Tell subject from object where case does not, by de Lima's back-off model."""


@roles.command(epilog="Example: ltag de roles train news.txt.gz -o roles.tsv.gz --jobs 4")
@click.argument("corpora", nargs=-1, type=options.FILE, metavar="[FILE]...")
@options.input_file
@options.encoding
@options.split
@click.option(
    "-o", "--output", type=options.FILE, required=True, help="Write the counts to this file."
)
@_network
@options.workers
@options.length_limits
def train(
    corpora: tuple[Path, ...],
    input_file: Path | None,
    split: bool,
    output: Path,
    model: Path | None,
    workers: Workers,
) -> None:
    """Count subjects and objects in plain text: that of the files, or of standard input."""
    from tqdm import tqdm

    from grammar_de.roles import collecting, counts, showing, storage

    storage.check_replaceable(output)
    paths = [*corpora, *filter(None, [input_file])]
    for path in paths:
        if str(path) != "-" and not path.exists():
            raise InputError(f"cannot read '{path}': there is no such file")
    spec = batch.GrammarSpec("de", model=model and model.absolute())
    split_by = spec.grammar if split else None
    texts = (options.read_input(None, path, split_by) for path in paths or [Path("-")])
    collector = collecting.Collector(
        spec, workers.placement, lambda message: tqdm.write(f"warning: {message}", sys.stderr)
    )
    shown = sys.stderr.isatty() if workers.progress is None else workers.progress
    with tqdm(unit=" sentences", smoothing=0, disable=not shown, leave=False) as bar:
        for size in collector.read(chain.from_iterable(texts)):
            bar.update(size)
    click.echo(showing.summary(collector))
    if collector.tuples:
        storage.dump(counts.Counts.of(collector.tuples), output)
    else:
        options.warn([f"'{output}' is not written, since there are no tuples"])
    click.get_current_context().exit(0 if collector.tuples and not collector.lost else 1)


@roles.command(epilog='Example: ltag de roles assign "Die Zeitung liest die Frau."')
@click.argument("words", nargs=-1, metavar="[SENTENCE | NOUN VERB NOUN]")
@options.input_file
@options.encoding
@options.split
@click.option("--triples", is_flag=True, help="Each line is a noun, a verb and a noun.")
@click.option(
    "--counts", "counts_file", type=options.FILE, help="Use these counts from `roles train`."
)
@click.option(
    "--method",
    type=click.Choice(["smoothed", "de-lima"]),
    default="smoothed",
    show_default=True,
    help="de-lima is her model exactly, and smoothed has more levels.",
)
@_network
@options.text_or_json
@options.length_limits
def assign(
    words: tuple[str, ...],
    input_file: Path | None,
    split: bool,
    triples: bool,
    counts_file: Path | None,
    method: Method,
    model: Path | None,
    format_name: str,
) -> None:
    """Show the subject and object of each clause, with the level, probability and counts."""
    from grammar_de.roles import Assigner, load, showing

    if len(words) not in (0, 1, 3):
        raise click.UsageError("give one sentence in quotes, or a noun, a verb and a noun")
    grammar = german().with_model(model) if model else german()
    assigner = Assigner(load(counts_file) if counts_file else None, method, grammar)
    all_found = True
    given = " ".join(words) if words else None
    for number, line in enumerate(
        options.read_input(given, input_file, grammar if split else None), 1
    ):
        text = line if isinstance(line, str) else " ".join(line)
        is_triple = triples or len(words) == 3
        if is_triple and len(tidy(text).split()) != 3:
            raise InputError(f"triple {number}: expected a noun, a verb and a noun: '{text}'")
        try:
            found = [assigner.triple(*tidy(text).split())] if is_triple else assigner.sentence(line)
        except LimitError as error:
            click.echo(_refusal(text, error, format_name, showing.as_data(text, [])), color=True)
            all_found = False
            continue
        all_found &= bool(found)
        is_json = format_name == "json"
        shown = _json(showing.as_data(text, found)) if is_json else showing.as_text(text, found)
        click.echo(shown, color=True)
    click.get_current_context().exit(0 if all_found else 1)


def _each(
    text: str | None,
    path: Path | None,
    describe: Callable[[str], tuple[bool, str]],
    format_name: str,
    nothing: dict[str, Any],
    split: bool = False,
) -> None:
    all_found = True
    for line in options.read_input(text, path, german() if split else None):
        whole = line if isinstance(line, str) else " ".join(line)
        try:
            found, shown = describe(whole)
        except LimitError as error:
            found, shown = False, _refusal(whole, error, format_name, nothing)
        all_found &= found
        click.echo(shown, color=True)
    click.get_current_context().exit(0 if all_found else 1)


def _refusal(text: str, error: LimitError, format_name: str, nothing: dict[str, Any]) -> str:
    """What is shown for a text that is past a limit. `nothing` is the JSON of no findings."""
    if format_name == "json":
        return _json({**nothing, "text": text, "status": error.status, "message": str(error)})
    return f"{text}\n{error.status}: {error}\n"


def _json(data: dict[str, Any]) -> str:
    return json.dumps(data, ensure_ascii=False)
