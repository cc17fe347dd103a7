"""Which of the source's nouns to keep: a rare one must not blur the forms of a common word."""

from collections import Counter
from collections.abc import Iterator, Sequence

from grammar_de.compile.sources import Sources
from grammar_de.compile.wiktionary import Reading

_ARTICLES = {
    "m": ("der ein", "des", "dem", "den einen"),
    "f": ("die eine", "der einer", "der einer", "die eine"),
    "n": ("das ein", "des", "dem", "das ein"),
    "": ("", "", "", ""),
}
_ENOUGH = 5
"""With fewer occurrences of a rival, that a reading is not seen says nothing."""
_FUNCTION_WORD = 300
"""From this count on, a word in lower case often begins a sentence."""


def admit(readings: Sequence[Reading], sources: Sources, everyday: set[str]) -> list[Reading]:
    """Go from the best attested reading down, and keep those that explain something new."""
    real = sources.lists["noun-forms"]["homograph"]
    names = _names(sources)
    evidence = {reading: Counter(dict(_phrases(reading, sources))) for reading in readings}
    explained: set[tuple[str, str]] = set()
    owners: dict[str, set[str]] = {}
    genders: set[tuple[str, str]] = set()
    kept = []
    for reading in sorted(evidence, key=lambda r: (r.lemma not in everyday, -evidence[r].total())):
        lemma, phrases, forms = reading.lemma, evidence[reading], reading.forms()
        own = sum(count for phrase, count in phrases.items() if phrase not in explained)
        rivals = set[str]().union(*(owners.get(form, ()) for form in forms))
        shared = sum(sources.counts.with_article(form) for form in forms if form in owners)
        if lemma not in everyday and _is_infinitive(reading, sources):
            # It is no rival either: das Leuchten leaves room for die Leuchte.
            kept.append(reading)
            continue
        if lemma in real or _is_infinitive(reading, sources):
            junk = False
        elif lemma in rivals:
            telling = shared >= _ENOUGH or lemma in everyday
            plural = sum(sources.counts.words[f] for f in reading.plural if f not in owners)
            rare = own < max(1 + (shared >= 50), shared / 50)
            junk = (
                telling and rare and not (plural >= _ENOUGH and (lemma, reading.gender) in genders)
            )
        elif lemma in everyday:
            junk = False
        else:
            outdone = shared >= 2 * _ENOUGH or not rivals.isdisjoint(everyday)
            junk = (outdone and own <= shared / 200) or _is_other_word(reading, own, names, sources)
        if not junk:
            kept.append(reading)
            genders.add((lemma, reading.gender))
            explained.update(phrases)
            for form in forms:
                owners.setdefault(form, set()).add(lemma)
    return kept


def _phrases(reading: Reading, sources: Sources) -> Iterator[tuple[tuple[str, str], int]]:
    """The pairs of article and form in the corpora that this reading allows, with their counts."""
    cells = (reading.nominative, reading.genitive, reading.dative, reading.accusative)
    plurals = (("die der", reading.plural), ("den", reading.plural_dative))
    for articles, forms in (*zip(_ARTICLES[reading.gender], cells, strict=True), *plurals):
        for form in forms:
            if seen := sources.counts.articles.get(form):
                yield from (((article, form), seen[article]) for article in articles.split())


def _names(sources: Sources) -> set[str]:
    source = sources.wiktionary
    places = {place.lemma for place in source.places}
    return places | source.first_names | set(sources.genders) | sources.lists["names"].words()


def _is_infinitive(reading: Reading, sources: Sources) -> bool:
    return reading.gender == "n" and sources.is_infinitive(reading.lemma.lower())


def _is_other_word(reading: Reading, attested: int, names: set[str], sources: Sources) -> bool:
    """Whether a form is nearly always a name, a word in lower case (Aus) or one with ß."""
    words = sources.counts.words
    return any(
        (form in names and words[form] >= max(2 * _ENOUGH, 15 * attested))
        or words[form.lower()] >= max(_FUNCTION_WORD, 300 * attested)
        or ("ss" in form and words[form.replace("ss", "ß")] >= max(10 * _ENOUGH, 15 * attested))
        for form in reading.forms()
    )
