"""The installed grammars: packages with a `grammar.ltag`, registered as entry points."""

from __future__ import annotations

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from ltag.entry_points import EntryPoint, entry_points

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
    """The main file of the installed grammar of this name. Its package is not imported."""
    package = installed().get(name) if name.isidentifier() else None
    spec = None if package is None else find_spec(package)
    folders = list(spec.submodule_search_locations or ()) if spec else []
    return Path(folders[0]) / MAIN_FILE if folders else None


@cache
def _entry_points(group: str) -> dict[str, EntryPoint]:
    return {point.name: point for point in _all_entry_points() if point.group == group}


@cache
def _all_entry_points() -> list[EntryPoint]:
    """Each search reads a file of every installed package, so there is one for all groups."""
    return entry_points("ltag.")
