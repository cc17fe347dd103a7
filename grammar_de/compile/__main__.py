"""The command `python -m grammar_de.compile`."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from grammar_de.compile.census import read_genders
from grammar_de.compile.corpus import read_counts
from grammar_de.compile.lemmas import read_lemmas
from grammar_de.compile.lexicon import compile_lexicon
from grammar_de.compile.participles import read_participles
from grammar_de.compile.sources import GRAMMAR, Sources
from grammar_de.compile.wiktionary import read_wiktionary
from ltag.lexicography.labels import read_lists
from ltag.lexicography.writer import dumps
from ltag.saving import write_whole


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m grammar_de.compile",
        description="Rebuild the German nouns, names, adjectives, adverbs and numerals.",
    )
    parser.add_argument("--nouns", type=Path, required=True, metavar="WHEEL")
    parser.add_argument("--simplemma", type=Path, required=True, metavar="WHEEL")
    parser.add_argument("--names", type=Path, required=True, metavar="SDIST")
    parser.add_argument("--corpora", type=Path, required=True, nargs="+", metavar="TXT.GZ")
    parser.add_argument("--output", type=Path, default=GRAMMAR / "lexicon", metavar="DIR")
    arguments = parser.parse_args(argv)
    try:
        sources = Sources(
            read_wiktionary(arguments.nouns),
            read_lemmas(arguments.simplemma),
            read_genders(arguments.names),
            read_participles(GRAMMAR),
            read_counts(arguments.corpora),
            read_lists(Path(__file__).parent / "lists"),
        )
        lexicon = compile_lexicon(sources)
        texts = {name: dumps(words, "grammar_de") for name, words in lexicon.items()}
        write_whole({arguments.output / f"{name}.ltag": text for name, text in texts.items()})
        for name, words in lexicon.items():
            print(f"{len(words):6} {name}")
    except (OSError, ValueError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")


if __name__ == "__main__":
    main()
