"""`ltag convert`."""

from __future__ import annotations

from pathlib import Path

import click

from ltag import files, registry
from ltag.cli import options
from ltag.errors import InputError
from ltag.formats.detection import detect
from ltag.formats.sources import Sources
from ltag.grammar import Grammar, definition_of


@click.command(epilog="Example: ltag convert -g chasing.tag --to xmg -o chasing")
@options.grammar
@click.option("--to", "target", type=click.Choice(["ltag", "xmg"]), required=True)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    required=True,
    help="For ltag a file. For xmg a folder, or a .xml file, beside which two more are written.",
)
def convert(grammar: Grammar, target: str, output: Path) -> None:
    """Write a grammar in ltag's format or as XMG XML.

    Whatever the target cannot express is named on standard error.
    """
    from ltag.formats.xmg.writer import write_xmg
    from ltag.notation.writer import write_ltag

    contents, losses = (write_xmg if target == "xmg" else write_ltag)(
        definition_of(grammar), output
    )
    own = _own_files() if any(path.exists() for path in contents) else set()
    for path in contents:
        if path.resolve() in own:
            raise InputError(f"'{path}' is one of the grammar's own files; write somewhere else")
    files.write_whole(contents)
    options.warn(losses)
    click.echo(f"wrote {', '.join(map(str, contents))}", err=True)


def _own_files() -> set[Path]:
    """Every file of the grammar given with `-g`. Only reading it again shows what it includes."""
    given, sources = click.get_current_context().params, Sources()
    name = given["grammar_name"]
    detect(registry.main_file(name) or Path(name)).read(sources, given["empty_leaves"])
    return {Path(file).resolve() for file in sources.digests}
