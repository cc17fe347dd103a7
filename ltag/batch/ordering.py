"""Handing out batches as the items arrive, and giving their results back in order."""

from __future__ import annotations

import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from typing import Any, NamedTuple, Protocol

from ltag.batch.feeding import Feed
from ltag.batch.tasks import Item, Lost

_LARGEST_BATCH = 16
_BATCHES_AHEAD = 16
"""For each worker. They keep the others busy while one slow item holds up the output."""
_PATIENCE = 0.05


class Report(NamedTuple):
    """What became of a batch. An `error` ends the run after the `results`, which are pickled."""

    results: list[bytes]
    warnings: list[str]
    error: Exception | None = None


class Pool(Protocol):
    """Workers that all have the same task."""

    @property
    def width(self) -> int:
        """How many batches can be worked on at once."""

    def submit(self, batch: list[bytes]) -> Any:
        """Hand in pickled items, for a ticket."""

    def collect(self, ticket: Any, seconds: float) -> Report | None:
        """The report for a ticket, if it comes within this time."""

    def close(self) -> None:
        """Stop all work at once."""


def in_order(
    pool: Pool, items: Iterable[Item], warn: Callable[[str], None]
) -> Iterator[tuple[Item, Any | Lost]]:
    """Each item with its result. No result waits for input that has yet to arrive."""
    window: deque[tuple[list[Item], Any]] = deque()
    taken = 0
    with closing(Feed(items)) as feed:
        while True:
            while len(window) < _BATCHES_AHEAD * pool.width:
                # Batches begin small, so that a short input is shared out as well.
                size = min(_LARGEST_BATCH, 1 + taken // (_BATCHES_AHEAD * pool.width))
                if not (batch := feed.take(size, wait=not window)):
                    break
                taken += len(batch)
                window.append((batch, pool.submit([pickle.dumps(item) for item in batch])))
            if not window:
                break
            if (report := pool.collect(window[0][1], _PATIENCE)) is None:
                continue
            for message in report.warnings:
                warn(message)
            yield from zip(window.popleft()[0], map(pickle.loads, report.results), strict=False)
            if report.error is not None:
                raise report.error
    if feed.error is not None:
        raise feed.error
