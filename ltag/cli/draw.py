"""`ltag draw`."""

from __future__ import annotations

from pathlib import Path

import click

from ltag.cli import options
from ltag.grammar import Grammar
from ltag.naming import find_trees


@click.command(epilog="Example: ltag draw -g en alphaW1nx0Vnx1 -o question.svg")
@options.grammar
@click.argument("name", metavar="TREE_OR_FAMILY")
@click.option(
    "-o",
    "--output",
    type=options.FILE,
    help="A file ending in .svg, .tex, .dot or .txt. Without it, text goes to the terminal.",
)
@click.option(
    "--features/--no-features",
    default=None,
    help="Show the top and bottom features.  [default: in a file, not in the terminal]",
)
def draw(grammar: Grammar, name: str, output: Path | None, features: bool | None) -> None:
    """Draw an elementary tree, a tree set, or all trees of a family.

    α, β and σ may be spelled alpha, beta and sigma, or left out.
    """
    import viz

    item = find_trees(grammar, name)
    if output is None:
        click.echo(viz.text(item, features=bool(features)).rstrip("\n"))
    else:
        viz.save(item, output, features=features is not False)
