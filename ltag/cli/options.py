"""What several commands have in common: options, the input, and writing pictures."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from pathlib import Path

import click

from ltag import files, sentences
from ltag.reloading import LiveGrammar
from ltag.results import Parse

_MOST_WARNINGS = 10

_grammar = click.option(
    "-g",
    "--grammar",
    "grammar_name",
    required=True,
    metavar="GRAMMAR",
    help="de, en, or a file or folder: .ltag, XMG XML, tulipac or the XTAG release.",
)
_empty_leaves = click.option(
    "--empty-leaves",
    is_flag=True,
    help="In XMG XML, read a childless std node as empty, and not as a substitution site.",
)
input_file = click.option(
    "-i",
    "--input",
    "input_file",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Read a sentence from each line of this file, or the words of a .conllu file.",
)
start = click.option(
    "--start", metavar="CATEGORY", help="Parse as this category, such as NP or 'NP[case=nom]'."
)
timeout = click.option(
    "--timeout",
    type=click.FloatRange(min=0, min_open=True),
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
        warn(live.grammar.warnings[:_MOST_WARNINGS])
        if more := len(live.grammar.warnings[_MOST_WARNINGS:]):
            warn([f"and {more} more"])
        command(live, **arguments)

    return grammar_choice(with_grammar)


def grammar_choice(command: Callable[..., None]) -> Callable[..., None]:
    """Just the options, for a command that reads the grammar itself."""
    return _grammar(_empty_leaves(command))


def warn(messages: Iterable[str]) -> None:
    """Print warnings."""
    for message in messages:
        click.echo(f"warning: {message}", err=True)


def read_input(sentence: str | None, path: Path | None) -> Iterable[sentences.Sentence]:
    """The argument, else the file, else standard input."""
    if sentence is not None:
        if path is not None:
            warn([f"'{path}' is not read, since a sentence is given"])
        return [sentence.strip()]
    if path is None or str(path) == "-":
        return sentences.from_lines(files.read_lines(sys.stdin.buffer, "standard input"))
    return sentences.from_file(path)


def write_pictures(
    folder: Path, number: int, text: str, parses: Sequence[Parse], with_features: bool
) -> None:
    """Write files such as `03-who-do-dogs-bite-1-derived.svg`."""
    import viz

    folder.mkdir(parents=True, exist_ok=True)
    stem = "-".join([f"{number:02}", *re.findall(r"\w+", text.lower())])[:50].rstrip("-")
    for rank, parse in enumerate(parses, 1):
        viz.save(parse.derived, folder / f"{stem}-{rank}-derived.svg", features=with_features)
        viz.save(parse.derivation, folder / f"{stem}-{rank}-derivation.svg")
