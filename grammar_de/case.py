"""The case and number of a noun phrase, and the clues to them, after Mueller.

Mueller searches from the noun backwards. Here each longer tail of the phrase is parsed with the
German grammar, behind a determiner that agrees with anything, and a word's clue is the readings
that its tail no longer has. Unlike his search, this does not stop at the first clue.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import ltag
from grammar_de.views import engine, is_group, values
from ltag.engine import Engine
from ltag.entries import Token
from ltag.files import tidy
from ltag.lexicon import try_unify
from ltag.parsing import admitted_words

READINGS = tuple(f"{case}.{num}" for num in ("sg", "pl") for case in ("nom", "gen", "dat", "acc"))

_ANY_DETERMINER = Token("", (), [ltag.Entry("", "DET2B"), ltag.Entry("", "DET2C")])
_NOUNS = "noun_groups"
_DERIVED_KINDS = {"first_name", "name", "other_name", "adjective"}


@dataclass(frozen=True)
class Clue:
    """What a word rules out, and what is left. `word` is None for the lack of a determiner."""

    word: str | None
    removed: tuple[str, ...]
    left: tuple[str, ...]


@dataclass(frozen=True)
class CaseAnalysis:
    """`clues` run from the noun backwards. With no reading, `disagreeing` holds the culprits."""

    text: str
    readings: tuple[str, ...]
    clues: tuple[Clue, ...] = ()
    disagreeing: tuple[str, ...] = ()
    message: str = ""

    @property
    def outside(self) -> bool:
        """Whether the deciding clue lies outside the phrase."""
        return len(self.readings) > 1


def find_case(text: str, grammar: ltag.Grammar | None = None) -> CaseAnalysis:
    """Read a text as one noun group that ends in its nucleus, with or without a preposition.

    >>> find_case("den Wagen").readings
    ('acc.sg', 'dat.pl')
    """
    parts = engine(grammar)
    written = admitted_words(parts, tidy(text).strip().rstrip(".!?,;"))
    tokens = parts.tokenizer.read(written)
    if not tokens:
        return CaseAnalysis(text, (), message="there is no phrase here")
    if unknown := [token.text for token in tokens if parts.tokenizer.is_unknown(token)]:
        return CaseAnalysis(text, (), (), (unknown[0],), f"unknown word '{unknown[0]}'")
    before = iter([_as_determiner(token) for token in tokens[:-1]] + [tokens[-1]])
    words = [_Word(word.text, [next(before) for _ in word.tokens]) for word in written]
    last = words.pop()
    listed, *derived = (
        _Search(parts, [*words, _Word(last.text, [*last.tokens[:-1], nucleus])]).run(text)
        for nucleus in _nuclei(tokens[-1])
    )
    notes = [listed.message] * bool(listed.message)
    if not listed.readings and derived and derived[0].readings:
        notes.append(f"as a nominalised infinitive it would be {' '.join(derived[0].readings)}")
    notes += [f"'{t.text}' is guessed" for t in tokens if any(e.guessed for e in t.entries)]
    return replace(listed, message="; ".join(notes))


def readings(text: str, grammar: ltag.Grammar) -> tuple[str, ...]:
    """What the column `readings` of a suite is compared with."""
    return find_case(text, grammar).readings


@dataclass(frozen=True)
class _Word:
    text: str
    tokens: Sequence[Token]


def _as_determiner(token: Token) -> Token:
    """Before the nucleus, a word that can be a determiner is not a pronoun."""
    if not any(entry.selects.startswith("DET") for entry in token.entries):
        return token
    return token._replace(entries=[e for e in token.entries if e.selects not in ("R8", "R9")])


def _nuclei(token: Token) -> list[Token]:
    """The last word as a listed noun if it is one, and then as a rare nominalised infinitive too.

    Nearly any noun is also somebody's name, so that reading would hide every disagreement.
    """
    nouns = [
        entry
        for entry in token.entries
        if entry.selects == _NOUNS and not values(entry.features, "kind") <= _DERIVED_KINDS
    ]
    listed = [entry for entry in nouns if not values(entry.features, "infinitive")]
    choices = [listed, nouns] if listed and listed != nouns else [nouns or token.entries]
    return [token._replace(entries=entries) for entries in choices]


class _Search:
    def __init__(self, parts: Engine, words: Sequence[_Word]) -> None:
        self._engine, self._words = parts, words

    def run(self, text: str) -> CaseAnalysis:
        final = self._readings(self._words)
        clues, left = [], set(READINGS)
        for start in reversed(range(len(self._words))):
            # A tail that begins inside an embedded phrase is no group, and tells nothing.
            possible = self._possible(self._words[start:])
            narrowed = (left & possible) | final if possible or not final else left
            clues.append(_clue(self._words[start].text, left, narrowed))
            left = narrowed
            if not left:
                return self._failure(text, clues, start)
        if left != final:
            clues.append(_clue(None, left, final))
        if not final:
            words = tuple(word.text for word in self._words)
            return CaseAnalysis(text, (), tuple(clues), words, "these forms need a determiner")
        message = "the deciding clue lies outside the phrase" if len(final) > 1 else ""
        return CaseAnalysis(text, _ordered(final), tuple(clues), message=message)

    def _failure(self, text: str, clues: Sequence[Clue], start: int) -> CaseAnalysis:
        """Find the fewest words that the last one looked at disagrees with."""
        culprit, *rest = self._words[start:]
        if not rest:
            message = f"'{culprit.text}' is no noun or pronoun"
            return CaseAnalysis(text, (), tuple(clues), (culprit.text,), message)
        subsets = [rest[-1:], *([word, rest[-1]] for word in rest[:-1]), rest]
        others = next((s for s in subsets if not self._possible([culprit, *s])), rest)
        message = f"'{culprit.text}' does not agree with '{' '.join(w.text for w in others)}'"
        words = tuple(word.text for word in [culprit, *others])
        return CaseAnalysis(text, (), tuple(clues), words, message)

    def _possible(self, words: Sequence[_Word]) -> set[str]:
        """The readings of some words, alone or after a determiner."""
        return self._readings(words) | self._readings([_Word("", [_ANY_DETERMINER]), *words])

    def _readings(self, words: Sequence[_Word]) -> set[str]:
        tokens = [token for word in words for token in word.tokens]
        analysis = self._engine.analyse(tokens)
        groups = [group for group in analysis.constituents("NG") if group.end == len(tokens)]
        # With a preposition, a group is a complex; it must not end in a postposition.
        phrases = groups + analysis.constituents("NK") * bool(groups)
        return {
            reading
            for phrase in phrases
            if phrase.end - phrase.start == len(tokens) and is_group(features := phrase.features)
            for reading in READINGS
            if try_unify(features, _pattern(reading, len(tokens) > 1)) is not None
        }


@cache
def _pattern(reading: str, several_words: bool) -> ltag.FeatureStructure:
    """A noun alone has all the cases of its form. In a phrase, some word must show a genitive."""
    case, num = reading.split(".")
    marked = "marked=+" if case == "gen" and several_words else ""
    return ltag.read_features(f"[head=[case={case} num={num} {marked}]]")


def _clue(word: str | None, before: set[str], after: set[str]) -> Clue:
    return Clue(word, _ordered(before - after), _ordered(after))


def _ordered(readings: set[str]) -> tuple[str, ...]:
    return tuple(reading for reading in READINGS if reading in readings)
