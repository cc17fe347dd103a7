"""What several commands have in common: options, the input, and writing pictures."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial, wraps
from pathlib import Path

import click
from click.shell_completion import CompletionItem

from ltag import files, registry, sentences
from ltag.batch import GrammarSpec, Placement
from ltag.batch.tasks import ModelChoice
from ltag.cli import _limits
from ltag.cli._workers import Workers
from ltag.errors import InputError
from ltag.grammar import Grammar, engine_of
from ltag.reloading import LiveGrammar
from ltag.results import Parse
from ltag.saving import write_whole
from ltag.splitting import split_sentences

FILE = click.Path(dir_okay=False, path_type=Path)
_MOST_WARNINGS = 10


def grammar_names(_: click.Context, __: click.Parameter, typed: str) -> list[CompletionItem]:
    """What a shell offers for a grammar: the installed ones that begin so, or else its files."""
    names = [CompletionItem(name) for name in registry.installed() if name.startswith(typed)]
    return names or [CompletionItem(typed, type="file")]


_grammar = click.option(
    "-g",
    "--grammar",
    "grammar_name",
    required=True,
    metavar="GRAMMAR",
    shell_complete=grammar_names,
    help="de, en, or a file or folder: .ltag, XMG XML, tulipac or the XTAG release.",
)
empty_leaves = click.option(
    "--empty-leaves",
    is_flag=True,
    help="In XMG XML, read a childless std node as empty, and not as a substitution site.",
)
_encoding = click.option(
    "--encoding",
    metavar="NAME",
    help="The encoding of text that is not UTF-8, such as mac-roman or cp850.  [default: detected]",
)
input_file = click.option(
    "-i",
    "--input",
    "input_file",
    type=FILE,
    help="Read a sentence from each line of this file, or the words of a .conllu file; also .gz.",
)
split = click.option(
    "--split",
    is_flag=True,
    help="Read running text, and split it into sentences. A blank line ends a paragraph.",
)
text_or_json = click.option(
    "--format",
    "format_name",
    type=click.Choice(["text", "json"]),
    default="text",
    show_default=True,
)
start = click.option(
    "--start", metavar="CATEGORY", help="Parse as this category, such as NP or 'NP[case=nom]'."
)
_SIZES = "max_tokens", "max_characters", "max_chart"
sentence_limits = _limits.flags("timeout", *_SIZES)
size_limits = _limits.flags(*_SIZES)
length_limits = _limits.flags("max_tokens", "max_characters")
grammar_limits = _limits.flags("max_nesting", "max_trees")
_timeout = click.option(
    "--timeout",
    type=click.FloatRange(min=0, min_open=True),
    callback=_limits.seconds,
    metavar="SECONDS",
    help="Give up on a sentence after this time.",
)
svg = click.option(
    "--svg",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Write the derived and the derivation tree of each parse into this folder.",
)
features = click.option("--features", is_flag=True, help="Show the features in derived trees.")
robust = click.option(
    "--robust", is_flag=True, help="Where there is no parse, or none in time, join the best pieces."
)
prune = click.option(
    "--prune/--no-prune",
    default=True,
    help="With --robust, let the model leave out what is unlikely.  [default: prune]",
)
_model = click.option(
    "--model",
    type=FILE,
    help="Rank parses by this model from `ltag train`, and not by the grammar's own.",
)
_no_model = click.option("--no-model", is_flag=True, help="Rank by the grammar's weights alone.")
jobs = click.option(
    "-j", "--jobs", type=click.IntRange(min=1), metavar="N", help="Work in N worker processes."
)
_scheduler = click.option(
    "--scheduler",
    metavar="ADDRESS",
    help="Work on the Dask cluster with this scheduler, such as tcp://host:8786.",
)
_max_memory = click.option(
    "--max-memory",
    type=click.IntRange(min=1),
    metavar="MB",
    help=f"The memory that each worker may use.  [default: {Placement.megabytes}]",
)
_progress = click.option(
    "--progress/--no-progress",
    default=None,
    help="Show a progress bar on standard error.  [default: on a terminal]",
)


def timeout(command: Callable[..., None]) -> Callable[..., None]:
    """The limits on a sentence, for a command that takes `timeout`: None unless it is given."""
    return _timeout(size_limits(command))


def grammar(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options that choose a grammar, and that grammar as its argument."""

    @wraps(command)
    def with_grammar(live: LiveGrammar, **arguments: object) -> None:
        command(live.grammar, **arguments)

    return live_grammar(with_grammar)


def live_grammar(command: Callable[..., None]) -> Callable[..., None]:
    """The same for a command that follows the grammar's files as they change."""

    @wraps(command)
    def with_grammar(grammar_name: str, empty_leaves: bool, **arguments: object) -> None:
        live = LiveGrammar(grammar_name, empty_leaves)
        warn_of(live.grammar)
        command(live, **arguments)

    return grammar_choice(with_grammar)


