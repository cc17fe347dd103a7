"""What trees are made of: nodes, adjunction constraints and Gorn addresses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, Protocol, Self, TypeVar


class Address(tuple[int, ...]):
    """A Gorn address: `0` is the root, and `2.1` the first daughter of its second daughter.

    >>> Address("2.1") == (2, 1), str(Address())
    (True, '0')
    """

    __slots__ = ()

    def __new__(cls, steps: str | Iterable[int] = ()) -> Self:
        if isinstance(steps, str):
            steps = () if steps == "0" else map(int, steps.split("."))
        return super().__new__(cls, steps)

    def __str__(self) -> str:
        return ".".join(map(str, self)) or "0"

    def __repr__(self) -> str:
        return f"Address('{self}')"


class Kind(Enum):
    """What a node is. An anchor has its word as its only daughter once the tree is anchored.

    `SET` is the root of a tree set, which only holds the members together.
    """

    INNER = "inner"
    ANCHOR = "anchor"
    SUBSTITUTION = "substitution"
    FOOT = "foot"
    WORD = "word"
    EMPTY = "empty"
    SET = "set"


SET_LABEL = "{}"
_ADJOINABLE = Kind.INNER, Kind.ANCHOR


@dataclass(frozen=True, slots=True)
class Constraint:
    """What may adjoin at a node. `allowed` names trees; None is any, and the empty set none.

    `weight` is added to the score of a parse that adjoins here.
    """

    obligatory: bool = False
    allowed: frozenset[str] | None = None
    weight: float = 0.0

    @property
    def is_null(self) -> bool:
        """Whether nothing may adjoin."""
        return self.allowed is not None and not self.allowed

    def admits(self, name: str | None) -> bool:
        """Whether the auxiliary tree of this name may adjoin."""
        return self.allowed is None or name in self.allowed

    def __str__(self) -> str:
        if self.is_null:
            return "NA"
        names = f"({', '.join(sorted(self.allowed))})" if self.allowed else ""
        return f"OA{names}" if self.obligatory else f"SA{names}" if names else ""


UNCONSTRAINED = Constraint()
NULL_ADJUNCTION = Constraint(allowed=frozenset())


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Node:
    """A node with the nodes below it. Its features are kept by the tree, as nodes share them.

    `label` is the category, or the word of a word leaf. `relation` is the dependency label of
    the phrase below, or `?` and the feature that holds it. Nodes of a tree that have a number in
    `links` in common are linked. A `governor` sends the phrase to the node that `governs` this
    number, or that shares the feature of this name.
    """

    label: str
    children: tuple[Node, ...] = ()
    kind: Kind = Kind.INNER
    subscript: str = ""
    constraint: Constraint = UNCONSTRAINED
    relation: str = ""
    links: tuple[int, ...] = ()
    governor: int | str = 0
    governs: tuple[int, ...] = ()

    @property
    def name(self) -> str:
        """Category and subscript, as in `NP_0`."""
        return f"{self.label}_{self.subscript}" if self.subscript else self.label

    @property
    def takes_adjunction(self) -> bool:
        """Whether some auxiliary tree could adjoin here."""
        return self.kind in _ADJOINABLE and not self.constraint.is_null

    def with_children(self, children: tuple[Node, ...]) -> Node:
        """The same node with other daughters."""
        rest = self.kind, self.subscript, self.constraint, self.relation, self.links
        return new_node(self.label, children, *rest, self.governor, self.governs)

    def __repr__(self) -> str:
        return f"<Node {self.name} ({self.kind.value})>"


class _Unfrozen:
    """A node in the making. A frozen class takes several times as long to fill its slots."""

    __slots__ = Node.__slots__


def new_node(
    label: str,
    children: tuple[Node, ...],
    kind: Kind,
    subscript: str,
    constraint: Constraint,
    relation: str,
    links: tuple[int, ...],
    governor: int | str,
    governs: tuple[int, ...],
) -> Node:
    """What `Node` gives, for those who make very many."""
    node: Any = _Unfrozen()
    node.label, node.children, node.kind = label, children, kind
    node.subscript, node.constraint, node.relation = subscript, constraint, relation
    node.links, node.governor, node.governs = links, governor, governs
    node.__class__ = Node
    return node  # type: ignore[no-any-return]


class Branching(Protocol):
    """Anything with children of its own kind."""

    @property
    def children(self) -> Sequence[Self]: ...


B = TypeVar("B", bound=Branching)
R = TypeVar("R")


def preorder(root: B) -> list[B]:
    """Every node, mothers before their daughters. Like `fold`, it does not recurse."""
    nodes = []
    pending = [root]
    while pending:
        node = pending.pop()
        nodes.append(node)
        pending += node.children[::-1]
    return nodes


def postorder(root: B) -> list[B]:
    """Every node, daughters from left to right before their mothers."""
    nodes = []
    pending = [root]
    while pending:
        node = pending.pop()
        nodes.append(node)
        pending += node.children
    return nodes[::-1]


def fold(root: B, combine: Callable[[B, list[R]], R]) -> R:
    """Compute a value for each node from those of its daughters, leaves from left to right."""
    values: list[R] = []
    for node in postorder(root):
        start = len(values) - len(node.children)
        values[start:] = [combine(node, values[start:])]
    return values[0]
