"""The entry points of the installed packages.

`importlib.metadata` takes longer to import and to search than a small grammar takes to load. So
the files of ordinary installs are read here, and it is asked only where there may be other kinds.
"""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any, NamedTuple


class EntryPoint(NamedTuple):
    """`value` is `module` or `module:attribute`, perhaps with extras in brackets after it."""

    group: str
    name: str
    value: str

    @property
    def module(self) -> str:
        """The name of the module, which is not imported."""
        return self._parts()[0]

    def load(self) -> Any:
        """The module or its attribute."""
        module, attribute = self._parts()
        return reduce(getattr, filter(None, attribute.split(".")), import_module(module))

    def _parts(self) -> tuple[str, str]:
        module, _, attribute = self.value.partition("[")[0].partition(":")
        return module.strip(), attribute.strip()


def entry_points(prefix: str) -> list[EntryPoint]:
    """Those of the groups that begin so. A package that is installed twice counts once."""
    if _are_installs_ordinary():
        points = (point for folder in _metadata_folders() for point in _read(folder, prefix))
    else:
        from importlib import metadata

        every = metadata.entry_points()
        own = (point for group in every.groups for point in every.select(group=group))
        points = (EntryPoint(point.group, point.name, point.value) for point in own)
    return [point for point in points if point.group.startswith(prefix)]


def _are_installs_ordinary() -> bool:
    """Whether no package can be in an archive or an egg, or behind an importer of its own."""
    finders = [finder for finder in sys.meta_path if hasattr(finder, "find_distributions")]
    paths = map(Path, sys.path)
    return finders == [PathFinder] and not any(p.suffix == ".egg" or p.is_file() for p in paths)


def _metadata_folders() -> list[Path]:
    folders: dict[str, Path] = {}
    for place in sys.path:
        with suppress(OSError):
            for name in os.listdir(place or "."):  # noqa: PTH208 (a `Path` for each is slow)
                if name.lower().endswith((".dist-info", ".egg-info")):
                    package = name.lower().rpartition(".")[0].partition("-")[0]
                    folders.setdefault(re.sub(r"[_.]+", "_", package), Path(place, name))
    return list(folders.values())


def _read(folder: Path, prefix: str) -> Iterator[EntryPoint]:
    try:
        text = (folder / "entry_points.txt").read_bytes().decode(errors="replace")
    except OSError:
        return
    group = ""
    for line in map(str.strip, text.splitlines() if prefix in text else ()):
        if line.startswith("[") and line.endswith("]"):
            group = line.strip("[]")
        elif "=" in line and not line.startswith("#"):
            name, _, value = line.partition("=")
            yield EntryPoint(group, name.strip(), value.strip())
