"""Finding the pairing of two grammars: `pairings/OTHER.pairs` beside the main file of either."""

from __future__ import annotations

import os
from pathlib import Path

from ltag import registry
from ltag.errors import InputError
from ltag.formats.detection import detect
from ltag.loading import load, locate
from ltag.translation.pairs import Pairing
from ltag.translation.reader import PairingFiles

Name = str | os.PathLike[str]


def load_pairing(source: Name, target: Name, path: Name | None) -> tuple[Pairing, int]:
    """The pairing, and which of its two grammars is the source."""
    found = _beside(source, target) if path is None else Path(path)
    if found is None:
        wanted = " or ".join(f"'{place}'" for place in dict.fromkeys(_places(source, target)))
        raise InputError(
            f"'{source}' and '{target}' have no pairing; name a file, or write {wanted}"
        )
    files = PairingFiles(found, _installed)
    first, second = (_numbers(name, files) for name in (source, target))
    for number in first:
        if 1 - number in second:
            return files.read(load), number
    names = " and ".join(f"'{name}'" for name in files.grammars)
    raise InputError(f"'{found}' pairs {names}, and not '{source}' and '{target}'")


def _numbers(name: Name, files: PairingFiles) -> list[int]:
    """Which of a pairing's grammars may be meant: by its name there, or by its files."""
    if name in files.grammars:
        return [list(files.grammars).index(str(name))]
    own = _main_file(name)
    return [n for n, grammar in enumerate(files.grammars.values()) if _is_at(grammar, own)]


def _is_at(grammar: Name, main: Path) -> bool:
    return (isinstance(grammar, str) or Path(grammar).exists()) and _main_file(grammar) == main


def _main_file(grammar: Name) -> Path:
    return detect(locate(grammar)).main.resolve()


def _places(source: Name, target: Name) -> list[Path]:
    return [
        _main_file(one).parent / "pairings" / f"{_short_name(other)}.pairs"
        for one, other in ((source, target), (target, source))
    ]


def _short_name(grammar: Name) -> str:
    main = _main_file(grammar)
    installed = (name for name in registry.installed() if _main_file(name) == main)
    return next(installed, main.parent.name if main.name == registry.MAIN_FILE else main.stem)


def _beside(source: Name, target: Name) -> Path | None:
    return next((place for place in _places(source, target) if place.is_file()), None)


def _installed(name: str) -> Path | None:
    """The pairing of two installed grammars, by a name such as `en-de`."""
    first, _, second = name.partition("-")
    return _beside(first, second) if {first, second} <= registry.installed().keys() else None
