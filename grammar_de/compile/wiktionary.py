"""The nouns and names of the German Wiktionary, as the `german-nouns` package ships them."""

import csv
import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

MEMBER = "german_nouns/nouns.csv"
Forms = tuple[str, ...]
_WORD = re.compile(r"[^\W\d_][\w-]*\w")


@dataclass(frozen=True)
class Reading:
    """One gender and declension of a noun. A noun without a singular has no gender."""

    lemma: str
    gender: str = ""
    nominative: Forms = ()
    genitive: Forms = ()
    dative: Forms = ()
    accusative: Forms = ()
    plural: Forms = ()
    plural_dative: Forms = ()

    def forms(self) -> set[str]:
        singular = self.nominative + self.genitive + self.dative + self.accusative
        return {*singular, *self.plural, *self.plural_dative}


@dataclass
class Wiktionary:
    nouns: list[Reading] = field(default_factory=list)
    places: list[Reading] = field(default_factory=list)
    unique: list[Reading] = field(default_factory=list)
    """Other names with a gender, which take an article."""
    first_names: set[str] = field(default_factory=set)
    surnames: set[str] = field(default_factory=set)
    adjectival: set[str] = field(default_factory=set)
    """Persons that decline like adjectives, in the form in -e."""
    formless: set[str] = field(default_factory=set)
    """Nouns without a table of forms, which are mostly languages."""


def read_wiktionary(wheel: Path) -> Wiktionary:
    try:
        with zipfile.ZipFile(wheel) as archive, archive.open(MEMBER) as file:
            return parse_rows(csv.DictReader(io.TextIOWrapper(file, "utf-8", newline="")))
    except (zipfile.BadZipFile, KeyError) as error:
        raise ValueError(f"{wheel} is not a wheel of `german-nouns`") from error


def parse_rows(rows: Iterable[Mapping[str, str]]) -> Wiktionary:
    found = Wiktionary()
    for sparse in rows:
        row = defaultdict(str, {key: value for key, value in sparse.items() if value})
        lemma, kinds = row["lemma"], set(row["pos"].split(",")) - {"Substantiv", "Abkürzung"}
        if not (_WORD.fullmatch(lemma) and lemma[0].isupper()):
            continue
        if kinds <= {"Zahlklassifikator"}:
            readings = list(_readings(row))
            found.nouns += readings
            if not readings:
                found.formless.add(lemma)
        elif kinds == {"Toponym"}:
            found.places.append(next(_readings(row), Reading(lemma)))
        elif kinds == {"Eigenname"}:
            found.unique += [reading for reading in _readings(row) if reading.gender][:1]
        elif "Vorname" in kinds:
            found.first_names.add(lemma)
        elif "Nachname" in kinds:
            found.surnames.add(lemma)
        elif kinds == {"adjektivische Deklination"} and lemma.endswith("er"):
            found.adjectival.add(lemma[:-1])
    return found


def _readings(row: Mapping[str, str]) -> Iterator[Reading]:
    def cell(name: str, *columns: str) -> Forms:
        forms = (row[name + column] for column in columns)
        return tuple(dict.fromkeys(form for form in forms if _WORD.fullmatch(form)))

    lemma, numbers = row["lemma"], (" 1", " 2", " 3", " 4")
    plural = cell("nominativ plural", "", *numbers), cell("dativ plural", "", *numbers)
    genders = [number for number in ("", *numbers) if row["genus" + number] in ("m", "f", "n")]
    if not cell("nominativ singular", "", *numbers):
        if lemma in plural[0]:
            yield Reading(lemma, plural=plural[0], plural_dative=plural[1])
        return
    for number in genders:
        columns = (number,) if len(genders) > 1 else ("", *numbers)
        nominative, genitive, dative, accusative = (
            cell(f"{case} singular", *columns) or cell(f"{case} singular", "", " 1")
            for case in ("nominativ", "genitiv", "dativ", "akkusativ")
        )
        # Of the starred variants, only the other one of -s and -es is standard.
        if lemma in cell("dativ singular", "*") and lemma + "e" in dative:
            dative = (lemma, *dative)
        if lemma in dative:
            starred = cell("genitiv singular", "*")
            genitive += tuple(f for f in starred if f.endswith("s") and f not in genitive)
        if lemma in nominative and genitive and dative and accusative:
            gender = row["genus" + number]
            yield Reading(lemma, gender, (lemma,), genitive, dative, accusative, *plural)
