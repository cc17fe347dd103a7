"""The command line. It reads arguments and prints; the work is done in the library."""

from __future__ import annotations

import gc
import io
import os
import sys
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

import click

from ltag import registry
from ltag.batch.tasks import ONE_THREAD
from ltag.errors import LtagError
from ltag.memory import collector_paused


class _Commands(click.Group):
    """The commands of this package, and those that installed grammars register.

    Each public module but `options` holds the command of its name, and is imported when it is used.
    """

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted([*_built_in(), *registry.commands()])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        command: click.Command | None = None
        if cmd_name in _built_in():
            command = getattr(import_module(f"{__name__}.{cmd_name}"), cmd_name)
        elif cmd_name in (registered := registry.commands()):
            command = registered[cmd_name].load()
        return command

    def invoke(self, ctx: click.Context) -> Any:
        # Charts hold no cycles, and the memo tables live to the end. Searching those for garbage,
        # again and again and at exit, would take a third of a long run.
        ctx.with_resource(collector_paused())
        ctx.call_on_close(gc.freeze)
        for name, value in ONE_THREAD.items():
            os.environ.setdefault(name, value)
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


def _built_in() -> list[str]:
    names = [module.name for module in iter_modules(__path__)]
    return [name for name in names if name != "options" and not name.startswith("_")]


@click.group(cls=_Commands)
@click.version_option(package_name="ltag")
@click.help_option("-h", "--help")
def main() -> None:
    """Develop and parse with lexicalized Tree Adjoining Grammars.

    Exit status: 0 all parsed or passed; 1 some did not; 2 wrong usage, or a faulty file.
    """
