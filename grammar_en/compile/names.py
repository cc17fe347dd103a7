"""Proper names: the commonest of the census, and those of lists/names.txt."""

from collections.abc import Set

from grammar_en.compile.sources import Sources
from ltag.lexicography.writer import Word

FEMALE, MALE, SURNAMES = 1200, 900, 600
"""How many of each to take."""


def names(sources: Sources, common_words: Set[str]) -> list[Word]:
    """A census name that spells a common word (*Young*, *Hope*) has to be listed as well.

    Otherwise every such word would have a second reading at the start of a sentence.
    """
    labels, census = sources.lists["names"], sources.census
    counted = {*census.female[:FEMALE], *census.male[:MALE], *census.surnames[:SURNAMES]}
    persons = labels["person"] | {
        name for name in counted if name.lower() not in common_words and name not in common_words
    }
    words = []
    for name in sorted(persons | labels.words()):
        if name in labels["either"] or (name in persons and name in labels["thing"]):
            words.append(Word(name, ("name",)))
        else:
            words.append(Word(name, ("name [human=+]" if name in persons else "name [human=-]",)))
    return words
