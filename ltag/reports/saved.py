"""A run as text that diffs well: a block for each sentence, a line for each fact, and no times."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from ltag import files
from ltag.errors import InputError, Place, suggestion
from ltag.lines import RUN_TITLE, check_format, read_lines
from ltag.reports.running import Outcome, SuiteRun, marked

FORMAT = 1
LISTED = 100
"""How many of a sentence's best readings are saved."""

_FACTS = {
    "start": (".+", "a category"),
    "expected": ("good|bad|doubtful", "good, bad or doubtful"),
    "verdict": ("right|wrong", "right or wrong"),
    "parses": ("[0-9]{1,4000}|timeout", "a whole number or timeout"),
    "checksum": ("[0-9a-f]{16}", "16 hexadecimal digits"),
    "best": (".+", "a derivation"),
    "reading": (".+", "a derivation"),
}


@dataclass(frozen=True)
class Record:
    """What is saved of a sentence. `count` is None after a timeout.

    `readings` are derivations: the best, and then the others sorted. If they are not all, there is
    a `checksum` of all.
    """

    suite: str
    sentence: str
    start: str
    judgement: str
    wrong: bool
    count: int | None
    readings: tuple[str, ...] = ()
    checksum: str = ""

    @property
    def text(self) -> str:
        """The sentence with its mark, and the category that it was parsed as."""
        return marked(self.sentence, self.judgement) + f" (as {self.start})" * bool(self.start)

    @property
    def complete(self) -> bool:
        """Whether all readings are listed."""
        return len(self.readings) == self.count


def records(runs: Sequence[SuiteRun]) -> list[Record]:
    """The records of runs that kept at least `LISTED` parses."""
    return [_record(run.name, outcome) for run in runs for outcome in run.outcomes]


def dumps(saved: Sequence[Record]) -> str:
    """The text of a saved run."""
    lines = [f"# format {FORMAT}", RUN_TITLE]
    for suite, members in groupby(saved, lambda record: record.suite):
        lines += ["", f"suite {suite}"]
        for record in members:
            lines += ["", f"sentence {record.sentence}".rstrip()]
            lines += [f"  {name} {value}" for name, value in _facts(record) if value]
    return "\n".join(lines) + "\n"


def load(path: Path) -> list[Record]:
    """Read a saved run."""
    lines = [line for line in read_lines(path) if line.text.strip()]
    if not lines or not check_format(lines[0], FORMAT):
        cause = f"this is no saved run, which begins with '# format {FORMAT}'; make one with --save"
        raise InputError(cause, lines[0] if lines else Place(str(path), 1))
    blocks: list[_Block] = []
    suite, block = None, None
    for line in lines:
        name, _, value = _one_line(line.text).partition(" ")
        if name.startswith("#"):
            check_format(line, FORMAT)
        elif name == "suite":
            suite, block = value, None
        elif suite is None:
            raise InputError("this is no saved run: expected 'suite' and a name", line)
        elif name == "sentence":
            blocks.append(block := _Block(suite, value, line))
        elif block is None:
            raise InputError("expected 'sentence' and its words", line)
        else:
            block.add(name, value, line)
    if not blocks:
        raise InputError("the saved run has no sentences", Place(str(path), 1))
    return [block.record() for block in blocks]


def check_replaceable(path: Path) -> None:
    """Refuse to save over anything but a saved run: it may be a suite, named in the wrong place."""
    if path.is_file() and (lines := read_lines(path)):
        check_format(lines[0], FORMAT)
        if RUN_TITLE not in (line.text.strip() for line in lines):
            raise InputError(f"'{path}' is no saved run, so --save does not replace it")


class _Block:
    def __init__(self, suite: str, sentence: str, place: Place) -> None:
        self._suite, self._sentence, self._place = suite, sentence, place
        self._facts: dict[str, str] = {}
        self._others: list[str] = []

    def add(self, name: str, value: str, place: Place) -> None:
        if name not in _FACTS:
            hint = suggestion(name, [*_FACTS, "sentence", "suite"])
            raise InputError(f"a saved run has no line '{name}'{hint}", place)
        pattern, wanted = _FACTS[name]
        if not re.fullmatch(pattern, value):
            raise InputError(f"'{name}' must be {wanted}, not '{value}'", place)
        if name in self._facts:
            raise InputError(f"this sentence has two lines '{name}'", place)
        if name == "reading":
            self._others.append(value)
        else:
            self._facts[name] = value

    def record(self) -> Record:
        facts = self._facts
        for name in ("expected", "verdict", "parses", *["best"] * bool(self._others)):
            if name not in facts:
                raise InputError(f"this sentence has no line '{name}'", self._place)
        count = None if facts["parses"] == "timeout" else int(facts["parses"])
        readings = (facts["best"], *sorted(self._others)) if "best" in facts else ()
        if len(readings) > (count or 0) or 0 < len(readings) < min(count or 0, LISTED):
            cause = f"this sentence has 'parses {facts['parses']}', but lists {len(readings)}"
            raise InputError(cause, self._place)
        start, checksum = facts.get("start", ""), facts.get("checksum", "")
        wrong = facts["verdict"] == "wrong"
        return Record(
            self._suite, self._sentence, start, facts["expected"], wrong, count, readings, checksum
        )


def _record(suite: str, outcome: Outcome) -> Record:
    readings = [_one_line(str(parse.derivation)) for parse in outcome.parses[:LISTED]]
    return Record(
        _one_line(suite),
        _one_line(outcome.expectation.sentence),
        _one_line(outcome.start),
        outcome.judgement,
        bool(outcome.faults),
        None if outcome.timed_out else outcome.count,
        (*readings[:1], *sorted(readings[1:])),
        outcome.fingerprint if outcome.count > LISTED else "",
    )


def _facts(record: Record) -> Iterator[tuple[str, str]]:
    yield "start", record.start
    yield "expected", record.judgement
    yield "verdict", "wrong" if record.wrong else "right"
    yield "parses", "timeout" if record.count is None else str(record.count)
    yield "checksum", record.checksum
    for rank, reading in enumerate(record.readings):
        yield "reading" if rank else "best", reading


def _one_line(text: str) -> str:
    """Text as it reads back. Blanks only ever separate, so nothing needs an escape."""
    return " ".join(files.tidy(text).split())
