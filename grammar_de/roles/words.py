"""What the lexicon says of a noun or a verb, as far as subject and object depend on it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache, wraps
from typing import NamedTuple, TypeVar

import ltag
from grammar_de.views import values
from ltag.entries import Token
from ltag.features.structure import FeatureStructure, alternatives, graph_of

PRONOUN, NAME, UNCLASSED = "pronoun", "name", "unclassed"
NUMBERS, GENDERS, PERSONS = frozenset({"sg", "pl"}), frozenset("mfn"), frozenset("123")

Agreement = frozenset[tuple[str, str]]
"""Pairs of a person and a number."""

_NOUNS, _PRONOUNS = ("noun_groups",), ("R6", "R8", "R9")
_NAMES = {"first_name", "name", "other_name"}
_MOST_REMEMBERED = 1 << 13
_Value = TypeVar("_Value")


class Noun(NamedTuple):
    """The head of a phrase.

    `sort` is its semantic types, such as `human|place`, or `pronoun`, `name` or `unclassed`.
    A pronoun for people only, such as *wir*, has the sort `pronoun:human`.
    """

    lemma: str
    sort: str = UNCLASSED
    genders: str = ""

    @property
    def is_pronoun(self) -> bool:
        """Whether it is one."""
        return self.sort.startswith(PRONOUN)


class Nucleus(NamedTuple):
    """A word as the head of a noun group, with the entries and the `kinds` that it has as such."""

    noun: Noun
    entries: tuple[ltag.Entry, ...]
    kinds: frozenset[str]
    numbers: frozenset[str]
    is_guessed: bool


class Verb(NamedTuple):
    """One lemma of a verb's form. `frames` holds what its active sentence plans ask for."""

    lemma: str
    forms: frozenset[str]
    agreement: Agreement
    frames: frozenset[str]


def _by_token(function: Callable[[Token], _Value]) -> Callable[[Token], _Value]:
    """Remember a function's values. The tokenizer gives the same token for the same word."""
    known: dict[int, tuple[Token, _Value]] = {}

    @wraps(function)
    def remembering(token: Token) -> _Value:
        if id(token) not in known:
            if len(known) >= _MOST_REMEMBERED:
                known.clear()
            known[id(token)] = token, function(token)
        return known[id(token)][1]

    return remembering


def nucleus(token: Token, tag: str) -> Nucleus | None:
    """A word as a noun, a name or a pronoun: whichever it can be that best fits its UPOS tag."""
    common, name, pronoun = _nuclei(token)
    if tag in ("PRON", "DET"):
        return pronoun
    if tag == "PROPN":
        return pronoun or (name if name and not (common and name.is_guessed) else common)
    if tag == "NOUN":
        return common or name or pronoun
    return None


@_by_token
def _nuclei(token: Token) -> tuple[Nucleus | None, Nucleus | None, Nucleus | None]:
    nouns = [entry for entry in token.entries if entry.selects in _NOUNS]
    names = [entry for entry in nouns if values(entry.features, "kind") <= _NAMES]
    common = [entry for entry in nouns if entry not in names]
    # Nearly any verb or adjective can be a noun, which must not hide the forms of a listed one.
    listed = [entry for entry in common if not _is_derived(entry.features)]
    pronouns = [entry for entry in token.entries if entry.selects in _PRONOUNS]
    return (
        _nucleus(token, listed or common, ""),
        _nucleus(token, names, NAME),
        _nucleus(token, pronouns, PRONOUN),
    )


def _nucleus(token: Token, entries: Sequence[ltag.Entry], sort: str) -> Nucleus | None:
    if not entries:
        return None
    best = max(entries, key=lambda entry: entry.weight)
    own = [entry for entry in entries if entry.lemma == best.lemma]
    types = "|".join(sorted(_union(own, "sem")))
    if sort == PRONOUN:
        sort += ":human" * (types == "human")
    elif sort == NAME and types:
        sort += f":{types}"
    # The lemma of *die Reisenden* is that of the verb.
    lemma = token.text.rstrip("mnrs") if values(best.features, "form") else best.lemma
    if sort == PRONOUN and lemma in ("der", "dieser"):
        lemma = token.text.lower()  # Das and dies are used quite unlike der and dieser.
    noun = Noun(lemma, sort or types or UNCLASSED, "".join(sorted(_union(own, "gen"))))
    kinds, numbers = _union(own, "kind"), _union(entries, "num") or NUMBERS
    return Nucleus(noun, tuple(entries), kinds, numbers, best.guessed)


def _is_derived(features: FeatureStructure) -> bool:
    return bool(values(features, "infinitive") or values(features, "form"))


def verbs(token: Token, particle: str = "") -> Sequence[Verb]:
    """The verbs that a word can be, with this particle standing apart or with none."""
    known = _known_verbs(token)
    if particle not in known:
        lemmas: dict[str, list[ltag.Entry]] = {}
        for entry in by_particle(token).get(particle, ()):
            if values(entry.features, "form") & {"fin", "inf", "zu", "pp"}:
                lemmas.setdefault(entry.lemma, []).append(entry)
        known[particle] = [_verb(entries) for entries in lemmas.values()]
    return known[particle]


@_by_token
def _known_verbs(_: Token) -> dict[str, list[Verb]]:
    return {}


@_by_token
def by_particle(token: Token) -> Mapping[str, Sequence[ltag.Entry]]:
    """A word's entries, by the particle that must stand apart from it, or by ''."""
    groups: dict[str, list[ltag.Entry]] = {}
    for entry in token.entries:
        for particle in dict(entry.coanchors).get("Prt", ("",)):
            groups.setdefault(particle, []).append(entry)
    return groups


def _verb(entries: Sequence[ltag.Entry]) -> Verb:
    # Person and number are the same with every sentence plan.
    finite = [entry for entry in entries if "fin" in values(entry.features, "form")]
    agreements = (_agreement(e.features) for e in finite if e.selects == finite[0].selects)
    frames = frozenset(_frame(entry.selects, entry.features) for entry in entries) - {""}
    return Verb(entries[0].lemma, _union(entries, "form"), frozenset().union(*agreements), frames)


@lru_cache(_MOST_REMEMBERED)
def _frame(plan: str, features: FeatureStructure) -> str:
    """What a sentence plan of the grammar means for a clause with two bare phrases."""
    if not plan.startswith("T0") or "active" not in values(features, "voice"):
        return ""
    if values(features, "subject.role") == {"expl"}:
        return "expletive" if plan == "T01" else ""
    if plan.startswith("T01"):
        is_object = values(features, "a.role") == {"obj"} and not values(features, "a.inherent")
        return "accusative" if is_object else ""
    if plan.startswith("T0p") and "nom" in values(features, "a.predicate"):
        return "nominative"
    if plan == "T0s":
        return "" if values(features, "a.clause") == {"free"} else "clause"
    return "dative" if plan == "T03" else "intransitive"


@lru_cache(_MOST_REMEMBERED)
def _agreement(features: FeatureStructure) -> Agreement:
    return frozenset(
        (person, number)
        for flat in flattened(features)
        if "fin" in values(flat, "form")
        for person in values(flat, "per") or PERSONS
        for number in values(flat, "num") or NUMBERS
    )


def flattened(features: FeatureStructure) -> list[FeatureStructure]:
    """A structure for each of the alternatives that are correlated in one."""
    return [FeatureStructure(graph) for graph in alternatives(graph_of(features))]


def _union(entries: Iterable[ltag.Entry], path: str) -> frozenset[str]:
    return frozenset().union(*(values(entry.features, path) for entry in entries))
