# cython: infer_types=True
"""Items and edges as numbers: the shape of a chart while it grows, and of a forest once it is cut.

An edge says that its *head* follows from a *host*, which is an active item, and an *operand*. Item
0 is NOTHING, and stands for either where there is none.
"""

from __future__ import annotations

from typing import Any

from ltag.containers import Ints
from ltag.parser.watch import Watch

_UNSEEN, _ON_PATH = -1, -2


class Cycle(Exception):
    """Some items derive each other."""

    def __init__(self, items: list[int]) -> None:
        self.items = items


class Skeleton:
    """Items in an order in which parts come before their wholes, and so the goal last.

    The edges of an item are those from `first_edges[item]` up to `first_edges[item + 1]`.
    """

    size: int
    first_edges: Ints
    hosts: Ints
    operands: Ints

    def __init__(self, first_edges: Ints, hosts: Ints, operands: Ints) -> None:
        self.first_edges, self.hosts, self.operands = first_edges, hosts, operands
        self.size = self.first_edges.size - 1

    def __reduce__(self) -> tuple[Any, ...]:
        return Skeleton, (self.first_edges, self.hosts, self.operands)


class Cut:
    """A skeleton, and which item and edge of the hypergraph each of its own was."""

    skeleton: Skeleton
    items: Ints
    edges: Ints


class Hypergraph:
    """Edges are in the order in which they were added, which decides between equal scores."""

    size: int
    heads: Ints
    hosts: Ints
    operands: Ints

    def __init__(self) -> None:
        self.size, self.heads, self.hosts, self.operands = 1, Ints(), Ints(), Ints()

    def add_item(self) -> int:
        """A new item with no edge."""
        self.size += 1
        return self.size - 1

    def add_edge(self, head: int, host: int, operand: int) -> None:
        """A new edge."""
        self.heads.append(head)
        self.hosts.append(host)
        self.operands.append(operand)

    def cut(self, goal: int) -> Cut:
        """The items that take part in some derivation of the goal. May raise `Cycle`."""
        firsts, edges, watch = Ints(), Ints(), Watch()
        self._sort_edges(firsts, edges)
        cut, numbers, path = Cut(), Ints(), Ints()
        cut.items, cut.edges = Ints([0]), Ints()
        first_edges, hosts, operands = Ints([0, 0]), Ints(), Ints()
        numbers.reset(self.size, _UNSEEN)
        numbers.data[0], numbers.data[goal] = 0, _ON_PATH
        # The path has pairs: an item, and the place of its next edge to look at.
        path.append(goal)
        path.append(firsts.data[goal])
        while path.size:
            item, at, part = path.data[path.size - 2], path.data[path.size - 1], 0
            end = firsts.data[item + 1]
            while at < end:
                part = self.hosts.data[edges.data[at]]
                if numbers.data[part] >= 0:
                    part = self.operands.data[edges.data[at]]
                if numbers.data[part] < 0:
                    break
                at += 1
            if at < end:
                if numbers.data[part] == _ON_PATH:
                    items = path.tolist()[::2]
                    raise Cycle(items[items.index(part) :])
                path.data[path.size - 1], numbers.data[part] = at, _ON_PATH
                path.append(part)
                path.append(firsts.data[part])
                continue
            path.truncate(path.size - 2)
            numbers.data[item] = cut.items.size
            cut.items.append(item)
            cut.edges.extend(edges, firsts.data[item], end)
            for at in range(firsts.data[item], end):
                hosts.append(numbers.data[self.hosts.data[edges.data[at]]])
                operands.append(numbers.data[self.operands.data[edges.data[at]]])
            first_edges.append(hosts.size)
            watch.count(end - firsts.data[item])
        cut.skeleton = Skeleton(first_edges, hosts, operands)
        return cut

    def _sort_edges(self, firsts: Ints, edges: Ints) -> None:
        """Sort the edges by their heads, and note where those of each item begin."""
        firsts.reset(self.size + 1, 0)
        edges.reset(self.heads.size, 0)
        for edge in range(self.heads.size):
            firsts.data[self.heads.data[edge]] += 1
        for item in range(self.size):
            firsts.data[item + 1] += firsts.data[item]
        for edge in range(self.heads.size - 1, -1, -1):
            firsts.data[self.heads.data[edge]] -= 1
            edges.data[firsts.data[self.heads.data[edge]]] = edge
