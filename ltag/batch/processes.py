"""Worker processes on this machine, each watched for death, time and memory.

The pools of the standard library cannot stop one item, nor say which item killed a worker.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Lock, Thread
from time import monotonic
from typing import Any, NamedTuple

import psutil

from ltag.batch import worker
from ltag.batch.ordering import Report
from ltag.batch.tasks import ONE_THREAD, Lost, Task, WorkerError, overdue

_TICK = 0.1
"""Seconds between two looks at a worker."""
_MOST_FALSE_STARTS = 3
_RETIRING_SHARE = 0.8
"""Of the memory limit. Starting a worker takes far less time than freeing full memo tables."""
_PROGRAM = f"from {worker.__name__} import main; main()"


class Orders(NamedTuple):
    """A pickled task, and the limits on the workers that do it."""

    task: bytes
    seconds: float | None
    megabytes: int

    @classmethod
    def of(cls, task: Task[Any, Any], megabytes: int) -> Orders:
        """The orders for a task."""
        return cls(pickle.dumps(task), task.time_limit, megabytes)


class Processes:
    """A pool of `width` workers, which are started as they are needed."""

    def __init__(self, width: int, orders: Orders) -> None:
        self.width, self._crew, self._threads = width, Crew(orders), ThreadPoolExecutor(width)

    def submit(self, batch: list[bytes]) -> Future[Report]:
        """Hand in pickled items."""
        return self._threads.submit(self._crew.work, batch)

    def collect(self, ticket: Future[Report], seconds: float) -> Report | None:
        """The report, if it comes within this time."""
        return ticket.result() if wait([ticket], seconds).done else None

    def close(self) -> None:
        """Stop all work at once."""
        self._crew.dismiss()
        self._threads.shutdown(cancel_futures=True)


class Crew:
    """As many workers as there are threads that call `work` at once."""

    def __init__(self, orders: Orders) -> None:
        self._orders, self._lock, self._dismissed = orders, Lock(), False
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()

    def work(self, batch: list[bytes]) -> Report:
        """Do a batch. When a worker is lost, another goes on from the next item."""
        report, false_starts, size = Report([], []), 0, len(batch)
        try:
            while (done := len(report.results)) < len(batch):
                hand = self._take()
                try:
                    hand.work(batch[done : done + size], report.results)
                except _Gone as gone:
                    # It was between two items, so it costs none. The preview may be what ended it,
                    # and single items have none.
                    size = 1
                    false_starts = 0 if hand.is_used else false_starts + 1
                    if false_starts == _MOST_FALSE_STARTS:
                        raise WorkerError(f"no worker can start: {gone.lost.message}") from None
                    if hand.was_killed:
                        report.warnings.append(f"{gone.lost.message}; another takes its place")
                finally:
                    self._release(hand)
        except Exception as error:
            return report._replace(error=error)
        return report

    def dismiss(self) -> None:
        """Stop every worker, and start no more."""
        with self._lock:
            self._dismissed = True
            hands = [*self._idle, *self._busy]
        for hand in hands:
            hand.stop()

    def _take(self) -> _Worker:
        with self._lock:
            if self._dismissed:
                raise WorkerError("the workers have been stopped")
            hand = self._idle.pop() if self._idle else _Worker(self._orders)
            self._busy.add(hand)
            return hand

    def _release(self, hand: _Worker) -> None:
        with self._lock:
            self._busy.remove(hand)
            if not hand.is_stopped:
                self._idle.append(hand)


class _Gone(Exception):
    """A worker died or was stopped."""

    def __init__(self, lost: Lost) -> None:
        self.lost = lost


class _Full(_Gone):
    """A worker was stopped for its size."""


class _Worker:
    """One process, which runs `worker.main`."""

    def __init__(self, orders: Orders) -> None:
        self.is_used = self.is_stopped = self.was_killed = False
        self._orders, self._unsent, self._measured = orders, [orders.task], monotonic()
        self._megabytes = 0.0
        path = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
        try:
            # In a session of its own it is spared Ctrl-C, which is for the parent to act on.
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _PROGRAM],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**ONE_THREAD, **os.environ, "PYTHONPATH": path},
                start_new_session=True,
            )
        except OSError as error:
            raise WorkerError(f"no worker can start: {error.strerror}") from None
        self._replies: SimpleQueue[Any] = SimpleQueue()
        Thread(target=self._listen, daemon=True).start()

    def work(self, batch: list[bytes], results: list[bytes]) -> None:
        """Add the results of a batch, as far as the worker gets."""
        assert self._process.stdin is not None
        messages, self._unsent = [*self._unsent, batch], []
        with suppress(OSError, ValueError):  # If it is dead, the reply says so.
            for message in messages:
                worker.send(self._process.stdin, message)
        for _ in batch:
            self._reply(None)
            try:
                results.append(self._reply(self._orders.seconds))
            except _Gone as gone:
                # Earlier items may be what filled the memory, so this one gets a fresh worker.
                if not (isinstance(gone, _Full) and self.is_used):
                    results.append(pickle.dumps(gone.lost))
                return
            self.is_used = True
            if self._megabytes > _RETIRING_SHARE * self._orders.megabytes:
                self.stop()
                return

    def stop(self) -> None:
        """End the process."""
        assert self._process.stdin is not None
        self.is_stopped = True
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._process.stdin.close()

    def _reply(self, seconds: float | None) -> Any:
        try:
            reply = self._await(seconds)
            if reply is None:
                self.was_killed = self._process.returncode != 0
                raise _Gone(Lost("refused", f"the worker {_fate(self._process.returncode)}"))
            if isinstance(reply, Exception):
                raise reply
        except Exception:
            self.stop()
            raise
        return reply

    def _await(self, seconds: float | None) -> Any:
        # Counting ticks leaves out the time for which this process was suspended.
        ticks = 0
        while seconds is None or ticks * _TICK < seconds:
            self._check_memory()
            with suppress(Empty):
                return self._replies.get(timeout=_TICK)
            ticks += 1
        raise _Gone(overdue(seconds))

    def _check_memory(self) -> None:
        if monotonic() - self._measured < _TICK / 2:
            return
        self._measured, most = monotonic(), self._orders.megabytes
        with suppress(psutil.Error):
            self._megabytes = psutil.Process(self._process.pid).memory_info().rss / 1e6
        if self._megabytes > most:
            raise _Full(Lost("refused", f"more than {most} MB of memory are needed"))

    def _listen(self) -> None:
        assert self._process.stdout is not None
        try:
            with self._process.stdout as stream:
                worker.receive(stream, self._replies)
        finally:
            self._process.wait()
            self._replies.put(None)


def _fate(code: int) -> str:
    if code >= 0:
        return f"ended with status {code}"
    return f"died of signal {-code} ({signal.strsignal(-code)})"
