"""Feature structures from their syntax."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from ltag import limits
from ltag.errors import UnificationError, suggestion
from ltag.features import atoms
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.features.structure import FeatureStructure, disjoin, find_clash
from ltag.notation.scope import Scope
from ltag.notation.syntax import Syntax

_MOST_SPREADS = 200
"""Named features that each use the next twice would otherwise never be spelled out."""


class ValueBuilder:
    """Builds values in one store. A variable means the same cell wherever it stands."""

    def __init__(self, spreads: Iterator[int] | None = None) -> None:
        self._spreads = spreads or count(1)
        self.store = Store()
        self.variables: dict[str, int] = {}

    def variable(self, name: str) -> int:
        """The cell of a variable."""
        if name not in self.variables:
            self.variables[name] = self.store.new()
        return self.variables[name]

    def value(self, syntax: Syntax, scope: Scope, feature: str = "") -> int:
        """The cell of a value, which is that of `feature` if one is given."""
        match syntax.data:
            case "atoms":
                return self.store.new(_mask(syntax, scope, feature))
            case "complement":
                mask = atoms.complement(_mask(syntax.children[0], scope, feature))
                return self.store.new(mask)
            case "variable" | "binding":
                token, *given = syntax.children
                cell = self.variable(scope.name(token)[1:])
                for value in given:
                    self.unify(cell, self.value(value, scope, feature), scope, syntax)
                return cell
        if len(syntax.children) == 1:
            return self._matrix(syntax.children[0], scope)
        return self.store.load(_alternatives(syntax, scope, self._spreads))[0]

    def unify(self, first: int, second: int, scope: Scope, syntax: Syntax) -> None:
        """Unify two cells, and blame this piece of syntax if they clash."""
        before = self.store.copy()
        if not self.store.unify(first, second) or not self.store.is_consistent():
            clash = UnificationError(*find_clash(before.freeze_consistent([first, second])))
            raise scope.error(f"these features contradict each other: {clash}", syntax)

    def _matrix(self, syntax: Syntax, scope: Scope) -> int:
        whole = self.store.new()
        for item in syntax.children[1:]:
            self.unify(whole, self._item(item, scope), scope, item)
        return whole

    def _item(self, item: Syntax, scope: Scope) -> int:
        first = item.children[0]
        match item.data:
            case "pair":
                path = (
                    [scope.name(first)] if first.startswith("'") else scope.name(first).split(".")
                )
                if len(path) > limits.current().max_nesting:
                    raise limits.too_deep(scope.place(first))
                cell = self.value(item.children[1], scope, path[-1])
                for feature in reversed(path):
                    cell = self.store.new({feature: cell})
                return cell
            case "pun":
                name = scope.name(first)[1:]
                return self.store.new({name: self.variable(name)})
            case "spread" if isinstance(first, str):
                return self.variable(scope.name(first)[1:])
            case "spread":
                if next(self._spreads) > _MOST_SPREADS:
                    cause = f"one statement uses named features more than {_MOST_SPREADS:,} times"
                    raise scope.error(cause, item)
                return self.value(*scope.call("features", first))
        return self.value(item, scope)


def read_structure(syntax: Syntax | None, scope: Scope) -> FeatureStructure:
    """A feature structure that shares no variable with anything else."""
    if syntax is None:
        return FeatureStructure()
    builder = ValueBuilder()
    return FeatureStructure(builder.store.freeze_consistent([builder.value(syntax, scope)]))


def _alternatives(syntax: Syntax, scope: Scope, spreads: Iterator[int]) -> Graph:
    graphs = []
    for matrix in syntax.children:
        builder = ValueBuilder(spreads)
        graphs.append(builder.store.freeze_consistent([builder._matrix(matrix, scope)]))
        if builder.variables:
            raise scope.error("alternatives cannot hold variables; put them outside", matrix)
    graph = disjoin(graphs)
    if graph is None:
        cause = "a feature has atoms in one of these alternatives and a structure in another"
        raise scope.error(cause, syntax)
    return graph


def _mask(syntax: Syntax, scope: Scope, feature: str) -> int:
    names = scope.atoms(syntax)
    declared = scope.declarations.of("feature").get(feature)
    if declared:
        domain = declared[1].atoms(declared[0].children[1])
        for name in names:
            if name not in domain:
                hint = suggestion(name, domain) or f"; it can be {'|'.join(domain)}"
                raise scope.error(f"undefined value '{name}' of feature '{feature}'{hint}", syntax)
    return atoms.any_of(names)
