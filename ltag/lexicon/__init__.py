"""The lexicon: from a word form to the entries of the listed words."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ltag.entries import Entry
from ltag.entries import WordClass as WordClass
from ltag.features.structure import FeatureStructure
from ltag.features.structure import try_unify as try_unify
from ltag.lexemes import Lexeme, LexemeTable
from ltag.lexicon.lookup import Finder, merge
from ltag.morphology import Paradigm
from ltag.morphology import lower_initial as lower_initial
from ltag.morphology import upper_initial as upper_initial


class Guess(NamedTuple):
    """An unknown word is taken to be of this class if its lemma would match the pattern."""

    pattern: str
    word_class: int


@dataclass(frozen=True, slots=True)
class Compounding:
    """A compound is a lemma, less one of `dropped` or plus one of `links`, and then its head."""

    dropped: tuple[str, ...]
    links: tuple[str, ...]
    head_paradigms: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Unlisted:
    """The rules for words that are not listed, in the order in which they are tried."""

    respellings: Sequence[tuple[str, str]] = ()
    compounds: Sequence[Compounding] = ()
    guesses: Sequence[Guess] = ()
    unguessable: Sequence[str] = ()
    respelled_too: Sequence[str] = ()
    """The paradigms whose words do not hide the respellings that other paradigms list."""


@dataclass(frozen=True)
class Lexicon:
    """Lexemes by class, with the rules for other words and for tokens that are several words."""

    paradigms: Mapping[str, Paradigm]
    classes: Sequence[WordClass]
    lexemes: LexemeTable
    unlisted: Unlisted = field(default_factory=Unlisted)
    splits: Mapping[str, tuple[tuple[str, ...], FeatureStructure]] = field(default_factory=dict)
    tokens: Sequence[str] = ()
    """Patterns of the tokens that hold punctuation, such as ordinal numbers."""
    separate_readings: bool = False
    """Whether each listed reading gives its own derivations, as in XMG, and none are merged."""

    @property
    def uses(self) -> list[Entry]:
        """The entries of all classes."""
        return [use for word_class in self.classes for use in word_class.uses]

    @property
    def inflections(self) -> list[FeatureStructure]:
        """The features of the forms of all paradigms."""
        cells = (cell for paradigm in self.paradigms.values() for cell in paradigm.cells)
        return [cell.features for cell in cells if cell.features is not None]

    def lookup(self, word: str, paradigms: Iterable[str] | None = None) -> list[Entry]:
        """The entries of the listed lexemes that have this form, in any paradigm or in these."""
        lexemes = self._finder.candidates(word, paradigms)
        if not lexemes:
            return []
        entries = self._finder.entries(word, lexemes)
        return entries if self.separate_readings else merge(entries)

    def entries(self, word: str, lexeme: Lexeme) -> list[Entry]:
        """The entries that a word has as a form of one lexeme."""
        return self._finder.entries(word, [lexeme])

    @cached_property
    def _finder(self) -> Finder:
        return Finder(self.paradigms, self.classes, self.lexemes)
