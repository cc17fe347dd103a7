"""The command line. It reads arguments and prints; the work is done in the library."""

from __future__ import annotations

import gc
import io
import sys
from typing import Any

import click

from ltag.cli.draw import draw
from ltag.cli.parse import parse
from ltag.cli.test import test
from ltag.errors import LtagError


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        # The parser's memo tables only grow, and the default would search them again and again.
        gc.set_threshold(200_000, 20, 100)
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except LtagError as error:
            click.echo(error, err=True)
        except BrokenPipeError:
            raise
        except OSError as error:
            click.echo(
                f"cannot write '{error.filename or 'the output'}': {error.strerror}", err=True
            )
        raise click.exceptions.Exit(2)


@click.group(cls=_Commands, commands=[parse, test, draw])
@click.version_option(package_name="ltag")
@click.help_option("-h", "--help")
def main() -> None:
    """Parse, test and draw with lexicalized Tree Adjoining Grammars.

    Exit status: 0 all parsed or passed; 1 some did not; 2 wrong usage, or a faulty file.
    """
