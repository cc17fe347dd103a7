# cython: infer_types=True
"""What the networks are told about a word's entries: what they select, and their features' values.

A sentence has thousands of these clues, so they are numbered, and a clue's name is made only once.
"""

from __future__ import annotations

from collections.abc import Sequence
from threading import Lock

from ltag.containers import Grid, Ints, IntTable
from ltag.entries import Entry, Token
from ltag.features import atoms
from ltag.features.atoms import Mask
from ltag.features.graph import Graph
from ltag.features.layout import ATOMS, TAG
from ltag.features.numbering import FEATURES, SETS
from ltag.features.structure import graph_of

_GUESSED, _COANCHOR, _NO_ENTRY = range(3)
_MOST_ATOMS = 4
_OUTERMOST, _END = -1, -1
_MOST_REMEMBERED = 1 << 12


class TokenClues:
    """The clues of a word's entries. Many entries have the same ones, as with each particle."""

    token: Token
    lists: Ints
    """Each distinct list of clues, followed by `_END`."""
    of_entries: Ints
    """Which of the lists each entry has."""

    def __init__(self, token: Token) -> None:
        self.token, self.lists, self.of_entries = token, Ints(), Ints()


class ClueNumbers:
    """Numbers the clues as they turn up. There are no more than the grammars have values."""

    names: list[str]
    _numbers: dict[str, int]
    _selected: dict[str, int]
    _weights: dict[float, int]
    _values: IntTable
    """By two features and a set of atoms, the place in `_lists` of a count and so many clues."""
    _lists: Ints
    _tokens: dict[int, TokenClues]
    """By the `id` of the token. The tokenizer gives the same one for the same word."""
    _lock: Lock

    def __init__(self) -> None:
        self.names = ["guessed", "co-anchor", "no entry"]
        self._numbers, self._selected, self._weights, self._tokens = {}, {}, {}, {}
        self._values, self._lists, self._lock = IntTable(), Ints(), Lock()

    def of_token(self, token: Token) -> TokenClues:
        """The clues of each entry of a word."""
        known: TokenClues | None = self._tokens.get(id(token))
        if known is None:
            if len(self._tokens) >= _MOST_REMEMBERED:
                self._tokens.clear()
            known = self._tokens[id(token)] = self._find(token)
        return known

    def _find(self, token: Token) -> TokenClues:
        found = TokenClues(token)
        numbers: dict[object, int] = {}
        for entry in token.entries:
            key = entry.selects, entry.weight, entry.guessed, not entry.coanchors, entry.features
            number = numbers.get(key)
            if number is None:
                number = numbers[key] = len(numbers)
                self.add_entry(entry, found.lists)
                found.lists.append(_END)
            found.of_entries.append(number)
        return found

    def add_entry(self, entry: Entry, found: Ints) -> None:
        """Append the clues of one entry: what it selects, its weight, and the rest."""
        found.append(self._of_selected(entry.selects))
        weight = entry.weight
        if weight not in self._weights:
            self._weights[weight] = self._number(f"weight {weight + 0:g}")
        found.append(self._weights[weight])
        if entry.guessed:
            found.append(_GUESSED)
        if entry.coanchors:
            found.append(_COANCHOR)
        self._add_values(graph_of(entry.features), found)

    def _of_selected(self, name: str) -> int:
        if name not in self._selected:
            self._selected[name] = self._number(f">{name}")
        return self._selected[name]

    def _add_values(self, graph: Graph, found: Ints) -> None:
        """The atoms that one feature or a path of two leads to."""
        root = graph.root(0)
        self._add_atoms(graph, root, _OUTERMOST, found)
        for at in range(graph.first_arc(root), graph.arcs_end(root), 2):
            self._add_atoms(graph, root + graph.code.data[at + 1], graph.code.data[at], found)

    def _add_atoms(self, graph: Graph, cell: int, outer: int, found: Ints) -> None:
        at, end = graph.first_arc(cell), graph.arcs_end(cell)
        while at < end:
            feature = graph.code.data[at]
            value = graph.code.data[graph.place(cell + graph.code.data[at + 1])]
            if value & TAG == ATOMS:
                place = self._values.get(outer, feature, value >> 2, 0)
                if place < 0:
                    place = self._listed(outer, feature, value >> 2)
                found.extend(self._lists, place + 1, place + 1 + self._lists.data[place])
            at += 2

    def _listed(self, outer: int, feature: int, value: int) -> int:
        path = FEATURES.names[feature]
        if outer != _OUTERMOST:
            path = f"{FEATURES.names[outer]}.{path}"
        mask: Mask = SETS.masks[value]
        members = atoms.members(mask) if mask > 0 and mask.bit_count() <= _MOST_ATOMS else []
        clues = Ints([len(members)] + [self._number(f"{path}={atom}") for atom in members])
        with self._lock:
            self._lists.extend(clues, 0, clues.size)
            self._values.put(outer, feature, value, 0, self._lists.size - clues.size)
        return self._values.get(outer, feature, value, 0)

    def _number(self, name: str) -> int:
        with self._lock:
            if name not in self._numbers:
                self.names.append(name)
                self._numbers[name] = len(self.names) - 1
        return self._numbers[name]


