"""`ltag parse`."""

from __future__ import annotations

from pathlib import Path

import click

from ltag import output
from ltag.cli import options
from ltag.grammar import Grammar
from ltag.shell.rendering import result_text


@click.command(epilog='Example: ltag parse -g en -n 2 "The dog bites the postman on the street."')
@options.grammar
@click.argument("sentence", required=False)
@options.input_file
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
@options.svg
@options.features
def parse(
    grammar: Grammar,
    sentence: str | None,
    input_file: Path | None,
    format_name: str,
    most: int,
    start: str | None,
    timeout: float | None,
    svg: Path | None,
    features: bool,
) -> None:
    """Parse SENTENCE, a file, or standard input."""
    all_parsed = True
    for number, words in enumerate(options.read_input(sentence, input_file), 1):
        result = grammar.parse(words, start=start, timeout=timeout)
        parses = result[:most]
        all_parsed &= bool(result)
        if format_name == "json":
            text = output.as_json(result, parses)
        elif format_name == "conllu":
            text = output.as_conllu(result, parses, number)
        elif format_name == "brackets":
            text = output.as_brackets(result, parses) + "\n" * (most > 1 and bool(parses))
        else:
            text = "\n" * (number > 1) + result_text(result, parses, features)
        click.echo(text, nl=False, color=True)
        if format_name == "brackets" and not result:
            click.echo(f"sentence {number}: {result.status}: {result.message}", err=True)
        if svg is not None:
            options.write_pictures(svg, number, result.text, parses, features)
    click.get_current_context().exit(0 if all_parsed else 1)
