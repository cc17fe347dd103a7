"""The layers of the networks, as they run once they are trained.

A sentence must get the same numbers whatever is in its batch, but BLAS picks its method, and with
it the order of a sum, by the shape of a product. So rows of several sentences are only ever
multiplied in blocks of one fixed shape.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float32]

_PANEL = 64
"""So many columns of a matrix stay in the processor's cache while all rows pass by."""
_BLOCK, _STEP_BLOCK = 8, 4
"""The rows of a block. A step of an LSTM has few, since a sentence on its own fills only one."""
_CACHE_LINE = 64
_INFINITY = np.float32(np.inf)


@dataclass(frozen=True)
class Quantised:
    """A matrix as it is stored: a byte for each number, and a column of scales."""

    numbers: NDArray[np.int8]
    scales: Array

    @property
    def shape(self) -> tuple[int, ...]:
        """That of the matrix."""
        return self.numbers.shape

    def __getitem__(self, rows: slice | NDArray[np.intp]) -> Array:
        floats: Array = self.numbers[rows].astype(np.float32)
        floats *= self.scales[rows]
        return floats


Weights = Mapping[str, Array | Quantised]
"""`weights[name][:]` is an array in either case."""


class Linear:
    """A linear layer. `matrix` has a row for each output."""

    def __init__(self, matrix: Array, bias: Array) -> None:
        if bias.shape != matrix.shape[:1]:
            raise ValueError("a bias does not fit its matrix")
        # The bias is the weight of one more input, which saves a pass over the outputs.
        self._outputs, self._panels = len(matrix), _panels(np.column_stack([matrix, bias]))

    @classmethod
    def named(cls, weights: Weights, name: str) -> Linear:
        """The layer that training has stored under a name."""
        return cls(weights[f"{name}.weight"][:], weights[f"{name}.bias"][:])

    def __call__(self, rows: Array) -> Array:
        """Apply it to the rows of one sentence."""
        return self._applied(rows, len(rows))

    def in_blocks(self, rows: Array) -> Array:
        """Apply it to rows of any sentences."""
        return self._applied(rows, _BLOCK)

    def _applied(self, rows: Array, block: int) -> Array:
        """Apply it to so many rows at a time."""
        count, width = rows.shape
        inputs = np.empty((_rounded_up(count, block), width + 1), np.float32)
        inputs[:count, :width], inputs[:count, width], inputs[count:] = rows, 1, 0
        results = np.empty((len(inputs), len(self._panels) * _PANEL), np.float32)
        np.matmul(inputs.reshape(-1, block, width + 1), self._panels, _tiles(results, block))
        return results[:count, : self._outputs]


class Packing:
    """Sequences of falling lengths as one matrix: all their first rows, then all second ones, …

    `sizes` has how many sequences reach each step, and `rows` has the rows of each sequence.
    `mirror` is the order of the rows in which every sequence is reversed.
    """

    def __init__(self, lengths: Sequence[int]) -> None:
        sizes = (np.arange(lengths[0])[:, None] < np.array(lengths)).sum(1)
        firsts = sizes.cumsum() - sizes
        self.sizes: list[int] = sizes.tolist()
        self.rows = [firsts[:length] + number for number, length in enumerate(lengths)]
        self.mirror = np.empty(sum(lengths), int)
        for own in self.rows:
            self.mirror[own] = own[::-1]

    def pack(self, sequences: Sequence[Array]) -> Array:
        """The matrix of some sequences."""
        packed = np.empty((len(self.mirror), sequences[0].shape[1]), np.float32)
        for own, sequence in zip(self.rows, sequences, strict=True):
            packed[own] = sequence
        return packed


class TwoWay:
    """An LSTM in each direction."""

    def __init__(self, weights: Weights, name: str) -> None:
        self._ahead, self._back = _LSTM(weights, f"{name}.ahead"), _LSTM(weights, f"{name}.back")

    def __call__(self, inputs: Array, packing: Packing) -> Array:
        back = self._back(inputs[packing.mirror], packing.sizes)[packing.mirror]
        return np.concatenate([self._ahead(inputs, packing.sizes), back], 1)


