"""Compiled grammars in the user's cache folder.

A cache file is a header line and the grammar. The header holds the content hash of every source
file and of the grammar itself, so a stale or damaged file is simply compiled again.
"""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_cache_path

from ltag import serialization
from ltag.definition import Definition
from ltag.saving import write_whole


def digest(data: bytes) -> str:
    """The content hash."""
    return sha256(data).hexdigest()


class Kept(NamedTuple):
    """A grammar from the cache, its files, and whether they are all as they were."""

    definition: Definition
    files: list[str]
    is_current: bool


def fetch(key: str) -> Kept | None:
    """The grammar that was kept under this key."""
    try:
        line, _, data = _file(key).read_bytes().partition(b"\n")
        sources = json.loads(line)["sources"]
        if line != _header(sources, data):
            return None
        is_current = all(_digest_of(Path(name)) == known for name, known in sources.items())
        return Kept(serialization.loads(data), list(sources), is_current)
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None


def _digest_of(path: Path) -> str | None:
    return digest(path.read_bytes()) if path.is_file() else None


def keep(key: str, sources: Mapping[str, str], definition: Definition) -> None:
    """Store a grammar with the hashes of its files. Where that fails, the next load is slower."""
    data = serialization.dumps(definition)
    with suppress(OSError):
        write_whole({_file(key): _header(sources, data) + b"\n" + data})


def _file(key: str) -> Path:
    folder = os.environ.get("LTAG_CACHE") or user_cache_path("ltag")
    return Path(folder) / f"{digest(os.fsencode(key))[:32]}.json"


def _header(sources: Mapping[str, str], data: bytes) -> bytes:
    """The compiler's own files count as well, so no version of ltag reads another's cache."""
    package = Path(__file__).parent
    parts = [package / part for part in _COMPILER]
    paths = [path for part in parts for path in (part.with_suffix(".py"), *part.rglob("*"))]
    code = [path.read_bytes() for path in sorted(paths) if path.suffix in _CODE and path.exists()]
    header = {"sources": sources, "code": digest(b"".join(code)), "data": digest(data)}
    return json.dumps(header).encode()


_CODE = (".py", ".lark")
_COMPILER = (
    *("features", "formats", "notation", "definition", "entries", "errors", "expectations"),
    *("containers", "decoding", "files"),
    *("lexemes", "lexicon", "morphology", "nodes", "serialization", "tags", "trees"),
)
"""The modules and packages that decide what a grammar's files compile to."""
