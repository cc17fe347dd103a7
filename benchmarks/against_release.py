"""The checkout against the last release with an interpreted parser, in one run on one core.

`python -m benchmarks.against_release [ROW ...]` installs that release under build/, and prints each
ratio with its goal. The exit status is 1 if some count differs from the release's.
"""

from __future__ import annotations

import json
import os
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks import installs
from benchmarks.installs import ROOT, Install
from benchmarks.measure import RUNS, Run
from benchmarks.same_counts import compare, compare_suites, start_of
from benchmarks.suites import table

RELEASE = "9b8c858"
# Counts come last. They load grammars here, and a new process begins with its parent's memory.
ROWS = "robust", "held-out", "exact", "tsnlp", "csli", "battery", "xtag", "chain", "first", "counts"
_LONGEST_EXACT = 25


class _Comparison:
    """Each public method is a row. Every list of figures has the release's first."""

    def __init__(self, both: Sequence[Install], shared: Path, every: int, folder: Path) -> None:
        self._both, self._shared, self._every, self._folder = both, shared, every, folder
        self.has_same_counts = True

    def robust(self) -> None:
        self._robust("GSD's development set", self._gsd(), 6, 300)

    def held_out(self) -> None:
        runs = self._robust("the held-out part of GSD", self._gsd()[::4], None, None)
        gold, found, scores = self._folder / "input.conllu", self._folder / "found.conllu", []
        for run in runs:
            found.write_text(run.outputs[0], encoding="utf-8")
            scored = self._both[1].run("ltag", "evaluate", gold, found, "--format=json", runs=0)
            scores.append(json.loads(scored.outputs[0]))
        whole = [100 * each["strict"] for each in scores]
        _line("whole parses, %", whole, "", _verdict("75 or more", whole[1] >= 75))
        las = [100 * each["metrics"]["las"]["f1"] for each in scores]
        _line("LAS", las, "", _verdict("no loss", las[1] >= las[0]))

    def exact(self) -> None:
        def length(sentence: str) -> int:
            return sum(line.partition("\t")[0].isdigit() for line in sentence.splitlines())

        short = [each for each in self._gsd()[::4] if length(each) <= _LONGEST_EXACT]
        title = f"exact counts, held-out GSD sentences of up to {_LONGEST_EXACT} words"
        self._parse("GSD", "de", self._input(title, short, ".conllu"), 15, 0, "-n0")

    def tsnlp(self) -> None:
        rows = table(self._shared / "suites/tsnlp-de.tsv")
        sentences = [row["sentence"] for row in rows if start_of(row) is None]
        self._parse("TSNLP", "de", self._input("TSNLP", sentences), 8, 0, "-n0")

    def csli(self) -> None:
        sentences = [row["sentence"] for row in table(self._shared / "suites/csli-en.tsv")]
        self._parse("CSLI", "en", self._input("CSLI", sentences), 8, 3, "-n0")

    def battery(self) -> None:
        self._parse("the battery", "en", self._input("the battery", self._battery()), 5, RUNS)

    def xtag(self) -> None:
        self._count("XTAG's grammar on the battery", "xtag-english", self._battery(), 5)

    def chain(self) -> None:
        sentence = "john sees mary" + " with dogs" * 150
        self._count("pp-chain, 303 tokens, exact count", "pp-chain", [sentence], 10)

    def first(self) -> None:
        print("ltag parse -g de: the release with a warm cache, the checkout with an empty one")
        command = "ltag", "parse", "-gde", "Den Hund hat der Mann füttern wollen."
        old, new = self._both
        cold = [new._replace(cache=self._folder / f"empty-{number}") for number in range(RUNS)]
        first = median(each.run(*command, runs=0).seconds for each in cold)
        _times("the whole process, s", [old.run(*command, runs=RUNS).seconds, first], 1)

    def counts(self) -> None:
        print("counts")
        self.has_same_counts &= compare_suites(self._both, self._shared, self._every)

    def _robust(
        self, title: str, sentences: list[str], goal: float | None, most: float | None
    ) -> list[Run]:
        file = self._input(f"--robust --format conllu, {title}", sentences, ".conllu")
        command = "ltag", "parse", "-gde", "--robust", "--format=conllu"
        self._warm(*command, "Er kommt.")
        runs = [each.run(*command, "-i", file, runs=0) for each in self._both]
        _line("sentences a second", [len(sentences[:: self._every]) / run.seconds for run in runs])
        _times("the whole process, s", [run.seconds for run in runs], goal)
        verdict = _verdict(f"under {most}", runs[1].megabytes < most) if most else ""
        _line("peak memory, MB", [run.megabytes for run in runs], "", verdict)
        return runs

    def _parse(
        self, title: str, grammar: str, file: Path, goal: float, repeats: int, *options: str
    ) -> None:
        command = "ltag", "parse", "-g", grammar, "--format=json", *options
        self._warm(*command, "a")
        runs = [each.run(*command, "-i", file, runs=repeats) for each in self._both]
        seconds = [
            median(sum(row["seconds"] for row in _results(output)) for output in run.outputs)
            for run in runs
        ]
        old, new = (_results(run.outputs[0]) for run in runs)
        _line("sentences a second", [len(old) / each for each in seconds])
        _speeds(seconds, runs, goal)
        texts = [row["text"] for row in old]
        self.has_same_counts &= compare(title, texts, *([*map(_outcome, r)] for r in (old, new)))

    def _count(self, title: str, grammar: str, sentences: Sequence[str], goal: float) -> None:
        print(title)
        path = self._shared / "grammars" / grammar
        runs = [each.script("timed.py", "count", path, *sentences, runs=3) for each in self._both]
        _speeds([median(json.loads(each)[0] for each in run.outputs) for run in runs], runs, goal)
        totals = ([json.loads(run.outputs[0])[2]] for run in runs)
        self.has_same_counts &= compare("the sum", [title], *totals)

    def _warm(self, *command: str) -> None:
        for each in self._both:
            each.run(*command, runs=0)

    def _input(self, title: str, sentences: Sequence[str], suffix: str = ".txt") -> Path:
        """Print a row's title, and write its sentences into a file."""
        file, chosen = self._folder / f"input{suffix}", sentences[:: self._every]
        end = "\n\n" if suffix == ".conllu" else "\n"
        file.write_text(end.join([*chosen, ""]), encoding="utf-8")
        print(f"{title}, {len(chosen)} sentences")
        return file

    def _gsd(self) -> list[str]:
        """Every fourth of them, from the first, is held out from training."""
        path = self._shared / "corpora/de_gsd-ud-dev.conllu"
        return path.read_text(encoding="utf-8").strip("\n").split("\n\n")

    def _battery(self) -> list[str]:
        return [row["sentence"] for row in table(ROOT / "grammar_en/suites/battery.tsv")]


