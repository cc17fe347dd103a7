"""De Lima's model with more levels, each of which corrects the one below and does not replace it.

At her levels one tuple outweighs all that lies below, and two nouns that were never seen with
their verb get the same answer in either order. Here each noun has odds of being the subject and
not the object. A level adds its counts to a few imaginary tuples that follow the level below.
The odds of the first noun are divided by those of the second, and multiplied by those of the order.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import exp, log

from grammar_de.roles.backoff import Decision, Evidence
from grammar_de.roles.counts import ANY, Counts, Pair, Tally, animacy, roles_in, shapes
from grammar_de.roles.words import Noun

PLAIN_SHAPE = "front definite definite near"
"""That of a bare triple."""

_NOUN_LEVELS = ("noun", "sort", "head", "P2")
_UNSEEN_ORDER = 2.0


@dataclass(frozen=True)
class Settings:
    """All but the last two are numbers of imaginary tuples."""

    order: float = 30
    verb: float = 100
    noun: float = 4
    animacy: float = 3
    sort: float = 6
    pair: float = 2.5
    triple: float = 2
    tendency: float = 0.85
    """How much of a noun's general tendency holds with any one verb."""
    lead: float = 0.75
    """Added to the log odds of the order. That is counted where case or agreement shows the
    roles, and writers put the object first less often where neither does."""


def smooth(
    counts: Counts,
    first: Noun,
    verb: str,
    second: Noun,
    shape: str = PLAIN_SHAPE,
    settings: Settings = Settings(),
) -> Decision | None:
    """Decide by all levels. As with her, a pronoun's counts are not used, nor two pronouns."""
    if first.is_pronoun and second.is_pronoun:
        return None
    tally, order = counts.tally(verb, False), _UNSEEN_ORDER
    for detail in shapes(shape):
        seen = counts.pair("order", detail)
        order = _revised(order, seen, settings.order)
    order += settings.lead
    evidence = [_evidence("P0", seen, order)]

    usual = _revised(_UNSEEN_ORDER, counts.pair("order", ANY), settings.order)
    order += _revised(usual, tally.order, settings.verb) - usual
    evidence.append(_evidence("P1", tally.order, order))

    odds, levels = order, (_noun_levels(counts, tally, noun, settings) for noun in (first, second))
    for level, (own, rising), (rival, falling) in zip(_NOUN_LEVELS, *levels, strict=True):
        odds = order + rising - falling
        evidence.append(_evidence(level, Pair(own.one + rival.other, own.other + rival.one), odds))

    if not (first.is_pronoun or second.is_pronoun):
        lemmas = first.lemma, second.lemma
        triples = Pair(tally.triples[lemmas], tally.triples[lemmas[::-1]])
        odds = order + _revised(odds - order, triples, settings.triple)
        evidence.append(_evidence("P3", triples, odds))
    return Decision(tuple(reversed(evidence)))


def _noun_levels(
    counts: Counts, tally: Tally, noun: Noun, settings: Settings
) -> list[tuple[Pair, float]]:
    """At each level a noun's counts, and its log odds against those of any noun with this verb."""
    if noun.is_pronoun:
        return [(Pair(), 0.0)] * len(_NOUN_LEVELS)
    head = counts.head(noun)
    own, of_head = (_roles(counts, lemma) for lemma in (noun.lemma, head))
    family = Pair(*map(sum, zip(of_head, counts.pair("head", head), strict=True)))
    pair, kin = roles_in(tally.nouns, noun.lemma), roles_in(tally.heads, head)

    any_noun = _revised(0.0, counts.pair("sort", ANY), settings.noun)
    any_here = _revised(any_noun, roles_in(tally.sorts, ANY), settings.sort)
    its_sort = _revised(any_noun, counts.pair("sort", noun.sort), settings.noun)
    itself = _revised(_revised(its_sort, _less(family, own), settings.noun), own, settings.noun)
    tendency = settings.tendency * (itself - its_sort)

    # What the verb does to the odds of any noun, or of the animate or inanimate ones.
    shift = any_here - any_noun
    general = its_sort + shift + tendency
    seen = others = _less(roles_in(tally.sorts, noun.sort), kin)
    if wider := animacy(noun.sort):
        usual = _revised(any_noun, counts.pair("sort", wider), settings.noun)
        seen = _less(roles_in(tally.sorts, wider), kin)
        shift = _revised(usual + shift, seen, settings.animacy) - usual
    by_sort = _revised(its_sort + shift, others, settings.sort) + tendency
    by_head = _revised(by_sort, _less(kin, pair), settings.pair)
    by_pair = _revised(by_head, pair, settings.pair)
    levels = (family, general), (seen, by_sort), (_less(kin, pair), by_head), (pair, by_pair)
    return [(counted, odds - any_here) for counted, odds in levels]


def _roles(counts: Counts, lemma: str) -> Pair:
    listed = counts.listed(lemma)
    return listed.roles if listed else Pair()


def _less(whole: Pair, part: Pair) -> Pair:
    """A level does not count the tuples again that the one above it has."""
    return Pair(max(0, whole.one - part.one), max(0, whole.other - part.other))


def _revised(odds: float, seen: Pair, imagined: float) -> float:
    """Log odds after some counts."""
    for_it, against = imagined * probability(odds), imagined * probability(-odds)
    return log((seen.one + for_it) / (seen.other + against))


def _evidence(level: str, seen: Pair, odds: float) -> Evidence:
    return Evidence(level, seen.one, sum(seen), probability(odds))


def probability(odds: float) -> float:
    """That of some log odds."""
    return 1 / (1 + exp(-max(-30.0, min(odds, 30.0))))
