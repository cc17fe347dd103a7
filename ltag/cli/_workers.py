"""A batch run as a command shows it: with a progress bar, and a warning for each loss."""

from __future__ import annotations

import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, nullcontext, suppress
from threading import Thread
from typing import Any

import click

from ltag import batch
from ltag.batch.tasks import Item, Value
from ltag.errors import InputError


class Workers:
    """What `options.workers` gives a command. `progress` is None unless the user chose."""

    def __init__(self, placement: batch.Placement, progress: bool | None = None) -> None:
        self.placement, self.progress = placement, progress
        self._bar: Any = None

    def map(
        self,
        task: batch.Task[Item, Value],
        items: Iterable[Item],
        count: Callable[[], int | None] | None = None,
        at_hand: bool = False,
    ) -> Iterator[tuple[Item, Value | batch.Lost]]:
        """`batch.run`, whose workers end with the command at the latest.

        `count` tells the bar how many items there are, and may take its time.
        """
        results = self._results(task, items, count, at_hand)
        return click.get_current_context().with_resource(closing(results))

    def tell(self, message: str) -> None:
        """Print a line on standard error, clear of the bar."""
        with self._bar_hidden():
            click.echo(message, err=True)

    def _results(
        self,
        task: batch.Task[Item, Value],
        items: Iterable[Item],
        count: Callable[[], int | None] | None,
        at_hand: bool,
    ) -> Generator[tuple[Item, Value | batch.Lost], None, None]:
        shown = sys.stderr.isatty() if self.progress is None else self.progress
        bar = self._bar = _bar(items, count) if shown else None
        shares_screen = sys.stdout.isatty()
        results = batch.run(
            task, items, self.placement, lambda text: self.tell(f"warning: {text}"), at_hand
        )
        with nullcontext() if bar is None else bar, closing(results):
            for number, (item, result) in enumerate(results, 1):
                if isinstance(result, batch.Lost):
                    cause = f"{result.status}: {result.message}\n{result.details}".rstrip()
                    self.tell(f"warning: sentence {number}: {cause}")
                if bar is not None:
                    bar.update()
                with self._bar_hidden() if shares_screen else nullcontext():
                    yield item, result

    def _bar_hidden(self) -> Any:
        return nullcontext() if self._bar is None else self._bar.external_write_mode()


def _bar(items: Iterable[object], count: Callable[[], int | None] | None) -> Any:
    from tqdm import tqdm

    terminal = sys.stderr.isatty()
    bar = tqdm(
        total=len(items) if isinstance(items, list | tuple) else None,
        unit=" sentences",
        smoothing=0,  # Results come in bursts, so the rate is that of the whole run.
        miniters=1,
        mininterval=0.1 if terminal else 5,
        dynamic_ncols=terminal,
        leave=not terminal,
    )

    def find_total(count: Callable[[], int | None]) -> None:
        with suppress(InputError):  # The run reports it, when it gets there.
            bar.total = count()

    if count is not None and bar.total is None:
        Thread(target=find_total, args=(count,), daemon=True).start()
    return bar