_clues: ClueNumbers = ClueNumbers()


def lexical_clues(token: Token) -> set[str]:
    """What a word's entries select, and the values that their features can have."""
    return {_clues.names[number] for number in _lexical(token).tolist()}


def _lexical(token: Token) -> Ints:
    """The clues of a word's entries, less their weights and co-anchors. Many are repeated."""
    clues, found, weight = _clues.of_token(token).lists, Ints(), 1
    for place in range(clues.size):
        clue = clues.data[place]
        if clue == _END:
            weight = place + 2
        elif place != weight and clue != _COANCHOR:
            found.append(clue)
    if not found.size:
        found.append(_NO_ENTRY)
    return found


def entry_clues(entry: Entry) -> list[str]:
    """The same for one entry, with how it came about."""
    found = Ints()
    _clues.add_entry(entry, found)
    return [_clues.names[number] for number in found.tolist()]


class ClueRows:
    """The rows that the clues have in one of a model's tables."""

    _by_name: dict[str, int]
    _by_number: Ints
    """-1 for a clue that the model lacks."""

    def __init__(self, names: Sequence[str]) -> None:
        self._by_name = {name: row for row, name in enumerate(names)}
        self._by_number = Ints()

    def of_token(self, token: Token) -> list[int]:
        """The rows of a word's clues, in order."""
        clues, is_present = _lexical(token), Ints()
        for place in range(clues.size):
            row = self._row(clues.data[place])
            if row >= 0:
                is_present.pad(row + 1, 0)
                is_present.data[row] = 1
        return [row for row in range(is_present.size) if is_present.data[row]]

    def sums(self, tokens: Sequence[Token], worth: Grid) -> list[list[float]]:
        """For each entry of each token, what its clues are worth together, to two decimals.

        `worth` has a row for each token. An entry that selects what the model lacks gets 0.
        """
        return [self._sums(_clues.of_token(tokens[at]), worth, at) for at in range(len(tokens))]

    def _sums(self, own: TokenClues, worth: Grid, position: int) -> list[float]:
        clues, sums, place = own.lists, [], 0
        while place < clues.size:
            is_known = self._row(clues.data[place]) >= 0
            total: float = 0.0
            while clues.data[place] != _END:
                row = self._row(clues.data[place])
                if is_known and row >= 0:
                    total += worth.at(position, row)
                place += 1
            sums.append((total * 100 + 0.5) // 1 / 100)
            place += 1
        return [sums[own.of_entries.data[number]] for number in range(own.of_entries.size)]

    def _row(self, number: int) -> int:
        while self._by_number.size <= number:
            new = self._by_number.size
            self._by_number.pad(new + 1, self._by_name.get(_clues.names[new], -1))
        return self._by_number.data[number]
