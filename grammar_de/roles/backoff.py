"""The back-off model of de Lima (1997), sections 3.2 and 3.3, exactly as she defines it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from grammar_de.roles.counts import Counts, roles_in
from grammar_de.roles.words import Noun


class Evidence(NamedTuple):
    """Of `total` tuples at a level, so many are `favouring` the first noun as the subject.

    `probability` is the estimate at that level, with those below it.
    """

    level: str
    favouring: int
    total: int
    probability: float


@dataclass(frozen=True)
class Decision:
    """`evidence` runs from the most specific level down to P0."""

    evidence: tuple[Evidence, ...]

    @property
    def level(self) -> str:
        """The most specific level that has any counts."""
        return next((own for own in self.evidence if own.total), self.evidence[-1]).level

    @property
    def probability(self) -> float:
        """That the first noun is the subject."""
        return self.evidence[0].probability

    @property
    def subject_first(self) -> bool:
        """Whether the first noun is taken for the subject."""
        return self.probability >= 0.5


def back_off(counts: Counts, first: Noun, verb: str, second: Noun) -> Decision | None:
    """Decide by P3 down to P0. Two pronouns are not considered."""
    if first.is_pronoun and second.is_pronoun:
        return None
    tally = counts.tally(verb, True)
    # A pronoun's own counts say nothing, which gives her variant of P2.
    f_s1, f_o1 = (0, 0) if first.is_pronoun else roles_in(tally.nouns, first.lemma)
    f_s2, f_o2 = (0, 0) if second.is_pronoun else roles_in(tally.nouns, second.lemma)
    levels = [
        ("P1", tally.order.one, sum(tally.order)),
        ("P2", f_s1 + f_o2, f_s1 + f_o1 + f_s2 + f_o2),
    ]
    if not (first.is_pronoun or second.is_pronoun):
        f_so = tally.triples[first.lemma, second.lemma]
        levels.append(("P3", f_so, f_so + tally.triples[second.lemma, first.lemma]))
    evidence = [Evidence("P0", 0, 0, 1.0)]
    for level, count, total in levels:
        probability = count / total if total else evidence[-1].probability
        evidence.append(Evidence(level, count, total, probability))
    return Decision(tuple(reversed(evidence)))
