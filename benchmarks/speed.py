"""The parser's speed against its peers: `python -m benchmarks.speed GRAMMARS [PLOT.svg]`.

GRAMMARS is a folder that holds pp-chain, xmg-copy and xtag-english. Each measurement is a fresh
process, so no unification is remembered from an earlier one. NLTK runs in the same way.
"""

from __future__ import annotations

import json
import math
import sys
from collections.abc import Mapping
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.measure import measure, report
from ltag.suites import read_suite

HERE = Path(__file__).parent
_BATTERY = HERE.parent / "grammar_en/suites/battery.tsv"
_PHRASES = (2, 4, 8, 15, 24, 60, 150)
_MOST_FOR_NLTK = 24
"""NLTK gives up on a sentence after five seconds."""
_COPIED = "a b b a a b a a a a b a b b a b"


class Timing(NamedTuple):
    """Medians over fresh processes. `total` is the sum of the counts over the sentences."""

    seconds: float
    loading: float
    megabytes: float
    total: int


def main() -> None:
    """Print the figures, and draw the plot."""
    if len(sys.argv) not in (2, 3):
        raise SystemExit(__doc__)
    _against_peers(Path(sys.argv[1]))
    curves = _against_nltk()
    for path in sys.argv[2:]:
        _plot(curves, Path(path))


def _chain(phrases: int) -> str:
    return "john sees mary" + " with dogs" * phrases


def _time(task: str, grammar: Path, *sentences: str, runs: int = 5) -> Timing:
    command = sys.executable, "-m", "benchmarks.timed", task, str(grammar), *sentences
    run = measure(*command, runs=runs)
    seconds, loading, counts = zip(*map(json.loads, run.outputs), strict=True)
    return Timing(median(seconds), median(loading), run.megabytes, counts[0])


def _against_peers(folder: Path) -> None:
    chain, copy = folder / "pp-chain", folder / "xmg-copy"
    battery = [row.sentence for row in read_suite(_BATTERY).expectations]
    xtag = _time("count", folder / "xtag-english", *battery)
    short = _time("count", chain, _chain(15))
    rows = (
        ("xtag-english, the 14 sentences", xtag, 5000, "lem", 21000),
        ("pp-chain, 33 tokens, exact count", short, 40, "Alto", 400),
        ("pp-chain, 15 tokens, derivations", _time("list", chain, _chain(6)), 100, "TuLiPA", 6000),
        ("  with derived trees", _time("derive", chain, _chain(6)), None, "TuLiPA", 6000),
        ("xmg-copy, 32 tokens", _time("count", copy, f"{_COPIED} {_COPIED}"), 20, "TuLiPA", 67),
        ("  all of them a", _time("count", copy, "a " * 32), None, "TuLiPA", 67),
    )
    for what, timing, goal, peer, theirs in rows:
        report(f"{what} ({timing.total})", 1000 * timing.seconds, "ms", goal)
        report(
            f"    {peer}'s time, from another run, over ours", theirs / 1000 / timing.seconds, "x"
        )
    report("xtag-english, peak memory", xtag.megabytes, "MB", 1000)
    report("xtag-english, loading from the cache", xtag.loading, "s", 2)
    long = _time("count", chain, _chain(150), runs=3)
    report("pp-chain, 303 tokens against 33", long.seconds / short.seconds, "x", 1200)
    report("  growth exponent", math.log(long.seconds / short.seconds, 303 / 33), "")
    report("  peak memory", long.megabytes, "MB", 2000)


def _against_nltk() -> dict[str, dict[int, float]]:
    ours, theirs = HERE / "agreement.ltag", HERE / "agreement.fcfg"
    for sentence in (_chain(4), "john see mary", "dogs see he", "he sees him with dogs"):
        if (
            _time("count", ours, sentence, runs=1).total
            != _time("nltk-list", theirs, sentence, runs=1).total
        ):
            raise SystemExit(f"the two grammars differ on '{sentence}'")
    curves: dict[str, dict[int, float]] = {"ltag": {}, "NLTK": {}}
    for phrases in _PHRASES:
        tokens, own = 3 + 2 * phrases, _time("count", ours, _chain(phrases), runs=3)
        curves["ltag"][tokens] = own.seconds
        report(
            f"agreement grammar, {tokens} tokens, {own.megabytes:.0f} MB", 1000 * own.seconds, "ms"
        )
        if phrases <= _MOST_FOR_NLTK:
            other = _time("nltk", theirs, _chain(phrases), runs=3)
            curves["NLTK"][tokens] = other.seconds
            report(
                f"  NLTK's time over ours, {other.megabytes:.0f} MB",
                other.seconds / own.seconds,
                "x",
            )
    for name, curve in curves.items():
        (short, first), (long, last) = list(curve.items())[-2:]
        report(
            f"{name}: exponent from {short} to {long} tokens",
            math.log(last / first, long / short),
            "",
        )
    return curves


def _plot(curves: Mapping[str, Mapping[int, float]], path: Path) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(5.5, 3.4), layout="constrained")
    axes = figure.subplots()
    for name, curve in curves.items():
        axes.loglog(list(curve), [1000 * value for value in curve.values()], "o-", label=name)
    lengths = list(curves["ltag"])
    axes.set_xticks(lengths, map(str, lengths))
    axes.set_xticks([], minor=True)
    axes.set(xlabel="tokens", ylabel="milliseconds")
    axes.grid(alpha=0.3)
    axes.legend()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "ltag"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
