"""The lexicon: from a word form to the entries of the listed words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from ltag.entries import Entry, identity
from ltag.features.store import Store
from ltag.features.structure import FeatureStructure, disjoin, graph_of
from ltag.lexemes import Lexeme, LexemeTable
from ltag.morphology import Paradigm

_MOST_RECENT = 1000


@dataclass(frozen=True, slots=True)
class WordClass:
    """How some words inflect, and their entries without the lemma and the inflection."""

    paradigm: str
    uses: tuple[Entry, ...]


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
        wanted = self.paradigms.keys() if paradigms is None else self.paradigms.keys() & paradigms
        bases: dict[tuple[str, str], set[str]] = {}
        for spelling in {word, lower_initial(word)}:
            fitting = {n for n in wanted if spelling == word or self.paradigms[n].capital}
            separable = {name for name in fitting if self.paradigms[name].particles}
            ends = [e for e in range(1, len(spelling)) if spelling[:e] in self.lexemes.particles]
            for cut in [0, *ends]:
                for base, names in self._bases(spelling[cut:]):
                    if names := names & (separable if cut else fitting):
                        bases.setdefault((base, spelling[:cut]), set()).update(names)
        found = {
            number: lexeme
            for (base, particle), names in bases.items()
            for number, lexeme in self.lexemes.listing(base)
            if particle in ("", lexeme.particle)
            if self.classes[lexeme.word_class].paradigm in names
        }
        lexemes = [found[number] for number in sorted(found)]
        entries = [entry for lexeme in lexemes for entry in self.entries(word, lexeme)]
        return entries if self.separate_readings else merge(entries)

    def entries(self, word: str, lexeme: Lexeme) -> Iterator[Entry]:
        """The entries that a word has as a form of one lexeme."""
        word_class = self.classes[lexeme.word_class]
        paradigm = self.paradigms[word_class.paradigm]
        lemma = lexeme.lemma
        for form, extra, coanchors in _writings(word, lexeme.particle, paradigm):
            cells = self._cells(form, word_class.paradigm, lexeme)
            for use in word_class.uses if cells else ():
                for features in _inflected(use.features, extra, cells):
                    others = tuple(sorted(use.coanchors + coanchors))
                    yield replace(use, lemma=lemma, features=features, coanchors=others)

    def _bases(self, word: str) -> Iterator[tuple[str, set[str]]]:
        """The strings that a lexeme with this form might list, each with the paradigms."""
        for cut in range(max(0, len(word) - self._longest_tail), len(word) + 1):
            for (prefix, restored), names in self._undoings.get(word[cut:], {}).items():
                if word.startswith(prefix):
                    yield word[len(prefix) : cut] + restored, names

    @cached_property
    def _undoings(self) -> dict[str, dict[tuple[str, str], set[str]]]:
        """The undoings of all paradigms, by their tail."""
        index: dict[str, dict[tuple[str, str], set[str]]] = {}
        for name, paradigm in self.paradigms.items():
            for prefix, tail, restored in set().union(*paradigm.undoings.values()):
                index.setdefault(tail, {}).setdefault((prefix, restored), set()).add(name)
        return index

    @cached_property
    def _longest_tail(self) -> int:
        return max(map(len, self._undoings), default=0)

    def _cells(self, form: str, paradigm: str, lexeme: Lexeme) -> tuple[FeatureStructure, ...]:
        """The cells that hold a form. Dozens of words with particles ask for the same in a row."""
        key = form, paradigm, lexeme.base, str(lexeme.irregular)
        cells = self._recent.get(key)
        if cells is None:
            if len(self._recent) > _MOST_RECENT:
                self._recent.clear()
            analysed = self.paradigms[paradigm].analyse(form, lexeme.base, lexeme.irregular)
            cells = self._recent[key] = tuple(analysed)
        return cells

    @cached_property
    def _recent(self) -> dict[tuple[str, ...], tuple[FeatureStructure, ...]]:
        return {}


def lower_initial(word: str) -> str:
    """A word with its first letter in lower case."""
    return word[:1].lower() + word[1:]


def upper_initial(word: str) -> str:
    """A word with its first letter in upper case."""
    return word[:1].upper() + word[1:]


def try_unify(first: FeatureStructure, *others: FeatureStructure) -> FeatureStructure | None:
    """The unification of all, or None, without the cost of saying why."""
    store = Store()
    root = store.load(graph_of(first))[0]
    unified = all(store.unify(root, store.load(graph_of(other))[0]) for other in others)
    graph = store.freeze([root]) if unified else None
    return None if graph is None else FeatureStructure(graph)


def merge(entries: Iterable[Entry]) -> list[Entry]:
    """Make one entry of those that differ only in their features, so that they parse as one."""
    groups: dict[object, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(identity(entry), []).append(entry)
    return [
        group[0] if len(group) == 1 else replace(group[0], features=features)
        for group in groups.values()
        for features in _disjoined(tuple(entry.features for entry in group))
    ]


def _writings(
    word: str, particle: str, paradigm: Paradigm
) -> Iterator[tuple[str, tuple[FeatureStructure, ...], tuple[tuple[str, tuple[str, ...]], ...]]]:
    """The forms that a word may be once its capital and its particle are taken off.

    Each comes with the features of being written so, and with the co-anchor that it then needs.
    """
    spellings: list[tuple[str, tuple[FeatureStructure, ...]]] = [(word, ())]
    if paradigm.capital:
        spellings = [(word, paradigm.capital[1:])]
        if lower_initial(word) != word:
            spellings.append((lower_initial(word), paradigm.capital[:1]))
    rule = paradigm.particles
    for spelling, extra in spellings:
        if rule is None:
            yield spelling, extra, ()
        elif not particle:
            yield spelling, (*extra, rule.none), ()
        else:
            yield spelling, (*extra, rule.detached), ((rule.node, (particle,)),)
            if spelling.startswith(particle):
                yield spelling.removeprefix(particle), (*extra, rule.attached), ()


@lru_cache(maxsize=1 << 14)
def _inflected(
    use: FeatureStructure, extra: tuple[FeatureStructure, ...], cells: tuple[FeatureStructure, ...]
) -> tuple[FeatureStructure, ...]:
    unified = [try_unify(use, merged, *extra) for merged in _disjoined(cells)]
    return tuple(features for features in unified if features is not None)


@lru_cache(maxsize=1 << 14)
def _disjoined(readings: tuple[FeatureStructure, ...]) -> tuple[FeatureStructure, ...]:
    """As few structures as allow the same: one, unless some share values."""
    graph = disjoin([graph_of(reading) for reading in readings]) if readings else None
    return tuple(dict.fromkeys(readings)) if graph is None else (FeatureStructure(graph),)
