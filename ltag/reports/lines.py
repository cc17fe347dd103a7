"""The lines of a suite or a saved run, each with its place."""

from __future__ import annotations

import gzip
import re
import zlib
from pathlib import Path

from ltag import files
from ltag.errors import InputError, Place

RUN_TITLE = "# A saved run of ltag test"
"""The line that tells a saved run from a plain list."""

_GZIP = b"\x1f\x8b"


def read_lines(path: Path) -> list[Place]:
    """The lines of a text file, which may be compressed with gzip."""
    data = files.read_bytes(path)
    if data.startswith(_GZIP):
        try:
            data = gzip.decompress(data)
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"the gzip file is damaged: {error}", Place(str(path), 1)) from None
    lines = files.decode(data, str(path)).split("\n")[:-1]
    return [Place(str(path), number, 1, line) for number, line in enumerate(lines, 1)]


def check_format(line: Place, known: int) -> bool:
    """Whether this is a line `# format N`. Any version but the known one is an error."""
    version = re.fullmatch(r"#\s*format\s+(\S+)\s*", line.text)
    if version and version[1] != str(known):
        raise InputError(f"this is format {version[1]}, and this ltag reads format {known}", line)
    return version is not None
