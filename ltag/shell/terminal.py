"""The prompt: line editing, history, and watching the grammar's files while it waits."""

from __future__ import annotations

import asyncio
from contextlib import suppress

import click
from platformdirs import user_state_path
from prompt_toolkit import PromptSession
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory

from ltag.files import tidy
from ltag.shell.completion import ShellCompleter
from ltag.shell.interpreter import execute, report_reload
from ltag.shell.session import Session

_SECONDS_BETWEEN_LOOKS = 0.3


class _Changed(Exception):
    """The prompt was left because the grammar's files changed."""


def converse(session: Session) -> None:
    """Read and carry out lines until `:quit` or Ctrl-D."""
    prompt: PromptSession[str] = PromptSession(
        lambda: "ltag (last good grammar)> " if session.live.error else "ltag> ",
        history=_history(),
        completer=ShellCompleter(session),
        complete_while_typing=False,
    )

    async def watch() -> None:
        while True:
            await asyncio.sleep(_SECONDS_BETWEEN_LOOKS)
            if not prompt.app.is_done and session.live.refresh():
                prompt.app.erase_when_done = True
                prompt.app.exit(exception=_Changed())
                return

    def begin_watching() -> None:
        prompt.app.erase_when_done = False
        prompt.app.create_background_task(watch())

    click.echo(f"{len(session.grammar.trees)} trees. Type a sentence, or :help.")
    unfinished = Document()
    while not session.ended:
        typed, unfinished = unfinished, Document()
        with suppress(KeyboardInterrupt):
            try:
                text = prompt.prompt(default=typed, pre_run=begin_watching)
            except EOFError:
                return
            except _Changed:
                unfinished = prompt.default_buffer.document
                report_reload(session)
            else:
                for line in tidy(text).split("\n"):
                    execute(session, line)


def _history() -> History:
    file = user_state_path("ltag") / "history"
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.open("ab").close()
    except OSError as error:
        click.echo(f"warning: history is not kept in '{file}': {error.strerror}", err=True)
        return InMemoryHistory()
    return FileHistory(file)
