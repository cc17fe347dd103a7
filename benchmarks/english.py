"""The English battery, a cold start, and coverage: `python -m benchmarks.english [SUITE.tsv ...]`.

A suite has the columns ok and sentence.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import ltag
from benchmarks.measure import LTAG, RUNS, measure, report
from benchmarks.suites import counted, report_share, table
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
    for path in sys.argv[1:]:
        _coverage(Path(path))


def _coverage(path: Path) -> None:
    rows = table(path)
    results = counted("en", [row["sentence"] for row in rows])
    good, bad = (
        [result["count"] for row, result in zip(rows, results, strict=True) if row["ok"] == ok]
        for ok in "10"
    )
    print(path.name)
    report_share("well-formed", good)
    report_share("ill-formed", bad)
    report("  median count of a well-formed one", median(filter(None, good)), "")
    report("  highest count", max(good), "")
    report("  a second, in a fresh process", len(rows) / sum(r["seconds"] for r in results), "")


if __name__ == "__main__":
    main()
