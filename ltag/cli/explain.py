"""`ltag explain`."""

from __future__ import annotations

from pathlib import Path

import click

from ltag import explaining
from ltag.cli import options
from ltag.grammar import Grammar


@click.command(epilog='Example: ltag explain -g en "The dogs bites the postman."')
@options.grammar
@click.argument("sentence", required=False)
@options.input_file
@options.split
@options.start
@options.timeout
def explain(
    grammar: Grammar,
    sentence: str | None,
    input_file: Path | None,
    split: bool,
    start: str | None,
    timeout: float | None,
) -> None:
    """Say why SENTENCE has no parse, or what tells its readings apart."""
    all_parsed = True
    limit = {} if timeout is None else {"timeout": timeout}
    sentences = options.read_input(sentence, input_file, grammar if split else None)
    for number, words in enumerate(sentences):
        result = grammar.parse(words, start=start, timeout=timeout)
        all_parsed &= bool(result)
        lines = explaining.explain(grammar, result, start, **limit)
        heading = result.text if result else f"{result.text}\n{result.status.replace('-', ' ')}"
        click.echo("\n" * bool(number) + "\n".join([heading, *lines]), color=True)
    click.get_current_context().exit(0 if all_parsed else 1)
