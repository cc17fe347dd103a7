"""Verbs and their frames: from lists/verbs.txt, and from WordNet for the verbs it leaves open."""

from grammar_en.compile.forms import Forms
from grammar_en.compile.paradigms import unpredictable
from grammar_en.compile.sources import Sources
from grammar_en.compile.wordnet import Sense
from ltag.lexicography.writer import Word

VALENCIES = {
    "intransitive": ("intransitive",),
    "transitive": ("transitive",),
    "ambitransitive": ("intransitive", "transitive"),
    "needs_complement": (),
}
DOUBLE_OBJECTS = ("ditransitive", "light_ditransitive", "optional_recipient", "benefactive")
USES = (
    "intransitive",
    "transitive",
    *DOUBLE_OBJECTS,
    "needs_place",
    "predicative_adjective",
    "predicative_noun",
    "prepositional",
    "object_prepositional",
    "that_clause",
    "object_that_clause",
    "prepositional_that_clause",
    "impersonal_that_clause",
    "question_clause",
    "object_question_clause",
    "subject_control",
    "object_control",
    "object_subject_control",
    "object_bare_infinitive",
    "raising",
)
# WordNet's other frames are too noisy to use, and its infinitives do not say who the subject is.
WORDNET_FRAMES = {
    "intransitive": {1, 2, 3, 4, 12, 13, 22, 23, 27},
    "transitive": {5, 8, 9, 10, 11, 14, 15, 16, 17, 18, 19, 20, 21, 24, 30, 31},
}
WORDNET_CLAUSE_FRAME = 26
WITHOUT_PREPOSITION = {
    "intransitive": "prepositional",
    "transitive": "object_prepositional",
    "needs_place": "object_prepositional",
}


def verb(lemma: str, sources: Sources, forms: Forms) -> Word:
    labels = sources.lists["verbs"]
    labels.one_of(lemma, ("raising", "subject_control"))
    labels.one_of(lemma, DOUBLE_OBJECTS)
    valency = labels.one_of(lemma, tuple(VALENCIES))
    senses = sources.wordnet.get((lemma, "verb"), [])
    frames: dict[str, list[str]] = {
        use: [] for use in (VALENCIES[valency] if valency else _wordnet_uses(senses))
    }
    for label in labels.of(lemma):
        if label not in VALENCIES:
            use, *prepositions = label.split()
            if use not in USES:
                raise ValueError(f"{labels.origin}: no verb has the use {use!r}")
            frames.setdefault(use, []).extend(prepositions)
    if not frames:
        raise ValueError(f"{labels.origin}: {lemma!r} has no frame")
    # The plain frame names the selected prepositions too, and so refuses them as adjuncts.
    for plain, selecting in WITHOUT_PREPOSITION.items():
        if selecting in frames and plain in frames:
            frames[plain] = frames[selecting]
    uses = tuple(
        f"{use}({'|'.join(sorted(frames[use]))})" if frames[use] else use
        for use in USES
        if use in frames
    )
    return Word(lemma, uses, "verb", unpredictable(lemma, "verb", forms.cells(lemma, "verb")))


def _wordnet_uses(senses: list[Sense]) -> list[str]:
    frames = {frame for sense in senses for frame in sense.frames}
    uses = [use for use, numbers in WORDNET_FRAMES.items() if frames & numbers]
    if senses and WORDNET_CLAUSE_FRAME in senses[0].frames:  # Not *swan that*, a far sense.
        uses.append("that_clause")
    return uses or ["intransitive", "transitive"]
