"""`de` on real sentences: `python -m benchmarks.real_text HELD-OUT.conllu [MORE.conllu ...]`.

Accuracy is measured on the first file. Speed depends on the length of a run, since the parser
remembers its unifications, so it is also measured on all the files together.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.measure import LTAG, measure, report
from ltag.sentences import from_file


def main() -> None:
    """Print the figures."""
    files = list(map(Path, sys.argv[1:]))
    _accuracy("--robust", _evaluate(files[0], "--robust"))
    _accuracy("--robust --no-prune", _evaluate(files[0], "--robust", "--no-prune"))
    _accuracy("--robust --no-model", _evaluate(files[0], "--robust", "--no-model"))
    with TemporaryDirectory() as folder:
        everything = Path(folder) / "all.conllu"
        everything.write_bytes(b"".join(file.read_bytes() for file in files))
        for path in (files[0], everything)[: len(files)]:
            _speed(path)


def _evaluate(gold: Path, *options: str) -> Any:
    command = LTAG, "evaluate", "-g", "de", str(gold), "--format", "json", "--timeout", "10"
    return json.loads(measure(*command, *options, runs=0).outputs[0])


def _accuracy(title: str, scores: Any) -> None:
    print(f"{title}, {scores['sentences']} sentences")
    report("  complete strict parses", 100 * scores["strict"], "%")
    for name in ("las", "uas", "upos", "lemmas", "features"):
        report(f"  {name}", 100 * scores["metrics"][name]["f1"], "%")
    for name in ("nsubj", "obj"):
        report(f"  F of {name}", 100 * scores["labels"][name]["f1"], "%")
    for status, own in scores["statuses"].items():
        report(f"  las of the {own['sentences']} that are {status}", 100 * own["las"], "%")
    report("  sentences a second", scores["sentences_per_second"], "")


def _speed(path: Path) -> None:
    size = sum(1 for _ in from_file(path))
    run = measure(LTAG, "parse", "-g", "de", "--robust", "--format=conllu", f"-i{path}", runs=0)
    print(f"ltag parse --robust --format conllu, {size} sentences, the whole process")
    report("  sentences a second", size / run.seconds, "")
    report("  peak memory", run.megabytes, "MB", 1000)


if __name__ == "__main__":
    main()
