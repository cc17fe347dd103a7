# cython: infer_types=True
"""Small numbers for features and for sets of atoms. They mean nothing in another process."""

from __future__ import annotations

from bisect import bisect_left
from threading import Lock

from ltag.containers import Ints, IntTable
from ltag.features import atoms
from ltag.features.atoms import Mask
from ltag.features.layout import FREE_SET, NO_ATOMS

_INTERSECTION, _UNION, _DIFFERENCE = range(3)
_MOST_REMEMBERED = 150_000
"""So many operations on sets take 5 MB."""


class FeatureNames:
    """`ranks` orders the features alphabetically. A new feature changes no two others' order."""

    names: list[str]
    ranks: Ints
    _numbers: dict[str, int]
    _sorted: list[str]
    _lock: Lock

    def __init__(self) -> None:
        self.names, self.ranks, self._numbers, self._sorted = [], Ints(), {}, []
        self._lock = Lock()

    def number(self, name: str) -> int:
        """The number of a feature."""
        if name not in self._numbers:
            with self._lock:
                if name not in self._numbers:
                    self._add(name)
        return self._numbers[name]

    def _add(self, name: str) -> None:
        rank: int = bisect_left(self._sorted, name)
        ranks = Ints()
        for other in range(self.ranks.size):
            old = self.ranks.data[other]
            ranks.append(old + 1 if old >= rank else old)
        ranks.append(rank)
        self._sorted.insert(rank, name)
        self.names.append(name)
        self.ranks, self._numbers[name] = ranks, ranks.size - 1


class AtomSets:
    """A set is a mask of any size. An operation on two is done once, and then looked up."""

    masks: list[Mask]
    is_single: Ints
    _numbers: dict[tuple[Mask, int], int]
    _results: IntTable
    _lock: Lock

    def __init__(self) -> None:
        self.masks, self.is_single, self._numbers, self._results = [], Ints(), {}, IntTable()
        self._lock = Lock()
        for mask in (0, atoms.FREE, atoms.ANY_ATOM):
            self.number(mask)

    def number(self, mask: Mask) -> int:
        """The number of a set."""
        # Python gives all masks of one atom only 61 different hashes.
        key = mask, mask.bit_length()
        if key not in self._numbers:
            with self._lock:
                if key not in self._numbers:
                    self.is_single.pad(len(self.masks) + 1, 0)
                    self.is_single.data[len(self.masks)] = atoms.is_single(mask)
                    self.masks.append(mask)
                    self._numbers[key] = len(self.masks) - 1
        return self._numbers[key]

    def intersection(self, first: int, second: int) -> int:
        """The atoms of both."""
        if first == second or second == FREE_SET:
            return first
        if self.is_single.data[first] and self.is_single.data[second]:
            return NO_ATOMS
        return self._result(_INTERSECTION, first, second)

    def union(self, first: int, second: int) -> int:
        """The atoms of either."""
        return first if first == second else self._result(_UNION, first, second)

    def difference(self, first: int, second: int) -> int:
        """The atoms of the first alone."""
        return NO_ATOMS if first == second else self._result(_DIFFERENCE, first, second)

    def _result(self, operation: int, first: int, second: int) -> int:
        result = self._results.get(operation, first, second, 0)
        if result < 0:
            left, right = self.masks[first], self.masks[second]
            if operation == _UNION:
                result = self.number(left | right)
            else:
                result = self.number(left & (right if operation == _INTERSECTION else ~right))
            if self._results.size > _MOST_REMEMBERED:
                self._results = IntTable()
            self._results.put(operation, first, second, 0, result)
        return result


FEATURES = FeatureNames()
SETS = AtomSets()
