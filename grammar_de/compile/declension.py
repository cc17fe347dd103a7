"""A noun's forms: mending those of the source, and finding the paradigm that predicts them."""

import re
from collections import Counter
from dataclasses import replace

from grammar_de.compile.corpus import Counts
from grammar_de.compile.sources import paradigms
from grammar_de.compile.wiktionary import Forms, Reading
from ltag.lexicography.paradigms import complete
from ltag.lexicography.writer import Cells

_PLURALS = ("e", "en", "0", "er", "s")
_UMLAUTS = str.maketrans("äöüÄÖÜ", "aouAOU")
_ENOUGH = 5
"""So many occurrences of one plural make it telling that another one hardly occurs."""


def from_principal_parts(entry: str, gender: str) -> Reading:
    """The reading that `nominative/genitive/plural[/dative]` stands for."""
    lemma, genitive, plural, *dative = entry.split("/")
    genitives = tuple(genitive.split("|"))
    oblique = genitives if genitive.endswith("n") else (lemma,)
    plurals = () if plural == "-" else tuple(plural.split("|"))
    datives = tuple(dative[0].split("|")) if dative else oblique
    return Reading(lemma, gender, (lemma,), genitives, datives, oblique, plurals)


def standardise(reading: Reading, counts: Counts) -> Reading:
    """Allow the dative in -e wherever the genitive has -es, and drop the rare further plurals."""
    lemma, plural = reading.lemma, reading.plural
    long = [form[:-1] for form in reading.genitive if form in (lemma + "es", lemma + "ses")]
    # A form that is a singular too shows itself as a plural only after "die".
    seen = {
        form: counts.articles.get(form, Counter())["die"]
        if form in (lemma, *long)
        else counts.words[form]
        for form in plural
    }
    if (usual := max(seen.values(), default=0)) >= _ENOUGH:
        plural = tuple(form for form in plural if seen[form] * 30 >= usual or form == plural[0])
    return replace(
        reading,
        dative=tuple(dict.fromkeys((*reading.dative, *long))),
        plural=plural,
        plural_dative=tuple(_dative(form, reading.plural_dative) for form in plural),
    )


def decline(reading: Reading) -> list[tuple[str, Cells]]:
    """The paradigm and the irregular cells: twice, if the genitive is with and without -s."""
    lemma = reading.lemma
    plural = {"plural": reading.plural, "plural_dative": reading.plural_dative}
    if not reading.nominative:
        return [("noun_plural", complete(paradigms()["noun_plural"], lemma, plural, {}))]
    marked = tuple(form for form in reading.genitive if form != lemma and form.endswith("s"))
    unmarked = tuple(form for form in reading.genitive if form not in marked)
    found = []
    for genitive in filter(None, (marked, unmarked)):
        name = f"noun_{_singular_class(reading, genitive, genitive is marked)}"
        wanted = {"accusative": reading.accusative, "dative": reading.dative, "genitive": genitive}
        if reading.plural:
            name, wanted = _with_plural(name, lemma, reading.plural[0]), wanted | plural
        found.append((name, complete(paradigms()[name], lemma, wanted, {})))
    return found


def _dative(plural: str, given: Forms) -> str:
    if plural + "n" in given:
        return plural + "n"
    return plural if plural in given or not re.search("e[lr]?$", plural) else plural + "n"


def _singular_class(reading: Reading, genitive: Forms, marked: bool) -> str:
    lemma = reading.lemma
    if not marked:
        return "0" if lemma in genitive else "en"
    if lemma not in reading.accusative:
        return "ens"
    return "es" if {lemma + "es", lemma + "ses"} & set(genitive) else "s"


def _with_plural(singular: str, lemma: str, plural: str) -> str:
    """The paradigm whose plural is this one but for an umlaut, or else the one that ends alike."""
    names = [name for ending in _PLURALS if (name := f"{singular}_{ending}") in paradigms()]
    for name in names:
        regular = paradigms()[name].inflect(lemma, {})["plural"][0]
        if regular.translate(_UMLAUTS) == plural.translate(_UMLAUTS):
            return name
    return next((name for name in names if plural.endswith(name.split("_")[-1])), names[0])
