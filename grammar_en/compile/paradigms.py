"""What the paradigms of morphology.ltag predict, so that a lexeme need state only the rest."""

from functools import cache
from pathlib import Path

from ltag.lexicography.paradigms import complete, read_paradigms
from ltag.lexicography.writer import Cells
from ltag.morphology import Paradigm

INFLECTED = {
    "noun": ("pl",),
    "verb": ("third", "past", "ppart", "ger"),
    "adjective": ("comparative", "superlative"),
}
INFLECTED |= {"verb_like_noun": INFLECTED["noun"], "stative_verb": INFLECTED["verb"]}


@cache
def _paradigms() -> dict[str, Paradigm]:
    grammar = Path(__file__).parent.parent
    return read_paradigms(grammar / "features.ltag", grammar / "morphology.ltag")


def inflect(lemma: str, word_class: str, given: Cells) -> Cells:
    """The inflected cells of a lexeme: those that are given, and the others by rule."""
    strings = _paradigms()[word_class].inflect(lemma, given)
    return {name: tuple(strings[name]) for name in INFLECTED[word_class]}


def unpredictable(lemma: str, word_class: str, cells: Cells) -> Cells:
    """The fewest cells from which `inflect` gives all of these.

    >>> unpredictable("big", "adjective", {"comparative": ("bigger",), "superlative": ("biggest",)})
    {'stem': ('bigg',)}
    """
    starts: list[Cells] = [{}, {"stem": (lemma + lemma[-1],)}]
    return min((complete(_paradigms()[word_class], lemma, cells, s) for s in starts), key=len)
