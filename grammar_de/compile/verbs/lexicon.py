"""The words of the two generated files."""

import re
from collections.abc import Container, Iterable, Mapping

from grammar_de.compile.verbs.conjugation import Conjugator
from grammar_de.compile.verbs.induction import frame_names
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


def with_induced(
    frames: Mapping[Verb, Frames], induced: Labels, listed: Container[Verb]
) -> dict[Verb, Frames]:
    """The frames, and the induced ones that they lack.

    Which objects a listed verb needs is settled, since a parser's slip looks like a missing or an
    extra object. It gains only a preposition beside the objects that it can have.
    """
    merged = {}
    for verb, uses in frames.items():
        known = frame_names(uses)
        new = [name for name in induced.of(verb.infinitive) if name not in known]
        if verb in listed:
            new = [name for name in new if _without_preposition(name) in known]
        merged[verb] = (*uses, *(_induced_use(name, uses) for name in new))
    return merged


def _without_preposition(name: str) -> str | None:
    """The frame that is left without the preposition, if there is one."""
    objects, found, _ = name.partition("prepositional")
    plain = {"": "intransitive", "accusative_": "transitive"}.get(objects, objects.rstrip("_"))
    return plain if found else None


def _induced_use(name: str, uses: Frames) -> str:
    """Cues do not show the auxiliary. It is *sein* if the frames without an accusative agree."""
    if name.startswith("reflexive"):
        return f"{name} [perfect=haben passive=-]"
    has_accusative = re.compile("(di)?transitive|accusative|reflexive|measure|stative").match
    others = [use for use in uses if not has_accusative(use)]
    if others and not has_accusative(name) and all("perfect=sein" in use for use in others):
        return f"{name} [perfect=sein passive=-]"
    return f"{name} [perfect=haben]"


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
