# cython: infer_types=True
"""Inside and outside values over any semiring (Goodman 1999, "Semiring parsing").

The two recurrences are written here, once. Counting, the best derivation, probabilities and
checksums differ only in how they add and multiply.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import exp, inf, log1p
from typing import Any

from ltag.containers import Floats, Ints
from ltag.parser.hypergraph import Skeleton
from ltag.parser.watch import Watch

Integer = int
"""An integer of any size."""

_DIGIT_BITS, _DIGIT = 30, (1 << 30) - 1


class Semiring:
    """Holds values by place: first the inside value of each item, then the outside values."""

    def inside(self, skeleton: Skeleton) -> None:
        """An item's inside value sums, over its edges, the weight times those of the parts."""
        firsts, hosts, operands = skeleton.first_edges, skeleton.hosts, skeleton.operands
        watch = Watch()
        self._extend(skeleton.size, 0)
        for item in range(1, skeleton.size):
            for edge in range(firsts.data[item], firsts.data[item + 1]):
                self._add(item, edge, hosts.data[edge], operands.data[edge])
            watch.count(firsts.data[item + 1] - firsts.data[item])

    def marginals(self, skeleton: Skeleton) -> list[Any]:
        """After `inside`: for each edge, the sum over the derivations that use it."""
        firsts, size, watch = skeleton.first_edges, skeleton.size, Watch()
        found: list[object] = [0] * skeleton.hosts.size
        self._extend(2 * size, 2 * size - 1)
        for item in range(size - 1, 0, -1):
            for edge in range(firsts.data[item], firsts.data[item + 1]):
                host, operand = skeleton.hosts.data[edge], skeleton.operands.data[edge]
                self._add(size + host, edge, size + item, operand)
                self._add(size + operand, edge, size + item, host)
                found[edge] = self._product(edge, size + item, host, operand)
            watch.count(firsts.data[item + 1] - firsts.data[item])
        return found

    def _extend(self, size: int, one: int) -> None:
        """Have so many values. The new ones are zero, except that at the place `one`."""
        raise NotImplementedError

    def _add(self, target: int, edge: int, first: int, second: int) -> None:
        """Add to one value the product of an edge's weight and two others."""
        raise NotImplementedError

    def _product(self, edge: int, first: int, second: int, third: int) -> object:
        raise NotImplementedError


class RoughCounts(Semiring):
    """The number of derivations as a floating-point number, which is exact below 2 ** 53."""

    values: Floats

    def _extend(self, size: int, one: int) -> None:
        self.values = Floats()
        self.values.pad(size, 0.0)
        self.values.data[one] = 1.0

    def _add(self, target: int, edge: int, first: int, second: int) -> None:
        self.values.data[target] += self.values.data[first] * self.values.data[second]


class ExactCounts(Semiring):
    """The number of derivations, of any size, in digits of 30 bits. It has no outside values.

    The items come in order, so the one that is being summed always has the last digits.
    """

    _digits: Ints
    _starts: Ints

    def value(self, item: int) -> Integer:
        """The count of an item."""
        total: Integer = 0
        if item < self._starts.size:
            last = self._starts.size - 1
            end = self._digits.size if item == last else self._starts.data[item + 1]
            for at in range(end - 1, self._starts.data[item] - 1, -1):
                total = total << _DIGIT_BITS | self._digits.data[at]
        return total

    def _extend(self, size: int, one: int) -> None:
        self._digits, self._starts = Ints([1]), Ints([0])

    def _add(self, target: int, edge: int, first: int, second: int) -> None:
        if self._starts.size <= target:
            while not self._digits.data[self._digits.size - 1]:
                self._digits.truncate(self._digits.size - 1)
            self._starts.pad(target + 1, self._digits.size)
        starts = self._starts.data
        left, right, base = starts[first], starts[second], starts[target]
        height, width = starts[first + 1] - left, starts[second + 1] - right
        # One more digit holds the sum of all the products that a chart can have.
        if self._digits.size <= base + width + height:
            self._digits.pad(base + width + height + 1, 0)
        digits = self._digits.data
        for row in range(height):
            factor: int = digits[left + row]
            carry: int = 0
            at: int = base + row
            for column in range(right, right + width):
                carry += digits[at] + factor * digits[column]
                digits[at], carry, at = carry & _DIGIT, carry >> _DIGIT_BITS, at + 1
            while carry:
                carry += digits[at]
                digits[at], carry, at = carry & _DIGIT, carry >> _DIGIT_BITS, at + 1


class Viterbi(Semiring):
    """The cost (the negated score) of the best derivation, and its edge: the first among equals."""

    costs: Floats
    edges: Ints
    _weights: Floats

    def __init__(self, weights: Floats) -> None:
        self._weights, self.costs, self.edges = weights, Floats(), Ints()

    def _extend(self, size: int, one: int) -> None:
        self.costs.pad(size, inf)
        self.edges.pad(size, -1)
        self.costs.data[one] = 0.0

    def _add(self, target: int, edge: int, first: int, second: int) -> None:
        cost = self.costs.data[first] + self.costs.data[second] - self._weights.data[edge]
        if cost < self.costs.data[target] or self.edges.data[target] < 0:
            self.costs.data[target], self.edges.data[target] = cost, edge


class LogSums(Semiring):
    """The logarithm of the sum of the derivations' exponentiated scores."""

    values: Floats
    _weights: Floats

    def __init__(self, weights: Floats) -> None:
        self._weights, self.values = weights, Floats()

    def _extend(self, size: int, one: int) -> None:
        self.values.pad(size, -inf)
        self.values.data[one] = 0.0

    def _add(self, target: int, edge: int, first: int, second: int) -> None:
        term = self.values.data[first] + self.values.data[second] + self._weights.data[edge]
        high, low = max(term, self.values.data[target]), min(term, self.values.data[target])
        # Below that, the smaller one is lost in rounding.
        self.values.data[target] = high + log1p(exp(low - high)) if low > high - 40 else high

    def _product(self, edge: int, first: int, second: int, third: int) -> object:
        values = self.values
        return (
            self._weights.data[edge] + values.data[first] + values.data[second] + values.data[third]
        )


class Integers(Semiring):
    """Sums of products of any integers, perhaps modulo a number."""

    values: list[Integer]
    _weights: Sequence[Integer]
    _modulus: Integer | None

    def __init__(self, weights: Sequence[Integer], modulus: Integer | None) -> None:
        self._weights, self._modulus, self.values = weights, modulus, []

    def _extend(self, size: int, one: int) -> None:
        self.values += [0] * (size - len(self.values))
        self.values[one] = 1

    def _add(self, target: int, edge: int, first: int, second: int) -> None:
        total = self.values[target] + self._weights[edge] * self.values[first] * self.values[second]
        self.values[target] = total % self._modulus if self._modulus else total

    def _product(self, edge: int, first: int, second: int, third: int) -> object:
        product = (
            self._weights[edge] * self.values[first] * self.values[second] * self.values[third]
        )
        return product % self._modulus if self._modulus else product
