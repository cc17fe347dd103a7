"""Whether two installs give every sentence of the suites the same number of derivations."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import ltag
from benchmarks.installs import Install
from benchmarks.suites import table

Row = tuple[str, str | None]
"""A sentence and its start category."""

_UNFINISHED = ("timeout", "refused")


def compare_suites(installs: Sequence[Install], shared: Path, every: int) -> bool:
    """Print a line for each suite, and one for each difference. True if there is none."""
    verdicts = []
    with TemporaryDirectory() as folder:
        file = Path(folder) / "rows.json"
        for name, grammar, rows in _suites(shared):
            file.write_text(json.dumps(rows[::every]))
            runs = [each.script("counting.py", grammar, file, runs=0) for each in installs]
            old, new = (json.loads(run.outputs[0]) for run in runs)
            if old is None:
                print(f"  {name}: the release does not load the grammar")
            else:
                sentences = [sentence for sentence, _ in rows[::every]]
                verdicts.append(compare(name, sentences, old, new or ["no grammar"] * len(old)))
    return all(verdicts)


def compare(
    name: str, sentences: Sequence[str], old: Sequence[int | str], new: Sequence[int | str]
) -> bool:
    """The same for one list. What the release does not finish cannot be compared."""
    rows = [row for row in zip(sentences, old, new, strict=True) if row[1] not in _UNFINISHED]
    different = [row for row in rows if row[1] != row[2]]
    rest = f"; the release does not finish {len(old) - len(rows)} more" * (len(rows) < len(old))
    print(f"  {name}: {len(rows) - len(different)} of {len(rows)} counts are the same{rest}")
    for sentence, before, now in different:
        print(f"    DIFFERENT: {before} in the release, {now} now: {sentence}")
    return not different


def start_of(row: dict[str, str]) -> str | None:
    """The category as which a row of a shared suite is parsed."""
    return "NP" if "phrase" in row or "|NP" in row.get("phenomenon", "") else None


def _suites(shared: Path) -> Iterator[tuple[str, str | Path, list[Row]]]:
    from ltag.judging import own_suites

    for path in sorted(shared.glob("suites/*.tsv")):
        language = path.stem.rpartition("-")[2]
        grammar = shared / "grammars/xtag-english" if path.name.startswith("xtag") else language
        yield path.name, grammar, _rows(path)
    for language in ("de", "en"):
        for suite in own_suites(ltag.load(language)):
            rows = [(e.sentence, "NP" if e.answers else e.start) for e in suite.expectations]
            yield f"{language}, {Path(suite.name).name}", language, rows
    for path in sorted(shared.glob("grammars/**/expected.tsv")):
        yield path.relative_to(shared / "grammars").as_posix(), path.parent, _rows(path)


def _rows(path: Path) -> list[Row]:
    return [(row.get("sentence", row.get("phrase", "")), start_of(row)) for row in table(path)]
