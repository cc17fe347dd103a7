"""Every command of the command line."""

from functools import cache

import click
import click.shell_completion

from ltag.cli import main


@cache
def all_commands():
    """By the words that name each after `ltag`."""
    found, pending = {}, [((), main)]
    for path, command in pending:
        found[path] = command
        context = click.Context(command)
        for name in command.list_commands(context) if isinstance(command, click.Group) else ():
            pending.append(((*path, name), command.get_command(context, name)))
    return found
