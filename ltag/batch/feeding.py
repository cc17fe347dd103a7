"""Taking the items of a run a few at a time, without waiting for those that have yet to arrive."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from queue import Empty, Queue
from threading import Thread
from typing import Generic

from ltag.batch.tasks import Item

_MOST_WAITING = 256


class Stock(Generic[Item]):
    """Items that never keep their reader waiting. `error` is what ended them, if anything."""

    def __init__(self, items: Iterable[Item]) -> None:
        self.error: BaseException | None = None
        self._items = iter(items)

    def take(self, most: int) -> list[Item]:
        """The next items. There are none only at the end."""
        batch: list[Item] = []
        try:
            for item in islice(self._items, 0 if self.error else most):
                batch.append(item)
        except Exception as error:
            self.error = error
        return batch

    def close(self) -> None:
        """There is nothing to stop."""


class Feed(Generic[Item]):
    """Reads the items in a thread of its own, since a pipe may block for any time."""

    def __init__(self, items: Iterable[Item]) -> None:
        self.error: BaseException | None = None
        self._ended = False
        self._queue: Queue[list[Item]] = Queue(_MOST_WAITING)
        Thread(target=self._read, args=(items,), daemon=True).start()

    def take(self, most: int, wait: bool = True) -> list[Item]:
        """The items that are there. With `wait`, there are none only at the end."""
        batch: list[Item] = []
        with suppress(Empty):
            while len(batch) < most and not self._ended:
                found = self._queue.get(block=wait and not batch)
                batch += found
                self._ended = not found
        return batch

    def close(self) -> None:
        """Let the thread end, by making room for what it may still put."""
        self._ended = True
        with suppress(Empty):
            while True:
                self._queue.get_nowait()

    def _read(self, items: Iterable[Item]) -> None:
        try:
            for item in items:
                self._queue.put([item])
                if self._ended:
                    return
        except BaseException as error:
            self.error = error
        self._queue.put([])
