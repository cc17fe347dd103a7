"""Everything that the lexicon is made from, once it has been read."""

from dataclasses import dataclass

from grammar_en.compile.census import Census
from grammar_en.compile.inflections import Table
from grammar_en.compile.wordnet import WordNet
from ltag.lexicography.labels import Labels


@dataclass(frozen=True)
class Sources:
    table: Table
    wordnet: WordNet
    census: Census
    lists: dict[str, Labels]
    """The model-labelled lists, by the stem of their file name."""
