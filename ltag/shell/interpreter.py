"""Carrying out one line. No error and no Ctrl-C gets past here."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from inspect import signature

import click

from ltag.errors import InputError, LtagError
from ltag.files import tidy
from ltag.shell import readings
from ltag.shell.commands import find_command
from ltag.shell.session import Session


def execute(session: Session, line: str) -> None:
    """Run a command, or parse a sentence, with the grammar as its files are now."""
    line = tidy(line).strip()
    if not line or line.startswith("#"):
        return
    with _guarded(session):
        if session.live.refresh():
            report_reload(session, parse_again=line.startswith(":"))
        if text := _run(session, line):
            click.echo(text)


def report_reload(session: Session, parse_again: bool = True) -> None:
    """Say what came of a change to the files, and what the current sentence gives now."""
    if session.live.error:
        click.echo(f"{session.live.error}\nthe last good grammar stays in use", err=True)
        return
    with _guarded(session):
        click.echo("the grammar was reloaded")
        if parse_again and session.sentence:
            click.echo(session.sentence)
            click.echo(readings.parse(session, session.sentence))
        # Commands run with the collector off, and an old grammar's tables hold cycles.
        gc.collect()


def _run(session: Session, line: str) -> str:
    if not line.startswith(":"):
        return readings.parse(session, line)
    name, *arguments = line.split()
    command = find_command(name[1:])
    try:
        signature(command.run).bind(session, *arguments)
    except TypeError:
        raise InputError(f"usage: {command.usage}") from None
    return command.run(session, *arguments)


@contextmanager
def _guarded(session: Session) -> Iterator[None]:
    try:
        yield
        return
    except KeyboardInterrupt:
        # The parser's memo tables may be half updated.
        session.live.reset()
        message, status = "\ninterrupted", 1
    except LtagError as error:
        message, status = str(error), 2
    except BrokenPipeError:
        raise
    except OSError as error:
        message, status = f"cannot write '{error.filename}': {error.strerror}", 2
    session.status = max(session.status, status)
    click.echo(message, err=True)
