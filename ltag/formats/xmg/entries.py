"""An `entry` of a grammar file, and the trees that it gives under a lemma's conditions."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ltag.errors import GrammarError
from ltag.features import atoms
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.formats.sources import Sources
from ltag.formats.xmg.elements import Element, Values, attribute, fault, place_of, text_of
from ltag.nodes import NULL_ADJUNCTION, UNCONSTRAINED, Kind, Node
from ltag.trees import Tree

INTERFACE = "interface"
"""The filter among a lemma's conditions, whose other features are `NODE top` and `NODE bot`."""

NO_CATEGORY = "?"

_KINDS = {
    "std": Kind.INNER,
    "nadj": Kind.INNER,
    "subst": Kind.SUBSTITUTION,
    "foot": Kind.FOOT,
    "anchor": Kind.ANCHOR,
    "nadjanc": Kind.ANCHOR,
    "coanchor": Kind.ANCHOR,
    "nadjcoanc": Kind.ANCHOR,
    "lex": Kind.WORD,
}
_COANCHORS = ("coanchor", "nadjcoanc")


@dataclass(frozen=True, slots=True)
class _Shape:
    """A node without its features. `first` is the first member of a set of categories."""

    type: str
    name: str
    size: int
    first: str


class TreeEntry:
    """The roots of `features` are each node's top, bottom and category, and last the interface."""

    def __init__(self, entry: Element, sources: Sources, empty_leaves: bool) -> None:
        self.name, self.place = attribute(entry, "name"), place_of(entry)
        self.family = text_of(entry, "family") or self.name
        self._empty_leaves = empty_leaves
        roots = entry.findall("tree/node")
        if len(roots) != 1:
            raise fault(f"'{self.name}' needs a <tree> with one <node> in it", entry)
        nodes = list(roots[0].iter("node"))
        self._shapes = [_shape(node, sources) for node in nodes]
        self.anchors = sum(shape.type in ("anchor", "nadjanc") for shape in self._shapes)
        self.coanchors = sorted(s.name for s in self._shapes if s.type in _COANCHORS)
        self._features = _features(entry, nodes)
        self._roots = {INTERFACE: self._features.roots[-1]} | {
            f"{shape.name} {side}": self._features.roots[3 * index + offset]
            for index, shape in enumerate(self._shapes)
            for offset, side in enumerate(("top", "bot"))
        }
        if sum(shape.type == "foot" for shape in self._shapes) > 1:
            raise fault(f"'{self.name}' has two feet", entry)

    @property
    def interface(self) -> set[str]:
        """The features of the interface that a filter could clash with or pass into the tree."""
        return set(self._features.arcs(self._features.roots[-1]))

    def constrained(self, conditions: Graph) -> Graph | None:
        """The nodes' features under a lemma's conditions; None if these rule the tree out."""
        store = Store()
        roots = store.load(self._features)
        base = store.load(conditions)[0]
        for name, cell in conditions.arcs(0).items():
            if name not in self._roots or not store.unify(self._roots[name], base + cell):
                return None
        return store.freeze(roots[:-1])

    def tree(self, features: Graph) -> Tree:
        """The tree with these features. Categories and fixed words are read off them."""
        store = Store()
        sides = iter(store.load(features))
        shapes = iter(self._shapes)
        cells: list[int] = []

        def build() -> Node:
            shape, top, bottom, category = next(shapes), next(sides), next(sides), next(sides)
            both = features.arcs(bottom) | features.arcs(top)
            given = category, both.get("cat")
            label = _atom(features, given[0], shape.first) or _atom(features, given[1], shape.first)
            kind = _KINDS[shape.type]
            if kind is Kind.WORD:
                if shape.size:
                    raise GrammarError("a lex node has daughters")
                word = _atom(features, both.get("lex"), "") or label
                cells.extend([store.new(), store.new()])
                return Node(word, kind=Kind.WORD) if word else Node("ε", kind=Kind.EMPTY)
            if kind is Kind.SUBSTITUTION and shape.size:
                kind = Kind.INNER
            elif kind is Kind.INNER and not shape.size and not self._empty_leaves:
                kind = Kind.SUBSTITUTION
            _drop_category(store, (top, bottom), label)
            cells.extend([top, store.new() if kind is Kind.SUBSTITUTION else bottom])
            children = [build() for _ in range(shape.size)]
            if kind is Kind.INNER and not children:
                children.append(Node("ε", kind=Kind.EMPTY))
                cells.extend([store.new(), store.new()])
            subscript = subscript_for(shape.name) if shape.type in _COANCHORS else ""
            constraint = NULL_ADJUNCTION if shape.type.startswith("nadj") else UNCONSTRAINED
            return Node(label or NO_CATEGORY, tuple(children), kind, subscript, constraint)

        return Tree(self.name, build(), place=self.place, _features=store.freeze_consistent(cells))


