"""A compiled grammar as bytes and back, for the cache. Reading it runs no code from the data.

Each type that the annotations of `Definition` lead to has a table of its distinct values, and a
row names its parts by their numbers in the tables of their types. So equal parts are stored and
built once, and whatever the data say, every field gets a value of its declared type.

The first line is the tables as JSON. Feature graphs and long texts follow it as they are.
"""

from __future__ import annotations

import json
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import is_dataclass
from functools import cache
from io import BytesIO
from itertools import repeat
from pathlib import Path
from types import MemberDescriptorType, NoneType, UnionType
from typing import Any, BinaryIO, NewType, get_args, get_origin, get_type_hints

from ltag.definition import Definition
from ltag.errors import GrammarError, Place
from ltag.features.codec import GraphReader, GraphWriter, StoredGraph
from ltag.features.structure import FeatureStructure, graph_of
from ltag.nodes import Kind, Node, fold, new_node, preorder
from ltag.trees import Tree, features_of, shape_fault

_FileName = NewType("_FileName", str)
_NODE_FIELDS, _SUBTREES = "node fields", "subtrees"
_LONGEST_INLINE = 10_000
_FAULTS = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError)


def dumps(definition: Definition, home: Path | None = None) -> bytes:
    """The files within the folder `home` are named from there, so that it can be moved."""
    writer = _Writer(home)
    writer.number(Definition, definition)
    tables = {_name(kind): list(rows) for kind, rows in writer.tables.items()}
    head = [tables, list(map(len, writer.blocks)), writer.graphs.legend()]
    return b"".join([json.dumps(head, separators=(",", ":")).encode(), b"\n", *writer.blocks])


def loads(data: bytes, home: Path | None = None) -> Definition:
    """The inverse of `dumps`."""
    return load(BytesIO(data), home, lambda: GrammarError("the compiled grammar is damaged"))


def load(stream: BinaryIO, home: Path | None, damaged: Callable[[], Exception]) -> Definition:
    """Read what `dumps` gave, or raise `ValueError`.

    A tree's features are read at their first use. If they are faulty, `damaged` gives the error.
    """
    try:
        tables, sizes, legend = json.loads(stream.readline(), parse_constant=int)
        start, end = stream.tell(), stream.seek(0, 2)
        if min(sizes, default=0) < 0 or sum(sizes) != end - stream.seek(start):
            raise ValueError("the data are not of their stated length")
        reader = _Reader(tables, list(map(stream.read, sizes)), GraphReader(legend), home, damaged)
        definition: Definition = reader.table(Definition)[0]
        _check_names(definition)
    except _FAULTS as error:
        raise ValueError("the compiled grammar is damaged") from error
    return definition


@cache
def _fields(record: type) -> dict[str, Any]:
    """The type in which each field of a record is stored."""
    fields = get_type_hints(record)
    if record is Node:
        return {name: kind for name, kind in fields.items() if name != "children"}
    if record is Tree:
        return fields | {"_features": StoredGraph}
    return fields | {"file": _FileName} if record is Place else fields


