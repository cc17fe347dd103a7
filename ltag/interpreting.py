"""Running the core's Python sources in an install that has it compiled: `LTAG_INTERPRETED=1`."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib.machinery import SOURCE_SUFFIXES, FileFinder, ModuleSpec, SourceFileLoader


class _SourceFinder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        if not (name.startswith("ltag.") and path):
            return None
        return FileFinder(path[0], (SourceFileLoader, SOURCE_SUFFIXES)).find_spec(name)


def ignore_compiled_modules() -> None:
    """This must come before any of the core is imported, since the two forms do not mix."""
    sys.meta_path.insert(0, _SourceFinder())
