"""A lexicon from a list of full forms, which is what the other formats have."""

from __future__ import annotations

from ltag.entries import Entry
from ltag.features.structure import FeatureStructure
from ltag.lexemes import Lexeme, LexemeTable
from ltag.lexicon import Guess, Lexicon, Unlisted, WordClass, try_unify
from ltag.morphology import LEMMA, UNINFLECTED, Cell, Paradigm

Readings = tuple[FeatureStructure, ...]


class Listing:
    """Forms with the same readings share a paradigm, and a class if their uses agree too."""

    def __init__(self) -> None:
        self._paradigms: dict[Readings, str] = {(FeatureStructure(),): ""}
        self._classes: dict[WordClass, int] = {}
        self._numbers: dict[tuple[Readings, tuple[Entry, ...]], int | None] = {}
        self._lexemes: list[Lexeme] = []
        self._guesses: list[Guess] = []

    def add(self, form: str, lemma: str, readings: Readings, uses: tuple[Entry, ...]) -> None:
        """List a form. Each of `readings` is features that it may give to its anchor."""
        number = self._numbers.get((readings, uses), -1)
        if number == -1:
            number = self._numbers[readings, uses] = self._word_class(readings, uses)
        if number is not None:
            is_own = lemma == form or lemma.split() != [lemma]
            self._lexemes.append(Lexeme(form, number, {} if is_own else {LEMMA: [lemma]}))

    def guess(self, pattern: str, uses: tuple[Entry, ...]) -> None:
        """Give these uses to an unlisted word that matches a pattern."""
        number = self._word_class((FeatureStructure(),), uses)
        self._guesses += [] if number is None else [Guess(pattern, number)]

    def lexicon(self, separate_readings: bool) -> Lexicon:
        """All that was listed."""
        paradigms = {
            name: _paradigm(readings) if name else UNINFLECTED
            for readings, name in self._paradigms.items()
        }
        words = list(self._classes), LexemeTable.of(self._lexemes), Unlisted(guesses=self._guesses)
        return Lexicon(paradigms, *words, separate_readings=separate_readings)

    def _word_class(self, readings: Readings, uses: tuple[Entry, ...]) -> int | None:
        fitting = tuple(
            use
            for use in uses
            if any(try_unify(use.features, reading) is not None for reading in readings)
        )
        if not fitting:
            return None
        paradigm = self._paradigms.setdefault(readings, f"form-{len(self._paradigms)}")
        return self._classes.setdefault(WordClass(paradigm, fitting), len(self._classes))


def _paradigm(readings: Readings) -> Paradigm:
    cells = [Cell(f"form{n}", LEMMA, features=value) for n, value in enumerate(readings, 1)]
    return Paradigm(tuple(cells))
