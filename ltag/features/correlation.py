# cython: infer_types=True
"""Correlated sets: which values several features may take together.

A correlation is a table with a column for each feature and a set of atoms in each field. Its rows
are alternatives, as in Stachowitz's `PS(3'2)/NU(S'P)`. One mask over the whole product would be
smaller, but could not share a single column, as a relative pronoun shares number and not case.

A table is kept as a diagram (see `ltag.features.diagrams`), so equal tables get the same number.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from threading import Lock

from ltag.containers import Interner, Ints, check_signals
from ltag.features.atoms import Mask
from ltag.features.diagrams import DiagramBuilder
from ltag.features.layout import ANY_ATOM_SET, NO_ATOMS, NO_COLUMNS
from ltag.features.numbering import SETS, AtomSets

Row = tuple[Mask, ...]
Rows = frozenset[Row]
Correlation = tuple[tuple[int, ...], Rows]
"""The cells that are the table's columns, and its rows."""

_sets: AtomSets = SETS
_LARGE = 1000
"""From this size on, work on a table may take so long that Ctrl-C must be heard."""
_MOST_REMEMBERED = 40_000
"""So many queries take about 12 MB with their answers."""


class Answers:
    """The queries that have been solved."""

    queries: Interner
    by_number: dict[int, Ints]

    def __init__(self) -> None:
        self.queries, self.by_number = Interner(), {}


