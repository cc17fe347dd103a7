"""Running a task where it is placed."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass

from ltag.batch.alarm import Overdue, alarm
from ltag.batch.feeding import Feed, Stock
from ltag.batch.sweeping import sweep
from ltag.batch.tasks import Item, Lost, Task, Value, overdue

MEGABYTES = 950
"""The default limit of a worker. It leaves room under 1 GB for the growth between two checks."""
_LARGEST_PREVIEW = 64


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
    at_hand: bool = False,
) -> Generator[tuple[Item, Value | Lost], None, None]:
    """Each item with its result, in the order of the items, of which few are read ahead.

    An error in reading the items, or one that ends the task, is raised after the results before
    it. `warn` hears of trouble that cost no item. Closing the generator stops the workers.
    Items that are not `at_hand`, as those of a pipe, are read ahead only in a thread of their own.
    """
    if placement.scheduler is None and placement.jobs is None:
        results = _here(task, items, at_hand)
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
    task: Task[Item, Value], items: Iterable[Item], at_hand: bool
) -> Generator[tuple[Item, Value | Lost], None, None]:
    for item, previewed in _with_previews(task, items, at_hand):
        task.spec.prepare()
        try:
            with alarm(task.time_limit):
                result = task.attempt(previewed)
        except Overdue:
            result = overdue(task.time_limit or 0)
        if isinstance(result, Lost):
            task.spec.forget()
        yield item, result


def _with_previews(
    task: Task[Item, Value], items: Iterable[Item], at_hand: bool
) -> Iterator[tuple[Item, Item]]:
    """Each item, and what the task's preview has made of it."""
    if task.preview is None:
        yield from ((item, item) for item in items)
        return
    source = Stock(items) if at_hand else Feed(items)
    with closing(source):
        while batch := source.take(_LARGEST_PREVIEW):
            yield from zip(batch, task.previewed(batch), strict=True)
    if source.error is not None:
        raise source.error
