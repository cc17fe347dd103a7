"""The command line. It reads arguments and prints; the work is done in the library."""

from __future__ import annotations

import gc
import io
import sys
from typing import Any

import click

from ltag import registry
from ltag.cli.convert import convert
from ltag.cli.draw import draw
from ltag.cli.parse import parse
from ltag.cli.test import test
from ltag.errors import LtagError
from ltag.memory import collector_paused


class _Commands(click.Group):
    """The built-in commands, and those that installed grammars register."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*self.commands, *sorted(registry.commands())]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.commands and cmd_name in (registered := registry.commands()):
            self.add_command(registered[cmd_name].load(), cmd_name)
        return self.commands.get(cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        # Charts hold no cycles, and the memo tables live to the end. Searching those for garbage,
        # again and again and at exit, would take a third of a long run.
        ctx.with_resource(collector_paused())
        ctx.call_on_close(gc.freeze)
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


@click.group(cls=_Commands, commands=[parse, test, draw, convert])
@click.version_option(package_name="ltag")
@click.help_option("-h", "--help")
def main() -> None:
    """Parse with, test, draw and convert lexicalized Tree Adjoining Grammars.

    Exit status: 0 all parsed or passed; 1 some did not; 2 wrong usage, or a faulty file.
    """
