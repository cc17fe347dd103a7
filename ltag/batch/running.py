"""Running a task where it is placed."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass

from ltag.batch.sweeping import sweep
from ltag.batch.tasks import Item, Lost, Task, Value, overdue

MEGABYTES = 950
"""The default limit of a worker. It leaves room under 1 GB for the growth between two checks."""


@dataclass(frozen=True)
class Placement:
    """On the cluster of a `scheduler`, else in `jobs` worker processes, else in this process."""

    jobs: int | None = None
    scheduler: str | None = None
    megabytes: int = MEGABYTES


def run(
    task: Task[Item, Value],
    items: Iterable[Item],
    placement: Placement,
    warn: Callable[[str], None] = lambda message: None,
) -> Generator[tuple[Item, Value | Lost], None, None]:
    """Each item with its result, in the order of the items, of which few are read ahead.

    An error in reading the items, or one that ends the task, is raised after the results before
    it. `warn` hears of trouble that cost no item. Closing the generator stops the workers.
    """
    if placement.scheduler is None and placement.jobs is None:
        results = _here(task, items)
    else:
        results = _elsewhere(task, items, placement, warn)
    with closing(results):
        for done, result in enumerate(results, 1):
            yield result
            sweep(done)


def _elsewhere(
    task: Task[Item, Value],
    items: Iterable[Item],
    placement: Placement,
    warn: Callable[[str], None],
) -> Generator[tuple[Item, Value | Lost], None, None]:
    from ltag.batch.cluster import Cluster
    from ltag.batch.ordering import Pool, in_order
    from ltag.batch.processes import Orders, Processes

    pool: Pool
    if placement.scheduler is not None:
        pool = Cluster(placement.scheduler, task, placement.megabytes, warn)
    else:
        pool = Processes(placement.jobs or 1, Orders.of(task, placement.megabytes))
    with closing(pool):
        yield from in_order(pool, items, warn)


def _here(
    task: Task[Item, Value], items: Iterable[Item]
) -> Generator[tuple[Item, Value | Lost], None, None]:
    for item in items:
        task.spec.prepare()
        try:
            with _alarm(task.time_limit):
                result = task.attempt(item)
        except _Overdue:
            result = overdue(task.time_limit or 0)
        if isinstance(result, Lost):
            task.spec.forget()
        yield item, result


class _Overdue(BaseException):
    """No `Exception`, so that the function does not catch it."""


@contextmanager
def _alarm(seconds: float | None) -> Iterator[None]:
    """Interrupt the block after this time, where signals can: in the main thread on Unix."""
    in_main = threading.current_thread() is threading.main_thread()
    if seconds is None or not in_main or not hasattr(signal, "setitimer"):
        yield
        return

    def ring(*_: object) -> None:
        raise _Overdue

    before = signal.signal(signal.SIGALRM, ring)
    timer = signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        signal.signal(signal.SIGALRM, before)
