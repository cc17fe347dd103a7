"""`ltag shell`."""

from __future__ import annotations

import sys

import click

from ltag import files
from ltag.cli import options
from ltag.grammar import engine_of
from ltag.reloading import LiveGrammar


@click.command(epilog="Example: ltag shell -g en")
@options.live_grammar
@options.start
@options.timeout
@options.features
def shell(live: LiveGrammar, start: str | None, timeout: float | None, features: bool) -> None:
    """Parse, look up and derive by hand while you edit a grammar.

    Type a sentence, or :help for the commands. Lines can also be piped in.
    """
    from ltag.shell.interpreter import execute
    from ltag.shell.session import Session

    if start is not None:
        engine_of(live.grammar).goal(start)
    session = Session(live, start, timeout, features)
    if sys.stdin.isatty():
        from ltag.shell.terminal import converse

        converse(session)
        return
    for line in files.read_lines(sys.stdin.buffer, "standard input"):
        execute(session, line)
        if session.ended:
            break
    click.get_current_context().exit(session.status)