@cache
def _form(kind: Any) -> tuple[str, tuple[Any, ...]]:
    """How a type is put together, and the types of its parts."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin is UnionType:
        return "union", parts
    if origin in (Mapping, dict):
        return "mapping", parts
    if origin in (Sequence, frozenset) or Ellipsis in parts:
        return "set" if origin is frozenset else "sequence", parts[:1]
    if origin is tuple:
        return "tuple", parts
    if kind is not Node and (is_dataclass(kind) or hasattr(kind, "_fields")):
        return "record", tuple(_fields(kind).values())
    return "single", ()


def _name(kind: Any) -> str:
    return kind.__name__ if isinstance(kind, type) else str(kind)


class _Writer:
    def __init__(self, home: Path | None) -> None:
        self.tables: dict[Any, dict[Any, int]] = defaultdict(dict)
        self.blocks: dict[bytes, int] = {}
        self.graphs = GraphWriter()
        self._home = home
        self._seen: dict[tuple[Any, int], tuple[object, int]] = {}

    def number(self, kind: Any, value: Any) -> int:
        """The row of a value in the table of its type."""
        key = kind, id(value)
        if key not in self._seen:
            row, rows = self._row(kind, value), self.tables[kind]
            self._seen[key] = value, rows.setdefault(row, len(rows))
        return self._seen[key][1]

    def _row(self, kind: Any, value: Any) -> Any:
        form, parts = _form(kind)
        match form:
            case "union":
                classes = [get_origin(part) or part for part in parts]
                choice = next(n for n, each in enumerate(classes) if isinstance(value, each))
                return choice, self.number(parts[choice], value)
            case "mapping":
                return self._numbers(parts[0], value), self._numbers(parts[1], value.values())
            case "sequence" | "set":
                return self._numbers(parts[0], sorted(value) if form == "set" else value)
            case "tuple":
                return tuple(map(self.number, parts, value))
            case "record":
                return self._record(kind, value)
        return self._single(kind, value)

    def _numbers(self, kind: Any, values: Iterable[Any]) -> tuple[int, ...]:
        return tuple([self.number(kind, value) for value in values])

    def _record(self, kind: type, record: Any) -> tuple[int, ...]:
        values = {name: getattr(record, name) for name in _fields(kind)}
        if kind is Tree:
            values["_features"] = features_of(record)
        return tuple(map(self.number, _fields(kind).values(), values.values()))

    def _single(self, kind: Any, value: Any) -> Any:
        if kind is Node:
            return self._root(value)
        if kind is FeatureStructure or kind is StoredGraph:
            return self._block(self.graphs.write(value if kind is StoredGraph else graph_of(value)))
        if kind is Path or kind is _FileName:
            if self._home and Path(value).is_relative_to(self._home):
                return True, Path(value).relative_to(self._home).as_posix()
            return False, str(value)
        if kind is bytes:
            return self._block(value)
        if kind is str and len(value) > _LONGEST_INLINE:
            return self._block(value.encode(errors="surrogatepass"))
        return value.value if kind is Kind else None if kind is NoneType else kind(value)

    def _root(self, root: Node) -> int:
        """The row of a root among the subtrees: a node's fields, and the rows of its daughters.

        Trees share equal subtrees. But nodes are told apart by identity, so a tree must not share
        one with itself, and its equal leaves are numbered.
        """
        fields, subtrees = self.tables[_NODE_FIELDS], self.tables[_SUBTREES]
        leaves: Counter[int] = Counter()

        def row(node: Node, children: list[int]) -> int:
            own = fields.setdefault(self._record(Node, node), len(fields))
            leaves[own] += not children
            key = own, 0 if children else leaves[own], *children
            return subtrees.setdefault(key, len(subtrees))

        return fold(root, row)

    def _block(self, data: bytes) -> int:
        return self.blocks.setdefault(data, len(self.blocks))


class _Reader:
    """Builds a whole table at a time, so that most of the loops are the interpreter's own."""

    def __init__(
        self,
        rows: dict[str, list[Any]],
        blocks: list[bytes],
        graphs: GraphReader,
        home: Path | None,
        damaged: Callable[[], Exception],
    ) -> None:
        self._rows, self._blocks, self._graphs = rows, blocks, graphs
        self._home, self._damaged = home or Path(), damaged
        self._tables: dict[Any, list[Any]] = {}
        self._nodes: dict[Node, tuple[Node, ...]] = {}

    def table(self, kind: Any) -> list[Any]:
        """The values of a type."""
        if kind not in self._tables:
            rows = self._rows.pop(_name(kind), [])
            self._tables[kind] = self._build(kind, rows) if rows else []
        return self._tables[kind]

    def _build(self, kind: Any, rows: list[Any]) -> list[Any]:
        form, parts = _form(kind)
        find = [self.table(part).__getitem__ for part in parts]
        match form:
            case "union":
                return [find[choice](number) for choice, number in rows]
            case "mapping":
                return [dict(zip(map(find[0], k), map(find[1], v), strict=True)) for k, v in rows]
            case "sequence" | "set":
                collect = frozenset if form == "set" else tuple
                return [collect(map(find[0], row)) for row in rows]
            case "tuple":
                return list(zip(*self._columns(parts, rows), strict=True))
            case "record":
                return self._records(kind, self._columns(parts, rows))
        return self._singles(kind, rows)

    def _columns(self, kinds: Iterable[Any], rows: list[Any]) -> list[list[Any]]:
        columns = zip(kinds, zip(*rows, strict=True), strict=True)
        return [list(map(self.table(kind).__getitem__, column)) for kind, column in columns]

    def _records(self, kind: Any, columns: list[list[Any]]) -> list[Any]:
        if issubclass(kind, tuple):
            return list(map(kind, *columns))
        # A frozen class's constructor is slow. That of a tree would also check its nodes again.
        records: list[Any] = list(map(object.__new__, repeat(kind, len(columns[0]))))
        for name, column in zip(_fields(kind), columns, strict=True):
            slot = getattr(kind, name, None)
            if isinstance(slot, MemberDescriptorType):
                deque(map(slot.__set__, records, column), 0)
            else:
                deque(map(object.__setattr__, records, repeat(name), column), 0)
        for tree in records if kind is Tree else ():
            object.__setattr__(tree, "nodes", self._nodes[tree.root])
            if tree.dominance:
                _check_dominance(tree)
        return records

    def _singles(self, kind: Any, rows: list[Any]) -> list[Any]:
        blocks = self._blocks
        if kind is Node:
            subtrees = self._subtrees()
            return [self._root(subtrees[row]) for row in rows]
        if kind is FeatureStructure:
            return [FeatureStructure(self._graphs.read(blocks[row], 1)) for row in rows]
        if kind is StoredGraph:
            return [StoredGraph(self._graphs, blocks[row], self._damaged) for row in rows]
        if kind is Path or kind is _FileName:
            names = [str(self._home / name if is_within else name) for is_within, name in rows]
            return list(map(kind, names))
        if kind is bytes:
            return [blocks[row] for row in rows]
        if kind is str:
            return [r if type(r) is str else blocks[r].decode(errors="surrogatepass") for r in rows]
        return [None] if kind is NoneType else list(map(kind, rows))

    def _subtrees(self) -> list[tuple[Node, ...]]:
        """The nodes of each subtree in preorder."""
        columns = self._columns(_fields(Node).values(), self._rows[_NODE_FIELDS])
        fields = list(zip(*columns, strict=True))
        subtrees: list[tuple[Node, ...]] = []
        for own, _, *daughters in self._rows[_SUBTREES]:
            children: list[Node] = []
            below: list[Node] = []
            for number in daughters:
                children.append(subtrees[number][0])
                below += subtrees[number]
                if len(below) > len(subtrees):
                    raise ValueError("a tree has a node twice")
            node = new_node(fields[own][0], tuple(children), *fields[own][1:])
            subtrees.append((node, *below))
        return subtrees

    def _root(self, nodes: tuple[Node, ...]) -> Node:
        if len(set(nodes)) < len(nodes) or shape_fault(nodes):
            raise ValueError("a tree is ill-formed")
        self._nodes[nodes[0]] = nodes
        return nodes[0]


def _check_dominance(tree: Tree) -> None:
    members = tree.root.children if tree.root.kind is Kind.SET else ()
    for upper, lower in tree.dominance:
        if upper == lower or not (0 < upper <= len(members) and 0 < lower <= len(members)):
            raise ValueError("a set orders a member that it lacks")
        if all(node.kind is not Kind.FOOT for node in preorder(members[upper - 1])):
            raise ValueError("a member without a foot dominates another")


def _check_names(definition: Definition) -> None:
    """Make sure that the lexicon refers only to what there is."""
    lexicon = definition.lexicon
    if (
        {use.selects for use in lexicon.uses} - definition.trees.keys() - definition.families.keys()
        or {word_class.paradigm for word_class in lexicon.classes} - lexicon.paradigms.keys()
        or any(not 0 <= each.word_class < len(lexicon.classes) for each in lexicon.unlisted.guesses)
    ):
        raise ValueError("the lexicon refers to what the grammar lacks")
