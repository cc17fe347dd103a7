"""The lines of a suite or a saved run, each with its place."""

from __future__ import annotations

import re
from pathlib import Path

from ltag import files
from ltag.errors import InputError, Place

RUN_TITLE = "# A saved run of ltag test"
"""The line that tells a saved run from a plain list."""


def read_lines(path: Path) -> list[Place]:
    """The lines of a text file."""
    lines = files.decode(files.read_bytes(path), str(path)).split("\n")[:-1]
    return [Place(str(path), number, 1, line) for number, line in enumerate(lines, 1)]


def check_format(line: Place, known: int) -> bool:
    """Whether this is a line `# format N`. Any version but the known one is an error."""
    version = re.fullmatch(r"#\s*format\s+(\S+)\s*", line.text.rstrip(",; \t"))
    if version and version[1] != str(known):
        raise InputError(f"this is format {version[1]}, and this ltag reads format {known}", line)
    return version is not None
