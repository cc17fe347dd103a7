"""The installed grammars: packages with a `grammar.ltag`, registered as entry points."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

MAIN_FILE = "grammar.ltag"


def installed() -> dict[str, str]:
    """The package of each installed grammar, by its name."""
    return {name: point.module for name, point in _entry_points("ltag.grammars").items()}


def commands() -> dict[str, EntryPoint]:
    """The subcommands that grammars add to the command line."""
    return _entry_points("ltag.commands")


def checks() -> dict[str, EntryPoint]:
    """The columns that grammars add to suites, each a function of a text and a grammar."""
    return _entry_points("ltag.checks")


def advisers() -> dict[str, EntryPoint]:
    """The functions that a grammar's `model … with NAME` lets revise the estimates of arcs."""
    return _entry_points("ltag.advisers")


def main_file(name: str) -> Path | None:
    """The main file of the installed grammar of this name."""
    package = installed().get(name) if name.isidentifier() else None
    return None if package is None else Path(import_module(package).__path__[0]) / MAIN_FILE


@cache
def _entry_points(group: str) -> dict[str, EntryPoint]:
    from importlib.metadata import entry_points

    return {point.name: point for point in entry_points(group=group)}
