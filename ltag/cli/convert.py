"""`ltag convert`."""

from __future__ import annotations

from pathlib import Path

import click

from ltag.cli import options
from ltag.errors import InputError
from ltag.files import real_path
from ltag.grammar import definition_of
from ltag.reloading import LiveGrammar
from ltag.saving import write_whole


@click.command(epilog="Example: ltag convert -g chasing.tag --to xmg -o chasing")
@options.live_grammar
@click.option("--to", "target", type=click.Choice(["ltag", "xmg"]), required=True)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    required=True,
    help="For ltag a file. For xmg a folder, or a .xml file, beside which two more are written.",
)
def convert(live: LiveGrammar, target: str, output: Path) -> None:
    """Write a grammar in ltag's format or as XMG XML.

    Whatever the target cannot express is named on standard error.
    """
    from ltag.formats.xmg.writer import write_xmg
    from ltag.notation.writer import write_ltag

    contents, losses = (write_xmg if target == "xmg" else write_ltag)(
        definition_of(live.grammar), output
    )
    own = {real_path(file) for file in live.files}
    for path in contents:
        if real_path(path) in own:
            raise InputError(f"'{path}' is one of the grammar's own files; write somewhere else")
    write_whole(contents)
    options.warn(losses)
    click.echo(f"wrote {', '.join(map(str, contents))}", err=True)
