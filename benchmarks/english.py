"""The English battery and a cold start: `python -m benchmarks.english`."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import ltag
from benchmarks.measure import LTAG, RUNS, measure, report
from ltag.judging import own_suites


def main() -> None:
    """Print the figures."""
    grammar = ltag.load("en")
    sentences = [row.sentence for row in own_suites(grammar)[0].expectations]
    with TemporaryDirectory() as folder:
        file = Path(folder) / "battery.txt"
        file.write_text("\n".join(sentences), encoding="utf-8")
        battery = measure(LTAG, "parse", "-g", "en", "--format", "json", "-i", str(file))
    totals = [sum(json.loads(row)["seconds"] for row in o.splitlines()) for o in battery.outputs]
    report("the 14 sentences in a fresh process, loading left out", median(totals), "s", 0.3)
    again = []
    for _ in range(RUNS):
        began = perf_counter()
        for sentence in sentences:
            grammar.parse(sentence)
        again.append(perf_counter() - began)
    report("the same again, with the unifications remembered", median(again), "s")
    start = measure(LTAG, "parse", "-g", "en", "Dogs bark.")
    report('ltag parse -g en "Dogs bark." with a warm cache', start.seconds, "s", 0.7)
    report("  its peak memory", start.megabytes, "MB", 150)
    report(
        "  as a multiple of starting Python",
        start.seconds / measure(sys.executable, "-c", "").seconds,
        "x",
    )


if __name__ == "__main__":
    main()