class Correlations:
    """All tables, by number. They are kept for as long as the process lives."""

    _tables: Interner
    _answers: Answers
    _rows: dict[int, Rows]
    _lock: Lock
    _builder: DiagramBuilder

    def __init__(self) -> None:
        self._tables, self._answers, self._rows, self._lock = Interner(), Answers(), {}, Lock()
        self._builder = DiagramBuilder(self._tables)
        self._tables.number(Ints([0]))

    def width(self, table: int) -> int:
        """How many columns a table has."""
        return self._tables.values.data[self._tables.starts.data[table]]

    def height(self, table: int) -> int:
        """How many rows it has."""
        rows = 1 if table == NO_COLUMNS else 0
        for at in range(self._tables.starts.data[table] + 1, self._end(table), 2):
            rows += self.height(self._tables.values.data[at + 1])
        return rows

    def number(self, rows: Iterable[Sequence[Mask]], width: int) -> int:
        """The table that allows what any of these rows does."""
        fields = Ints()
        for row in rows:
            if len(row) != width:
                raise ValueError("the rows of a correlated set differ in length")
            if all(row):
                for mask in row:
                    fields.append(_sets.number(mask))
        with self._lock:
            return self._builder.build(fields, max(width, 1), Ints(range(width)))

    def rows(self, table: int) -> Rows:
        """The rows of a table, as masks. No two have a combination in common."""
        rows = self._rows.get(table)
        if rows is None:
            found: list[Row] = [()] if table == NO_COLUMNS else []
            for at in range(self._tables.starts.data[table] + 1, self._end(table), 2):
                mask = _sets.masks[self._tables.values.data[at]]
                found += [(mask, *rest) for rest in self.rows(self._tables.values.data[at + 1])]
            if len(self._rows) > 4096:
                self._rows = {}
            rows = self._rows[table] = frozenset(found)
        return rows

    def solve(self, query: Ints) -> Ints:
        """Join some tables, and reduce the result to some of its columns.

        The query has the count of the variables and the set of each, the count of those to keep
        and their numbers, and then each table followed by the variable of each column. Each table
        should share a variable with an earlier one.

        The answer is empty if no combination is left. Else it has two numbers for each variable
        that is kept, its set and whether it still depends on others, and last the table over those.
        """
        known = self._answers
        answer: Ints | None = known.by_number.get(known.queries.find(query))
        if answer is None:
            with self._lock:
                answer = self._answer(query)
                known.by_number[known.queries.number(query)] = answer
                if known.queries.size > _MOST_REMEMBERED:
                    self._answers = Answers()
        return answer

    def starts(self, tables: Ints, starts: Ints) -> Ints:
        """Fill `starts` with where each table begins in a vector that has them as a code does."""
        starts.truncate(0)
        at = 0
        while at < tables.size:
            starts.append(at)
            at += 1 + self.width(tables.data[at])
        return starts

    def write(self, tables: Ints, code: Ints) -> None:
        """Append such tables to a code, with their columns and themselves in the cells' order."""
        last = -1
        while True:
            start, least, at = -1, -1, 0
            while at < tables.size:
                end, first = at + 1 + self.width(tables.data[at]), tables.data[at + 1]
                for column in range(at + 2, end):
                    first = min(first, tables.data[column])
                if first > last and (start < 0 or first < least):
                    start, least = at, first
                at = end
            if start < 0:
                return
            self._write_table(tables, start, code)
            last = least

    def _write_table(self, tables: Ints, start: int, code: Ints) -> None:
        width, first = self.width(tables.data[start]), code.size + 1
        code.extend(tables, start, start + 1 + width)
        if _is_rising(code, first):
            return
        query = Ints()
        query.append(width)
        query.pad(1 + width, ANY_ATOM_SET)
        query.append(width)
        order = query.size
        for column in range(width):
            cell, place = code.data[first + column], column
            query.append(column)
            while place and code.data[first + place - 1] > cell:
                code.data[first + place] = code.data[first + place - 1]
                query.data[order + place] = query.data[order + place - 1]
                place -= 1
            code.data[first + place], query.data[order + place] = cell, column
        query.append(tables.data[start])
        for column in range(width):
            query.append(column)
        answer = self.solve(query)
        code.data[first - 1] = answer.data[answer.size - 1]

    def _answer(self, query: Ints) -> Ints:
        width, fields, row, kept = query.data[0], Ints(), Ints(), Ints()
        fields.extend(query, 1, 1 + width)
        at = 2 + width + query.data[1 + width]
        kept.extend(query, 2 + width, at)
        while at < query.size:
            joined = Ints()
            for start in range(0, fields.size, width):
                if start > _LARGE:
                    check_signals()
                row.truncate(0)
                row.extend(fields, start, start + width)
                self._join(row, query.data[at], query, at + 1, joined)
            fields = joined
            at += 1 + self.width(query.data[at])
        answer, dependent = Ints(), Ints()
        if not fields.size:
            return answer
        table = self._builder.build(fields, width, kept)
        level = Ints([table])
        for column in range(kept.size):
            level = self._summarise(level, answer)
            if answer.data[answer.size - 1]:
                dependent.append(kept.data[column])
        if dependent.size < kept.size:
            table = self._builder.build(fields, width, dependent)
        answer.append(table)
        return answer

    def _join(self, row: Ints, table: int, variables: Ints, at: int, joined: Ints) -> None:
        """Append the row as narrowed by each row of a table, whose variables begin at `at`."""
        if table == NO_COLUMNS:
            joined.extend(row, 0, row.size)
            return
        variable = variables.data[at]
        before = row.data[variable]
        for branch in range(self._tables.starts.data[table] + 1, self._end(table), 2):
            common = _sets.intersection(self._tables.values.data[branch], before)
            if common != NO_ATOMS:
                row.data[variable] = common
                self._join(row, self._tables.values.data[branch + 1], variables, at + 1, joined)
        row.data[variable] = before

    def _summarise(self, level: Ints, answer: Ints) -> Ints:
        """Append the values of these tables' first column, and whether they differ anywhere.

        Returns the tables that follow.
        """
        following, values, differ = Ints(), -1, False
        for index in range(level.size):
            table = level.data[index]
            for at in range(self._tables.starts.data[table] + 1, self._end(table), 2):
                own, rest = self._tables.values.data[at], self._tables.values.data[at + 1]
                differ = differ or 0 <= values != own
                values = own if values < 0 else _sets.union(values, own)
                if following.index(rest) < 0:
                    following.append(rest)
        answer.append(values)
        answer.append(differ)
        return following

    def _end(self, table: int) -> int:
        return self._tables.starts.data[table + 1]


def _is_rising(numbers: Ints, start: int) -> bool:
    for at in range(start + 1, numbers.size):  # noqa: SIM110
        if numbers.data[at] < numbers.data[at - 1]:
            return False
    return True


CORRELATIONS = Correlations()
