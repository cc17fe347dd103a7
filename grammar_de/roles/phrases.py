"""The bare nominal phrases of a shallow parse: de Lima's nominal constituents."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from grammar_de.roles.readings import Reader, Reading
from grammar_de.roles.words import NAME, NUMBERS, Agreement, Noun, Nucleus, nucleus
from ltag.dependencies import main_type

if TYPE_CHECKING:
    from ltag.sketching import Sketched

_DEFINITE = {"DET2A", "DET2B", "DET4"}
_RELATIVE, _INTERROGATIVE = {"der", "die", "das", "den", "welcher"}, {"wer", "was"}
_EXTENTS = {"time", "measure"}


class Phrase(NamedTuple):
    """A phrase whose head is word `at`, counted from 1.

    `form` is `definite`, `indefinite`, `bare`, `name`, `relative`, `question` or a pronoun's lemma.
    A relative pronoun has its antecedent as its `noun`. An extent tells a time or a measure.
    """

    at: int
    noun: Noun
    readings: frozenset[Reading]
    form: str = "definite"
    is_extent: bool = False

    def has(self, case: str) -> bool:
        """Whether it can be in this case."""
        return any(reading.case == case for reading in self.readings)

    def agrees(self, verb: Agreement, case: str | None = None) -> bool:
        """Whether it agrees with a finite verb in person and number, in this case or in any."""
        return any((r.person, r.number) in verb and case in (None, r.case) for r in self.readings)


class Sketch:
    """A shallow parse. Words count from 1."""

    def __init__(self, words: Sequence[Sketched], read: Reader) -> None:
        self.words, self._read = dict(enumerate(words, 1)), read
        self.relations = {at: main_type(word.relation) for at, word in self.words.items()}
        self._dependents: dict[int, list[int]] = {}
        for at, word in self.words.items():
            self._dependents.setdefault(word.head, []).append(at)

    def dependents(self, head: int, *relations: str) -> list[int]:
        """The words that depend on one by any of these relations, which have no subtypes."""
        return [at for at in self._dependents.get(head, ()) if self.relations[at] in relations]

    def text(self, at: int) -> str:
        """A word in lower case; nothing outside the sentence."""
        return self.words[at].token.meant.lower() if at in self.words else ""

    def is_bare(self, at: int) -> bool:
        """Whether a word is a noun or pronoun that no preposition governs."""
        if self.words[at].tag not in ("NOUN", "PROPN", "PRON", "DET"):
            return False
        before = self.words.get(min([*self._attributes(at), at]) - 1)
        if before and before.token.text.lower() in ("als", "wie"):
            return before.relation == "mark" and before.head > at
        return not self.dependents(at, "case") and not (before and before.tag == "ADP")

    def phrase(self, at: int) -> Phrase | None:
        """The phrase that a word heads, unless the grammar has no such group."""
        word, attributes = self.words[at], self._attributes(at)
        head = nucleus(word.token, word.tag)
        if head is None or (not attributes and self._is_adverb(at)):
            return None
        readings = self._read(attributes, at, head)
        # Titles, conjuncts and nouns after a genitive do without a determiner.
        if not self.dependents(at, "flat", "appos", "conj", "det", "nmod", "compound"):
            readings = frozenset(reading for reading in readings if reading.complete)
        if self._has_open_number(at, head):
            readings = frozenset(r._replace(number=n) for r in readings for n in NUMBERS)
        if not readings:
            return None
        is_extent = bool(head.kinds & _EXTENTS)
        return self._resolved(Phrase(at, head.noun, readings, self._form(at, head), is_extent))

    def _attributes(self, at: int) -> list[int]:
        return [n for n in self.dependents(at, "det", "amod", "nummod") if n < at]

    def _is_adverb(self, at: int) -> bool:
        """*Morgen* at the start of a sentence, or the first word of *Hand in Hand*."""
        return any(
            entry.selects == "ADV" or entry.selects.startswith("ADV-t")
            for entry in self.words[at].token.entries
            if all(
                at + n in self.words and self.words[at + n].token.meant in words
                for n, (_, words) in enumerate(entry.coanchors, 1)
            )
        )

    def _has_open_number(self, at: int, head: Nucleus) -> bool:
        """Conjuncts, *eine Reihe von Staaten* and unknown names take a verb of either number."""
        is_listed_name = head.noun.sort.startswith(NAME) and not head.is_guessed
        is_name = head.noun.sort.startswith(NAME) or (
            self.words[at].tag == "PROPN" and bool(self.dependents(at, "flat"))
        )
        is_unknown = is_name and not is_listed_name
        return is_unknown or "quantity" in head.kinds or bool(self.dependents(at, "conj"))

    def _form(self, at: int, head: Nucleus) -> str:
        lemma = head.noun.lemma
        if head.noun.is_pronoun:
            verb = self.words[at].head
            if lemma in _RELATIVE and self.relations.get(verb) == "acl" and self._opens(at):
                return "relative"
            return "question" if lemma in _INTERROGATIVE else lemma
        determiners = self.dependents(at, "det")
        if determiners and self.text(determiners[0]).startswith("welch"):
            return "question"
        if determiners and self.text(determiners[0]) in ("dessen", "deren") and self._opens(at):
            return "relative"
        if head.noun.sort.startswith(NAME):
            return "name"
        selected = {entry.selects for n in determiners for entry in self.words[n].token.entries}
        return "definite" if selected & _DEFINITE else "indefinite" if determiners else "bare"

    def _opens(self, at: int) -> bool:
        return self.text(min([*self._attributes(at), at]) - 1) in (",", "(", "und", "oder")

    def _resolved(self, phrase: Phrase) -> Phrase:
        """Put the antecedent in the place of a relative pronoun, if the two agree."""
        if phrase.form != "relative" or not phrase.noun.is_pronoun:
            return phrase
        at = self.words[self.words[phrase.at].head].head
        word = self.words.get(at)
        head = nucleus(word.token, word.tag) if word and at < phrase.at else None
        if head is None or head.noun.is_pronoun:
            return phrase
        numbers = NUMBERS if self._has_open_number(at, head) else head.numbers
        readings = frozenset(
            reading
            for reading in phrase.readings
            if reading.number in numbers
            and (reading.number == "pl" or reading.gender in (head.noun.genders or "mfn"))
        )
        return phrase._replace(noun=head.noun, readings=readings) if readings else phrase
