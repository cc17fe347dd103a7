"""A function for batch tasks that misbehaves on request. Workers import it by name."""

import os
import signal
import time
from pathlib import Path

import psutil

from ltag.errors import InputError

PAIRS = 'tree leaf { S("a") }; tree pair { S(S! S!) }'
_hoard = []


def act(grammar, item):
    """The number of parses, unless the item's first word is an order."""
    order, _, rest = item.partition(" ")
    if order == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    elif order == "hang":
        time.sleep(600)
    elif order == "hoard":
        _hoard.append(b"x" * int(rest) * 1_000_000)
        time.sleep(0.3)
        return len(_hoard)
    elif order == "bug":
        raise KeyError("oops")
    elif order == "fault":
        raise InputError("a faulty file")
    elif order == "print":
        print("noise", flush=True)
    elif order == "pid":
        return os.getpid()
    elif order == "getenv":
        return os.environ.get(rest)
    elif order == "stall-once" and not Path(rest).exists():
        Path(rest).write_text(str(os.getpid()))
        time.sleep(600)
    return grammar.parse(item).count


def foresee(grammar, items):
    """A preview that makes `a` into `a a a`, and follows an order that comes after `foresee`."""
    for item in items:
        if item.startswith("foresee "):
            act(grammar, item.removeprefix("foresee "))
    return ["a a a" if item == "a" else item for item in items]


def eventually(condition):
    """Wait for a true value. The limit only keeps a failing test from hanging."""
    for _ in range(3000):
        if value := condition():
            return value
        time.sleep(0.02)
    raise AssertionError("waited in vain")


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
