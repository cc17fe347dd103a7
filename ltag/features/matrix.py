"""Feature graphs spelled out as attribute-value matrices, for whatever prints or draws them."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from ltag.features import atoms
from ltag.features.graph import Graph


@dataclass(slots=True)
class Matrix:
    """One mention of a value: atoms such as `nom|acc`, or features, or neither.

    A shared or correlated value has a `tag`. Shared features are spelled out at the first
    mention only, which also keeps a cyclic structure finite.
    """

    tag: int | None = None
    atoms: str = ""
    features: list[tuple[str, Matrix]] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Table:
    """A correlated set: the values with these tags go together as in one of the rows."""

    tags: tuple[int, ...]
    rows: tuple[tuple[str, ...], ...]


def shared_cells(graph: Graph) -> set[int]:
    """The cells that more than one root or feature leads to."""
    uses = Counter(graph.roots)
    for cell in range(graph.size):
        uses.update(graph.arcs(cell).values())
    return {cell for cell, count in uses.items() if count > 1}


def to_matrices(graph: Graph) -> tuple[list[Matrix], list[Table]]:
    """A matrix for each root, with tags numbered in reading order, and the correlated sets."""
    tagged = shared_cells(graph).union(*(columns for columns, _ in graph.correlations))
    tags: dict[int, int] = {}
    matrices = [Matrix() for _ in graph.roots]
    pending = list(zip(graph.roots, matrices, strict=True))[::-1]
    while pending:
        cell, matrix = pending.pop()
        value, first_mention = graph.atoms(cell), cell not in tags
        if cell in tagged:
            matrix.tag = tags.setdefault(cell, len(tags) + 1)
        if value is not None:
            matrix.atoms = "" if value in (atoms.FREE, atoms.ANY_ATOM) else atoms.show(value)
        elif first_mention:
            arcs = graph.arcs(cell)
            matrix.features = [(name, Matrix()) for name in arcs]
            pending += [(arcs[name], inner) for name, inner in reversed(matrix.features)]
    tables = [
        Table(
            tuple(tags[cell] for cell in columns),
            tuple(sorted(tuple(map(atoms.show, row)) for row in rows)),
        )
        for columns, rows in graph.correlations
    ]
    return matrices, tables
