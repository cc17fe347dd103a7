"""Trees that differ only in their names."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator

from ltag.checking.findings import Flaw
from ltag.definition import Definition
from ltag.nodes import Kind
from ltag.trees import Tree, features_of


def duplicates(definition: Definition) -> Iterator[Flaw]:
    """Each tree that repeats an earlier one, unless a selective constraint tells them apart."""
    trees = definition.trees.values()
    selective = list({node.constraint.allowed or () for tree in trees for node in tree.nodes})
    groups: dict[Hashable, list[Tree]] = defaultdict(list)
    for tree in trees:
        groups[_content(tree), tuple(tree.name in names for names in selective)].append(tree)
    for first, *others in groups.values():
        where = f" ({first.place.file}:{first.place.line})" if first.place else ""
        for tree in others:
            yield Flaw("duplicate", f"this tree is identical to '{first.name}'{where}", tree)


def _content(tree: Tree) -> Hashable:
    """Subscripts count only at anchors, where they say which word goes where."""
    anchors = [node.name for node in tree.nodes if node.kind is Kind.ANCHOR]
    nodes = tuple(
        (n.label, n.kind, len(n.children), n.constraint, n.relation, n.governor, n.governs)
        for n in tree.nodes
    )
    order = tuple(anchors) if len(anchors) > 1 else ()
    rest = tree.weight, tree.before, tree.dominance
    return nodes, order, frozenset(tree.links), features_of(tree), *rest
