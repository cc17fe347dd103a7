# cython: infer_types=True
"""Looking a word form up: the lexemes that may have it, their entries, and the fewest of those."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import lru_cache

from ltag.entries import Entry, WordClass, identity, revised
from ltag.features.structure import FeatureStructure, shared, try_unify
from ltag.features.values import disjoin, graph_of, unified
from ltag.lexemes import Lexeme, LexemeIndex, LexemeTable, Listing
from ltag.morphology import Irregular, Paradigm, Text, lower_initial

Paradigms = int
"""A set of paradigms, with a bit for each."""
Structures = tuple[FeatureStructure, ...]
Tails = dict[str, dict[str, Paradigms]]
"""For each tail, what may be restored in its place, and in which paradigms."""
Coanchors = tuple[tuple[str, tuple[str, ...]], ...]
Writing = tuple[str, Structures, Coanchors]
"""A form, the features of being written so, and the co-anchor that it then needs."""

_MOST_STRUCTURES, _MOST_UNIFIED = 1 << 11, 1 << 13
"""How many results each function here remembers, and how many unifications a lexicon does."""


class Finder:
    """Undoes endings until listed strings turn up, and checks each lexeme by inflecting it."""

    _paradigms: Mapping[str, Paradigm]
    _classes: Sequence[WordClass]
    _index: LexemeIndex
    _bits: dict[str, Paradigms]
    _capital: Paradigms
    _separable: Paradigms
    _particles: frozenset[str]
    _longest_particle: int
    _undoings: dict[str, Tails]
    """By the prefix that they take off."""
    _longest_tail: int
    _chosen: dict[Iterable[str], Paradigms]
    _unified: dict[Structures, FeatureStructure | None]

    def __init__(
        self, paradigms: Mapping[str, Paradigm], classes: Sequence[WordClass], lexemes: LexemeTable
    ) -> None:
        self._paradigms, self._classes, self._index = paradigms, classes, lexemes.index
        self._particles, self._chosen = frozenset(lexemes.particles), {}
        self._unified = {}
        self._longest_particle = max(map(len, self._particles), default=0)
        self._bits, self._undoings, self._capital, self._separable = {}, {}, 0, 0
        for name, paradigm in paradigms.items():
            self._add_paradigm(name, paradigm)
        self._longest_tail = max(
            [len(t) for own in self._undoings.values() for t in own], default=0
        )

    def candidates(self, word: Text, paradigms: Iterable[str] | None) -> list[Lexeme]:
        """The lexemes that may have this form, in any paradigm or in these, as they are listed."""
        wanted = -1 if paradigms is None else self._bits_of(paradigms)
        found: dict[int, Lexeme] = {}
        spelling, lower = str(word), lower_initial(word)
        self._search(spelling, wanted, found)
        if lower != spelling:
            self._search(lower, wanted & self._capital, found)
        return [found[number] for number in sorted(found)]

    def entries(self, word: Text, lexemes: list[Lexeme]) -> list[Entry]:
        """The entries that a word has as a form of each of these lexemes."""
        found: list[Entry] = []
        # Dozens of words with particles have the same forms.
        analysed: dict[tuple[str, str, str], tuple[Irregular, Structures]] = {}
        for lexeme in lexemes:
            base, number, irregular, particle = lexeme
            word_class = self._classes[number]
            paradigm = self._paradigms[word_class.paradigm]
            for form, extra, coanchors in _writings(word, particle, paradigm):
                key = form, word_class.paradigm, base
                known = analysed.get(key)
                if known is None or known[0] != irregular:
                    cells = tuple(paradigm.analyse(form, base, irregular))
                    known = analysed[key] = irregular, _disjoined(cells)
                if forms := _written(known[1], extra):
                    self._add_entries(lexeme.lemma, word_class, forms, coanchors, found)
        return found

    def _add_entries(
        self,
        lemma: Text,
        word_class: WordClass,
        forms: Structures,
        coanchors: Coanchors,
        found: list[Entry],
    ) -> None:
        for use in word_class.uses:
            others = use.coanchors + coanchors
            others = tuple(sorted(others)) if len(others) > 1 else others
            for form in forms:
                features = self._inflected(use.features, form)
                if features is not None:
                    found.append(revised(use, lemma, features, others, use.guessed))

    def _add_paradigm(self, name: Text, paradigm: Paradigm) -> None:
        bit: Paradigms = sum(self._bits.values()) + 1
        self._bits[name] = bit
        self._capital |= bit if paradigm.capital else 0
        self._separable |= bit if paradigm.particles else 0
        for prefix, tail, restored in set().union(*paradigm.undoings.values()):
            undoings = self._undoings.setdefault(prefix, {}).setdefault(tail, {})
            undoings[restored] = undoings.get(restored, 0) | bit

    def _bits_of(self, paradigms: Iterable[str]) -> Paradigms:
        names = paradigms if isinstance(paradigms, (tuple, frozenset)) else tuple(paradigms)
        bits = self._chosen.get(names)
        if bits is None:
            bits = self._chosen[names] = sum([self._bits.get(name, 0) for name in set(names)])
        return bits

    def _search(self, word: str, wanted: Paradigms, found: dict[int, Lexeme]) -> None:
        if wanted:
            self._undo(word, "", wanted, found)
        if wanted & self._separable:
            for cut in range(1, min(len(word), self._longest_particle + 1)):
                if word[:cut] in self._particles:
                    self._undo(word[cut:], word[:cut], wanted & self._separable, found)

    def _undo(self, word: str, particle: str, wanted: Paradigms, found: dict[int, Lexeme]) -> None:
        """Add the lexemes that list a string from which this word might come."""
        for prefix, tails in self._undoings.items():
            if word.startswith(prefix):
                self._undo_tails(word, len(prefix), tails, particle, wanted, found)

    def _undo_tails(
        self,
        word: str,
        start: int,
        tails: Tails,
        particle: str,
        wanted: Paradigms,
        found: dict[int, Lexeme],
    ) -> None:
        index, line = self._index, -1
        for cut in range(max(0, len(word) - self._longest_tail), len(word) + 1):
            undoings: dict[str, Paradigms] | None = tails.get(word[cut:])
            if undoings is None:
                continue
            # The stems grow, so each is in the table a little after the last, or none is.
            stem = word[start:cut]
            line = index.find(stem) if line < 0 else index.find_from(line, stem)
            if not index.begins(line, stem):
                return
            for restored, paradigms in undoings.items():
                if paradigms & wanted:
                    base = f"{stem}{restored}\t"
                    listing = index.listing(base, index.find_from(line, base))
                    self._collect(listing, particle, paradigms & wanted, found)

    def _collect(
        self, listing: Listing, particle: str, paradigms: Paradigms, found: dict[int, Lexeme]
    ) -> None:
        for number, lexeme in listing:
            is_wanted = self._bits[self._classes[lexeme.word_class].paradigm] & paradigms
            if is_wanted and (not particle or particle == lexeme.particle):
                found[number] = lexeme

    def _inflected(self, use: FeatureStructure, form: FeatureStructure) -> FeatureStructure | None:
        key = use, form
        features = self._unified.get(key)
        if features is None and key not in self._unified:
            if len(self._unified) >= _MOST_UNIFIED:
                self._unified = {}
            graph = unified(key)
            features = self._unified[key] = None if graph is None else shared(graph)
        return features


class Rivalry:
    """Tells which entries add nothing to the others of a word."""

    _selected_by: Callable[[str], Iterable[Hashable]]
    _trees: dict[str, frozenset[Hashable]]

    def __init__(self, selected_by: Callable[[str], Iterable[Hashable]]) -> None:
        self._selected_by, self._trees = selected_by, {}

    def distinct(self, entries: list[Entry]) -> list[Entry]:
        """Leave out each entry whose derivations another gives, as when a word is listed twice."""
        kept: dict[object, list[Entry]] = {}
        for entry in entries:
            key = entry.lemma, entry.coanchors, entry.weight, entry.gloss
            rivals: list[Entry] | None = kept.get(key)
            if rivals is None:
                kept[key] = [entry]
            elif not self._is_covered(entry, rivals):
                kept[key] = [rival for rival in rivals if not self._covers(entry, rival)] + [entry]
        return [entry for rivals in kept.values() for entry in rivals]

    def _is_covered(self, entry: Entry, rivals: list[Entry]) -> bool:
        for rival in rivals:  # noqa: SIM110
            if self._covers(rival, entry):
                return True
        return False

    def _covers(self, general: Entry, special: Entry) -> bool:
        wider, own = general.selects, special.selects
        return (
            (wider == own or self._trees_of(wider) >= self._trees_of(own))
            and _subsumes(general.features, special.features)
            and _subsumes(general._equations, special._equations)
        )

    def _trees_of(self, name: Text) -> frozenset[Hashable]:
        trees = self._trees.get(name)
        if trees is None:
            trees = self._trees[name] = frozenset(self._selected_by(name))
        return trees


def merge(entries: Iterable[Entry]) -> list[Entry]:
    """Make one entry of those that differ only in their features, so that they parse as one."""
    listed = list(entries)
    if len(listed) < 2:
        return listed
    groups: dict[object, list[Entry]] = {}
    for entry in listed:
        groups.setdefault(identity(entry), []).append(entry)
    if len(groups) == len(listed):
        return listed
    merged = []
    for group in groups.values():
        first = group[0]
        if len(group) == 1:
            merged.append(first)
            continue
        for features in _disjoined(tuple([entry.features for entry in group])):
            merged.append(revised(first, first.lemma, features, first.coanchors, first.guessed))
    return merged


def _writings(word: Text, particle: Text, paradigm: Paradigm) -> list[Writing]:
    """The forms that a word may be once its capital and its particle are taken off."""
    spellings: list[tuple[str, Structures]] = [(word, ())]
    if paradigm.capital:
        spellings = [(word, paradigm.capital[1:])]
        if lower_initial(word) != word:
            spellings.append((lower_initial(word), paradigm.capital[:1]))
    rule = paradigm.particles
    found: list[Writing] = []
    for spelling, extra in spellings:
        if rule is None:
            found.append((spelling, extra, ()))
        elif not particle:
            found.append((spelling, (*extra, rule.none), ()))
        else:
            found.append((spelling, (*extra, rule.detached), _coanchor(rule.node, particle)))
            if spelling.startswith(particle):
                found.append((spelling.removeprefix(particle), (*extra, rule.attached), ()))
    return found


@lru_cache(maxsize=1 << 10)
def _coanchor(node: str, particle: str) -> Coanchors:
    """One tuple for all the entries with a particle."""
    return ((node, (particle,)),)


@lru_cache(_MOST_STRUCTURES)
def _written(forms: Structures, extra: Structures) -> Structures:
    """The forms that can be written in some way, with the features of that."""
    results = [try_unify(form, *extra) for form in forms]
    return tuple([features for features in results if features is not None])


@lru_cache(_MOST_STRUCTURES)
def _disjoined(readings: Sequence[FeatureStructure]) -> Structures:
    """As few structures as allow the same: one, unless some share values."""
    graph = disjoin([graph_of(reading) for reading in readings]) if readings else None
    return tuple(dict.fromkeys(readings)) if graph is None else (shared(graph),)


@lru_cache(_MOST_STRUCTURES)
def _subsumes(general: FeatureStructure, special: FeatureStructure) -> bool:
    return try_unify(special, general) == special
