"""Subject and object of the clauses of a sentence, or of a bare triple."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import ltag
from grammar_de.roles.backoff import Decision, back_off
from grammar_de.roles.clauses import Clause, find_clauses
from grammar_de.roles.collecting import sketch_of
from grammar_de.roles.counts import Counts
from grammar_de.roles.rules import DEFAULT, collect
from grammar_de.roles.smoothing import smooth
from grammar_de.roles.storage import shipped
from grammar_de.roles.words import Noun, nucleus, verbs
from grammar_de.views import engine, german
from ltag.limits import check_length
from ltag.sentences import Sentence
from ltag.sketching import sketch_arcs

Method = Literal["smoothed", "de-lima"]


@dataclass(frozen=True)
class Assignment:
    """A triple of lemmas in the order of the text, and which noun is the subject.

    There is no `decision` if the `rule` settles it. With the Default Rule and no decision, there
    are two pronouns, and the first is presumed. `positions` count tokens from 1.
    """

    first: str
    verb: str
    second: str
    subject_first: bool
    rule: str
    decision: Decision | None = None
    positions: tuple[int, ...] = ()

    @property
    def subject(self) -> str:
        """Its lemma."""
        return self.first if self.subject_first else self.second

    @property
    def object(self) -> str:
        """Its lemma."""
        return self.second if self.subject_first else self.first


class Assigner:
    """By default with the counts that come with `de`, and with `de` itself.

    >>> Assigner().triple("Zeitung", "lesen", "Frau").subject
    'Frau'
    """

    def __init__(
        self,
        counts: Counts | None = None,
        method: Method = "smoothed",
        grammar: ltag.Grammar | None = None,
    ) -> None:
        self._counts, self._method = counts or shipped(), method
        self._grammar = grammar or german()

    def sentence(self, sentence: Sentence) -> list[Assignment]:
        """One for each clause that has a nominative and an accusative phrase."""
        check_length(sentence)
        (words,) = sketch_arcs(self._grammar, [sentence])
        clauses = find_clauses(sketch_of(self._grammar, words))
        return [self.clause(clause) for clause in clauses if isinstance(clause, Clause)]

    def clause(self, clause: Clause) -> Assignment:
        """The model is asked only if case and agreement leave it open."""
        first, second, found = clause.first, clause.second, collect(clause)
        is_open = found.rule == DEFAULT if self._method == "de-lima" else clause.is_ambiguous
        triple = first.noun, clause.verb, second.noun
        decision = self._decide(*triple, clause.shape) if is_open else None
        in_order = decision.subject_first if decision else found.subject_first
        lemmas = first.noun.lemma, clause.verb, second.noun.lemma
        return Assignment(*lemmas, in_order, found.rule, decision, (first.at, clause.at, second.at))

    def triple(self, first: str, verb: str, second: str) -> Assignment:
        """The words may be lemmas or inflected forms."""
        check_length([first, verb, second])
        one, lemma, other = self._noun(first), self._verb(verb), self._noun(second)
        forms = [noun.lemma if noun.is_pronoun else "definite" for noun in (one, other)]
        decision = self._decide(one, lemma, other, " ".join(["front", *forms, "near"]))
        in_order = not decision or decision.subject_first
        return Assignment(one.lemma, lemma, other.lemma, in_order, DEFAULT, decision)

    def _decide(self, first: Noun, verb: str, second: Noun, shape: str) -> Decision | None:
        if self._method == "de-lima":
            return back_off(self._counts, first, verb, second)
        return smooth(self._counts, first, verb, second, shape)

    def _noun(self, word: str) -> Noun:
        token = engine(self._grammar).tokenizer.token(word, True)
        found = nucleus(token, "PRON") or nucleus(token, "NOUN")
        return found.noun if found else Noun(word)

    def _verb(self, word: str) -> str:
        readings = verbs(engine(self._grammar).tokenizer.token(word, True))
        ranked = sorted(readings, key=lambda v: (v.lemma != word, "accusative" not in v.frames))
        return ranked[0].lemma if ranked else word
