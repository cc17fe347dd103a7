"""The words of the two generated files."""

from collections.abc import Iterable, Mapping

from grammar_de.compile.verbs.conjugation import Conjugator
from grammar_de.compile.verbs.valency import Frames, completed, default_frames
from grammar_de.compile.verbs.verb import Verb
from ltag.lexicography.labels import Labels
from ltag.lexicography.writer import Word


def choose_frames(
    listed: Mapping[Verb, Frames],
    admitted: Iterable[Verb],
    excluded: Labels,
    conjugator: Conjugator,
) -> dict[Verb, Frames]:
    """The listed verbs, and the admitted ones that are neither listed nor excluded."""
    taken = {verb.infinitive for verb in listed} | excluded.words()
    frames = dict(listed)
    for verb in admitted:
        if verb.infinitive not in taken and verb.base not in excluded["with_any_particle"]:
            auxiliary = conjugator.sources.conjugate(verb.infinitive).auxiliary
            frames[verb] = default_frames(verb, auxiliary, listed)
    return frames


def verb_words(frames: Mapping[Verb, Frames], conjugator: Conjugator) -> list[Word]:
    """Each verb with its paradigm, irregular cells and frames."""
    return [
        Word(verb.lexeme, completed(uses), *conjugator.classify(verb))
        for verb, uses in frames.items()
    ]


def infinitive_words(verbs: Iterable[Verb], neuters: set[str]) -> list[Word]:
    """The nominalised infinitives that are not among these nouns."""
    nouns = {verb.infinitive.capitalize() for verb in verbs} - neuters
    uses = ("noun [gen=n sem=abstract infinitive=+]",)
    return [Word(noun, uses, "nominal_infinitive") for noun in sorted(nouns)]
