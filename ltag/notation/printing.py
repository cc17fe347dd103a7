"""Names, feature structures and trees as the notation writes them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from ltag.features import atoms
from ltag.features.graph import Graph
from ltag.features.matrix import shared_cells
from ltag.nodes import Kind, Node
from ltag.trees import Tree, dominance_ends, features_of

_NAME = re.compile(r"\w+([-.]\w+)*|[+-]")
_KEYWORDS = frozenset(
    [
        "accept",
        "after",
        "as",
        "before",
        "bot",
        "capital",
        "class",
        "compound",
        "count",
        "either",
        "else",
        "family",
        "feature",
        "features",
        "first",
        "format",
        "fragment",
        "from",
        "gloss",
        "guess",
        "include",
        "maybe",
        "name",
        "never",
        "or",
        "paradigm",
        "particle",
        "phrase",
        "reading",
        "readings",
        "reject",
        "respell",
        "separate",
        "spell",
        "split",
        "start",
        "suite",
        "token",
        "top",
        "tree",
        "use",
        "weight",
        "when",
        "word",
        "words",
    ]
)
_MARKS = {Kind.SUBSTITUTION: "!", Kind.FOOT: "*", Kind.ANCHOR: "<>"}


def name(text: str, special: str = "") -> str:
    """A name, quoted if need be. `special` are characters with a meaning where it will stand."""
    if _NAME.fullmatch(text) and text not in _KEYWORDS and set(special).isdisjoint(text):
        return text
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


def strings(texts: Iterable[str]) -> str:
    """Alternative strings."""
    return "|".join(map(atoms.quote, texts))


def number(value: float) -> str:
    """A weight, without an exponent."""
    return f"{value:.9f}".rstrip("0").rstrip(".")


class Values:
    """Prints the structures of one graph. A shared value is spelled out where it first stands.

    With `by_variables` the correlated sets are left to `bindings`. Otherwise each is written into
    the first structure that holds all its features.
    """

    def __init__(self, graph: Graph, by_variables: bool = False) -> None:
        self._graph, self._shared = graph, shared_cells(graph)
        self._pending = [] if by_variables else list(graph.correlations)
        if by_variables:
            self._shared.update(*(columns for columns, _ in graph.correlations))
        self._variables: dict[int, str] = {}

    def structure(self, cell: int) -> str:
        """The structure at a root, in brackets."""
        is_new = cell not in self._variables
        items = [f"...{self._variable(cell)}"] if cell in self._shared else []
        items += self._pairs(cell) if is_new else []
        paths = self._paths(cell) if self._pending else {}
        for table in [table for table in self._pending if paths.keys() >= set(table[0])]:
            self._pending.remove(table)
            items.append(_rows([paths[column] for column in table[0]], table[1]))
        return f"[{' '.join(items)}]"

    def bindings(self) -> list[str]:
        """A statement for each correlated set."""
        statements = []
        for index, (columns, rows) in enumerate(self._graph.correlations, 1):
            names = [f"c{column}" for column in range(1, len(columns) + 1)]
            pairs = [f"{n}={self._variable(cell)}" for n, cell in zip(names, columns, strict=True)]
            statements.append(f"?set{index} = [{' '.join(pairs)} {_rows(names, rows)}]")
        return statements

    def _variable(self, cell: int) -> str:
        return self._variables.setdefault(cell, f"?{len(self._variables) + 1}")

    def _pairs(self, cell: int) -> list[str]:
        arcs = self._graph.arcs(cell).items()
        return [f"{name(feature, '.')}={self._value(target)}" for feature, target in arcs]

    def _value(self, cell: int) -> str:
        if cell in self._variables:
            return self._variables[cell]
        variable = self._variable(cell) if cell in self._shared else ""
        value = self._graph.cells[cell]
        text = _atoms(value) if isinstance(value, int) else f"[{' '.join(self._pairs(cell))}]"
        return "=".join(filter(None, [variable, text])) or "[]"

    def _paths(self, root: int) -> dict[int, str]:
        paths = {root: ""}
        pending = [root]
        for cell in pending:
            for feature, target in self._graph.arcs(cell).items():
                if target not in paths:
                    paths[target] = f"{paths[cell]}\0{name(feature, '.')}".lstrip("\0")
                    pending.append(target)
        return paths


def _rows(paths: list[str], rows: Iterable[tuple[int, ...]]) -> str:
    """Alternatives. A path has a null character between its features."""

    def pair(path: str, mask: int) -> str:
        return path.replace("\0", "=[") + f"={_atoms(mask)}" + "]" * path.count("\0")

    texts = [
        " ".join(pair(path, mask) for path, mask in zip(paths, row, strict=True) if _atoms(mask))
        for row in rows
    ]
    return " | ".join(f"[{text}]" for text in sorted(texts))


def _atoms(mask: int) -> str:
    members = [text if name(text) == text else atoms.quote(text) for text in atoms.members(mask)]
    return "!" * (mask < 0 and bool(members)) + "|".join(members)


def structure(graph: Graph) -> str:
    """The structure at the first root of a graph."""
    return Values(graph).structure(graph.roots[0])


def tree_body(tree: Tree, keys: Mapping[str, str]) -> list[str]:
    """The statements of a tree, a node to a line. `keys` gives each tree's name in the file."""
    graph = features_of(tree)
    values, roots = Values(graph, by_variables=True), iter(graph.roots)
    governors = {number: _node_name(node) for node in tree.nodes for number in node.governs}

    def text(node: Node, depth: int) -> str:
        sides = [f" {side}{values.structure(next(roots))}" for side in ("top", "bot")]
        sides = [side for side in sides[: 2 - (node.kind is Kind.SUBSTITUTION)] if side[4:] != "[]"]
        head = _node_name(node) + _marks(node, keys, governors) + "".join(sides)
        indent = "\n" + "  " * (depth + 2)
        daughters = [indent + text(child, depth + 1) for child in node.children]
        if node.kind is Kind.SET:
            return f"{{{''.join(daughters)} }}"
        return f"{head}({''.join(daughters)})" if daughters else head

    statements = [atoms.quote(tree.description)] * bool(tree.description)
    statements += [text(tree.root, 0), *values.bindings()]
    for pair in tree.dominance:
        statements.append(
            " >> ".join(_node_name(tree.nodes[i]) for i in dominance_ends(tree, pair))
        )
    statements += [f"weight {number(tree.weight)}"] * bool(tree.weight)
    if tree.before:
        statements.append(f"before {' '.join(map(atoms.quote, sorted(tree.before)))}")
    return statements


def _node_name(node: Node) -> str:
    if node.kind is Kind.WORD:
        return atoms.quote(node.label)
    if node.kind is Kind.EMPTY:
        return "ε" if node.label == "ε" else f"ε_{node.label}"
    if "_" not in node.label and node.label != "ε" and name(node.name) == node.name:
        return node.name
    label = name(node.label, node.label)
    return f"{label}_{node.subscript}" if node.subscript else label


def _marks(node: Node, keys: Mapping[str, str], governors: Mapping[int, str]) -> str:
    constraint = node.constraint
    marks = [_MARKS.get(node.kind, ""), "@NA" * constraint.is_null, "@OA" * constraint.obligatory]
    if constraint.allowed:
        marks.append(f"@SA({' '.join(name(keys[tree]) for tree in sorted(constraint.allowed))})")
    marks += [f"@weight({number(constraint.weight)})"] * bool(constraint.weight)
    marks += [f"~{link}" for link in node.links]
    marks += [f":{node.relation}"] * bool(node.relation)
    if isinstance(node.governor, str):
        marks.append(f">?{node.governor}")
    elif node.governor:
        marks.append(f">{governors[node.governor]}")
    return "".join(marks)
