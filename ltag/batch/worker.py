"""The program of a worker process.

It reads pickles from standard input: the task, and then batches. For each item it writes `READY`
and then the result, so that its parent knows which item is at fault if it dies or hangs. An
exception in the place of either ends the run.
"""

from __future__ import annotations

import gc
import os
import pickle
import sys
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, Any

from ltag.batch.sweeping import sweep
from ltag.batch.tasks import Lost, WorkerError
from ltag.errors import LtagError

READY = "ready"
_IDLE_SECONDS = 60
"""A cluster outlives a client that was killed, so its workers must leave by themselves."""


def send(stream: IO[bytes], message: object) -> None:
    """Write one message."""
    stream.write(pickle.dumps(message))
    stream.flush()


def receive(stream: IO[bytes], messages: SimpleQueue[Any]) -> None:
    """Read messages until the other side is gone."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(stream))


def main() -> None:
    """Work until the parent is gone, or has had nothing to do for a while."""
    gc.disable()
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    requests: SimpleQueue[Any] = SimpleQueue()

    def listen() -> None:
        receive(sys.stdin.buffer, requests)
        os._exit(0)

    Thread(target=listen, daemon=True).start()
    with suppress(BrokenPipeError, Empty):
        try:
            _serve(requests, replies)
        except (LtagError, OSError) as error:
            send(replies, error)
        except (ImportError, AttributeError, TypeError, pickle.PickleError) as error:
            send(replies, WorkerError(f"a worker cannot do its task: {error}"))
    os._exit(0)


def _serve(requests: SimpleQueue[Any], replies: IO[bytes]) -> None:
    task, done = pickle.loads(requests.get()), 0
    while True:
        for item in task.previewed([*map(pickle.loads, requests.get(timeout=_IDLE_SECONDS))]):
            task.spec.prepare()
            send(replies, READY)
            result = task.attempt(item)
            send(replies, pickle.dumps(result))
            if isinstance(result, Lost):
                task.spec.forget()
            sweep(done := done + 1)
