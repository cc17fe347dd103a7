"""The rules that make tuples of clauses: de Lima's five, and others for evidence as sure."""

from __future__ import annotations

from typing import NamedTuple

from grammar_de.roles.clauses import Clause, Remnant
from grammar_de.roles.phrases import Phrase
from grammar_de.roles.words import Noun

HERS = ("case-nominative", "case-accusative", "agreement", "heuristic")
"""The rules that give her training tuples."""
DEFAULT = "default"
OURS = ("case-pronoun", "passive-agent", "passive", "infinitive", "clausal-object")
RULES = (*HERS, DEFAULT, *OURS)
CERTAIN = ("case-nominative", "case-accusative", "agreement", "case-pronoun")
"""Those that go by the forms of two phrases, and so tell how often the subject comes first."""


class Collected(NamedTuple):
    """A tuple. Those of the Default Rule are only presumed to have their subject first."""

    subject: Noun | None
    verb: str
    object: Noun | None
    subject_first: bool
    rule: str
    shape: str = ""


def collect(clause: Clause | Remnant) -> Collected:
    """The tuple of a clause, by the first rule that applies."""
    if isinstance(clause, Remnant):
        subject, object_ = (own and own.noun for own in (clause.subject, clause.object))
        return Collected(subject or None, clause.verb, object_ or None, True, clause.construction)
    in_order = clause.allows(clause.first, clause.second)
    one, other = (clause.first, clause.second) if in_order else (clause.second, clause.first)
    rule = _rule(clause, one, other)
    return Collected(one.noun, clause.verb, other.noun, in_order, rule, clause.shape)


def _rule(clause: Clause, subject: Phrase, object_: Phrase) -> str:
    if clause.is_ambiguous:
        return "heuristic" if clause.order in ("adverbial", "conjunction") else DEFAULT
    if _is_masculine(subject, "nom") and not subject.has("acc"):
        return "case-nominative"
    if _is_masculine(object_, "acc") and not object_.has("nom"):
        return "case-accusative"
    by_case = not subject.has("acc") or not object_.has("nom")
    return "case-pronoun" if by_case and object_.agrees(clause.agreement) else "agreement"


def _is_masculine(phrase: Phrase, case: str) -> bool:
    return {reading.gender for reading in phrase.readings if reading.case == case} == {"m"}
