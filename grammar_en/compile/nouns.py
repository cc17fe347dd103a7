"""Common nouns: countability, complements, and whether they denote persons or times."""

from grammar_en.compile.forms import Forms
from grammar_en.compile.frames import with_features
from grammar_en.compile.onsets import onset
from grammar_en.compile.paradigms import unpredictable
from grammar_en.compile.sources import Sources
from grammar_en.compile.wordnet import Sense
from ltag.lexicography.writer import Word

COUNTABILITIES = ("count", "mass", "count_or_mass", "plural_only", "reason_noun")
AGREEMENTS = ("collective", "group_noun", "portion_noun", "measure_noun")
CLAUSES = ("noun_with_that", "noun_with_question", "noun_with_infinitive")
GENDERS = {
    "masculine": "human=+ agr.gender=masc",
    "feminine": "human=+ agr.gender=fem",
    "human=+": "human=+ agr.gender=masc|fem",
    "human=-": "human=- agr.gender=neut",
    "animate": "",
}
MASS_TOPICS = frozenset(
    {"substance", "food", "attribute", "feeling", "state", "phenomenon", "process", "cognition"}
)
ABSTRACT_ENDINGS = ("ion", "ment", "ance", "ence", "ity", "cy", "ry", "ing", "ism", "ship", "age")
MASS_ENDINGS = ("ness", "ics")
ANIMATE_TOPICS = frozenset({"person", "animal", "group"})
MIN_PERSON_SHARE = 0.7
MAX_ANIMATE_SHARE = 0.2
MIN_VERB_COUNT = 3


def noun(lemma: str, sources: Sources, forms: Forms) -> Word:
    labels = sources.lists["nouns"]
    senses = sources.wordnet.get((lemma, "noun"), [])
    use = labels.one_of(lemma, COUNTABILITIES) or _countability(lemma, senses, sources)
    use = labels.one_of(lemma, AGREEMENTS) or use
    kind = (
        labels.one_of(lemma, ("masculine", "feminine"))
        or labels.one_of(lemma, ("human=+", "human=-", "animate"))
        or _human(senses)
    )
    main = with_features(use, GENDERS[kind], onset(lemma), _modifier(lemma, sources))
    if lemma in labels["time"]:
        main = with_features("time_count" if use == "count" else "time_count_or_mass", onset(lemma))
    count = {"count": "count=+", "mass": "count=-"}.get(use, "")
    clauses = (
        with_features(name, count, onset(lemma)) for name in CLAUSES if lemma in labels[name]
    )
    modifier = ["plural_modifier"] if lemma in labels["plural_modifier"] else []
    uses = (main, *clauses, *modifier)
    if use in ("mass", "plural_only"):
        return Word(lemma, uses)
    paradigm = "verb_like_noun" if _tagged(lemma, "verb", sources) >= MIN_VERB_COUNT else "noun"
    return Word(lemma, uses, paradigm, unpredictable(lemma, "noun", forms.cells(lemma, "noun")))


def _tagged(lemma: str, word_class: str, sources: Sources) -> int:
    return sum(sense.count for sense in sources.wordnet.get((lemma, word_class), ()))


def _modifier(lemma: str, sources: Sources) -> str:
    """Before a noun, a word that is more often an adjective is the adjective: *a red door*."""
    as_noun, as_adjective = _tagged(lemma, "noun", sources), _tagged(lemma, "adjective", sources)
    return "modifier=-" if as_adjective > as_noun else ""


def _countability(lemma: str, senses: list[Sense], sources: Sources) -> str:
    """The table allows nearly anything to be uncountable (*dog*), so WordNet has to agree."""
    plurals = sources.table.get((lemma, "noun"), {}).get("pl")
    topic = senses[0].topic if senses else ""
    if topic in ("person", "animal") or (plurals and lemma not in plurals):
        return "count"
    if lemma.endswith(MASS_ENDINGS):
        return "mass"
    abstract = topic in MASS_TOPICS or (topic != "artifact" and lemma.endswith(ABSTRACT_ENDINGS))
    if plurals == (lemma,):
        return "mass" if abstract else "count_or_mass"
    return "count_or_mass" if abstract else "count"


def _human(senses: list[Sense]) -> str:
    """`animate` leaves the feature open, as for animals, groups and doubtful words."""
    if not senses:
        return "animate"
    # Senses are ranked even where none was tagged, so the rank gives each a little weight.
    weighted = [(sense.topic, sense.count + 1 / rank) for rank, sense in enumerate(senses, 1)]
    total = sum(weight for _, weight in weighted)
    persons = sum(weight for topic, weight in weighted if topic == "person")
    animate = sum(weight for topic, weight in weighted if topic in ANIMATE_TOPICS)
    if persons >= MIN_PERSON_SHARE * total:
        return "human=+"
    return "human=-" if animate <= MAX_ANIMATE_SHARE * total else "animate"
