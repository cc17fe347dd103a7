"""Adjectives and adverbs."""

from grammar_en.compile.forms import Forms
from grammar_en.compile.paradigms import unpredictable
from grammar_en.compile.sources import Sources
from ltag.lexicography.writer import Word

POSITIONS = (
    "manner_adverb",
    "free_adverb",
    "sentence_adverb",
    "connective_adverb",
    "preverbal_adverb",
    "final_adverb",
    "setting_adverb",
    "degree_only",
)
FURTHER_USES = (
    "degree_adverb",
    "gradable_adverb",
    "difference_adverb",
    "approximating_adverb",
    "negative_adverb",
    "focus_adverb",
    "preposition_adverb",
)


def adjective(lemma: str, sources: Sources, forms: Forms) -> Word:
    predicative = lemma in sources.lists["adjectives"]["predicative_only"]
    uses = ("predicative_only" if predicative else "adjective",)
    cells = forms.cells(lemma, "adjective")
    if not cells:
        return Word(lemma, uses)
    return Word(lemma, uses, "adjective", unpredictable(lemma, "adjective", cells))


def adverb(lemma: str, sources: Sources) -> Word:
    labels = sources.lists["adverbs"]
    position = labels.one_of(lemma, POSITIONS) or "manner_adverb"
    first = "degree_adverb" if position == "degree_only" else position
    uses = (first, *(use for use in FURTHER_USES if lemma in labels[use]))
    return Word(lemma, uses)
