"""From the parts of one description to its trees: merge nodes by name, then order the sisters."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter

from ltag import limits
from ltag.errors import GrammarError, Place, UnificationError, suggestion
from ltag.features.store import Store
from ltag.features.structure import find_clash
from ltag.nodes import SET_LABEL, Constraint, Kind, Node, preorder
from ltag.notation.parts import Mention, Part
from ltag.trees import Tree, shape_fault

Resolver = Callable[[Mapping[str, Place]], frozenset[str]]
"""Turns the names in a selective constraint into names of trees."""


@dataclass(eq=False, slots=True)
class _Merged:
    """A node with all that was said of it. `before` holds the sisters that must precede it."""

    mentions: list[Mention]
    mother: _Merged | None = None
    children: list[_Merged] = field(default_factory=list)
    before: set[_Merged] = field(default_factory=set)
    sides: list[int] = field(default_factory=list)

    @property
    def place(self) -> Place:
        marked = [mention for mention in self.mentions if mention.kind]
        return (marked or self.mentions)[0].place

    @property
    def name(self) -> str:
        first = self.mentions[0]
        return f"{first.label}_{first.subscript}" if first.subscript else first.label

    def line(self) -> list[_Merged]:
        """The nodes from the root down to this one."""
        nodes = [self]
        while nodes[-1].mother is not None:
            nodes.append(nodes[-1].mother)
        return nodes[::-1]


def merge(parts: Sequence[Part], place: Place, resolve: Resolver, made: int) -> Iterator[Tree]:
    """A nameless tree for each order that the parts allow. The family has `made` so many before."""
    nodes = _merge_nodes(parts)
    root = _find_root(nodes, place)
    _constrain_order(parts, nodes)
    _check_size(root, limits.current().max_trees - made, place)
    store = _unify_features(parts, nodes)
    links: dict[str, int] = {}
    bare = {node: _node(node, links, resolve) for node in preorder(root)}
    _connect_governors(nodes, bare)
    dominance = _dominance(parts, nodes, root, bare)
    for tree, order in _arrangements(root, bare):
        built = preorder(tree)
        fault = shape_fault(built)
        if fault:
            raise GrammarError(fault[1], order[built.index(fault[0])].place)
        features = store.freeze_consistent([cell for node in order for cell in node.sides])
        yield Tree("", tree, dominance=dominance, _features=features)


def too_many_trees(place: Place) -> GrammarError:
    """The error for a declaration that is past `max_trees`."""
    return GrammarError(f"this expands to {limits.excess('max_trees', 'trees')}", place)


def _check_size(root: _Merged, room: int, place: Place) -> None:
    """Count the levels and the orders, which is far quicker than building the trees."""
    level, depth, orders = [root], 0, 1
    while level:
        limits.check_nesting(depth, level[0].place)
        for node in level:
            orders *= _count_orders(node, room) if len(node.children) > 1 else 1
            if orders > room:
                raise too_many_trees(place)
        level, depth = [child for node in level for child in node.children], depth + 1


def _count_orders(mother: _Merged, most: int) -> int:
    """In how many orders the daughters can stand, or some number above `most`.

    Each beginning of an order can be completed, so there are never more of these than orders.
    """
    beginnings = {frozenset(mother.children): 1}
    for _ in mother.children:
        longer: Counter[frozenset[_Merged]] = Counter()
        total = 0
        for rest, ways in beginnings.items():
            for first in rest:
                if first.before.isdisjoint(rest):
                    longer[rest - {first}] += ways
                    total += ways
            if total > most:
                return total
        if not longer:
            cause = f"the daughters of {mother.name} cannot stand in any order"
            raise GrammarError(cause, mother.children[-1].place)
        beginnings = longer
    return sum(beginnings.values())


def _merge_nodes(parts: Sequence[Part]) -> dict[str, _Merged]:
    nodes: dict[str, _Merged] = {}
    repeated = {name: part for part in parts for name in part.repeated}
    for part in parts:
        for mention in part.mentions:
            if mention.key in repeated:
                raise GrammarError(
                    f"'{mention.key}' could mean several nodes of the tree at "
                    f"{repeated[mention.key].place}; tell them apart with subscripts",
                    mention.place,
                )
            node = nodes.setdefault(mention.key, _Merged([]))
            node.mentions.append(mention)
            mother = None if mention.mother is None else nodes[mention.mother]
            if mother is None or node.mother is mother:
                continue
            if node.mother is not None:
                cause = f"{node.name} has two mothers, {node.mother.name} and {mother.name}"
                raise GrammarError(cause, mention.place)
            if node in mother.line():
                raise GrammarError(f"{node.name} would be below itself", mention.place)
            node.mother = mother
            mother.children.append(node)
    return nodes


def _find_root(nodes: Mapping[str, _Merged], place: Place) -> _Merged:
    roots = [node for node in nodes.values() if node.mother is None]
    if not roots:
        raise GrammarError("there are no nodes here", place)
    if len(roots) > 1:
        roots.sort(key=lambda node: -len(preorder(node)))
        cause = f"{roots[1].name} is not connected to the tree below {roots[0].name}"
        raise GrammarError(cause, roots[1].place)
    return roots[0]


def _dominance(
    parts: Sequence[Part], nodes: Mapping[str, _Merged], root: _Merged, bare: Mapping[_Merged, Node]
) -> tuple[tuple[int, int], ...]:
    """The pairs of members of which the first must be attached above the second.

    Only a node on the way to a foot can come to dominate another tree, and then all of it.
    """
    pairs = set()
    order: dict[int, list[int]] = {}
    for part, names in [(one, pair) for one in parts for pair in one.dominance]:
        for name in (name for name in names if name not in nodes):
            raise GrammarError(f"undefined node '{name}'{suggestion(name, nodes)}", part.place)
        upper, lower = (nodes[name] for name in names)
        if bare[root].kind is not Kind.SET or upper.line()[1] is lower.line()[1]:
            cause = f"'>>' is for two members of a set, but {' and '.join(names)} are in one tree"
            raise GrammarError(cause, part.place)
        if all(bare[node].kind is not Kind.FOOT for node in preorder(upper)):
            cause = f"{upper.name} cannot dominate another tree, as it has no foot at or below it"
            raise GrammarError(cause, part.place)
        first, second = (root.children.index(node.line()[1]) + 1 for node in (upper, lower))
        pairs.add((first, second))
        order.setdefault(first, []).append(second)
        try:
            TopologicalSorter(order).prepare()
        except CycleError:
            raise GrammarError(f"{upper.name} would be below itself", part.place) from None
    return tuple(sorted(pairs))


def _constrain_order(parts: Sequence[Part], nodes: Mapping[str, _Merged]) -> None:
    # Members are numbered as they are first named.
    members = nodes[SET_LABEL].children if SET_LABEL in nodes else []
    for number, member in enumerate(members):
        member.before.update(members[:number])
    for part in parts:
        for left, right in part.order:
            nodes[right].before.add(nodes[left])
        for left, right in part.precedence:
            if left in nodes and right in nodes:
                pairs = zip(nodes[left].line(), nodes[right].line(), strict=False)
                sisters = next((pair for pair in pairs if pair[0] is not pair[1]), None)
                if sisters is None:
                    cause = f"{left} cannot precede {right}, as one contains the other"
                    raise GrammarError(cause, part.place)
                if sisters[0] in members:
                    cause = f"{left} cannot precede {right}, as the members of a set have no order"
                    raise GrammarError(cause, part.place)
                sisters[1].before.add(sisters[0])


def _unify_features(parts: Sequence[Part], nodes: Mapping[str, _Merged]) -> Store:
    store = Store()
    variables: dict[str, int] = {}
    equations: list[tuple[int, int, str, Place]] = []
    for part in parts:
        cells = iter(store.load(part.features))
        for mention in part.mentions:
            node, sides = nodes[mention.key], [next(cells), next(cells)]
            equations += [
                (old, new, node.name, mention.place)
                for old, new in zip(node.sides, sides, strict=False)
            ]
            node.sides = node.sides or sides
        for name, cell in zip(part.variables, cells, strict=True):
            equations.append((variables.setdefault(name, cell), cell, f"?{name}", part.place))
    for node in nodes.values():
        if any(mention.kind is Kind.SUBSTITUTION for mention in node.mentions):
            node.sides[1] = store.new()
    solved = store.solve([equation[:2] for equation in equations])
    if isinstance(solved, Store):
        return solved
    _, _, name, place = equations[solved[0]]
    clash = UnificationError(*find_clash(solved[1]))
    raise GrammarError(f"this contradicts what else is said of {name}: {clash}", place)


def _node(merged: _Merged, links: dict[str, int], resolve: Resolver) -> Node:
    """A node without its daughters."""
    mentions = merged.mentions
    kinds = [mention for mention in mentions if mention.kind]
    relations = [mention for mention in mentions if mention.relation]
    kind = (kinds[0].kind if kinds else None) or Kind.INNER
    relation = relations[0].relation if relations else ""
    allowed = None
    for mention in mentions:
        if mention.kind not in (None, kind):
            raise GrammarError(f"{merged.name} is already a {kind.value} node", mention.place)
        if mention.relation not in ("", relation):
            raise GrammarError(f"{merged.name} already has the relation {relation}", mention.place)
        if mention.has_bottom and kind is Kind.SUBSTITUTION:
            raise GrammarError("a substitution site has top features only", mention.place)
        if mention.null:
            allowed = frozenset[str]()
        if mention.selective is not None:
            names = resolve(mention.selective)
            allowed = names if allowed is None else allowed & names
    obligatory = any(mention.obligatory for mention in mentions)
    constraint = Constraint(obligatory, allowed, sum(mention.weight for mention in mentions))
    if obligatory and constraint.is_null:
        raise GrammarError(f"adjunction at {merged.name} is obligatory and forbidden", merged.place)
    names = frozenset(name for mention in mentions for name in mention.links)
    numbers = tuple(links.setdefault(name, len(links) + 1) for name in sorted(names))
    return Node(mentions[0].label, (), kind, mentions[0].subscript, constraint, relation, numbers)


def _connect_governors(nodes: Mapping[str, _Merged], bare: dict[_Merged, Node]) -> None:
    for node in nodes.values():
        for mention in [mention for mention in node.mentions if mention.governor][:1]:
            if mention.governor.startswith("?"):
                bare[node] = replace(bare[node], governor=mention.governor[1:])
                continue
            target = nodes.get(mention.governor)
            if target is None:
                hint = suggestion(mention.governor, nodes)
                raise GrammarError(f"undefined node '{mention.governor}'{hint}", mention.place)
            number = list(bare).index(target) + 1
            bare[target] = replace(bare[target], governs=(number,))
            bare[node] = replace(bare[node], governor=number)


def _arrangements(
    merged: _Merged, bare: Mapping[_Merged, Node]
) -> Iterator[tuple[Node, list[_Merged]]]:
    """The subtree in each of its orders, with what its nodes were made from, in preorder."""
    found = False
    for children, order in _sequences(merged.children, bare):
        found = True
        yield bare[merged].with_children(children), [merged, *order]
    if not found:
        cause = f"the daughters of {merged.name} cannot stand in any order"
        raise GrammarError(cause, merged.children[-1].place)


def _sequences(
    sisters: Sequence[_Merged], bare: Mapping[_Merged, Node]
) -> Iterator[tuple[tuple[Node, ...], list[_Merged]]]:
    if not sisters:
        yield (), []
    for first in sisters:
        if first.before.isdisjoint(sisters):
            for node, order in _arrangements(first, bare):
                for nodes, rest in _sequences([s for s in sisters if s is not first], bare):
                    yield (node, *nodes), order + rest
