"""Proper names: the commonest of the census, and those of lists/names.txt."""

from collections.abc import Set

from grammar_en.compile.sources import Sources
from ltag.lexicography.writer import Word

FEMALE, MALE, SURNAMES = 1200, 900, 600
"""How many of each to take as names of persons."""
RARER_SURNAMES = 10_000
"""Up to this rank a surname is a name too, though as often a firm's or a town's."""
RANK_RATIO = 10
"""How much higher a first name must rank with one sex to have its gender."""


def names(sources: Sources, common_words: Set[str]) -> list[Word]:
    """A census name that spells a common word (*Young*, *Hope*) has to be listed as well.

    Otherwise every such word would have a second reading at the start of a sentence.
    """
    labels, census = sources.lists["names"], sources.census
    female, male = _ranks(census.female[:FEMALE]), _ranks(census.male[:MALE])
    surnames = set(census.surnames[:SURNAMES])

    def uncommon(candidates: Set[str]) -> set[str]:
        return {name for name in candidates if common_words.isdisjoint({name, name.lower()})}

    given = labels["person"] | uncommon(female.keys() | male.keys())
    persons = given | uncommon(surnames)
    things = labels["thing"] | labels["region"]
    spelled = {lemma for lemma, _ in sources.wordnet}
    rarer = {name for name in census.surnames[:RARER_SURNAMES] if name.lower() not in spelled}

    def uses(name: str) -> tuple[str, ...]:
        if name in labels["either"] or (name in persons and name in things):
            return ("name", "last_of_place") if name in labels["region"] else ("name",)
        if name in things:
            return ("region" if name in labels["region"] else "thing_name",)
        if name in given:
            gender = "masc|fem" if name in surnames else _gender(female.get(name), male.get(name))
            return (f"first_name [agr.gender={gender}]",)
        return ("surname" if name in persons else "name [given=-]",)

    admitted = persons | labels.words() | (uncommon(rarer) - sources.lists["excluded"]["name"])
    return [Word(name, uses(name)) for name in sorted(admitted)]


def _ranks(ranked: tuple[str, ...]) -> dict[str, int]:
    return {name: rank for rank, name in enumerate(ranked, 1)}


def _gender(female: int | None, male: int | None) -> str:
    """From a name's rank with each sex, where it has one."""
    if female and (not male or male >= RANK_RATIO * female):
        return "fem"
    if male and (not female or female >= RANK_RATIO * male):
        return "masc"
    return "masc|fem"
