"""Precision and recall of sentence boundaries, on a file's sentences joined into one paragraph.

python -m benchmarks.splitting GRAMMAR FILE [--first N] [--errors]
"""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from itertools import accumulate, islice
from pathlib import Path
from time import process_time

import ltag
from ltag import sentences
from ltag.splitting import split_sentences
from ltag.treebank import read_treebank


def boundaries(texts: Iterable[str]) -> set[int]:
    """After how many words each sentence but the last ends."""
    return set(list(accumulate(len(text.split()) for text in texts))[:-1])


def main() -> None:
    """Print the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("grammar")
    parser.add_argument("file", type=Path, help="CoNLL-U with text comments, or a sentence a line")
    parser.add_argument("--first", type=int, help="take only so many sentences")
    parser.add_argument("--errors", action="store_true", help="show each wrong boundary")
    arguments = parser.parse_args()
    if arguments.file.suffix == ".conllu":
        source = (tree.comments["text"] for tree in read_treebank(arguments.file))
    else:
        source = (str(line) for line in sentences.from_file(arguments.file))
    texts, grammar = list(islice(source, arguments.first)), ltag.load(arguments.grammar)
    began = process_time()
    gold, found = boundaries(texts), boundaries(split_sentences(grammar, texts))
    speed, words = len(texts) / (process_time() - began), " ".join(texts).split()
    for at in sorted(gold ^ found) if arguments.errors else ():
        print("missed" if at in gold else "extra", *words[:at][-3:], "|", *words[at : at + 2])
    right = len(gold & found)
    print(
        f"{len(texts)} sentences: precision {right / len(found):.1%}, "
        f"recall {right / len(gold):.1%}, {speed:.0f} a second"
    )


if __name__ == "__main__":
    main()
