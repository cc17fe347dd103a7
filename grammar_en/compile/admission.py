"""Which lemmas enter the lexicon, and in which word classes.

Dictionaries list *dog* as a verb and *eats* as a noun. Each such reading costs a parser analyses
and lets ill-formed sentences through, so a second reading of a spelling has to earn its place.
"""

from collections import defaultdict

from grammar_en.compile.forms import Forms
from grammar_en.compile.sources import Sources

WORD_CLASSES = ("noun", "adjective", "verb", "adverb")
"""In the order that breaks a tie."""
MIN_COUNT = 2
MIN_SHARE = 0.1
MIN_PARTICIPLE_COUNT = 3
MIN_LENGTH = 3

Reading = tuple[str, str]
"""A lemma and its word class."""


def admit(sources: Sources, forms: Forms) -> dict[str, list[str]]:
    """The sorted lemmas of each word class."""
    listed = {
        (lemma, word_class)
        for word_class in WORD_CLASSES
        for lemma in sources.lists[f"{word_class}s"].words()
    }
    candidates = listed | {
        reading for reading in sources.wordnet if _is_candidate(reading, sources, forms)
    }
    spelled: dict[str, set[Reading]] = defaultdict(set)
    for reading in candidates:
        for form in {reading[0], *forms.inflected(*reading)}:
            spelled[form].add(reading)
    admitted = listed | {
        reading
        for reading in candidates
        if _holds_its_own(reading, spelled[reading[0]] - {reading}, sources)
        # The listed *trousers* leaves no room for the plural of *trouser*.
        and not (
            reading[1] == "noun"
            and any((form, "noun") in listed for form in forms.inflected(*reading))
        )
    }
    return {
        word_class: sorted(lemma for lemma, other in admitted if other == word_class)
        for word_class in WORD_CLASSES
    }


def _count(reading: Reading, sources: Sources) -> int:
    return sum(sense.count for sense in sources.wordnet.get(reading, ()))


def _is_candidate(reading: Reading, sources: Sources, forms: Forms) -> bool:
    """A plain word of WordNet's, which the table confirms or the concordance attests."""
    lemma, word_class = reading
    excluded = sources.lists["excluded"]
    if len(lemma) < MIN_LENGTH or not lemma.isalpha() or set(lemma).isdisjoint("aeiouy"):
        return False
    if word_class == "adverb" and not lemma.endswith("ly"):
        return False  # WordNet does not say where such an adverb stands; the list does.
    if word_class == "adjective" and sources.wordnet[reading][0].predicative:
        return False
    if reading not in sources.table:
        # Without the table's forms, a verb may be irregular and a noun in -s may be a plural.
        unsafe = word_class == "verb" or (word_class == "noun" and lemma.endswith("s"))
        if unsafe or not _count(reading, sources):
            return False
    spellings = {lemma, *forms.inflected(*reading)}
    return lemma not in excluded[word_class] and spellings.isdisjoint(excluded["closed"])


def _holds_its_own(reading: Reading, rivals: set[Reading], sources: Sources) -> bool:
    """Whether a lemma is frequent enough beside the other readings of its spelling."""
    lemma, word_class = reading
    count = _count(reading, sources)
    if word_class != "verb" and any(other == word_class for _, other in rivals):
        return False  # *dogs*, *older*
    if word_class == "adjective" and all(other != lemma for other, _ in rivals):
        # No participle matches its verb's count, yet *tired* is an adjective and *taken* is not.
        return not rivals or count >= MIN_PARTICIPLE_COUNT
    total = count + sum(_count(rival, sources) for rival in rivals)
    if count >= MIN_COUNT and count >= MIN_SHARE * total:
        return True

    def strength(one: Reading) -> tuple[int, int, int]:
        return _count(one, sources), len(sources.wordnet.get(one, ())), -WORD_CLASSES.index(one[1])

    return all(strength(reading) >= strength(rival) for rival in rivals)
