"""The lexicon: from a word form to its entries, known or guessed."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ltag.entries import Entry
from ltag.features.graph import Store
from ltag.features.structure import FeatureStructure, disjoin, graph_of
from ltag.morphology import LEMMA, Irregular, Paradigm


@dataclass(frozen=True, slots=True)
class WordClass:
    """How some words inflect, and their entries without the lemma and the inflection."""

    paradigm: str
    uses: tuple[Entry, ...]


class Lexeme(NamedTuple):
    """A listed word. `word_class` is an index into the lexicon's classes."""

    base: str
    word_class: int
    irregular: Irregular


class Guess(NamedTuple):
    """An unknown word is taken to be of this class if its lemma would match the pattern."""

    pattern: str
    word_class: int


@dataclass
class Lexicon:
    """Lexemes by class, with the rules for unknown words and for tokens that are several words."""

    paradigms: Mapping[str, Paradigm]
    classes: Sequence[WordClass]
    lexemes: Sequence[Lexeme]
    guesses: Sequence[Guess] = ()
    unguessable: Sequence[str] = ()
    splits: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def lookup(self, word: str) -> list[Entry]:
        """The entries of the listed lexemes that have this form."""
        bases = {
            base
            for paradigm in self.paradigms.values()
            for strings in paradigm.bases(word).values()
            for base in strings
        }
        numbers = sorted({number for base in bases for number in self._index.get(base, ())})
        return _merge(
            entry for number in numbers for entry in self._entries(word, self.lexemes[number])
        )

    def guess(self, word: str) -> list[Entry] | None:
        """Entries for an unlisted word.

        None if it must not be guessed: the grammar says so, or it is a wrong form of a listed word.
        """
        if any(re.fullmatch(pattern, word) for pattern in self.unguessable):
            return None
        entries: list[Entry] = []
        for pattern, number in self.guesses:
            word_class = self.classes[number]
            lemmas = self.paradigms[word_class.paradigm].bases(word)[LEMMA]
            found = [
                entry
                for lemma in sorted(lemmas, key=lambda lemma: (len(lemma), lemma))
                if re.fullmatch(pattern, lemma)
                for entry in self._entries(word, Lexeme(lemma, number, {}))
            ]
            if any(self._is_listed(entry) for entry in found):
                return None
            # Which lemma it is cannot be told, and must not multiply the derivations.
            entries += [replace(entry, lemma=found[0].lemma, guessed=True) for entry in found]
        return _merge(entries)

    @cached_property
    def _index(self) -> dict[str, list[int]]:
        index: dict[str, list[int]] = {}
        for number, (base, _, irregular) in enumerate(self.lexemes):
            index.setdefault(base, []).append(number)
            for strings in irregular.values():
                for string in strings:
                    index.setdefault(string, []).append(number)
        return index

    def _is_listed(self, entry: Entry) -> bool:
        lexemes = [self.lexemes[number] for number in self._index.get(entry.lemma, ())]
        return any(
            use.selects == entry.selects
            for lexeme in lexemes
            for use in self.classes[lexeme.word_class].uses
        )

    def _entries(self, word: str, lexeme: Lexeme) -> Iterator[Entry]:
        word_class = self.classes[lexeme.word_class]
        lemma = (lexeme.irregular.get(LEMMA) or [lexeme.base])[0]
        forms = self.paradigms[word_class.paradigm].analyse(word, lexeme.base, lexeme.irregular)
        for use in word_class.uses:
            for form in forms:
                features = try_unify(use.features, form)
                if features is not None:
                    yield replace(use, lemma=lemma, features=features)


def try_unify(first: FeatureStructure, second: FeatureStructure) -> FeatureStructure | None:
    """`first.unify(second)`, or None, without the cost of saying why."""
    store = Store()
    roots = store.load(graph_of(first)) + store.load(graph_of(second))
    graph = store.freeze(roots[:1]) if store.unify(*roots) else None
    return None if graph is None else FeatureStructure(graph)


def _merge(entries: Iterable[Entry]) -> list[Entry]:
    """Make one entry of those that differ only in inflection, so that they parse as one."""
    groups: dict[Entry, dict[FeatureStructure, None]] = {}
    for entry in entries:
        groups.setdefault(replace(entry, features=FeatureStructure()), {})[entry.features] = None
    merged = []
    for entry, readings in groups.items():
        graph = disjoin([graph_of(reading) for reading in readings])
        kept = readings if graph is None else [FeatureStructure(graph)]
        merged += [replace(entry, features=features) for features in kept]
    return merged
