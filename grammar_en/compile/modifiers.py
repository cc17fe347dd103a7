"""Adjectives and adverbs."""

from grammar_en.compile.forms import Forms
from grammar_en.compile.paradigms import unpredictable
from grammar_en.compile.sources import Sources
from ltag.lexicography.writer import Word

POSITIONS = ("manner_adverb", "preverbal_adverb", "final_adverb", "setting_adverb", "degree_only")


def adjective(lemma: str, forms: Forms) -> Word:
    cells = forms.cells(lemma, "adjective")
    if not cells:
        return Word(lemma, ("adjective",))
    return Word(lemma, ("adjective",), "adjective", unpredictable(lemma, "adjective", cells))


def adverb(lemma: str, sources: Sources) -> Word:
    labels = sources.lists["adverbs"]
    position = labels.one_of(lemma, POSITIONS) or "manner_adverb"
    if position == "degree_only":
        return Word(lemma, ("degree_adverb",))
    return Word(
        lemma, (position, "degree_adverb") if lemma in labels["degree_adverb"] else (position,)
    )
