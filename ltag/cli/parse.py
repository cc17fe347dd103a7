"""`ltag parse`."""

from __future__ import annotations

import os
import stat
import sys
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import click

from ltag import batch, output, sentences
from ltag.cli import options
from ltag.cli._workers import Workers
from ltag.grammar import Grammar, engine_of
from ltag.parsing import words_of
from ltag.reading_ahead import read_ahead
from ltag.results import Result, ranked
from ltag.shell.rendering import result_text


@click.command(epilog='Example: ltag parse -g en -n 2 "The dog bites the postman on the street."')
@options.model
@options.grammar_spec
@click.argument("sentence", required=False)
@options.input_file
@options.split
@click.option(
    "--format",
    "format_name",
    type=click.Choice(["text", "json", "conllu", "brackets"]),
    default="text",
    show_default=True,
)
@click.option(
    "-n",
    "most",
    type=click.IntRange(min=0),
    default=1,
    show_default=True,
    metavar="K",
    help="How many parses to print, best first; 0 only counts them.",
)
@options.start
@options.timeout
@options.robust
@options.prune
@options.svg
@options.features
@options.workers
def parse(
    spec: batch.GrammarSpec,
    sentence: str | None,
    input_file: Path | None,
    split: bool,
    format_name: str,
    most: int,
    start: str | None,
    timeout: float | None,
    robust: bool,
    prune: bool,
    svg: Path | None,
    features: bool,
    workers: Workers,
) -> None:
    """Parse SENTENCE, a file, or standard input."""
    job = _Job(format_name, most, start, timeout, robust, prune, features, draws=svg is not None)
    at_hand = sentence is not None or _is_stored(input_file)
    # A pipe is read ahead in another thread, where --split would be using the grammar too.
    reads_ahead = (robust or most) and (at_hand or not (split or options.is_typed(input_file)))
    task = batch.Task(
        spec, job, batch.time_limit(timeout), preview=job.preview if reads_ahead else None
    )
    read = options.read_input(sentence, input_file, spec.grammar if split else None)
    items = (_Item(number, words) for number, words in enumerate(read, 1))
    if workers.progress is None and (sentence is not None or options.is_typed(input_file)):
        workers.progress = False
    count = partial(sentences.count, input_file) if sentence is None and not split else None
    all_parsed = True
    for (number, words, _), done in workers.map(task, items, count, at_hand):
        if isinstance(done, batch.Lost):
            shown = job.show(spec.grammar, _unfinished(spec.grammar, words, done), words, number)
        else:
            shown = done
        all_parsed &= shown.status == "parsed"
        click.echo(shown.output, nl=False, color=True)
        # A loss has had its warning.
        if format_name == "brackets" and shown.status != "parsed" and shown is done:
            workers.tell(f"sentence {number}: {shown.status}: {shown.message}")
        if svg is not None:
            options.write_pictures(svg, number, shown.text, shown.pictures)
    click.get_current_context().exit(0 if all_parsed else 1)


def _is_stored(path: Path | None) -> bool:
    """Whether the input is an ordinary file, whose reader never has to wait."""
    try:
        if path is not None and str(path) != "-":
            return path.is_file()
        return stat.S_ISREG(os.fstat(sys.stdin.fileno()).st_mode)
    except (OSError, ValueError, AttributeError):
        return False


class _Item(NamedTuple):
    """A numbered sentence, and the time that has been spent on it already."""

    number: int
    words: sentences.Sentence
    seconds: float = 0.0


class _Shown(NamedTuple):
    """A result without its forest, which stays in the worker."""

    text: str
    status: str
    message: str
    output: str
    pictures: dict[str, str]


@dataclass(frozen=True)
class _Job:
    """What is done with each numbered sentence, wherever that is."""

    format_name: str
    most: int
    start: str | None
    timeout: float | None
    robust: bool
    prune: bool
    features: bool
    draws: bool

    def preview(self, grammar: Grammar, items: list[_Item]) -> list[_Item]:
        words = [item.words for item in items]
        shares = read_ahead(engine_of(grammar), words, pruned=self.robust and self.prune)
        return [item._replace(seconds=share) for item, share in zip(items, shares, strict=True)]

    def __call__(self, grammar: Grammar, item: _Item) -> _Shown:
        number, words, spent = item
        result = grammar.parse(
            words, start=self.start, timeout=self.timeout, robust=self.robust, prune=self.prune
        )
        if result and self.most and engine_of(grammar).ranker:
            result = ranked(result)
        result = replace(result, seconds=result.seconds + spent)
        return self.show(grammar, result, words, number)

    def show(
        self, grammar: Grammar, result: Result, words: sentences.Sentence, number: int
    ) -> _Shown:
        parses = result[: self.most]
        if self.format_name == "json":
            text = output.as_json(result, parses)
        elif self.format_name == "conllu":
            text = output.as_conllu(sentences.as_written(result, words), parses, number, grammar)
        elif self.format_name == "brackets":
            text = output.as_brackets(result, parses) + "\n" * (self.most > 1 and bool(parses))
        else:
            text = "\n" * (number > 1) + result_text(result, parses, self.features)
        pictures = options.pictures(parses, self.features) if self.draws else {}
        return _Shown(result.text, result.status, result.message, text, pictures)


def _unfinished(grammar: Grammar, sentence: sentences.Sentence, lost: batch.Lost) -> Result:
    """The result of a sentence that was lost: its words, and what happened."""
    text, written = words_of(engine_of(grammar), sentence)
    tokens = tuple(token for word in written for token in word.tokens)
    return Result(text, tokens, lost.status, 0, 0.0, lost.message, _written=written)
