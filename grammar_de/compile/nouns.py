"""The nouns: their readings, word classes, semantic types and countability."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from grammar_de.compile.declension import decline, from_principal_parts, standardise
from grammar_de.compile.homographs import admit
from grammar_de.compile.sources import Sources
from grammar_de.compile.wiktionary import Reading
from ltag.lexicography.labels import Labels
from ltag.lexicography.writer import Word

GENDERS = ("m", "f", "n")
TYPES = ("human", "animal", "thing", "place", "abstract", "time")
CLASSES = (
    *("time_noun", "month", "measure_noun", "container_noun", "quantity_noun", "number_noun"),
    *("title_noun", "address_noun", "naming_noun"),
)
_OWN_CLASSES = set(CLASSES) - {"naming_noun"}
"""A compound does not take these from its head."""
LONGEST_UNATTESTED = 12
"""A longer compound that the corpora lack is left to the `compound` rule, if that gets it right."""
_ABSTRACT = re.compile(r".{3,}(ung|heit|keit|tät|ismus|tion)")
_Index = Mapping[str, Sequence[Reading]]


def select_readings(sources: Sources) -> list[Reading]:
    """The readings of the source, mended, without the junk and without what names cover."""
    forms, labels = sources.lists["noun-forms"], sources.lists["nouns"]
    mended = [from_principal_parts(e, gender) for gender in GENDERS for e in sorted(forms[gender])]
    mended += [Reading(lemma, plural=(lemma,)) for lemma in sorted(forms["plural"])]
    mended += [
        from_principal_parts(f"{lemma}/{lemma}|{lemma}s/-", "n")
        for lemma in sorted(sources.wiktionary.formless)
        if lemma.lower().endswith(("isch", "deutsch"))
    ]
    everyday = {word.partition("/")[0] for word in labels.words()} | {r.lemma for r in mended}
    replaced = {(reading.lemma, reading.gender) for reading in mended}
    names = sources.lists["names"]
    excluded = forms["excluded"].union(*(forms[f"abbreviation {gender}"] for gender in GENDERS))
    excluded |= set[str]().union(*(names[f"article {g}"] for g in (*GENDERS, "pl"))) - everyday
    readings = mended + [
        reading
        for reading in sources.wiktionary.nouns
        if (reading.lemma, reading.gender) not in replaced
        and reading.lemma not in excluded
        and f"{reading.lemma}/{reading.gender}" not in excluded
        and not _is_adjectival(reading)
    ]
    standard = [standardise(reading, sources.counts) for reading in readings]
    return admit(standard, sources, everyday)


def compile_nouns(readings: Sequence[Reading], sources: Sources) -> Iterator[Word]:
    index: dict[str, list[Reading]] = defaultdict(list)
    for reading in readings:
        index[reading.lemma].append(reading)
    labels = sources.lists["nouns"]
    for lemma, homographs in index.items():
        if all(_is_dispensable(reading, index, sources) for reading in homographs):
            continue
        for reading in homographs:
            found = _labels(lemma, reading.gender, labels) or _inferred(reading, index, labels)
            if not labels.of(lemma) and _is_rare_infinitive(reading, sources):
                found = [*found, "infinitive"]
            for paradigm, cells in decline(reading):
                yield Word(lemma, (_use(reading.gender, found),), paradigm, cells)
    for gender in GENDERS:
        for lemma in sources.lists["noun-forms"][f"abbreviation {gender}"]:
            yield Word(lemma, (_use(gender, labels.of(lemma)),), "abbreviation")


def _is_rare_infinitive(reading: Reading, sources: Sources) -> bool:
    """Das Vögeln, which `ltag de case` must not take for a form of Vogel."""
    seen = sources.counts.articles.get(reading.lemma)
    rare = not seen or seen["das"] + seen["dem"] < 3
    return rare and reading.gender == "n" and sources.is_infinitive(reading.lemma.lower())


def _is_adjectival(reading: Reading) -> bool:
    """Die Deutsche, der Deutschen: no other feminine or neuter in -e has such a genitive."""
    lemma = reading.lemma
    return reading.gender != "m" and lemma.endswith("e") and lemma + "n" in reading.genitive


def _labels(lemma: str, gender: str, labels: Labels) -> list[str]:
    return labels.of(lemma) + labels.of(f"{lemma}/{gender}")


def _heads(reading: Reading, index: _Index) -> Iterator[tuple[str, Sequence[Reading]]]:
    """The ways to cut a noun into a first part and a listed noun, the longest noun first."""
    lemma = reading.lemma
    for cut in range(3, len(lemma) - 2):
        if heads := index.get(lemma[cut:].capitalize()):
            yield lemma[:cut], heads


def _is_noun_stem(first: str, index: _Index) -> bool:
    stems = (first.removesuffix(link) for link in ("", "s", "es", "n", "en", "er", "-"))
    return any(len(stem) > 2 and stem in index for stem in stems)


def _is_dispensable(reading: Reading, index: _Index, sources: Sources) -> bool:
    forms = reading.forms()
    if len(reading.lemma) <= LONGEST_UNATTESTED or any(sources.counts.words[f] for f in forms):
        return False
    first, heads = next(_heads(reading, index), ("", ()))
    return (
        len(heads) == 1
        and _is_noun_stem(first, index)
        and heads[0].gender == reading.gender
        and forms <= {first + form.lower() for form in heads[0].forms()}
        and not sources.lists["nouns"].of(reading.lemma)
    )


def _inferred(reading: Reading, index: _Index, labels: Labels) -> list[str]:
    """The labels of a noun that is not in the lists, from its head or its ending."""
    lemma, gender = reading.lemma, reading.gender
    if gender == "f" and lemma.endswith("in") and lemma + "nen" in reading.plural:
        male = lemma[:-2].replace("ä", "a").replace("ö", "o").replace("ü", "u")
        beast = any(labels.of(stem) == ["animal+"] for stem in (male, lemma[:-2], lemma[:-2] + "e"))
        return ["animal+"] if beast else ["human+"]
    for first, heads in _heads(reading, index):
        if _is_noun_stem(first, index) and any(head.gender == gender for head in heads):
            found = _labels(heads[0].lemma, gender, labels)
            if "time_noun" in found:
                return ["time", "abstract"]
            if found := [label for label in found if label not in _OWN_CLASSES]:
                return found
    if _ABSTRACT.fullmatch(lemma) and (gender == "f" or lemma.endswith("ismus")):
        return ["abstract"]
    if gender == "m" and lemma not in reading.accusative:
        if lemma.endswith(("ist", "loge", "krat", "soph")):
            return ["human+"]
        if lemma.endswith("e") and lemma + "n" in reading.genitive:
            return ["human+", "animal+"]
    return ["count"] if gender == "m" and lemma.endswith("er") and lemma + "in" in index else []


def _use(gender: str, labels: Sequence[str]) -> str:
    word_class = next((name for name in CLASSES if name in labels), "noun")
    types = [name for name in TYPES if name in labels or name + "+" in labels]
    features = [f"gen={gender}"] if gender else []
    if word_class in ("title_noun", "address_noun") and not types:
        types = ["human"]
    if types and word_class not in ("time_noun", "month", "quantity_noun"):
        features.append(f"sem={'|'.join(types)}")
    # One sense that stands bare (Fisch, Land) is enough for the word to do so.
    counted = any(label.endswith("+") or label == "count" for label in labels)
    if counted and not set(labels) & {*TYPES, "measure_noun", "time_noun"}:
        features.append("count=+")
    elif set(labels) & set(TYPES):
        features.append("count=-")
    features += ["infinitive=+"] * ("infinitive" in labels)
    return f"{word_class} [{' '.join(features)}]" if features else word_class
