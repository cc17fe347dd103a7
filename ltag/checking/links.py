"""Links whose ends do not stand as a filler and its gap must."""

from __future__ import annotations

from collections.abc import Iterator

from ltag.checking.findings import Flaw
from ltag.nodes import Address, Kind, Node, preorder
from ltag.trees import Tree, dominates


def link_flaws(tree: Tree) -> Iterator[Flaw]:
    """A gap is an end with only empty leaves. A link without one is mere coindexing."""
    for group in tree.links:
        ends = list(dict.fromkeys(_phrase(tree, address) for address in group))
        if len(ends) == 1:
            name = tree[ends[0]].name
            yield Flaw("link", f"the link at {name} has no other end", tree, name, ("~",))
            continue
        gaps = [end for end in ends if _is_empty(tree[end])]
        # Where all ends are empty, the highest is the filler, as with an empty operator.
        fillers = [end for end in ends if end not in gaps] or [min(gaps, key=len)]
        for gap in gaps:
            if gap not in fillers:
                yield from _compare(tree, fillers, gap)


def _compare(tree: Tree, fillers: list[Address], gap: Address) -> Iterator[Flaw]:
    above = [filler for filler in fillers if _c_commands(tree, filler, gap)]
    filler, trace = tree[(above or fillers)[0]], tree[gap]
    if not above:
        cause = f"the filler {filler.name} does not c-command its gap {trace.name}"
        if tree.members and fillers[0][0] != gap[0]:
            cause += "; between the members of a set, that takes a constraint with '>>'"
        yield Flaw("link", cause, tree, filler.name, ("~",))
    if all(tree[other].label != trace.label for other in above or fillers):
        cause = f"the filler {filler.name} and its gap {trace.name} differ in category"
        yield Flaw("link", cause, tree, filler.name, ("~",))


def _phrase(tree: Tree, address: Address) -> Address:
    """A leaf has no category, so a link on it is one on its mother."""
    return Address(address[:-1]) if tree[address].kind in (Kind.EMPTY, Kind.WORD) else address


def _is_empty(node: Node) -> bool:
    return all(below.kind in (Kind.INNER, Kind.EMPTY) for below in preorder(node))


def _c_commands(tree: Tree, first: Address, second: Address) -> bool:
    """Neither dominates the other, and the lowest branching node above the first dominates both."""
    if tree.members and first[0] != second[0]:
        foot = _foot_above(tree, first[0], second[0])
        return foot is not None and _c_commands(tree, first, foot)
    if first == second or dominates(first, second) or dominates(second, first):
        return False
    above = first[:-1]
    while len(tree[above].children) == 1:
        above = above[:-1]
    return second[: len(above)] == above


def _foot_above(tree: Tree, upper: int, lower: int) -> Address | None:
    """The foot of one member of a set, if the set's constraints put another member below it."""
    below = [upper]
    for member in below:
        below += [second for first, second in tree.dominance if first == member]
    pairs = zip(tree.addresses, tree.nodes, strict=True)
    feet = (address for address, node in pairs if node.kind is Kind.FOOT and address[0] == upper)
    return next(feet) if lower in below else None
