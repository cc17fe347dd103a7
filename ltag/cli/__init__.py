"""The command line. It reads arguments and prints; the work is done in the library."""

from __future__ import annotations

import gc
import os
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import click

from ltag import registry
from ltag.cli import _streams
from ltag.containers import COMPILED
from ltag.errors import LtagError
from ltag.memory import collector_paused

_SUMMARIES = {
    "check": "Report the faults of a grammar.",
    "convert": "Write a grammar in ltag's format or as XMG XML.",
    "draw": "Draw a tree, a tree set or a family.",
    "evaluate": "Score parses against a treebank.",
    "explain": "Say why a sentence has no parse, or so many.",
    "generate": "Print sentences of a grammar.",
    "mine": "Find the words and patterns that make sentences fail.",
    "parse": "Parse sentences.",
    "serve": "Parse and browse a grammar in a web browser.",
    "shell": "Parse, look up and derive by hand while you edit a grammar.",
    "test": "Run suites of sentences, and a grammar's examples.",
    "train": "Learn a model that ranks parses.",
    "translate": "Translate by synchronous TAG.",
}
"""Each is a module of this package, which holds the command of its name."""


class _Commands(click.Group):
    """The commands of this package, and those that installed grammars register.

    A command is imported only when it is used: all of them would take half a second.
    """

    def main(self, args: Sequence[str] | None = None, *more: Any, **settings: Any) -> Any:
        if args is None:
            _streams.leave_ascii_locale()
        _streams.write_utf8()
        return super().main(args, *more, **settings)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted([*_SUMMARIES, *registry.commands()])

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        own = {name: f"The commands of the grammar '{name}'." for name in registry.commands()}
        with formatter.section("Commands"):
            formatter.write_dl(sorted({**own, **_SUMMARIES}.items()))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _SUMMARIES:
            own: click.Command = getattr(import_module(f"{__name__}.{cmd_name}"), cmd_name)
            own.short_help = _SUMMARIES[cmd_name]
            return own
        registered = registry.commands().get(cmd_name)
        return registered.load() if registered else None

    def invoke(self, ctx: click.Context) -> Any:
        from ltag.batch.tasks import ONE_THREAD

        # Charts hold no cycles, and the memo tables live to the end. Searching those for garbage,
        # again and again and at exit, would take a third of a long run.
        ctx.with_resource(collector_paused())
        ctx.call_on_close(gc.freeze)
        for name, value in ONE_THREAD.items():
            os.environ.setdefault(name, value)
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


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog='Example: ltag parse -g en "Who do dogs bite?"',
)
@click.version_option(
    package_name="ltag",
    message=f"%(prog)s, version %(version)s {'compiled' if COMPILED else 'interpreted'}",
    help="Show the version, and whether the core is compiled or interpreted.",
)
def main() -> None:
    """Develop and parse with lexicalized Tree Adjoining Grammars.

    Exit status: 0 all parsed or passed; 1 some did not; 2 wrong usage, or a faulty file.
    """
