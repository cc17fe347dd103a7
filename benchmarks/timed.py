"""One measurement for speed.py: prints the seconds of parsing and of loading, and the count."""

from __future__ import annotations

import gc
import json
import sys
from collections.abc import Callable
from pathlib import Path
from time import perf_counter


def _ltag(task: str, path: str) -> Callable[[str], int]:
    import ltag

    grammar = ltag.load(path)
    if task == "count":
        return lambda sentence: grammar.parse(sentence).count
    part = "derivation" if task == "list" else "derived"
    return lambda sentence: len([getattr(parse, part) for parse in grammar.parse(sentence)])


def _nltk(task: str, path: str) -> Callable[[str], int]:
    """NLTK cannot count without listing, so when it is timed it only fills its chart."""
    from nltk.grammar import FeatureGrammar
    from nltk.parse import FeatureChartParser

    parser = FeatureChartParser(FeatureGrammar.fromstring(Path(path).read_text(encoding="utf-8")))
    if task == "nltk":
        return lambda sentence: int(parser.chart_parse(sentence.split()).num_edges())
    return lambda sentence: len(list(parser.parse(sentence.split())))


def main() -> None:
    """Both parsers run without the cycle collector, as `ltag parse` does."""
    task, path, *sentences = sys.argv[1:]
    gc.disable()
    began = perf_counter()
    work = (_nltk if task.startswith("nltk") else _ltag)(task, path)
    loaded = perf_counter()
    count = sum(map(work, sentences))
    print(json.dumps([perf_counter() - loaded, loaded - began, count]))


if __name__ == "__main__":
    main()
