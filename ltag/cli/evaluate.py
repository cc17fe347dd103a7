"""`ltag evaluate`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import click

from ltag import batch, scoring
from ltag.batch.tasks import ModelChoice
from ltag.cli import options
from ltag.cli._workers import Workers
from ltag.errors import InputError
from ltag.grammar import Grammar, engine_of
from ltag.reading_ahead import read_ahead
from ltag.reports import evaluation
from ltag.tagging import tagger_of
from ltag.treebank import Sentence, Word, read_treebank


@click.command(epilog="Example: ltag evaluate -g de --robust gold.conllu")
@click.argument("gold", type=options.FILE)
@click.argument("system", type=options.FILE, required=False)
@click.option(
    "-g",
    "--grammar",
    "grammar_name",
    metavar="GRAMMAR",
    shell_complete=options.grammar_names,
    help="Parse the words of GOLD with this grammar, in place of reading SYSTEM.",
)
@options.empty_leaves
@options.encoding
@options.grammar_limits
@options.model
@options.text_or_json
@options.start
@options.timeout
@options.robust
@options.prune
@options.workers
def evaluate(
    gold: Path,
    system: Path | None,
    grammar_name: str | None,
    empty_leaves: bool,
    format_name: str,
    start: str | None,
    timeout: float | None,
    robust: bool,
    prune: bool,
    model: ModelChoice,
    workers: Workers,
) -> None:
    """Score the trees of SYSTEM, or those of a grammar, against the treebank GOLD.

    Both files are CoNLL-U. The figures are those of the scorer of Universal Dependencies.
    """
    if system is not None and grammar_name is None:
        wanted, found, speed = _read(gold), _read(system), None
    elif system is None and grammar_name is not None:
        wanted, spec = _read(gold), batch.GrammarSpec(grammar_name, empty_leaves, model)
        options.warn_of(spec.grammar)
        job = _Job(start, timeout, robust, prune)
        task = batch.Task(spec, job, batch.time_limit(timeout), preview=job.preview)
        found, speed = _parse(task, wanted, workers)
    else:
        raise click.UsageError("give either a SYSTEM file or -g GRAMMAR")
    show = evaluation.as_json if format_name == "json" else evaluation.as_text
    click.echo(show(scoring.evaluate(wanted, found), speed))


def _read(path: Path) -> list[Sentence]:
    """Of a sentence with several parses, only the first counts."""
    trees = [tree for tree in read_treebank(path) if tree.comments.get("rank", "1") == "1"]
    if not trees:
        raise InputError(f"'{path}' has no sentences")
    return trees


class _Item(NamedTuple):
    """The words of a sentence, and the time that has been spent on it already."""

    forms: list[str]
    seconds: float = 0.0


class _Parsed(NamedTuple):
    words: list[Word]
    status: str
    seconds: float


@dataclass(frozen=True)
class _Job:
    """What is done with the words of each sentence, wherever that is."""

    start: str | None
    timeout: float | None
    robust: bool
    prune: bool

    def preview(self, grammar: Grammar, items: list[_Item]) -> list[_Item]:
        sentences = [item.forms for item in items]
        shares = read_ahead(engine_of(grammar), sentences, pruned=self.robust and self.prune)
        return list(map(_Item, sentences, shares))

    def __call__(self, grammar: Grammar, item: _Item) -> _Parsed:
        forms, spent = item
        engine_of(grammar).ranker  # noqa: B018  Loading is not to be timed.
        began = perf_counter()
        result = grammar.parse(
            forms, start=self.start, timeout=self.timeout, robust=self.robust, prune=self.prune
        )
        words = tagger_of(grammar).words(result.tokens, next(iter(result), None))
        return _Parsed(words, result.status, spent + perf_counter() - began)


def _parse(
    task: batch.Task[_Item, _Parsed], gold: Sequence[Sentence], workers: Workers
) -> tuple[list[Sentence], float | None]:
    """The grammar's trees, and how many sentences one process does in a second."""
    trees, seconds = [], 0.0
    results = workers.map(task, [_Item(sentence.forms) for sentence in gold], at_hand=True)
    for sentence, ((forms, _), done) in zip(gold, results, strict=True):
        if isinstance(done, batch.Lost):
            spent = task.time_limit if done.status == "timeout" else None
            done = _Parsed(tagger_of(task.spec.grammar).words(forms, None), done.status, spent or 0)
        seconds += done.seconds
        trees.append(replace(sentence, words=tuple(done.words), comments={"status": done.status}))
    return trees, len(trees) / seconds if seconds else None
