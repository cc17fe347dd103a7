"""The checkout and an earlier release, each with its own Python and its own cache."""

from __future__ import annotations

import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import Run, measure

ROOT = Path(__file__).parent.parent
_FOLDER = ROOT / "build" / "against-release"


class Install(NamedTuple):
    """`programs` is the folder of its `python` and `ltag`, and `path` its `PYTHONPATH`."""

    programs: Path
    cache: Path
    path: str = ""

    def run(self, program: str, *arguments: str | Path, runs: int) -> Run:
        """Measure one of its programs. Both installs may keep Python's byte code."""
        variables = f"LTAG_CACHE={self.cache}", f"PYTHONPATH={self.path}", "PYTHONSAFEPATH=1"
        command = "env", "-u", "PYTHONDONTWRITEBYTECODE", *variables, self.programs / program
        return measure(*map(str, (*command, *arguments)), runs=runs)

    def script(self, name: str, *arguments: str | Path, runs: int) -> Run:
        """Measure a file of this folder that uses only the public names of `ltag`."""
        return self.run("python", Path(__file__).with_name(name), *arguments, runs=runs)


def checkout() -> Install:
    """The code as it is here."""
    return Install(Path(sys.executable).parent, _FOLDER / "cache", str(ROOT))


def release(commit: str) -> Install:
    """A commit of this repository, which is installed the first time that it is asked for."""
    folder = _FOLDER / commit
    programs, archive = folder / "venv" / "bin", folder / "source.tar.gz"
    if not (programs / "ltag").exists():
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        for command in (
            ("git", "-C", ROOT, "archive", "--prefix=ltag/", "--output", archive, commit),
            (sys.executable, "-m", "venv", programs.parent),
            (programs / "python", "-I", "-m", "pip", "install", "--quiet", archive),
        ):
            if subprocess.call(list(map(str, command))):
                raise SystemExit(f"cannot install the release {commit}")
    return Install(programs, folder / "cache")
