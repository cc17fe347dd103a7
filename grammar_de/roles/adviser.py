"""The model's part in ranking: it revises the network's estimate of an ambiguous clause."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from math import log

from grammar_de.roles.clauses import clause_of
from grammar_de.roles.phrases import Sketch
from grammar_de.roles.readings import chart_reader
from grammar_de.roles.smoothing import probability, smooth
from grammar_de.roles.storage import shipped
from ltag.analysis import Analysis
from ltag.models.network import Estimate
from ltag.sketching import Sketched

_ROLES = ("nsubj", "obj")
_LEAST_SHARE = 0.2
"""How likely a word must be the subject or the object of a verb, to be looked at."""
_MARGIN = 4.0
"""Log odds by which a decision is made firmer. The grammar's weights prefer the subject first,
which the decision has allowed for already, and they must not overturn it."""


def advise(analysis: Analysis, estimate: Estimate) -> Estimate:
    """Share `nsubj` and `obj` out anew between two phrases that can each be either."""
    candidates = _candidates(estimate)
    if not candidates:
        return estimate
    sketch = Sketch(_sketched(analysis, estimate), chart_reader(analysis))
    revised = estimate
    for verb, first, second in candidates:
        if (clause := clause_of(sketch, verb, first, second)) is None:
            continue
        triple = clause.first.noun, clause.verb, clause.second.noun
        if (decision := smooth(shipped(), *triple, clause.shape)) is None:
            continue
        if revised is estimate:
            revised = replace(revised, arcs=revised.arcs.copy(), subtypes=revised.subtypes.copy())
        odds = log(decision.probability / (1 - decision.probability))
        subject_first = probability(odds + (_MARGIN if decision.subject_first else -_MARGIN))
        _share_out(revised, verb, first, subject_first)
        _share_out(revised, verb, second, 1 - subject_first)
    return revised


def _candidates(estimate: Estimate) -> list[list[int]]:
    """Each word that is likely to have two of them, with its likeliest two in their order."""
    if not all(role in estimate.vocabulary.relations for role in _ROLES):
        return []
    subject, object_ = (estimate.arcs[..., estimate.vocabulary.types[role]] for role in _ROLES)
    shares = subject + object_
    arguments: dict[int, list[int]] = defaultdict(list)
    words, verbs = (shares > _LEAST_SHARE).nonzero()
    for word, verb in zip(words.tolist(), verbs.tolist(), strict=True):
        arguments[verb].append(word)
    return [
        [verb, *sorted(sorted(own, key=shares[:, verb].item)[-2:])]
        for verb, own in arguments.items()
        if verb and len(own) > 1
    ]


def _sketched(analysis: Analysis, estimate: Estimate) -> list[Sketched]:
    """The likeliest arc and tag of each word."""
    vocabulary, size = estimate.vocabulary, len(estimate.vocabulary.relations)
    arcs = estimate.subtypes.reshape(len(estimate.subtypes), -1).argmax(1).tolist()
    tags = estimate.tags.argmax(1).tolist()
    return [
        Sketched(token, vocabulary.tags[tag], arc // size, vocabulary.relations[arc % size], 1.0)
        for token, tag, arc in zip(analysis.tokens, tags[1:], arcs[1:], strict=True)
    ]


def _share_out(estimate: Estimate, verb: int, word: int, as_subject: float) -> None:
    """What the arc has as either role stays the same in sum."""
    vocabulary = estimate.vocabulary
    arcs, subtypes = estimate.arcs[word, verb], estimate.subtypes[word, verb]
    whole = sum(float(arcs[vocabulary.types[role]]) for role in _ROLES)
    for role, share in zip(_ROLES, (as_subject, 1 - as_subject), strict=True):
        subtypes[vocabulary.subtypes[vocabulary.types[role]]] = 0
        arcs[vocabulary.types[role]] = subtypes[vocabulary.relations.index(role)] = whole * share
