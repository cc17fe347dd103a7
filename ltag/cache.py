"""Compiled grammars in the user's cache folder.

A cache file is a header line and the grammar. The header holds the content hash of every source
file and a checksum of the grammar itself, so a stale or damaged file is simply compiled again.
"""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from functools import cache, partial
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from ltag import serialization
from ltag.definition import Definition
from ltag.errors import GrammarError
from ltag.saving import write_whole

SUFFIX = ".compiled"


def digest(data: bytes) -> str:
    """The content hash."""
    return sha256(data).hexdigest()


class Kept(NamedTuple):
    """A compiled grammar, its files, and whether they are all as they were."""

    definition: Definition
    files: list[str]
    is_current: bool


def fetch(key: str) -> Kept | None:
    """The grammar that was kept under this key."""
    return read(_file(key))


def keep(key: str, sources: Mapping[str, str], definition: Definition) -> None:
    """Store a grammar with the hashes of its files. Where that fails, the next load is slower."""
    with suppress(OSError):
        write_whole({_file(key): contents(sources, definition)})


def contents(sources: Mapping[str, str], definition: Definition, home: Path | None = None) -> bytes:
    """The file for a grammar. If all its sources are within `home`, it may move with them."""
    if home is not None:
        sources = {Path(name).relative_to(home).as_posix(): sources[name] for name in sources}
    data = serialization.dumps(definition, home)
    return _header(sources, crc32(data)) + data


def read(file: Path, home: Path | None = None, *, if_current: bool = False) -> Kept | None:
    """The grammar in such a file, unless it is damaged or another version of ltag wrote it."""
    try:
        with file.open("rb") as stream:
            line, checksum = stream.readline(), 0
            sources = json.loads(line)["sources"]
            paths = {(home or Path()) / name: known for name, known in sources.items()}
            is_current = all(_digest_of(path) == known for path, known in paths.items())
            if not paths or (if_current and not is_current):
                return None
            while piece := stream.read(1 << 16):
                checksum = crc32(piece, checksum)
            if line != _header(sources, checksum):
                return None
            stream.seek(len(line))
            definition = serialization.load(stream, home, partial(_discard, file))
        return Kept(definition, list(map(str, paths)), is_current)
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return None


def _discard(file: Path) -> GrammarError:
    """For a fault that shows only once the grammar is in use, as the checksum was made to fit."""
    with suppress(OSError):
        file.unlink()
    advice = "delete it and" if file.exists() else "it has been deleted, so"
    return GrammarError(f"the compiled grammar '{file}' is damaged; {advice} try again")


def _digest_of(path: Path) -> str | None:
    return digest(path.read_bytes()) if path.is_file() else None


def _file(key: str) -> Path:
    return _folder() / f"{digest(os.fsencode(key))[:32]}{SUFFIX}"


def _folder() -> Path:
    if named := os.environ.get("LTAG_CACHE"):
        return Path(named)
    from platformdirs import user_cache_path

    return user_cache_path("ltag")


def _header(sources: Mapping[str, str], checksum: int) -> bytes:
    header = {"sources": sources, "code": _compiler_digest(), "data": checksum}
    return json.dumps(header).encode() + b"\n"


@cache
def _compiler_digest() -> str:
    """The compiler's own files count as well, so no version of ltag reads another's cache."""
    package = Path(__file__).parent
    paths = [package / f"{part}.py" for part in _COMPILER]
    for part in _COMPILER:
        for folder, _, names in sorted(os.walk(package / part)):
            paths += [Path(folder, name) for name in sorted(names) if name.endswith(_CODE)]
    return digest(b"".join(path.read_bytes() for path in paths if path.exists()))


_CODE = (".py", ".lark")
_COMPILER = (
    *("features", "formats", "notation", "definition", "entries", "errors", "expectations"),
    *("containers", "decoding", "entry_points", "files", "precompiled"),
    *("lexemes", "lexicon", "morphology", "nodes", "serialization", "tags", "trees"),
)
"""The modules and packages that decide what a grammar's files compile to."""
