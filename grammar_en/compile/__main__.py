"""The command `python -m grammar_en.compile`."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from grammar_en.compile.census import read_census
from grammar_en.compile.inflections import read_table
from grammar_en.compile.lexicon import compile_lexicon
from grammar_en.compile.sources import Sources
from grammar_en.compile.wordnet import read_wordnet
from ltag.lexicography.labels import read_lists
from ltag.lexicography.writer import dumps
from ltag.saving import write_whole

HERE = Path(__file__).parent


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m grammar_en.compile", description="Rebuild the English open-class lexicon."
    )
    parser.add_argument("--lemminflect", type=Path, required=True, metavar="WHEEL")
    parser.add_argument("--wordnet", type=Path, required=True, metavar="DIR")
    parser.add_argument("--names", type=Path, required=True, metavar="SDIST")
    parser.add_argument("--output", type=Path, default=HERE.parent / "lexicon", metavar="DIR")
    arguments = parser.parse_args(argv)
    try:
        sources = Sources(
            read_table(arguments.lemminflect),
            read_wordnet(arguments.wordnet),
            read_census(arguments.names),
            read_lists(HERE / "lists"),
        )
        lexicon = compile_lexicon(sources)
        texts = {name: dumps(words, "grammar_en") for name, words in lexicon.items()}
        write_whole({arguments.output / f"{name}.ltag": text for name, text in texts.items()})
        for name, words in lexicon.items():
            print(f"{len(words):6} {name}")
    except (OSError, ValueError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")


if __name__ == "__main__":
    main()
