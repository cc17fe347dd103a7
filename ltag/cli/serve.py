"""`ltag serve`."""

from __future__ import annotations

import click

from ltag.cli import _limits, options
from ltag.reloading import LiveGrammar


@click.command(epilog="Example: ltag serve -g en")
@options.live_grammar
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    metavar="N",
    help="The port on 127.0.0.1; 0 takes any free one.",
)
@click.option(
    "--timeout",
    type=click.FloatRange(min=0, min_open=True),
    default=30,
    callback=_limits.seconds,
    show_default=True,
    metavar="SECONDS",
    help="Give up on a sentence after this time.",
)
@options.size_limits
@_limits.flags("max_request")
def serve(live: LiveGrammar, port: int, timeout: float) -> None:
    """Serve the workbench, to parse and browse in a web browser.

    It reloads the grammar when a file changes. Only this machine can reach it.
    """
    from ltag.workbench import server
    from ltag.workbench.app import create_app

    name = click.get_current_context().params["grammar_name"]
    with server.listen(port) as listener:
        app = create_app(live, name, timeout)
        click.echo(f"http://{server.HOST}:{listener.getsockname()[1]}/")
        click.echo("Open this address in a browser. Ctrl-C stops the workbench.", err=True)
        server.run(app, listener)