def grammar_spec(command: Callable[..., None]) -> Callable[..., None]:
    """The same for a command with workers. The grammar is loaded here first, to find its faults."""

    @wraps(command)
    def with_spec(
        grammar_name: str, empty_leaves: bool, model: ModelChoice = None, **arguments: object
    ) -> None:
        spec = GrammarSpec(grammar_name, empty_leaves, model)
        warn_of(spec.grammar)
        if model and (ranker := engine_of(spec.grammar).ranker) and ranker.is_foreign:
            warn([f"'{model}' seems to be another grammar's model: most of its trees are unknown"])
        command(spec, **arguments)

    return grammar_choice(with_spec)


def model(command: Callable[..., None]) -> Callable[..., None]:
    """The options that choose a model. Above `grammar_spec`, the choice goes into the spec."""

    @wraps(command)
    def with_model(model: Path | None, no_model: bool, **arguments: object) -> None:
        if model and no_model:
            raise click.UsageError("give --model or --no-model, not both")
        command(model=False if no_model else model and model.absolute(), **arguments)

    return _model(_no_model(with_model))


def grammar_choice(command: Callable[..., None]) -> Callable[..., None]:
    """Just the options, for a command that reads the grammar itself."""
    return _grammar(empty_leaves(encoding(grammar_limits(command))))


def encoding(command: Callable[..., None]) -> Callable[..., None]:
    """The option that names an encoding. The options that choose a grammar include it."""

    @wraps(command)
    def with_encoding(*first: object, encoding: str | None, **arguments: object) -> None:
        with files.assuming(encoding):
            command(*first, **arguments)

    return _encoding(with_encoding)


def workers(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options that say where its work is done, as its argument `workers`."""

    @wraps(command)
    def with_workers(
        *first: object,
        jobs: int | None,
        scheduler: str | None,
        max_memory: int | None,
        progress: bool | None,
        **arguments: object,
    ) -> None:
        if jobs and scheduler is not None:
            warn(["--jobs is not used, since the cluster has its own workers"])
        # Only a worker can be held to a limit.
        jobs = jobs or (1 if max_memory else None)
        placement = Placement(jobs, scheduler, max_memory or Placement.megabytes)
        command(*first, workers=Workers(placement, progress), **arguments)

    return jobs(_scheduler(_max_memory(_progress(with_workers))))


def warn_of(grammar: Grammar) -> None:
    """Print the first warnings that a grammar's files gave."""
    warn(grammar.warnings[:_MOST_WARNINGS])
    if more := len(grammar.warnings[_MOST_WARNINGS:]):
        warn([f"and {more} more"])


def warn(messages: Iterable[str]) -> None:
    """Print warnings."""
    for message in messages:
        click.echo(f"warning: {message}", err=True)


def read_input(
    sentence: str | None, path: Path | None, split_by: Grammar | None = None
) -> Iterable[sentences.Sentence]:
    """The argument, else the file, else standard input. With `split_by` it is running text."""
    divide = partial(split_sentences, split_by) if split_by else sentences.from_lines
    if sentence is not None:
        sentence = files.argument(sentence)
        if path is not None:
            warn([f"'{path}' is not read, since a sentence is given"])
        return list(divide(sentence.splitlines()) if split_by else ()) or [sentence.strip()]
    if path is None or str(path) == "-":
        return divide(standard_input())
    if split_by is None:
        return sentences.from_file(path)
    if sentences.is_conllu(path):
        warn([f"--split is not used, since '{path}' has its sentences"])
        return sentences.from_file(path)
    return divide(files.lines_of(path))


def standard_input() -> Iterator[str]:
    """The lines of standard input."""
    if sys.stdin is None:
        raise InputError("cannot read standard input: it is closed")
    # Python aborts at exit if a thread is still waiting in the buffer of `sys.stdin`.
    stream = getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)
    return files.read_lines(stream, "standard input")


def is_typed(path: Path | None) -> bool:
    """Whether the input comes from someone at a terminal."""
    return (path is None or str(path) == "-") and sys.stdin is not None and sys.stdin.isatty()


def pictures(parses: Sequence[Parse], with_features: bool) -> dict[str, str]:
    """The SVG of each parse's two trees, by the end of its file's name."""
    import viz

    drawn = {}
    for rank, parse in enumerate(parses, 1):
        drawn[f"{rank}-derived.svg"] = viz.svg(parse.derived, features=with_features)
        drawn[f"{rank}-derivation.svg"] = viz.svg(parse.derivation)
    return drawn


def write_pictures(folder: Path, number: int, text: str, drawn: Mapping[str, str]) -> None:
    """Write files such as `03-who-do-dogs-bite-1-derived.svg`."""
    stem = "-".join([f"{number:02}", *re.findall(r"\w+", text.lower())])[:50].rstrip("-")
    write_whole({folder / f"{stem}-{end}": svg.rstrip("\n") + "\n" for end, svg in drawn.items()})
