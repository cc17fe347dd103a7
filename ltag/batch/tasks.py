"""What is to be done with each item, and what stands in for a result that could not be had."""

from __future__ import annotations

import gc
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cached_property
from pathlib import Path
from typing import Generic, Literal, TypeVar

from ltag import files
from ltag.batch.alarm import Overdue, alarm
from ltag.errors import InputError, LtagError
from ltag.grammar import Grammar, engine_of
from ltag.limits import LimitError, Limits, applied, current
from ltag.loading import load

Item = TypeVar("Item")
Value = TypeVar("Value")
ModelChoice = Path | Literal[False] | None
"""A model's file, False for no model, or None for the grammar's own."""

ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
"""Defaults for the environment. A sentence's matrices are too small to gain from more threads."""

_LONGEST_LIMIT = 1e6


class WorkerError(LtagError):
    """Workers that cannot be started, or a cluster that cannot be used."""


@dataclass(frozen=True)
class GrammarSpec:
    """The arguments of `ltag.load`. They travel to the workers, and the grammar does not."""

    name: str
    empty_leaves: bool = False
    model: ModelChoice = None
    encoding: str | None = field(default_factory=files.assumed_encoding)
    limits: Limits = field(default_factory=current)

    @cached_property
    def grammar(self) -> Grammar:
        """The grammar, loaded at its first use in this process."""
        with applied(self.limits):
            grammar = load(self.name, empty_leaves=self.empty_leaves, encoding=self.encoding)
        return grammar if self.model is None else grammar.with_model(self.model or None)

    def forget(self) -> None:
        """Drop the grammar, whose memo tables an interrupted parse may have left half filled."""
        vars(self).pop("grammar", None)
        gc.collect()

    def prepare(self) -> None:
        """Do what must not count against the next item's time: load, and drop full memo tables."""
        engine_of(self.grammar).parser.trim()

    def __getstate__(self) -> dict[str, object]:
        return {each.name: getattr(self, each.name) for each in fields(self)}


@dataclass(frozen=True)
class Lost:
    """Why an item has no result. `details` is the traceback, if a fault in the code is why."""

    status: Literal["timeout", "refused"]
    message: str
    details: str = ""


@dataclass(frozen=True)
class Task(Generic[Item, Value]):
    """An item that takes more than `time_limit` seconds is stopped by force, and is `Lost`.

    `preview` gets the items that are ready together, to do some of their work in one go. It returns
    what `function` gets in their place, which must also do without it.
    """

    spec: GrammarSpec
    function: Callable[[Grammar, Item], Value]
    time_limit: float | None = None
    limits: Limits = field(default_factory=current)
    preview: Callable[[Grammar, list[Item]], list[Item]] | None = None

    def previewed(self, items: list[Item]) -> list[Item]:
        """Apply `preview`. If that fails, the fault is left to show at the item that has it."""
        if self.preview is None or len(items) < 2:
            return items
        self.spec.prepare()
        try:
            with alarm(self.time_limit), applied(self.limits):
                return self.preview(self.spec.grammar, items)
        except InputError:
            return items
        except (Exception, Overdue):
            self.spec.forget()
            return items

    def attempt(self, item: Item) -> Value | Lost:
        """Apply the function. A faulty grammar or file ends the run, and other errors the item."""
        try:
            with applied(self.limits):
                return self.function(self.spec.grammar, item)
        except LimitError as error:
            return Lost(error.status, str(error))
        except (InputError, OSError):
            raise
        except MemoryError:
            return Lost("refused", "out of memory")
        except Exception as error:
            import traceback

            cause = " ".join(f"{type(error).__name__}: {error}".split())
            return Lost("refused", f"internal error: {cause}", traceback.format_exc())


def time_limit(timeout: float | None) -> float | None:
    """The limit for a function that should give up by itself after `timeout` seconds."""
    timeout = timeout or current().timeout
    return 2 * timeout + 5 if timeout < _LONGEST_LIMIT else None


def overdue(seconds: float) -> Lost:
    """What an item gets that was stopped at its time limit."""
    return Lost("timeout", f"not finished after {seconds:g} seconds, and stopped by force")
