"""What ten times the lines, the lexicon and the trees cost: python -m benchmarks.scaling

Each figure is a ratio of processor times in this one process, so the start-up does not flatter it.
"""

from __future__ import annotations

import gc
import os
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from benchmarks.measure import report
from ltag.cli import main as command_line

_BASE = """
tree noun { NP[?num](N<>[?num]) }
tree clause { S(NP_0![?num] VP(V<>[?num] NP_1!)) }
tree attribute { NP_r[?num](NP_f*[?num] PP(P<> NP_1!)) }
paradigm noun { one = lemma [num=sg]; many = lemma + "s" [num=pl] }
word dog, cat, park as noun: noun
word see: clause [num=pl]
word in: attribute
"""
_SENTENCE = "dogs see cats in parks"
_RUNS = 2

Files = tuple[str, list[str]]
"""A grammar and its sentences."""


def lines(size: int) -> Files:
    """So many sentences."""
    return _BASE, [_SENTENCE] * size


def lexicon(size: int) -> Files:
    """So many nouns, in one list."""
    return f"{_BASE}words as noun: noun {{ {' '.join(f'w{n}x' for n in range(size))} }}", [
        _SENTENCE
    ]


def entries(size: int) -> Files:
    """So many nouns, each with a line and a feature of its own."""
    words = (f"word w{n}x as noun: noun [sense=s{n}]\n" for n in range(size))
    return _BASE + "".join(words), [_SENTENCE]


def trees(size: int) -> Files:
    """So many declared trees, each with its word."""
    own = (f"tree t{n} {{ S(NP! V<> X{n}!) }}\nword w{n}x: t{n}\n" for n in range(size))
    return _BASE + "".join(own), [_SENTENCE]


def family(size: int) -> Files:
    """So many trees in one family, which the sentence's verb selects."""
    options = " or ".join(f"{{ VP(NP_1![case=c{n}]) }}" for n in range(size))
    verb = f"family verb {{ S(NP_0! VP(V<>)); V < NP_1; either {options} }}\nword see: verb"
    return _BASE + verb, [_SENTENCE]


def seconds(folder: Path, files: Files, arguments: list[str], cached: bool) -> float:
    """The least time of a command. Unless `cached`, it has a new grammar to compile each time."""
    (folder / "input.txt").write_text("\n".join(files[1]), "utf-8")
    times, first = [], len(list(folder.iterdir()))
    for number in [0] * (_RUNS + 1) if cached else range(_RUNS):
        grammar = folder / f"{first + number}.ltag"
        grammar.write_text(f"# {grammar.name}\n{files[0]}", "utf-8")
        given = [argument.replace("INPUT", str(folder / "input.txt")) for argument in arguments]
        gc.collect()
        with Path(os.devnull).open("w") as nowhere, redirect_stdout(nowhere):
            began = process_time()
            if command_line([*given, "-g", str(grammar)], standalone_mode=False):
                raise SystemExit(f"ltag {' '.join(given)} failed")
            times.append(process_time() - began)
    return min(times)


def main() -> None:
    """Print the ratios."""
    parse, check = ["parse", "--format", "json", "-i", "INPUT"], ["check"]
    cases: list[tuple[str, Callable[[int], Files], int, list[str], bool]] = [
        ("lines, parse", lines, 200, parse, True),
        ("lines, test", lines, 200, ["test", "INPUT"], True),
        ("listed words, compile and parse", lexicon, 10_000, parse, False),
        ("listed words, parse from the cache", lexicon, 10_000, parse, True),
        ("word declarations, compile and parse", entries, 500, parse, False),
        ("trees, compile and parse", trees, 300, parse, False),
        ("trees, parse from the cache", trees, 300, parse, True),
        ("trees, check", trees, 100, check, True),
        ("trees of a family, compile and parse", family, 200, parse, False),
    ]
    with TemporaryDirectory() as name:
        os.environ["LTAG_CACHE"] = str(Path(name) / "cache")
        for what, make, size, arguments, cached in cases:
            small, large = (
                seconds(Path(name), make(n), arguments, cached) for n in (size, 10 * size)
            )
            report(f"{size:,} to {10 * size:,} {what} ({large:.2f} s)", large / small, "x")


if __name__ == "__main__":
    main()
