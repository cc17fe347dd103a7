"""The table of commands, and those that concern the shell itself."""

from __future__ import annotations

from collections.abc import Callable
from inspect import getdoc
from pathlib import Path
from typing import NamedTuple

import viz
from ltag.errors import InputError, suggestion
from ltag.grammar import engine_of
from ltag.results import Parse
from ltag.shell import deriving, lookup, readings
from ltag.shell.session import Session


class Command(NamedTuple):
    """`run` takes the session and the words after the name. Its docstring is its help."""

    name: str
    arguments: str
    run: Callable[..., str]

    @property
    def usage(self) -> str:
        """As in `:word WORD`."""
        return f":{self.name} {self.arguments}".rstrip()

    @property
    def summary(self) -> str:
        """What it does, in one line."""
        return getdoc(self.run) or ""


def find_command(name: str) -> Command:
    """The command of this name, or the first in the table that begins so."""
    beginning = [command for command in COMMANDS.values() if command.name.startswith(name)]
    if not beginning or not name:
        hint = suggestion(name, COMMANDS) or "; :help lists the commands"
        raise InputError(f"unknown command ':{name}'{hint}")
    return COMMANDS.get(name, beginning[0])


def _save(session: Session, *name: str) -> str:
    """Write what was last shown as .svg, .tex, .dot or .txt."""
    if session.shown is None:
        raise InputError("there is nothing to save; show a reading or a tree first")
    path = Path(" ".join(name))
    if not path.name:
        raise InputError("usage: :save FILE")
    path = path.expanduser() if path.parts[0] == "~" else path
    path = path if path.suffix else path.with_suffix(".svg")
    if not isinstance(session.shown, Parse):
        viz.save(session.shown, path, features=session.features)
        return f"wrote {path}"
    second = path.with_stem(f"{path.stem}-derivation")
    viz.save(session.shown.derived, path, features=session.features)
    viz.save(session.shown.derivation, second)
    return f"wrote {path} and {second}"


def _features(session: Session, setting: str | None = None) -> str:
    """Show or hide the features in trees."""
    if setting not in (None, "on", "off"):
        raise InputError("usage: :features [on|off]")
    session.features = not session.features if setting is None else setting == "on"
    said = f"features are {'on' if session.features else 'off'}"
    if isinstance(session.shown, Parse):
        return f"{readings.reading(session)}\n{said}" if session.results else said
    return said if session.shown is None else f"{session.picture(session.shown)}\n{said}"


def _start(session: Session, *symbol: str) -> str:
    """Parse as this category from now on, or as the grammar's own."""
    start = " ".join(symbol) or None
    category, _ = engine_of(session.grammar).goal(start)
    session.start, session.results = start, []
    return f"sentences are parsed as {start or category}"


def _help(session: Session, name: str | None = None) -> str:
    """List the commands, or describe one."""
    listed = [find_command(name.removeprefix(":"))] if name else COMMANDS.values()
    width = max(len(command.usage) for command in listed)
    lines = [f"{command.usage:{width}}  {command.summary}" for command in listed]
    opening = "Type a sentence to parse it. A command can be cut short, as in :n for :next."
    return "\n".join(lines if name else [opening, *lines])


def _quit(session: Session) -> str:
    """Leave the shell, as Ctrl-D does."""
    session.ended = True
    return ""


COMMANDS = {
    command.name: command
    for command in [
        Command("next", "", readings.following),
        Command("previous", "", readings.previous),
        Command("reading", "[N]", readings.reading),
        Command("explain", "[SENTENCE]", readings.explain),
        Command("choices", "", readings.choices),
        Command("yes", "N", readings.yes),
        Command("no", "N", readings.no),
        Command("back", "", readings.back),
        Command("word", "WORD", lookup.word),
        Command("tree", "TREE", lookup.tree),
        Command("family", "[FAMILY]", lookup.family),
        Command("begin", "TREE [WORD]", deriving.begin),
        Command("substitute", "NODE TREE [WORD]", deriving.substitute),
        Command("adjoin", "NODE TREE [WORD]", deriving.adjoin),
        Command("attach", "NODE,NODE TREE [WORD]", deriving.attach),
        Command("nodes", "", deriving.nodes),
        Command("finish", "", deriving.finish),
        Command("undo", "", deriving.undo),
        Command("save", "FILE", _save),
        Command("features", "[on|off]", _features),
        Command("start", "[CATEGORY]", _start),
        Command("help", "[COMMAND]", _help),
        Command("quit", "", _quit),
    ]
}
