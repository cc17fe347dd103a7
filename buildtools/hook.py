"""The hook by which hatchling runs `python -m buildtools` when it makes a wheel.

An editable install is compiled in place. Any other is compiled in a copy, so that what an earlier
build has left in the checkout never gets into a wheel.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_FOLDERS = "buildtools", "ltag", "grammar_de", "grammar_en"
_LEFT_OUT = shutil.ignore_patterns("*.so", "*.pyd", "*.compiled", "__pycache__")


class CompilingHook(BuildHookInterface):
    """Adds the compiled core, if it can be had, and the compiled grammars."""

    _copy: TemporaryDirectory[str] | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Before the wheel is packed."""
        if version == "editable":
            _build(Path(self.root))
            return
        self._copy = TemporaryDirectory(prefix="ltag-", ignore_cleanup_errors=True)
        root = Path(self._copy.name)
        for name in _FOLDERS:
            shutil.copytree(Path(self.root, name), root / name, ignore=_LEFT_OUT)
        _build(root)
        modules = sorted(root.glob(f"ltag/**/*{EXTENSION_SUFFIXES[0]}"))
        for path in (*modules, *sorted(root.glob("*/*.compiled"))):
            build_data["force_include"][str(path)] = path.relative_to(root).as_posix()
        if modules:
            build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        """After it is packed."""
        if self._copy is not None:
            self._copy.cleanup()


def _build(root: Path) -> None:
    # An installer may have put the build's own packages on this path.
    paths = os.pathsep.join(filter(None, [str(root), os.environ.get("PYTHONPATH")]))
    command = [sys.executable, "-m", "buildtools", "--lenient"]
    if status := subprocess.call(command, cwd=root, env={**os.environ, "PYTHONPATH": paths}):
        sys.exit(status)
