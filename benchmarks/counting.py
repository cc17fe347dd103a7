"""For same_counts.py: prints the count of each pair of a sentence and a start in a JSON file.

A sentence that is not finished has its status in the count's place. A faulty grammar prints null.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path

import ltag


def _count(grammar: ltag.Grammar, sentence: str, start: str | None) -> int | str:
    try:
        result = grammar.parse(sentence, start=start)
    except ltag.LtagError as error:
        return type(error).__name__
    return result.count if result.status in ("parsed", "no-parse") else result.status


def main() -> None:
    """The arguments are the grammar and the file."""
    name, file = sys.argv[1:]
    try:
        grammar = ltag.load(name)
    except ltag.GrammarError:
        print("null")
    else:
        print(json.dumps([_count(grammar, *row) for row in json.loads(Path(file).read_bytes())]))


if __name__ == "__main__":
    main()
