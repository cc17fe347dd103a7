"""The faults of one forgiven derivation, in the grammar writer's terms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ltag.explaining.wording import quoted, words_of
from ltag.nodes import Kind
from ltag.parser import Fault, Occurrence, Use


class Blame(NamedTuple):
    """A fault in one line, where it is, and the features that clash."""

    summary: str
    place: str
    features: frozenset[str] = frozenset()
    is_outermost: bool = False
    """Whether it arose at the root of the sentence, with at most a final stop to come."""


def blame(found: Occurrence, words: Sequence[str]) -> Blame:
    """A fault of a derivation of these words."""
    if found.host is None:
        root = f"the root of {_name(found.use)}"
        start = _clash(found.fault, "the start condition", "the sentence", root)
        return start._replace(is_outermost=True)
    is_whole = found.host.start == 0 and found.host.end >= len(words) - 1
    own = words_of(found.host, words) if found.host.start < found.host.end else found.use.tree.name
    return _at_node(found, own, words)._replace(is_outermost=is_whole and found.is_adjunction)


def _at_node(found: Occurrence, own: str, words: Sequence[str]) -> Blame:
    """`own` names what there was of the tree before the fault."""
    fault, use, operand = found.fault, found.use, found.operand
    node = use.tree.nodes[found.node]
    at = f"node {node.name} ({use.tree.addresses[found.node]}) of {_place(use)}"
    if fault.kind == "set":
        return _broken(fault, use, at if operand else _place(use))
    if fault.kind == "omission":
        side = "after" if found.is_rightwards else "before"
        return Blame(f"{_name(use)} lacks {_missing(use, found.node)} {side} {own}", at)
    if fault.kind == "constraint" and found.attached:
        refused = _name(found.attached)
        return Blame(f"{refused} is not among the trees that may adjoin to {own}", at)
    if fault.kind == "constraint":
        return Blame(f"{_name(use)} lacks an obligatory adjunction to {node.label} {own}", at)
    if operand is None:
        return _clash(fault, f"the top of {node.name}", own, at)
    if found.attached:
        at += f", where {_name(found.attached)}"
        at += " adjoins" if found.is_adjunction else " is substituted"
    offered = words_of(operand, words) if operand.start < operand.end else node.name
    if found.is_adjunction:
        # It is the auxiliary tree that makes demands of its host.
        turned = [c._replace(asked=c.offered, offered=c.asked) for c in fault.clashes]
        return _clash(fault._replace(clashes=turned), offered, own, at)
    return _clash(fault, own, offered, at)


def _missing(use: Use, index: int) -> str:
    node = use.tree.nodes[index]
    if node.kind is Kind.WORD:
        return quoted([node.label])
    if node.kind is Kind.ANCHOR and use.entry:
        spellings = dict(use.entry.coanchors)[node.name]
        return f"its {node.name} {'|'.join(quoted([word]) for word in spellings)}"
    return f"its {node.name}"


def _name(use: Use) -> str:
    return f"{use.tree.name}[{use.anchor}]" if use.anchor else use.tree.name


def _place(use: Use) -> str:
    place = use.tree.place
    return f"{_name(use)}, {place.file}:{place.line}" if place else _name(use)


def _broken(fault: Fault, host: Use, at: str) -> Blame:
    assert fault.broken is not None
    first, second = fault.broken.names
    if fault.clashes:
        return _clash(fault, first, second, at)
    summary = {
        "apart": f"{first} has no {second} in the same elementary tree",
        "misplaced": f"{first} must dominate {second} in {_name(host)}",
        "clash": f"the features that {first} and {second} share clash in {_name(host)}",
    }
    return Blame(summary[fault.broken.kind], at)


def _clash(fault: Fault, asker: str, offerer: str, at: str) -> Blame:
    # An auxiliary tree can have the same clash at its root and at its foot.
    shown = {(".".join(c.path) or "the features", c.asked, c.offered): None for c in fault.clashes}
    asked = " ".join(f"{path}={value}" for path, value, _ in shown)
    offered = " ".join(f"{path}={value}" for path, _, value in shown)
    features = frozenset(name for clash in fault.clashes for name in clash.path[-1:])
    return Blame(f"{asker} needs {asked}, but {offerer} has {offered}", at, features)
