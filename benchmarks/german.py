"""Loading `de`, and its speed and coverage: `python -m benchmarks.german [TSNLP.tsv]`.

The TSNLP file has the columns id, ok, phenomenon and sentence.
"""

from __future__ import annotations

import sys
from pathlib import Path
from statistics import median

import ltag
from benchmarks.measure import measure, report
from benchmarks.suites import counted, report_share, table
from ltag.judging import own_suites

_LOAD = "import time; t = time.time(); import ltag; ltag.load('de'); print(time.time() - t)"
_GRAMMATICAL = Path(__file__).with_name("tsnlp-grammatical.tsv")


def main() -> None:
    """Print the figures."""
    load = measure(sys.executable, "-c", _LOAD)
    report(
        "importing ltag and loading de with a warm cache", median(map(float, load.outputs)), "s", 1
    )
    report("  its peak memory", load.megabytes, "MB", 300)
    papers = [row.sentence for row in own_suites(ltag.load("de"))[0].expectations]
    seconds = [median(result["seconds"] for result in counted("de", papers)) for _ in range(3)]
    report("the median sentence of papers.tsv in a fresh process", 1000 * median(seconds), "ms", 20)
    for path in sys.argv[1:]:
        _tsnlp(Path(path))


def _tsnlp(path: Path) -> None:
    rows = table(path)
    grammatical = {number for row in table(_GRAMMATICAL) for number in row["ids"].split()}
    for kind, options in (("sentences", ()), ("bare phrases", ("--start", "NP"))):
        own = [row for row in rows if ("|NP" in row["phenomenon"]) == bool(options)]
        results = counted("de", [row["sentence"] for row in own], *options)
        pairs = list(zip(own, results, strict=True))
        good = [result["count"] for row, result in pairs if row["ok"] == "1"]
        starred = [result["count"] for row, result in pairs if row["ok"] == "0"]
        bad = [r["count"] for row, r in pairs if row["ok"] == "0" and row["id"] not in grammatical]
        print(f"TSNLP {kind}")
        for what, counts in (("well-formed", good), ("starred", starred), ("ill-formed", bad)):
            report_share(what, counts)
        report("  median count of a well-formed one", median(filter(None, good)), "")
        report("  highest count", max(good), "")
        seconds = [result["seconds"] for result in results]
        report("  a second, in a fresh process", len(seconds) / sum(seconds), "")
        report("  the slowest", max(seconds), "s", 1)


if __name__ == "__main__":
    main()
