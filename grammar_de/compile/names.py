"""The names, one class to a spelling, and the adjectives in -er that places give."""

import re
from collections.abc import Iterator

from grammar_de.compile.sources import Sources
from ltag.lexicography.writer import Word

_LOCATIVES = ("in", "nach", "aus")
_ATTESTED = 5
"""So often a name that no source lists must occur, unless it would pass for a compound."""
_SHAPE = re.compile(r"[A-ZÄÖÜ][a-zäöüß]{2,}")
_PLURAL = "name_with_article [num=pl]"


def compile_names(common: set[str], sources: Sources) -> Iterator[Word]:
    """`common` holds the forms of the nouns."""
    uses = dict(_listed(sources))
    for name, use in _from_sources(sources):
        if name not in common and not _is_lower_case_word(name, sources):
            uses.setdefault(name, use)
    first_names = {name for name, use in uses.items() if use.startswith("first_name")}
    for name, use in sorted(_from_corpus(first_names, common, sources)):
        if not (name.endswith("s") and name[:-1] in uses):
            uses.setdefault(name, use)
    for name, use in uses.items():
        yield Word(name, (use,), _paradigm(name, use))


def compile_place_adjectives(sources: Sources) -> Iterator[Word]:
    """Berliner, Kieler: those in the corpora, unless they are mostly another word (Lauter)."""
    labels, words = sources.lists["names"], sources.counts.words
    places = {place.lemma for place in sources.wiktionary.places} | labels["place_name"]
    everyday = sources.lists["nouns"].words() - {"Berliner", "Wiener"}
    derived = {
        place.removesuffix("e") + "er"
        for place in places
        if words[place] >= _ATTESTED and place not in everyday and len(place) > 3
    }
    attested = {word for word in derived - everyday if words[word] > words[word.lower()]}
    for word in attested | labels["inhabitant"]:
        yield Word(word, ("adjective",), "invariable_attribute")


def _listed(sources: Sources) -> Iterator[tuple[str, str]]:
    uses = {label: label for label in ("surname", "place_name", "other_name")}
    uses |= {gender: f"first_name [gen={gender}]" for gender in "mf"}
    uses |= {f"article {gender}": f"name_with_article [gen={gender}]" for gender in "mfn"}
    for label, use in (uses | {"article pl": _PLURAL}).items():
        yield from ((name, use) for name in sources.lists["names"][label])


def _from_sources(sources: Sources) -> Iterator[tuple[str, str]]:
    """The likelier class of a spelling comes first."""
    source, counts = sources.wiktionary, sources.counts
    places = []
    for place in source.places:
        name = place.lemma
        if place.gender in ("m", "f"):
            use = f"name_with_article [gen={place.gender}]"
        elif place.plural and not place.gender:
            use = _PLURAL
        elif counts.with_article(name) * 2 > counts.words[name] >= _ATTESTED and place.gender:
            use = "name_with_article [gen=n]"
        else:
            use = "place_name"
        if counts.words[name] or len(name) <= 7:
            places.append((name, use))
    places.sort(key=lambda place: (place[1] == "place_name") == _takes_article(place[0], sources))
    for name, use in places:
        if counts.after(name, _LOCATIVES) * 10 > counts.words[name]:
            yield name, use
    for name in source.first_names | {name for name in sources.genders if counts.words[name]}:
        gender = sources.genders.get(name) or ("f" if name.endswith(("a", "ine")) else "m|f")
        yield name, f"first_name [gen={gender}]"
    yield from (place for place in places if place[1] != "place_name")
    yield from ((name, "surname") for name in source.surnames)
    yield from places
    for unique in source.unique:
        if _takes_article(unique.lemma, sources):
            yield unique.lemma, f"name_with_article [gen={unique.gender}]"


def _from_corpus(
    first_names: set[str], common: set[str], sources: Sources
) -> Iterator[tuple[str, str]]:
    counts = sources.counts
    for name, count in counts.words.items():
        if not _SHAPE.fullmatch(name) or name in common:
            continue
        compound = any(name[cut:].capitalize() in common for cut in range(3, len(name) - 3))
        if count < _ATTESTED and not compound:
            continue
        if name.lower() in sources.lemmas or counts.with_article(name) * 6 > count:
            continue
        if sum(n for word, n in counts.previous[name].items() if word in first_names) * 5 > count:
            yield name, "surname"
        elif not compound and sources.lemmas.get(name, name) == name:
            located = counts.after(name, _LOCATIVES) * 4 > count
            yield name, "place_name" if located else "other_name"


def _takes_article(name: str, sources: Sources) -> bool:
    return sources.counts.with_article(name) * 2 > sources.counts.words[name]


def _is_lower_case_word(name: str, sources: Sources) -> bool:
    words = sources.counts.words
    return words[name.lower()] > max(1, words[name] // 2)


def _paradigm(name: str, use: str) -> str:
    if use == _PLURAL:
        return "name_plural"
    if use == "name_with_article [gen=f]":
        return "name_0"
    if name.endswith(tuple("sßxz")):
        return "name_0" if use.startswith("name_with_article") else "name_apostrophe"
    return "name_s"