class _LSTM:
    """The sigmoid of x is (1 + tanh(x / 2)) / 2, so one `tanh` serves all four gates."""

    def __init__(self, weights: Weights, name: str) -> None:
        def part(kind: str) -> Array:
            return weights[f"{name}.{kind}_l0"][:]

        self._size = size = weights[f"{name}.weight_hh_l0"].shape[1]
        scale = np.repeat(np.array([0.5, 0.5, 1, 0.5], np.float32), size)
        bias = (part("bias_ih") + part("bias_hh")) * scale
        self._inputs = Linear(part("weight_ih") * scale[:, None], bias)
        self._panels = _panels(part("weight_hh") * scale[:, None])
        self._scale, self._shift = scale, 1 - scale

    def __call__(self, inputs: Array, sizes: Sequence[int]) -> Array:
        """The states for packed inputs. The sequences that have ended drop out of the steps."""
        size, given = self._size, self._inputs.in_blocks(inputs)
        states = np.empty((len(inputs), size), np.float32)
        cells = np.zeros((sizes[0], size), np.float32)
        outputs = np.zeros((_rounded_up(sizes[0], _STEP_BLOCK), size), np.float32)
        products = _aligned(len(outputs), len(self._panels) * _PANEL)
        row = 0
        for count, steps in groupby(sizes):
            used = _rounded_up(count, _STEP_BLOCK)
            blocks = outputs[:used].reshape(-1, _STEP_BLOCK, size)
            tiles = _tiles(products[:used], _STEP_BLOCK)
            gates, cell, output = products[:count, : 4 * size], cells[:count], outputs[:count]
            let_in, keep, new, let_out = gates.reshape(count, 4, size).swapaxes(0, 1)
            for _ in steps:
                np.matmul(blocks, self._panels, tiles)
                gates += given[row : row + count]
                np.tanh(gates, gates)
                gates *= self._scale
                gates += self._shift
                cell *= keep
                cell += let_in * new
                states[row : row + count] = np.multiply(np.tanh(cell), let_out, output)
                row += count
        return states


def at_least(least: float, array: Array) -> Array:
    """Raise the numbers of an array in place. `maximum` with one number is slower."""
    return array.clip(np.float32(least), _INFINITY, array)


def softmax(scores: Array, axis: int = -1) -> Array:
    """Probabilities along an axis. The tiniest are rounded up, since they are slow."""
    shares: Array = scores - scores.max(axis, keepdims=True)
    np.exp(at_least(-25, shares), shares)
    shares /= shares.sum(axis, keepdims=True)
    return shares


def _panels(matrix: Array) -> Array:
    """The transposed matrix, cut into panels, by panel, (block,) input and output."""
    padded = np.zeros((_rounded_up(len(matrix), _PANEL), matrix.shape[1]), np.float32)
    padded[: len(matrix)] = matrix
    cut = padded.reshape(-1, 1, _PANEL, matrix.shape[1]).swapaxes(2, 3)
    panels = _aligned(len(cut) * matrix.shape[1], _PANEL).reshape(cut.shape)
    panels[:] = cut
    return panels


def _tiles(results: Array, block: int) -> Array:
    """A view of a product by panel and block."""
    return results.reshape(len(results) // block, block, -1, _PANEL).transpose(2, 0, 1, 3)


def _rounded_up(number: int, multiple: int) -> int:
    return number + -number % multiple


def _aligned(rows: int, columns: int) -> Array:
    """An empty matrix that begins with a cache line, which BLAS reads faster."""
    room = np.empty(rows * columns + _CACHE_LINE // 4, np.float32)
    start = -room.__array_interface__["data"][0] % _CACHE_LINE // 4
    return room[start : start + rows * columns].reshape(rows, columns)
