"""The inflection table of lemminflect, which derives from the SPECIALIST Lexicon."""

import gzip
import zipfile
from pathlib import Path

from ltag.lexicography.writer import Cells

Table = dict[tuple[str, str], Cells]
"""Cells by lemma and word class."""

MEMBER = "lemminflect/resources/infl_lu.csv.gz"
COLUMNS = {
    "noun": ("noun", ("pl",)),
    "verb": ("verb", ("past", "ppart", "ger", "third")),
    "adj": ("adjective", ("comparative", "superlative")),
    "adv": ("adverb", ("comparative", "superlative")),
}


def read_table(wheel: Path) -> Table:
    try:
        with zipfile.ZipFile(wheel) as archive:
            return parse_table(gzip.decompress(archive.read(MEMBER)).decode())
    except (zipfile.BadZipFile, KeyError) as error:
        raise ValueError(f"{wheel} is not a wheel of lemminflect") from error


def parse_table(text: str) -> Table:
    """Spellings with a space, hyphen or apostrophe (*under went*, *ski'd*) are dropped."""
    table: Table = {}
    for line in text.splitlines():
        lemma, tag, *columns = line.split(",")
        word_class, names = COLUMNS[tag]
        table[lemma, word_class] = {
            name: forms
            for name, column in zip(names, columns, strict=False)
            if (
                forms := tuple(
                    form for form in column.split("/") if form.isalpha() and form.isascii()
                )
            )
        }
    return table
