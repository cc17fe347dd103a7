"""Verbs and their frames: from lists/verbs.txt, and from WordNet for the verbs it leaves open."""

from grammar_en.compile.forms import Forms
from grammar_en.compile.frames import Frames, add_labels, supersede, written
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
    "no_passive",
    *DOUBLE_OBJECTS,
    "needs_place",
    "weather",
    "presentational",
    "predicative_adjective",
    "depictive",
    "predicative_noun",
    "seeming_noun",
    "resultative",
    "question_subject",
    "object_adjective",
    "object_marked_adjective",
    "object_noun",
    "person_noun",
    "prepositional",
    "passive_prepositional",
    "passive_idiom",
    "object_prepositional",
    "particle",
    "object_particle",
    "two_objects_particle",
    "particle_prepositional",
    "particle_clause",
    "particle_infinitive",
    "particle_gerund",
    "that_clause",
    "subjunctive_clause",
    "irrealis_clause",
    "for_clause",
    "gerund_clause",
    "speech",
    "object_that_clause",
    "object_speech",
    "two_objects_that_clause",
    "prepositional_that_clause",
    "it_clause",
    "like_clause",
    "as_if_clause",
    "impersonal_that_clause",
    "impersonal_prepositional",
    "impersonal_particle",
    "extraposing",
    "object_extraposing",
    "two_objects_extraposing",
    "question_clause",
    "object_question_clause",
    "subject_control",
    "bare_infinitive",
    "gerund",
    "object_control",
    "object_raising",
    "object_raising_only",
    "passive_raising",
    "object_gapped_infinitive",
    "raising_from_gerund",
    "object_subject_control",
    "object_bare_infinitive",
    "object_gerund",
    "object_passive",
    "prepositional_control",
    "raising",
    "raising_gerund",
    "raising_prepositional",
)
EXCLUSIVE = (
    DOUBLE_OBJECTS,
    ("raising", "subject_control"),
    ("raising_gerund", "gerund"),
    ("object_control", "object_raising", "object_raising_only", "passive_raising"),
    ("object_gerund", "gerund_clause"),
)
REPLACES = {
    "no_passive": "transitive",
    "subjunctive_clause": "that_clause",
    "irrealis_clause": "that_clause",
}
# WordNet's other frames are too noisy to use, and its infinitives do not say who the subject is.
WORDNET_FRAMES = {
    "intransitive": {1, 2, 3, 4, 12, 13, 22, 23, 27},
    "transitive": {5, 8, 9, 10, 11, 14, 15, 16, 17, 18, 19, 20, 21, 24, 30, 31},
}
WORDNET_CLAUSE_FRAME = 26
WITHOUT_PREPOSITION = {
    "intransitive": "prepositional",
    "transitive": "object_prepositional",
    "no_passive": "object_prepositional",
    "needs_place": "object_prepositional",
}
OBJECT_AND_INFINITIVE = ("object_control", "object_raising", "object_raising_only")
WITHOUT_INFINITIVE = {
    "intransitive": ("subject_control", "raising"),
    "transitive": (*OBJECT_AND_INFINITIVE, "object_subject_control"),
    "no_passive": OBJECT_AND_INFINITIVE,
}


def verb(lemma: str, sources: Sources, forms: Forms) -> Word:
    labels = sources.lists["verbs"]
    for choices in EXCLUSIVE:
        labels.one_of(lemma, choices)
    valency = labels.one_of(lemma, tuple(VALENCIES))
    senses = sources.wordnet.get((lemma, "verb"), [])
    frames: Frames = {use: [] for use in (VALENCIES[valency] if valency else _wordnet_uses(senses))}
    own = [label for label in labels.of(lemma) if label not in (*VALENCIES, "stative")]
    add_labels(frames, own, USES, f"{labels.origin}: no verb")
    if not frames:
        raise ValueError(f"{labels.origin}: {lemma!r} has no frame")
    supersede(frames, REPLACES)
    # The plain frame names what the others select, and so refuses it as an adjunct.
    for plain, selecting in WITHOUT_PREPOSITION.items():
        if plain in frames:
            frames[plain] = list(frames.get(selecting, ()))
            if not frames.keys().isdisjoint(WITHOUT_INFINITIVE.get(plain, ())):
                frames[plain].append("infinitive")
    # The class of a controlling preposition includes its use without the infinitive.
    if controlling := frames.get("prepositional_control"):
        if others := [word for word in frames.get("prepositional", ()) if word not in controlling]:
            frames["prepositional"] = others
        else:
            frames.pop("prepositional", None)
    cells = unpredictable(lemma, "verb", forms.cells(lemma, "verb"))
    paradigm = "stative_verb" if lemma in labels["stative"] else "verb"
    return Word(lemma, written(frames, USES), paradigm, cells)


def _wordnet_uses(senses: list[Sense]) -> list[str]:
    frames = {frame for sense in senses for frame in sense.frames}
    uses = [use for use, numbers in WORDNET_FRAMES.items() if frames & numbers]
    if senses and WORDNET_CLAUSE_FRAME in senses[0].frames:  # Not *swan that*, a far sense.
        uses.append("that_clause")
    return uses or ["intransitive", "transitive"]
