"""Everything that the nominal lexicon is compiled from."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from grammar_de.compile.corpus import Counts
from grammar_de.compile.wiktionary import Wiktionary
from ltag.lexicography.labels import Labels
from ltag.lexicography.paradigms import read_paradigms
from ltag.morphology import Paradigm

GRAMMAR = Path(__file__).parent.parent


@dataclass(frozen=True)
class Sources:
    wiktionary: Wiktionary
    lemmas: Mapping[str, str]
    genders: Mapping[str, str]
    """Of first names."""
    participles: set[str]
    counts: Counts
    lists: Mapping[str, Labels]

    def is_infinitive(self, word: str) -> bool:
        """Whether the table of lemmas has a finite form of this word."""
        stem = word.removesuffix("n").removesuffix("e")
        forms = (stem + "t", stem + "et", stem + "te", stem + "est")
        return word.endswith("n") and any(self.lemmas.get(form) == word for form in forms)


@cache
def paradigms() -> dict[str, Paradigm]:
    folder = GRAMMAR / "morphology"
    return read_paradigms(folder / "nouns.ltag", folder / "adjectives.ltag")
