"""Adjectives and adverbs."""

from grammar_en.compile.forms import Forms
from grammar_en.compile.frames import Frames, add_labels, supersede, with_features, written
from grammar_en.compile.onsets import onset
from grammar_en.compile.paradigms import unpredictable
from grammar_en.compile.sources import Sources
from ltag.lexicography.writer import Word

ADJECTIVE_USES = (
    "adjective",
    "attributive_only",
    "predicative_only",
    "adjective_prepositional",
    "adjective_that_clause",
    "adjective_question_clause",
    "adjective_for_clause",
    "adjective_control",
    "adjective_raising",
    "tough",
    "it_that_clause",
    "it_subjunctive_clause",
    "it_question_clause",
    "it_infinitive",
    "it_experiencer",
    "it_agent",
)
ADJECTIVE_REPLACES = {
    "attributive_only": "adjective",
    "predicative_only": "adjective",
    "tough": "it_infinitive",
    "it_subjunctive_clause": "it_that_clause",
}
ATTRIBUTIVE = ("adjective", "attributive_only")
ADMITTING = ("nationality", "everyday", "participle")
"""The labels that only admit an adjective."""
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
    labels = sources.lists["adjectives"]
    labels.one_of(lemma, ("adjective_control", "adjective_raising"))
    frames: Frames = {"adjective": []}
    own = [label for label in labels.of(lemma) if label not in ADMITTING]
    add_labels(frames, own, ADJECTIVE_USES, f"{labels.origin}: no adjective")
    supersede(frames, ADJECTIVE_REPLACES)
    for plain in frames.keys() & {"adjective", "predicative_only"}:
        frames[plain] = frames.get("adjective_prepositional", [])
    cells = forms.cells(lemma, "adjective")
    degree = "" if cells else "degree=positive"
    # Unless it is listed, a participle is sooner a passive: *was killed*.
    weight = " weight -0.3" if _is_participle(lemma, sources) and not labels.of(lemma) else ""
    uses = tuple(
        with_features(use, degree, onset(lemma) if use.split("(")[0] in ATTRIBUTIVE else "")
        + weight
        for use in written(frames, ADJECTIVE_USES)
    )
    if not cells:
        return Word(lemma, uses)
    return Word(lemma, uses, "adjective", unpredictable(lemma, "adjective", cells))


def _is_participle(word: str, sources: Sources) -> bool:
    """Whether a word is a regular past participle, whose stem may have changed its end."""
    stems = (word[:-1], word[:-2], word[:-3], word[:-3] + "y")
    return any(word in sources.table.get((stem, "verb"), {}).get("past", ()) for stem in stems)


def adverb(lemma: str, sources: Sources) -> Word:
    labels = sources.lists["adverbs"]
    position = labels.one_of(lemma, POSITIONS) or "manner_adverb"
    first = "degree_adverb" if position == "degree_only" else position
    uses = (first, *(use for use in FURTHER_USES if lemma in labels[use]))
    return Word(lemma, uses)
