"""Parsing the rows of a public test suite in a fresh process."""

from __future__ import annotations

import csv
import json
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.measure import LTAG, measure, report


def table(path: Path) -> list[dict[str, str]]:
    """The rows of a tab-separated file with a header."""
    lines = [line for line in path.read_text(encoding="utf-8").splitlines() if line[:1] != "#"]
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def counted(grammar: str, sentences: Sequence[str], *options: str) -> list[dict[str, Any]]:
    """The result of each sentence, with its count and no parse."""
    with TemporaryDirectory() as folder:
        file = Path(folder) / "sentences.txt"
        file.write_text("\n".join(sentences), encoding="utf-8")
        command = LTAG, "parse", "-g", grammar, "-n", "0", "--format", "json", "-i", str(file)
        output = measure(*command, *options, runs=1).outputs[0]
    return [json.loads(line) for line in output.splitlines()]


def report_share(what: str, counts: Sequence[int]) -> None:
    """Print how many of some sentences have a parse."""
    parsed = sum(map(bool, counts))
    report(f"  {what} parsed, {parsed} of {len(counts)}", 100 * parsed / len(counts), "%")
