"""Which matrices and tags a picture of a tree shows."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field

from ltag.features.matrix import Matrix, Table, to_matrices
from ltag.nodes import fold, preorder
from ltag.trees import Tree, features_of
from viz.printable import printable


@dataclass(slots=True, eq=False)
class Value:
    """A row of a matrix: a feature's name, then a tag and either atoms or further rows.

    A whole matrix is named for its side: "t", "b", or "" where it stands for both.
    """

    name: str
    tag: int | None = None
    atoms: str = ""
    children: list[Value] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        """Whether the row says nothing."""
        return self.tag is None and not self.atoms and not self.children


def shown_features(tree: Tree) -> tuple[list[list[Value]], list[Table]]:
    """The matrices of each node, and the correlated sets, with tags in reading order."""
    matrices, tables = to_matrices(features_of(tree))
    sides = [
        [_copy("", top)] if _same(top, bottom) else [_copy("t", top), _copy("b", bottom)]
        for top, bottom in zip(matrices[::2], matrices[1::2], strict=True)
    ]
    values = [value for pair in sides for side in pair for value in preorder(side)]
    mentions = Counter(value.tag for value in values)
    mentions.update(tag for table in tables for tag in table.tags)
    tags: dict[int, int] = {}
    for value in values:
        if value.tag is not None:
            value.tag = (
                tags.setdefault(value.tag, len(tags) + 1) if mentions[value.tag] > 1 else None
            )
    shown = [[side for side in pair if not fold(side, _prune).is_empty] for pair in sides]
    return shown, sorted((_renumber(table, tags) for table in tables), key=lambda table: table.tags)


def with_minus(atoms: str) -> str:
    """Atoms for print, where the value `-` is a minus sign to match `+`.

    >>> with_minus("+|-"), with_minus("non-finite")
    ('+|−', 'non-finite')
    """
    return re.sub(r"(?<![^|!])-(?![^|])", "−", atoms)


def _same(top: Matrix, bottom: Matrix) -> bool:
    pending = [(top, bottom)]
    while pending:
        first, second = pending.pop()
        if first.tag != second.tag:
            return False
        if first.tag is None:
            ours, theirs = dict(first.features), dict(second.features)
            if first.atoms != second.atoms or ours.keys() != theirs.keys():
                return False
            pending += [(ours[name], theirs[name]) for name in ours]
    return True


def _copy(side: str, matrix: Matrix) -> Value:
    root = Value(side)
    pending = [(root, matrix)]
    while pending:
        value, source = pending.pop()
        value.tag, value.atoms = source.tag, printable(source.atoms)
        for name, inner in source.features:
            value.children.append(Value(printable(name)))
            pending.append((value.children[-1], inner))
    return root


def _prune(value: Value, children: list[Value]) -> Value:
    value.children = [child for child in children if not child.is_empty]
    return value


def _renumber(table: Table, tags: dict[int, int]) -> Table:
    order = sorted(range(len(table.tags)), key=lambda column: tags[table.tags[column]])
    return Table(
        tuple(tags[table.tags[column]] for column in order),
        tuple(sorted(tuple(printable(row[column]) for column in order) for row in table.rows)),
    )
