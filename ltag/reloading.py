"""A grammar that follows its files while they are edited."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from ltag.errors import GrammarError
from ltag.formats.detection import detect
from ltag.formats.sources import Sources
from ltag.grammar import Grammar, definition_of
from ltag.loading import compiled, locate
from ltag.memory import collector_paused

_Stamp = tuple[int, int] | None


class LiveGrammar:
    """`grammar` is the last good one. `error` is the fault in the files as they are now, if any."""

    def __init__(self, name: str | os.PathLike[str], empty_leaves: bool = False) -> None:
        self._path, self._empty_leaves = locate(name), empty_leaves
        with collector_paused():
            definition, files = compiled(detect(self._path), empty_leaves)
        self.grammar = Grammar(definition)
        self.error: GrammarError | None = None
        self._stamps = _stamps(files)

    @property
    def files(self) -> list[Path]:
        """The files that the grammar was read from."""
        return list(map(Path, self._stamps))

    def refresh(self) -> bool:
        """Read the grammar again if a file has changed, and say whether one has."""
        now = _stamps(self._stamps)
        if now == self._stamps:
            return False
        sources = Sources()
        try:
            with collector_paused():
                found = detect(self._path)
                previous = definition_of(self.grammar)
                self.grammar = Grammar(found.read(sources, self._empty_leaves, previous))
            self.error = None
        except GrammarError as error:
            self.error = error
        # A file's stamp is from before it was read, so that a save in between is not missed.
        self._stamps = _stamps(sources.wanted) | now
        return True

    def reset(self) -> None:
        """Forget what the parser remembers, as after a parse that was interrupted."""
        self.grammar = Grammar(definition_of(self.grammar))


def _stamps(files: Iterable[str]) -> dict[str, _Stamp]:
    return {file: _stamp(Path(file)) for file in files}


def _stamp(path: Path) -> _Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
