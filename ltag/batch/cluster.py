"""Workers on a Dask cluster.

Each thread of a Dask worker passes its batches to a process of `processes.py`. So the threads do
not share an interpreter, the limits are those of a local run, and an item that hangs or crashes
does no harm to the cluster. When a Dask worker is lost, the scheduler has its batches redone.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from threading import Lock
from time import monotonic
from typing import Any
from uuid import uuid4

from ltag import registry
from ltag.batch.ordering import Report
from ltag.batch.processes import Crew, Orders
from ltag.batch.tasks import Lost, Task, WorkerError

CONNECT_SECONDS = 10.0
_ANSWER_SECONDS = 60.0
_ROLL_CALL_SECONDS = 1.0


@dataclass
class _Ticket:
    """A batch is one future, or one for each item once it has been on too many dying workers."""

    batch: list[bytes]
    futures: list[Any]


class Cluster:
    """A pool of all the threads that a scheduler has, now or later."""

    def __init__(
        self, address: str, task: Task[Any, Any], megabytes: int, warn: Callable[[str], None]
    ) -> None:
        try:
            import distributed
        except ImportError:
            raise WorkerError("a cluster needs Dask: pip install 'ltag[dask]'") from None
        if registry.main_file(task.spec.name) is None:
            task = replace(task, spec=replace(task.spec, name=str(Path(task.spec.name).absolute())))
        self._address, self._warn, self._orders = address, warn, Orders.of(task, megabytes)
        self._run, self._submitted, self._called = uuid4().hex, 0, 0.0
        self._threads: dict[str, int] | None = None
        self._dask: Any = distributed
        if not address.strip():
            raise WorkerError("the scheduler's address is empty")
        try:
            self._client = self._dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except OSError:
            raise WorkerError(f"no Dask scheduler answers at '{address}'") from None
        except (ValueError, TypeError, RuntimeError) as error:
            raise WorkerError(f"cannot use the scheduler address '{address}': {error}") from None

    @property
    def width(self) -> int:
        """How many threads the cluster had at the last look."""
        return max(1, sum((self._threads or {}).values()))

    def submit(self, batch: list[bytes]) -> _Ticket:
        """Hand in pickled items."""
        self._submitted += 1
        return _Ticket(batch, [self._future(batch, -self._submitted)])

    def collect(self, ticket: _Ticket, seconds: float) -> Report | None:
        """The report, if it comes within this time."""
        with self._explained():
            if monotonic() - self._called > _ROLL_CALL_SECONDS:
                self._call_roll()
            report = Report([], [])
            for future in ticket.futures:
                try:
                    part: Report = pickle.loads(future.result(seconds))
                except TimeoutError:
                    return None
                except self._dask.KilledWorker:
                    if len(ticket.futures) < len(ticket.batch):
                        ticket.futures = [self._future([item], 0) for item in ticket.batch]
                        return None
                    lost = Lost("refused", "each Dask worker that took this up has died")
                    part = Report([pickle.dumps(lost)], [])
                report.results.extend(part.results)
                report.warnings.extend(part.warnings)
                if part.error is not None:
                    return report._replace(error=part.error)
            return report

    def close(self) -> None:
        """Stop this run's work, and leave the cluster as it was."""
        with suppress(WorkerError), self._explained():
            if self._client.status == "running":
                if self._threads:
                    self._call_roll()
                self._client.run(
                    _dismiss, self._run, on_error="ignore", callback_timeout=CONNECT_SECONDS
                )
        self._client.close()

    def _future(self, batch: list[bytes], priority: int) -> Any:
        # As one string of bytes, the arguments are not searched for Dask's keys and tasks.
        arguments = pickle.dumps((self._run, self._orders, batch))
        with self._explained():
            key = f"ltag-{uuid4().hex}"
            return self._client.submit(_work, arguments, key=key, priority=priority)

    def _call_roll(self) -> None:
        before, now = self._threads, self._client.nthreads(callback_timeout=_ANSWER_SECONDS)
        self._threads, self._called = now, monotonic()
        for address in sorted((before or {}).keys() - now.keys()):
            self._warn(f"the Dask worker {address} is gone; what it was doing is redone")
        if not now and before != now:
            self._warn(f"the cluster at '{self._address}' has no workers; waiting for one")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except WorkerError:
            raise
        except (Exception, CancelledError) as error:
            if self._client.status != "running" or isinstance(error, OSError | CancelledError):
                raise WorkerError(f"lost the Dask scheduler at '{self._address}'") from error
            raise WorkerError(
                f"the cluster at '{self._address}' cannot do the work: {error}\n"
                "Its scheduler and its workers need the same version of ltag as this machine."
            ) from error


_crews: dict[str, Crew | None] = {}
"""In a Dask worker: the processes of each run, or None once the run is over."""
_crews_lock = Lock()


def _work(arguments: bytes) -> bytes:
    run, orders, batch = pickle.loads(arguments)
    with _crews_lock:
        crew = _crews.setdefault(run, Crew(orders))
    return b"" if crew is None else pickle.dumps(crew.work(batch))


def _dismiss(run: str) -> None:
    with _crews_lock:
        crew, _crews[run] = _crews.get(run), None
    if crew is not None:
        crew.dismiss()
