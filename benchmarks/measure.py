"""Running a fresh process, and measuring its time and peak memory."""

from __future__ import annotations

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from time import perf_counter

LTAG = str(Path(sys.executable).with_name("ltag"))
RUNS = 7


@dataclass(frozen=True)
class Run:
    """The median over several processes, and what each printed."""

    seconds: float
    megabytes: float
    outputs: list[str]


def measure(*command: str, runs: int = RUNS) -> Run:
    """Run a command once to warm the cache, and then `runs` times; with 0, that once counts."""
    seconds, megabytes, outputs = [], [], []
    for _ in range(runs + 1):
        began = perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
            assert process.stdout is not None
            outputs.append(process.stdout.read())
            _, status, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(status) not in (0, 1):
            raise SystemExit(f"{' '.join(command)} failed")
        seconds.append(perf_counter() - began)
        megabytes.append(usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
    first = min(runs, 1)
    return Run(median(seconds[first:]), median(megabytes[first:]), outputs[first:])


def report(what: str, value: float, unit: str, goal: float | None = None) -> None:
    """Print one figure, with the goal that it should stay under."""
    verdict = "" if goal is None else f"  goal {goal:g}: {'met' if value < goal else 'MISSED'}"
    print(f"{what:<62}{value:10.3f} {unit:<3}{verdict}")
