"""`ltag mine`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

import click

from ltag import batch, files, sentences
from ltag.cli import options
from ltag.cli._workers import Workers
from ltag.mining.corpus import Corpus
from ltag.mining.observing import Observation, Outcome, observe, read_outcomes, text_of


@click.command(epilog="Example: ltag mine -g de -i corpus.txt.gz --max-words 20 --timeout 5 -j 4")
@options.grammar_spec
@options.input_file
@options.split
@click.option(
    "--results",
    type=options.FILE,
    help="Parse nothing, but read what `ltag parse --format json` wrote; - is standard input.",
)
@options.text_or_json
@click.option(
    "-n",
    "most",
    type=click.IntRange(min=0),
    default=50,
    show_default=True,
    metavar="K",
    help="How many suspects to print, worst first.",
)
@click.option(
    "--examples",
    type=click.IntRange(min=0),
    default=3,
    show_default=True,
    metavar="K",
    help="How many of the shortest failing sentences to print for each.",
)
@click.option("--max-words", type=click.IntRange(min=1), metavar="N", help="Skip longer sentences.")
@options.start
@options.timeout
@options.workers
def mine(
    spec: batch.GrammarSpec,
    input_file: Path | None,
    split: bool,
    results: Path | None,
    format_name: str,
    most: int,
    examples: int,
    max_words: int | None,
    start: str | None,
    timeout: float | None,
    workers: Workers,
) -> None:
    """Rank the words and patterns that make sentences fail.

    The sentences are those of a file or of standard input.
    """
    from ltag.mining import blame, report

    if results and input_file:
        raise click.UsageError("give either -i or --results")
    if input_file and input_file.name.removesuffix(".gz").endswith((".json", ".jsonl")):
        results = input_file
    if results and (start or timeout):
        options.warn(["--start and --timeout are not used, since nothing is parsed"])
        timeout = None
    items: Iterable[sentences.Sentence | Outcome]
    items = (
        _outcomes(results)
        if results
        else options.read_input(None, input_file, spec.grammar if split else None)
    )
    function = partial(observe, start=start, timeout=timeout, max_words=max_words)
    task = batch.Task(spec, function, batch.time_limit(timeout))
    corpus = Corpus()
    count = None if split else partial(sentences.count, results or input_file)
    for item, seen in workers.map(task, items, count):
        if isinstance(seen, batch.Lost):
            seen = Observation(text_of(item), (), seen.status)
        corpus.add(seen)
    write = report.as_json if format_name == "json" else report.as_text
    click.echo(write(corpus, blame.suspects(corpus, examples)[:most], examples), color=True)
    all_parsed = corpus.statuses.keys() <= {"parsed", "skipped"}
    click.get_current_context().exit(0 if all_parsed else 1)


def _outcomes(path: Path) -> Iterator[Outcome]:
    if str(path) == "-":
        yield from read_outcomes(options.standard_input(), "standard input")
    else:
        yield from read_outcomes(files.lines_of(path), str(path))
