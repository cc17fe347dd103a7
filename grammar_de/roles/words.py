"""What the lexicon says of a noun or a verb, as far as subject and object depend on it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache, wraps
from typing import NamedTuple, TypeVar

import ltag
from grammar_de.views import values
from ltag.features.structure import FeatureStructure, alternatives, graph_of
from ltag.parser.items import Token

PRONOUN, NAME, UNCLASSED = "pronoun", "name", "unclassed"
NUMBERS, GENDERS, PERSONS = frozenset({"sg", "pl"}), frozenset("mfn"), frozenset("123")

Agreement = frozenset[tuple[str, str]]
"""Pairs of a person and a number."""

_NOUNS, _PRONOUNS = ("noun_groups",), ("R6", "R8", "R9")
_NAMES = {"first_name", "name", "other_name"}
_MOST_REMEMBERED = 1 << 16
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
    names = [entry for entry in nouns if _values(entry.features, "kind") <= _NAMES]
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
    lemma = token.text.rstrip("mnrs") if _values(best.features, "form") else best.lemma
    noun = Noun(lemma, sort or types or UNCLASSED, "".join(sorted(_union(own, "gen"))))
    kinds, numbers = _union(own, "kind"), _union(entries, "num") or NUMBERS
    return Nucleus(noun, tuple(entries), kinds, numbers, best.guessed)


def _is_derived(features: FeatureStructure) -> bool:
    return bool(_values(features, "infinitive") or _values(features, "form"))


@_by_token
def verbs(token: Token) -> Mapping[str, Sequence[Verb]]:
    """The verbs that a word can be, by the particle that must then stand apart, or by ''."""
    groups: dict[tuple[str, str], list[ltag.Entry]] = {}
    for entry in token.entries:
        if _values(entry.features, "form") & {"fin", "inf", "zu", "pp"}:
            for particle in dict(entry.coanchors).get("Prt", ("",)):
                groups.setdefault((particle, entry.lemma), []).append(entry)
    found: dict[str, list[Verb]] = {}
    for (particle, lemma), entries in groups.items():
        agreement = frozenset().union(*(_agreement(entry.features) for entry in entries))
        frames = frozenset(_frame(entry.selects, entry.features) for entry in entries) - {""}
        verb = Verb(lemma, _union(entries, "form"), agreement, frames)
        found.setdefault(particle, []).append(verb)
    return found


@lru_cache(_MOST_REMEMBERED)
def _frame(plan: str, features: FeatureStructure) -> str:
    """What a sentence plan of the grammar means for a clause with two bare phrases."""
    if not plan.startswith("T0") or "active" not in _values(features, "voice"):
        return ""
    if _values(features, "subject.role") == {"expl"}:
        return "expletive" if plan == "T01" else ""
    if plan.startswith("T01"):
        is_object = _values(features, "a.role") == {"obj"} and not _values(features, "a.inherent")
        return "accusative" if is_object else ""
    if plan.startswith("T0p") and "nom" in _values(features, "a.predicate"):
        return "nominative"
    return {"T03": "dative", "T0s": "clause"}.get(plan, "intransitive")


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
    return frozenset().union(*(_values(entry.features, path) for entry in entries))


_values = lru_cache(_MOST_REMEMBERED)(values)
