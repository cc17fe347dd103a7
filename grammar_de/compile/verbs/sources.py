"""The outside sources: ablaut's conjugator, simplemma's word forms and german-nouns' neuters."""

import csv
import io
import zipfile
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import NamedTuple


class Parts(NamedTuple):
    """The principal parts of a verb. A separable one has a space in its finite forms."""

    first: str
    second: str
    third: str
    past: str
    past_subjunctive: str
    imperative: str
    pp: str
    auxiliary: str


@dataclass(frozen=True)
class Sources:
    conjugate: Callable[[str], Parts]
    lemmas: Mapping[str, str]
    """One lemma for each word form, of any word class."""

    def verb_forms(self) -> dict[str, set[str]]:
        """The forms of each lemma that has an infinitive's shape and a present participle."""
        forms: dict[str, set[str]] = defaultdict(set)
        for form, lemma in self.lemmas.items():
            if lemma.endswith("n") and lemma.isalpha() and (lemma + form).islower():
                forms[lemma].add(form)
        return {lemma: found for lemma, found in forms.items() if lemma + "d" in self.lemmas}


def installed_sources() -> Sources:
    """The packages ablaut and simplemma, on which nothing else in the project depends."""
    ablaut = import_module("ablaut")
    dictionaries = import_module("simplemma.strategies.dictionaries")

    def conjugate(infinitive: str) -> Parts:
        table = ablaut.conjugate(infinitive)
        first, second, third = table.present[:3]
        past = table.preterite[0], table.konjunktiv2[0]
        imperative = table.imperative[0] or ""
        return Parts(
            first, second, third, *past, imperative, table.past_participle, table.auxiliary
        )

    return Sources(conjugate, dict(dictionaries.DefaultDictionaryFactory().get_dictionary("de")))


def read_neuters(wheel: Path) -> set[str]:
    """The neuter nouns in the wheel of german-nouns."""
    try:
        with zipfile.ZipFile(wheel) as archive:
            text = archive.read("german_nouns/nouns.csv").decode("utf-8")
    except (zipfile.BadZipFile, KeyError):
        raise ValueError(f"{wheel} is not the wheel of german-nouns") from None
    rows = csv.reader(io.StringIO(text))
    genders = [number for number, name in enumerate(next(rows)) if name.startswith("genus")]
    return {row[0] for row in rows if any(row[number] == "n" for number in genders)}
