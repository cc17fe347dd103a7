"""The best spanning tree of a small dense graph (Chu and Liu 1965, Edmonds 1967).

networkx has the algorithm, but takes longer for ten nodes than the rest of a sentence's parse.
"""

from __future__ import annotations

from collections.abc import Sequence

_Arc = tuple[float, int, int]
"""A score, a head and a dependent."""


def best_heads(scores: Sequence[Sequence[float]]) -> list[int]:
    """The head of each node, given `scores[dependent][head]`. Node 0 gets just one dependent.

    >>> best_heads([[0, 0, 0], [5, 0, 4], [5, 1, 0]])
    [0, 2, 0]
    """
    size = len(scores)
    toll = 1 + 2 * sum(max(map(abs, row)) for row in scores)
    entering: dict[int, dict[int, _Arc]] = {
        node: {
            head: (scores[node][head] - toll * (head == 0), head, node)
            for head in range(size)
            if head != node
        }
        for node in range(1, size)
    }
    group = list(range(size))
    contracted: list[tuple[int, dict[int, _Arc], list[int]]] = []
    while True:
        best = {node: max(arcs.values()) for node, arcs in entering.items()}
        cycle = _cycle({node: group[arc[1]] for node, arc in best.items()})
        if not cycle:
            break
        merged = size + len(contracted)
        contracted.append((merged, {node: best[node] for node in cycle}, group))
        group = [merged if node in cycle else node for node in group]
        into: dict[int, _Arc] = {}
        for node in cycle:
            for source, (score, head, dependent) in entering.pop(node).items():
                arc = score - best[node][0], head, dependent
                if source not in cycle:
                    into[source] = max(arc, into.get(source, arc))
        for arcs in entering.values():
            arcs[merged] = max(arcs.pop(node) for node in cycle)
        entering[merged] = into
    for merged, inner, before in reversed(contracted):
        arc = best.pop(merged)
        best |= {**inner, before[arc[2]]: arc}
    return [0, *(best[node][1] for node in range(1, size))]


def _cycle(heads: dict[int, int]) -> list[int]:
    seen: dict[int, int] = {0: 0}
    for start in heads:
        path, node = [], start
        while node not in seen:
            seen[node] = start
            path.append(node)
            node = heads[node]
        if seen[node] == start and node in path:
            return path[path.index(node) :]
    return []
