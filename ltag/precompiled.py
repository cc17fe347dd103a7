"""The compiled form that an installed grammar may bring along, beside its main file.

It is a cache file that names its sources from their folder, so it holds wherever it is installed.
"""

from __future__ import annotations

import os
from pathlib import Path

from ltag import cache, limits, registry


def file_of(main: Path) -> Path:
    """Where it is."""
    return main.with_name(main.stem + cache.SUFFIX)


def fetch(main: Path, *, if_current: bool = False) -> cache.Kept | None:
    """The grammar of this main file as it was when it was built.

    One beside a user's own grammar is not looked at: it could say something else than the text.
    """
    now, usual = limits.current(), limits.Limits()
    if (
        main.name != registry.MAIN_FILE
        or now.max_nesting < usual.max_nesting
        or now.max_trees < usual.max_trees
        or not os.path.exists(file_of(main))  # noqa: PTH110 (`Path.exists` raises for some names)
        or main not in map(registry.main_file, registry.installed())
    ):
        return None
    return cache.read(file_of(main), main.parent.absolute(), if_current=if_current)
