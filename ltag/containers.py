"""The containers of the compiled core, in their plain form: two vectors and two hash tables.

containers.pyx has their compiled form. They are the only part of the core that is written twice.
There `data` is a C array, so only compiled modules may use it, its indices are not checked, and a
variable that holds it is void once the vector has grown. The numbers must fit in 32 bits.
"""

from __future__ import annotations

from collections.abc import Iterable

COMPILED = False


class Ints:
    """A growing vector of integers."""

    __slots__ = ("append", "data", "pop")

    def __init__(self, values: Iterable[int] = ()) -> None:
        self.data = list(values)
        self.append, self.pop = self.data.append, self.data.pop

    @property
    def size(self) -> int:
        """How many it holds."""
        return len(self.data)

    def extend(self, other: Ints, start: int, end: int) -> None:
        """Append a part of a vector."""
        assert 0 <= start <= end <= len(other.data)
        self.data += other.data[start:end]

    def truncate(self, size: int) -> None:
        """Keep only the first so many."""
        del self.data[size:]

    def pad(self, size: int, value: int) -> None:
        """Append a value until there are so many."""
        self.data += [value] * (size - len(self.data))

    def reset(self, size: int, value: int) -> None:
        """Hold one value so many times."""
        self.data[:] = [value] * size

    def index(self, value: int) -> int:
        """Where a value stands first; -1 if nowhere."""
        return self.data.index(value) if value in self.data else -1

    def equals(self, other: Ints) -> bool:
        """Whether both hold the same."""
        return self.data == other.data

    def digest(self) -> int:
        """A hash of what it holds."""
        return hash(tuple(self.data))

    def tolist(self) -> list[int]:
        """A copy that Python code can use."""
        return self.data.copy()

    def __reduce__(self) -> tuple[type[Ints], tuple[list[int]]]:
        return Ints, (self.data,)


class Floats:
    """A growing vector of floating-point numbers."""

    __slots__ = ("append", "data")

    def __init__(self, values: Iterable[float] = ()) -> None:
        self.data = list(map(float, values))
        self.append = self.data.append

    @property
    def size(self) -> int:
        """How many it holds."""
        return len(self.data)

    def pad(self, size: int, value: float) -> None:
        """Append a value until there are so many."""
        self.data += [value] * (size - len(self.data))

    def tolist(self) -> list[float]:
        """A copy that Python code can use."""
        return self.data.copy()

    def __reduce__(self) -> tuple[type[Floats], tuple[list[float]]]:
        return Floats, (self.data,)


class Grid:
    """A view of a contiguous matrix of 32-bit floats, such as numpy makes. Indices are checked."""

    __slots__ = ("_view", "columns", "rows")

    def __init__(self, matrix: object) -> None:
        self._view = view = memoryview(matrix)  # type: ignore[arg-type]
        if view.format != "f" or view.shape is None or len(view.shape) != 2:
            raise ValueError("expected a matrix of 32-bit floats")
        self.rows, self.columns = view.shape

    def at(self, row: int, column: int) -> float:
        """One number."""
        if row < 0 or column < 0:
            raise IndexError("a place outside the matrix")
        return self._view[row, column]


class IntTable:
    """A hash table from four integers to one that is not negative."""

    __slots__ = ("_values",)

    def __init__(self) -> None:
        self._values: dict[tuple[int, int, int, int], int] = {}

    @property
    def size(self) -> int:
        """How many keys it has."""
        return len(self._values)

    def get(self, a: int, b: int, c: int, d: int) -> int:
        """The value of a key; -1 if it has none."""
        return self._values.get((a, b, c, d), -1)

    def put(self, a: int, b: int, c: int, d: int, value: int) -> None:
        """Give a key a value."""
        self._values[a, b, c, d] = value


class Interner:
    """Numbers sequences of integers from 0, equal ones alike, and keeps them.

    Sequence `n` is in `values` from `starts.data[n]` up to `starts.data[n + 1]`.
    """

    __slots__ = ("_numbers", "starts", "values")

    def __init__(self) -> None:
        self.values, self.starts = Ints(), Ints([0])
        self._numbers: dict[tuple[int, ...], int] = {}

    @property
    def size(self) -> int:
        """How many sequences it has."""
        return len(self._numbers)

    def find(self, sequence: Ints) -> int:
        """The number of a sequence; -1 if it has none."""
        return self._numbers.get(tuple(sequence.data), -1)

    def number(self, sequence: Ints) -> int:
        """The number of a sequence, which gets the next one if it is new."""
        key = tuple(sequence.data)
        number = self._numbers.get(key)
        if number is None:
            # Written so that an interruption at any point leaves nothing that counts.
            number = len(self._numbers)
            self.values.data[self.starts.data[number] :] = key
            self.starts.data[number + 1 :] = [len(self.values.data)]
            self._numbers[key] = number
        return number


def check_signals() -> None:
    """Let Ctrl-C, an alarm and other threads have their turn. The interpreter does so by itself."""
