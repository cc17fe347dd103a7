"""What several commands have in common: options, the input, and writing pictures."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import click

from ltag import files, sentences
from ltag.results import Parse

grammar = click.option(
    "-g",
    "--grammar",
    "grammar_name",
    required=True,
    metavar="GRAMMAR",
    help="An installed grammar such as en, a .ltag file, or a folder that holds one.",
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


def read_input(sentence: str | None, path: Path | None) -> Iterable[sentences.Sentence]:
    """The argument, else the file, else standard input."""
    if sentence is not None:
        if path is not None:
            click.echo(f"warning: '{path}' is not read, since a sentence is given", err=True)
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