def subscript_for(name: str) -> str:
    """A co-anchor's name as a subscript, which has only letters, digits and underscores."""
    return re.sub(r"\W", lambda odd: f"_{ord(odd[0]):x}", name)


def _shape(node: Element, sources: Sources) -> _Shape:
    kind = node.get("type") or "std"
    if kind not in _KINDS:
        raise fault(f"'{kind}' is no node type; there are {', '.join(_KINDS)}", node)
    paths = "narg/fs/f[@name='cat']/vAlt/sym", "narg/fs/f/fs/f[@name='cat']/vAlt/sym"
    members = [attribute(sym, "value") for path in paths for sym in node.iterfind(path)]
    if len(set(members)) > 1:
        cause = f"of the categories {'|'.join(members)} only the first counts, as in TuLiPA"
        sources.warn(cause, place_of(node))
    name = attribute(node, "name") if node.get("name") else "unnamed" * (kind in _COANCHORS)
    return _Shape(kind, name, len(node.findall("node")), next(iter(members), ""))


def _features(entry: Element, nodes: list[Element]) -> Graph:
    # A label of the semantics is a new individual at each use, and no constraint on the syntax.
    labels = frozenset(sym.get("value", "") for sym in entry.iterfind("semantics//label/sym"))
    values = Values(labels)
    wholes = [values.value(node.find("narg/fs")) for node in nodes]
    interface = values.value(entry.find("interface/fs"))
    # A set is spelled out only once, and that may be in a part that is otherwise skipped.
    for part in ("frame", "semantics"):
        for members in entry.iterfind(f"{part}//vAlt[@coref]"):
            values.value(members)
    values.correlate(entry)
    named = {values.store.find(cell) for cell in values.named.values()}
    sides = [
        side
        for whole, node in zip(wholes, nodes, strict=True)
        for side in _sides(values, whole, named, node)
    ]
    features = values.store.freeze([*sides, interface])
    if features is None:
        raise fault("no row of a correlated set fits these features", entry)
    return features


def _sides(values: Values, whole: int, named: set[int], node: Element) -> Iterator[int]:
    """A node's top, bottom and category. Each side gets a copy of the other features it lacks."""
    store = values.store

    def copy(cell: int) -> int:
        cell = store.find(cell)
        value = store.value(cell)
        if cell in named:
            return cell
        if isinstance(value, int):
            return store.new(value)
        return store.new({name: copy(target) for name, target in value.items()})

    arcs = _arcs(store, whole)
    *sides, category = [arcs.pop(n) if n in arcs else store.new() for n in ("top", "bot", "cat")]
    for side in sides:
        own = _arcs(store, side)
        lacking = {name: copy(cell) for name, cell in arcs.items() if name not in own}
        values.unify(side, store.new(lacking), node)
        yield side
    yield category


def _arcs(store: Store, cell: int) -> dict[str, int]:
    value = store.value(cell)
    return {} if isinstance(value, int) else value


def _atom(features: Graph, cell: int | None, preferred: str) -> str:
    value = atoms.FREE if cell is None else features.cells[cell]
    members = atoms.members(value) if isinstance(value, int) and value > 0 else [""]
    return preferred if preferred in members else members[0]


def _drop_category(store: Store, sides: tuple[int, int], label: str) -> None:
    """Take `cat` out of a node's features, unless it says more than the node's label."""
    arcs: list[Mapping[str, int]] = [_arcs(store, side) for side in sides]
    if all(store.value(found["cat"]) == atoms.atom(label) for found in arcs if "cat" in found):
        for side in sides:
            value = store.value(side)
            if not isinstance(value, int):
                store.assign(side, {name: cell for name, cell in value.items() if name != "cat"})