def _results(output: str) -> list[Any]:
    return [json.loads(line) for line in output.splitlines()]


def _outcome(result: Any) -> int | str:
    outcome: int | str = result["count" if result["status"] in ("parsed", "no-parse") else "status"]
    return outcome


def _speeds(seconds: Sequence[float], runs: Sequence[Run], goal: float) -> None:
    _times("loading left out, s", seconds, goal)
    _times("the whole process, s", [run.seconds for run in runs], None)
    _line("peak memory, MB", [run.megabytes for run in runs])


def _times(what: str, seconds: Sequence[float], goal: float | None) -> None:
    ratio = seconds[0] / seconds[1]
    _line(what, seconds, f"{ratio:.1f}x", _verdict(f"{goal}x", ratio >= goal) if goal else "")


def _verdict(goal: str, is_met: bool) -> str:
    return f"{goal}: {'met' if is_met else 'MISSED'}"


def _line(what: str, figures: Sequence[float], ratio: str = "", verdict: str = "") -> None:
    cells = "".join(f"{figure:10.{3 if figure < 10 else 1}f}" for figure in figures)
    print(f"  {what:<24}{cells}{ratio:>9}  {verdict}".rstrip(), flush=True)


def main() -> None:
    """Print the rows that are asked for."""
    parser = ArgumentParser(prog="python -m benchmarks.against_release", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"of {', '.join(ROWS)}; else all")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", metavar="FOLDER")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take each Nth sentence")
    options = parser.parse_args()
    if unknown := set(options.rows).difference(ROWS):
        parser.error(f"there is no row {min(unknown)}; there are {', '.join(ROWS)}")
    if options.every < 1:
        parser.error("--every must be 1 or more")
    if not (options.shared / "suites").is_dir():
        parser.error(f"'{options.shared}' has no suites; --shared names the folder of the data")
    both = installs.release(RELEASE), installs.checkout()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    else:
        print("This system cannot keep a process on one core.")
    print(both[1].run("ltag", "--version", runs=0).outputs[0], end="")
    print(f"{'':<26}{RELEASE:>10}{'checkout':>10}{'ratio':>9}  goal")
    with TemporaryDirectory() as folder:
        comparison = _Comparison(both, options.shared.absolute(), options.every, Path(folder))
        for row in ROWS:
            if row in (options.rows or ROWS):
                getattr(comparison, row.replace("-", "_"))()
    raise SystemExit(0 if comparison.has_same_counts else 1)


if __name__ == "__main__":
    main()
