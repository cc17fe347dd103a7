"""`ltag shell`."""

from __future__ import annotations

import click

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
    if options.is_typed(None):
        from ltag.shell.terminal import converse

        converse(session)
        return
    for line in options.standard_input():
        execute(session, line)
        if session.ended:
            break
    click.get_current_context().exit(session.status)
