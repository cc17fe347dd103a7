"""The current grammar, shared among the server's threads."""

from __future__ import annotations

import gc
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from secrets import token_hex
from threading import Lock

from ltag.definition import Definition
from ltag.grammar import Grammar, definition_of
from ltag.reloading import LiveGrammar
from ltag.workbench.readings import Reader

_MOST_IDLE = 3


@dataclass(frozen=True)
class Edition:
    """The last good grammar, and the fault in its files if there is one now.

    `version` changes whenever the files do, and when the server is started again.
    """

    version: str
    definition: Definition
    error: str | None


class Pool:
    """Lends each thread a grammar of its own, so that no request waits for another's parse."""

    def __init__(self, live: LiveGrammar) -> None:
        self._live = live
        self._reloading, self._lending = Lock(), Lock()
        self._idle: list[tuple[Hashable, Reader]] = []
        self._edition = self._read()

    def edition(self) -> Edition:
        """The grammar as its files now stand; the one before while another thread reads them."""
        if self._reloading.acquire(blocking=False):
            try:
                if self._live.refresh():
                    self._edition = self._read()
            finally:
                self._reloading.release()
        return self._edition

    @contextmanager
    def lend(self, purpose: Hashable = None) -> Iterator[Reader]:
        """A reader for this thread alone: if it is free, the one last lent for this purpose."""
        reader = self._take(self.edition().definition, purpose)
        try:
            yield reader
        finally:
            with self._lending:
                self._idle = [*self._idle, (purpose, reader)][-_MOST_IDLE:]
            # Two parses that pause the collector at the same moment can leave it off.
            gc.enable()

    def _take(self, definition: Definition, purpose: Hashable) -> Reader:
        with self._lending:
            idle = [pair for pair in self._idle if definition_of(pair[1].grammar) is definition]
            self._idle = sorted(idle, key=lambda pair: pair[0] == purpose)
            if self._idle:
                return self._idle.pop()[1]
        return Reader(Grammar(definition))

    def _read(self) -> Edition:
        error = self._live.error
        definition = definition_of(self._live.grammar)
        return Edition(token_hex(8), definition, None if error is None else str(error))
