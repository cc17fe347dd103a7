"""The files that a reader opens, and what it has to say about them."""

from __future__ import annotations

from bisect import bisect_right
from functools import lru_cache
from itertools import accumulate
from pathlib import Path

from ltag import cache, files
from ltag.errors import GrammarError, Place


class Sources:
    """Notes the hash of each file for the cache. `wanted` also has those that could not be read.

    A reader clears `settled` if the same files could give another grammar the next time.
    """

    def __init__(self) -> None:
        self.digests: dict[str, str] = {}
        self.wanted: list[str] = []
        self.settled = True
        self._warnings: dict[tuple[str, Place], None] = {}

    @property
    def warnings(self) -> list[tuple[str, Place]]:
        """The warnings so far, each once, with its line."""
        return list(self._warnings)

    def data(self, path: Path, wanted_at: Place | None = None) -> bytes:
        """The contents of a file. `wanted_at` is the line that named it."""
        self.wanted.append(str(path.absolute()))
        data = files.read_bytes(path, wanted_at)
        self.digests[str(path.absolute())] = cache.digest(data)
        return data

    def text(self, path: Path, wanted_at: Place | None = None) -> str:
        """The text of a file."""
        return files.decode(self.data(path, wanted_at), str(path))

    def lines(self, path: Path) -> list[Place]:
        """The lines of a list that are not blank. It must have some."""
        lines = enumerate(self.text(path).split("\n"), 1)
        places = [Place(str(path), number, 1, line) for number, line in lines if line.strip()]
        if not places:
            raise GrammarError("the file is empty", Place(str(path), 1))
        return places

    def warn(self, cause: str, place: Place) -> None:
        """Note something that is left out or read in a way that may surprise."""
        self._warnings[cause, Place(place.file, place.line)] = None


def place_in(text: str, position: int, path: Path) -> Place:
    """The place of a character in a file's text."""
    starts = line_starts(text)
    number = bisect_right(starts, position)
    start, end = starts[number - 1], text.find("\n", position)
    line = text[start : len(text) if end < 0 else end]
    return Place(str(path), number, position - start + 1, line)


@lru_cache(maxsize=4)
def line_starts(text: str) -> list[int]:
    """The position at which each line begins."""
    return [0, *accumulate(len(line) + 1 for line in text.split("\n")[:-1])]
