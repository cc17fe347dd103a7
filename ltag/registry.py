"""The installed grammars: packages with a `grammar.ltag`, registered as entry points."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path

MAIN_FILE = "grammar.ltag"


def installed() -> dict[str, str]:
    """The package of each installed grammar, by its name."""
    from importlib.metadata import entry_points

    return {point.name: point.module for point in entry_points(group="ltag.grammars")}


def main_file(name: str) -> Path | None:
    """The main file of the installed grammar of this name."""
    package = installed().get(name) if name.isidentifier() else None
    return None if package is None else Path(import_module(package).__path__[0]) / MAIN_FILE
