"""A compiled grammar as JSON and back, for the cache. Reading it runs no code from the data."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from ltag.definition import Definition
from ltag.entries import Entry
from ltag.errors import Place
from ltag.expectations import Expectation
from ltag.features.graph import Graph, decode_graph
from ltag.features.structure import FeatureStructure, graph_of
from ltag.lexemes import LexemeTable
from ltag.lexicon import Compounding, Guess, Lexicon, Unlisted, WordClass
from ltag.morphology import Cell, Paradigm, Particles, Spelling
from ltag.nodes import Constraint, Kind, Node, preorder
from ltag.tags import TagRule
from ltag.trees import Family, Tree

_RECORDS = [
    *(Definition, Tree, Family, Constraint, Place, Expectation, TagRule),
    *(
        Lexicon,
        LexemeTable,
        WordClass,
        Entry,
        Paradigm,
        Cell,
        Spelling,
        Particles,
        Compounding,
        Unlisted,
    ),
]
_BUILDERS: dict[str, Callable[..., Any]] = {
    "tuple": lambda *items: items,
    "dict": lambda *items: dict(zip(items[::2], items[1::2], strict=True)),
    "frozenset": lambda *items: frozenset(items),
    "Guess": Guess,
    "nodes": lambda *nodes: _build_nodes(nodes),
    "FeatureStructure": FeatureStructure,
}
_LITERALS: dict[str, Callable[[Any], Any]] = {
    "value": lambda value: value,
    "Kind": Kind,
    "Path": Path,
    "Graph": decode_graph,
}


def dumps(definition: Definition) -> bytes:
    """A table of objects, each after its parts. Equal parts are stored, and later shared, once."""
    rows: dict[str, int] = {}
    seen: dict[int, tuple[object, int]] = {}

    def store(value: Any) -> int:
        if id(value) not in seen:
            kind, content = _take_apart(value)
            parts = [content] if kind in _LITERALS else [store(part) for part in content]
            seen[id(value)] = value, rows.setdefault(json.dumps([kind, *parts]), len(rows))
        return seen[id(value)][1]

    store(definition)
    return f"[{','.join(rows)}]".encode()


def loads(data: bytes) -> Definition:
    """The inverse of `dumps`."""
    records = {
        record.__name__: (record, [field.name for field in fields(record)]) for record in _RECORDS
    }
    objects: list[Any] = []
    for kind, *parts in json.loads(data):
        if kind in _LITERALS:
            objects.append(_LITERALS[kind](parts[0]))
        elif kind in _BUILDERS:
            objects.append(_BUILDERS[kind](*[objects[part] for part in parts]))
        else:
            record, names = records[kind]
            objects.append(record(**{n: objects[p] for n, p in zip(names, parts, strict=True)}))
    definition: Definition = objects[-1]
    return definition


def _take_apart(value: Any) -> tuple[str, Any]:
    match value:
        case None | str() | int() | float():
            return "value", value
        case Kind():
            return "Kind", value.value
        case Path():
            return "Path", str(value)
        case Graph():
            return "Graph", value.encode()
        case FeatureStructure():
            return "FeatureStructure", [graph_of(value)]
        case Node():
            # Nodes are told apart by identity, so a tree must not share one with itself.
            return "nodes", [_shallow(node) for node in preorder(value)]
        case Tree(_features=Graph() as graph):
            text = json.dumps(graph.encode(), separators=(",", ":"))
            return "Tree", [
                text if f.name == "_features" else getattr(value, f.name) for f in fields(value)
            ]
        case Guess():
            return "Guess", value
        case tuple() | list():
            return "tuple", value
        case frozenset():
            return "frozenset", sorted(value)
        case dict():
            return "dict", [part for pair in value.items() for part in pair]
    return type(value).__name__, [getattr(value, field.name) for field in fields(value)]


def _shallow(node: Node) -> tuple[Any, ...]:
    rest = node.kind, node.subscript, node.constraint, node.relation, node.links
    return node.label, len(node.children), *rest, node.governor, node.governs


def _build_nodes(rows: Sequence[tuple[Any, ...]]) -> Node:
    pending: list[Node] = []
    for label, size, *rest in reversed(rows):
        pending.append(Node(label, tuple([pending.pop() for _ in range(size)]), *rest))
    return pending[0]
