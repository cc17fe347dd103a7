# cython: infer_types=True
"""From the rows of a table to its reduced decision diagram (Bryant 1986).

A diagram is its width, and then pairs of a set of atoms and the diagram of what may follow them.
The sets are disjoint, and no diagram follows twice. So equal tables have the same diagram.
"""

from __future__ import annotations

from ltag.containers import Interner, Ints, IntTable, check_signals
from ltag.features.layout import NO_ATOMS, NO_COLUMNS
from ltag.features.numbering import SETS, AtomSets

_sets: AtomSets = SETS
_WIDEST = 4000
"""Work on a diagram recurses once for each column, and compiled code has no limit of its own."""
_STEPS_A_TURN = 1 << 14
"""After so many steps, Ctrl-C is heard."""


class DiagramBuilder:
    """Numbers diagrams in an interner. It serves one thread at a time.

    A *tail* is a row from some column on: a set, and the next tail. Rows that end alike share their
    tails, and the diagram of some tails is made only once.
    """

    _diagrams: Interner
    _tails: IntTable
    _heads: Ints
    _rests: Ints
    _solved: Interner
    _solutions: Ints
    _vectors: list[Ints]
    _steps: int

    def __init__(self, diagrams: Interner) -> None:
        self._diagrams, self._vectors, self._steps = diagrams, [], 0
        self._heads, self._rests, self._solutions = Ints(), Ints(), Ints()

    def build(self, fields: Ints, width: int, columns: Ints) -> int:
        """The diagram of some columns of a table, whose rows of this width follow one another."""
        if columns.size > _WIDEST:
            raise RecursionError(f"a correlated set has more than {_WIDEST} features")
        self._tails, self._solved, rows = IntTable(), Interner(), Ints()
        self._heads.truncate(0)
        self._rests.truncate(0)
        self._solutions.truncate(0)
        for start in range(0, fields.size, width):
            tail = -1
            for index in range(columns.size - 1, -1, -1):
                tail = self._tail(fields.data[start + columns.data[index]], tail)
            _insert(rows, tail)
        return self._diagram(rows, columns.size)

    def _tail(self, head: int, rest: int) -> int:
        tail = self._tails.get(head, rest, 0, 0)
        if tail < 0:
            tail = self._heads.size
            self._tails.put(head, rest, 0, 0, tail)
            self._heads.append(head)
            self._rests.append(rest)
        return tail

    def _diagram(self, tails: Ints, width: int) -> int:
        if not width:
            return NO_COLUMNS
        problem = self._solved.number(tails)
        if problem < self._solutions.size:
            return self._solutions.data[problem]
        self._solutions.append(-1)
        self._steps += tails.size
        if self._steps > _STEPS_A_TURN:
            self._steps = 0
            check_signals()
        diagram, blocks = self._scratch(3 * width), self._scratch(3 * width + 1)
        diagram.append(width)
        self._find_blocks(tails, blocks)
        for index in range(blocks.size):
            block, rests = blocks.data[index], self._scratch(3 * width + 2)
            for at in range(tails.size):
                if _sets.intersection(self._heads.data[tails.data[at]], block) != NO_ATOMS:
                    _insert(rests, self._rests.data[tails.data[at]])
            _add_branch(diagram, block, self._diagram(rests, width - 1))
        number = self._diagrams.number(diagram)
        self._solutions.data[problem] = number
        return number

    def _find_blocks(self, tails: Ints, blocks: Ints) -> None:
        """Cut the heads of some tails into sets that each has either whole or not at all."""
        for at in range(tails.size):
            rest: int = self._heads.data[tails.data[at]]
            if blocks.index(rest) >= 0:
                continue
            for index in range(blocks.size):
                block = blocks.data[index]
                common = _sets.intersection(block, rest)
                if common != NO_ATOMS:
                    rest = _sets.difference(rest, common)
                    if common != block:
                        blocks.data[index] = common
                        blocks.append(_sets.difference(block, common))
            if rest != NO_ATOMS:
                blocks.append(rest)

    def _scratch(self, number: int) -> Ints:
        """An empty vector that is used again and again."""
        while len(self._vectors) <= number:
            self._vectors.append(Ints())
        vector: Ints = self._vectors[number]
        vector.truncate(0)
        return vector


def _insert(numbers: Ints, number: int) -> None:
    """Keep a vector sorted and without repeats."""
    at = numbers.size
    while at and numbers.data[at - 1] > number:
        at -= 1
    if not at or numbers.data[at - 1] != number:
        numbers.append(number)
        for place in range(numbers.size - 1, at, -1):
            numbers.data[place] = numbers.data[place - 1]
        numbers.data[at] = number


def _add_branch(diagram: Ints, values: int, rest: int) -> None:
    """Keep the branches in the order of the diagrams that follow, with one for each."""
    at = 1
    while at < diagram.size and diagram.data[at + 1] < rest:
        at += 2
    if at < diagram.size and diagram.data[at + 1] == rest:
        merged = _sets.union(diagram.data[at], values)
        diagram.data[at] = merged
        return
    diagram.pad(diagram.size + 2, 0)
    for place in range(diagram.size - 1, at + 1, -1):
        diagram.data[place] = diagram.data[place - 2]
    diagram.data[at], diagram.data[at + 1] = values, rest
