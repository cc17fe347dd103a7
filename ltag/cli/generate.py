"""`ltag generate`."""

from __future__ import annotations

from itertools import islice

import click

from ltag.cli import options
from ltag.grammar import Grammar

_COUNT, _LENGTH = 10, 12


@click.command(epilog="Example: ltag generate -g en -n 5 --word bites")
@options.grammar
@click.option(
    "-n",
    "most",
    type=click.IntRange(min=1),
    metavar="K",
    help=f"How many sentences.  [default: {_COUNT}; with --all, no limit]",
)
@click.option("--seed", default=0, show_default=True, help="Another seed gives other sentences.")
@click.option(
    "--max-length",
    type=click.IntRange(min=1),
    metavar="WORDS",
    help=f"The most words in a sentence, punctuation included.  [default: {_LENGTH}]",
)
@click.option("--all", "every", is_flag=True, help="Every sentence up to --max-length, in order.")
@click.option("--tree", metavar="NAME", help="Only sentences that use this tree or family.")
@click.option("--word", metavar="WORD", help="Only sentences with this word form.")
@click.option(
    "--start", metavar="CATEGORY", help="Generate this category, such as NP or 'NP[case=nom]'."
)
def generate(
    grammar: Grammar,
    most: int | None,
    seed: int,
    max_length: int | None,
    every: bool,
    tree: str | None,
    word: str | None,
    start: str | None,
) -> None:
    """Print random sentences of a grammar, or all up to a length, one a line."""
    from ltag.files import argument, tidy
    from ltag.generation import GenerationError, all_sentences, random_sentences

    word = word and tidy(argument(word))
    if not every:
        most, length = most or _COUNT, max_length or _LENGTH
        found = random_sentences(
            grammar, seed=seed, max_length=length, start=start, tree=tree, word=word
        )
    elif max_length is None:
        raise click.UsageError("--all needs --max-length")
    else:
        found = all_sentences(grammar, max_length=max_length, start=start, tree=tree, word=word)
    if every and (sets := [name for name, tree in grammar.trees.items() if tree.members]):
        options.warn([f"sentences that need a tree set, such as '{sets[0]}', are left out"])
    count = 0
    try:
        for sentence in islice(found, most):
            click.echo(sentence)
            count += 1
    except GenerationError as error:
        click.echo(error, err=True)
        click.get_current_context().exit(1)
    if not every and count != most:
        options.warn([f"found only {count} of {most} different sentences"])
