# cython: infer_types=True
"""A quick check (Kiefer et al. 1999), which spares most of the unifications that would fail.

It compares only the sets of atoms near the roots, by their paths. A step's are a short list, and a
passive signature's are a vector by the numbers of the paths, so nothing is searched for or copied.
"""

from __future__ import annotations

from ltag.containers import Ints, IntTable
from ltag.features.layout import ATOMS, FORWARD, FREE_CELL, FREE_SET, NO_ATOMS, TAG
from ltag.features.numbering import SETS, AtomSets
from ltag.features.store import Store

_sets: AtomSets = SETS
_DEEPEST = 3
_TO_ATOMS, _TO_STRUCTURE = range(2)


class Paths:
    """For each symbol, numbers for the paths at which some step has asked for atoms."""

    counts: Ints
    """By symbol, how many lead to atoms."""
    numbers: IntTable
    """By symbol, mother, last feature and kind. A root has the mother -1, and its index."""

    def __init__(self) -> None:
        self.counts, self.numbers = Ints(), IntTable()

    def add(self, symbol: int, mother: int, feature: int, kind: int) -> int:
        """The number of a new path."""
        number = self.numbers.size
        if kind == _TO_ATOMS:
            number = self.counts.data[symbol]
            self.counts.data[symbol] += 1
        self.numbers.put(symbol, mother, feature, kind, number)
        return number


class QuickCheck:
    """Lists and vectors are places in one pool, where a count stands before so many numbers.

    A vector lacks the paths that were first asked for after it was made, and so lets more pass.
    """

    _paths: Paths
    _pool: Ints
    _store: Store
    _symbol: int
    _vector: int
    """The one that is being filled; 0 while a list is."""

    def __init__(self, paths: Paths, store: Store) -> None:
        self._paths, self._pool, self._store = paths, Ints([0]), store

    def size(self) -> int:
        """How many integers it holds."""
        return self._pool.size

    def asked(self, symbol: int, roots: Ints) -> int:
        """A new list, of pairs of a path and a set, for these cells of the store."""
        start = self._pool.size
        self._pool.append(0)
        self._walk_roots(symbol, roots, 0)
        self._pool.data[start] = self._pool.size - start - 1
        return start

    def offered(self, symbol: int, roots: Ints) -> int:
        """A new vector for these cells of the store."""
        self._paths.counts.pad(symbol + 1, 0)
        start, count = self._pool.size, self._paths.counts.data[symbol]
        self._pool.append(count)
        self._pool.pad(start + 1 + count, FREE_SET)
        self._walk_roots(symbol, roots, start)
        return start

    def passes(self, asked: int, offered: int) -> bool:
        """Whether a list and a vector have no clash."""
        pool = self._pool.data
        for at in range(asked + 1, asked + 1 + pool[asked], 2):
            if pool[at] < pool[offered]:
                own, other = pool[at + 1], pool[offered + 1 + pool[at]]
                if other != FREE_SET and other != own:  # noqa: SIM102
                    if _sets.intersection(own, other) == NO_ATOMS:
                        return False
        return True

    def _walk_roots(self, symbol: int, roots: Ints, vector: int) -> None:
        self._symbol, self._vector = symbol, vector
        self._paths.counts.pad(symbol + 1, 0)
        for root in range(roots.size):
            self._walk(roots.data[root], -1, root, 0)

    def _walk(self, cell: int, mother: int, feature: int, depth: int) -> None:
        heap = self._store.heap
        while heap.data[cell] & TAG == FORWARD:
            cell = heap.data[cell] >> 2
        value = heap.data[cell]
        kind = _TO_ATOMS if value & TAG == ATOMS else _TO_STRUCTURE
        if value == FREE_CELL or (kind == _TO_STRUCTURE and depth == _DEEPEST):
            return
        path = self._paths.numbers.get(self._symbol, mother, feature, kind)
        if path < 0:
            if self._vector:
                return
            path = self._paths.add(self._symbol, mother, feature, kind)
        if kind == _TO_STRUCTURE:
            arcs = cell + (value >> 2)
            for at in range(arcs + 1, arcs + 1 + 2 * heap.data[arcs], 2):
                self._walk(cell + heap.data[at + 1], path, heap.data[at], depth + 1)
        elif self._vector:
            self._pool.data[self._vector + 1 + path] = value >> 2
        else:
            self._pool.append(path)
            self._pool.append(value >> 2)
