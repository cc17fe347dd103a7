"""The grammar writer's loop with `de`: `python -m benchmarks.workbench`."""

from __future__ import annotations

import gc
import shutil
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import grammar_de
import ltag
from benchmarks.measure import LTAG, measure, report
from ltag.explaining import explain
from ltag.reloading import LiveGrammar

_SENTENCE = "Der Hund dort hat den Mann gebissen."
_EDITED = "tree NK-adverb {"
_FAULTY = {
    "en": ["The student of English with long hair bite the dog every day."],
    "de": [
        "Der Mann hat dem Kind gestern in der Stadt einen Buch gekauft.",
        "Die alten Männer rechnet seit dem letzten Jahr mit einem langen Vortrag.",
        "Er weiß, dass die Frau mit den Hund im Garten gespielt hat.",
    ],
}


def main() -> None:
    """Print the figures."""
    gc.disable()
    with TemporaryDirectory() as folder:
        _editing(Path(shutil.copytree(Path(grammar_de.__file__).parent, Path(folder) / "de")))
    for name, sentences in _FAULTY.items():
        seconds = []
        for sentence in sentences:
            grammar = ltag.load(name)
            began = perf_counter()
            explain(grammar, grammar.parse(sentence))
            seconds.append(perf_counter() - began)
        report(f"parsing and explaining 12 words, {name} just loaded", median(seconds), "s", 1)


def _editing(folder: Path) -> None:
    file = folder / "syntax/complexes.ltag"
    text = file.read_text(encoding="utf-8")
    parse = LTAG, "parse", "-g", str(folder), "-n", "0", _SENTENCE
    measure(*parse, runs=1)
    live, seconds = LiveGrammar(folder), []
    for number in range(1, 5):
        edited = text.replace(_EDITED, f"{_EDITED} weight -{number}")
        file.write_text(edited, encoding="utf-8")
        began = perf_counter()
        if not (live.refresh() and live.error is None and live.grammar.parse(_SENTENCE)):
            raise SystemExit(f"the edit did not take: {live.error}")
        seconds.append(perf_counter() - began)
    report("from saving a tree to the new parse, in shell or serve", seconds[0], "s", 2)
    report("  after further edits", median(seconds[1:]), "s", 2)
    began = perf_counter()
    ltag.load(folder).parse(_SENTENCE)
    report("  by loading again, which also rewrites the cache", perf_counter() - began, "s")


if __name__ == "__main__":
    main()
