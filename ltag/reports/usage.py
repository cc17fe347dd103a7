"""What can be said of all the parses of a sentence without listing them: their trees, and a sum."""

from __future__ import annotations

from collections.abc import Collection
from hashlib import blake2b

from ltag.grammar import Grammar
from ltag.parser import Forest

_PRIME = 2**61 - 1


def trees_used(forest: Forest) -> frozenset[str]:
    """The names of the elementary trees that occur in some parse."""
    return frozenset(edge.whole.name for edge in forest.edges() if edge.whole)


def fingerprint(forest: Forest) -> str:
    """A checksum of the parses, each taken as its trees with their spans.

    It is the sum over the parses of the product of their trees' hashes. So it is computed as the
    count is, and does not depend on ranking or on how the forest is packed.
    """
    items = forest.items
    factors = [
        _hash(f"{edge.tree.name} {items[edge.head].start} {items[edge.head].end}")
        if edge.tree
        else 1
        for edge in forest.edges()
    ]
    return f"{forest.total(factors, _PRIME):016x}"


def unused_trees(grammar: Grammar, used: Collection[str]) -> dict[str, list[str]]:
    """The trees that are not among `used`, by their first family. The key for no family is ''."""
    family_of = {
        tree.name: name for name, family in reversed([*grammar.families.items()]) for tree in family
    }
    unused: dict[str, list[str]] = {}
    for name in grammar.trees:
        if name not in used:
            unused.setdefault(family_of.get(name, ""), []).append(name)
    return unused


def _hash(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(), digest_size=8).digest())
