"""A slow enumerator of derivations, built on the public operations and nothing of the parser."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from ltag import Kind, OperationError, Tree, adjoin, finalize, substitute


class TooMany(Exception):
    pass


class Derived(NamedTuple):
    """`signature` is (tree name, entry, words, ((address, signature), ...))."""

    signature: tuple
    tree: Tree
    score: float


def enumerate_derivations(elementary, start, condition, most_words, most_steps=400):
    """Every derivation of at most `most_words` words, by its sentence.

    `elementary` holds (anchored tree, entry's name, entry's weight).
    """
    steps = 0

    @cache
    def derivations(category, auxiliary, budget):
        return [
            derived
            for tree, entry, weight in elementary
            if tree.root.label == category
            and tree.is_auxiliary == auxiliary
            and len(tree.words) <= budget
            for derived in complete(tree, entry, weight, budget)
        ]

    def complete(tree, entry, weight, budget):
        nonlocal steps
        partial = [((), tree, tree.weight + weight)]
        # From the last node to the first, so that the addresses still to come stay valid.
        for address, node in reversed(list(zip(tree.addresses, tree.nodes, strict=True))):
            site = node.kind is Kind.SUBSTITUTION
            if not site and not node.takes_adjunction:
                continue
            extended = [] if site else list(partial)
            for attached, host, score in partial:
                for other in derivations(node.label, not site, budget - len(host.words)):
                    steps += 1
                    if steps > most_steps:
                        raise TooMany
                    try:
                        result = (substitute if site else adjoin)(host, address, other.tree)
                    except OperationError:
                        continue
                    total = score + other.score + node.constraint.weight
                    extended.append((((address, other.signature), *attached), result, total))
            partial = extended
        return [Derived((tree.name, entry, tree.words, a), t, score) for a, t, score in partial]

    sentences = defaultdict(list)
    for derived in derivations(start, False, most_words):
        try:
            final = finalize(derived.tree, condition)
        except OperationError:
            continue
        sentences[final.words].append(derived._replace(tree=final))
    return sentences


def signature(derivation):
    """A parser's derivation in the same form. The entry's name is its gloss."""
    children = tuple((child.address, signature(child)) for child in derivation.children)
    entry = derivation.entry.gloss if derivation.entry else None
    return derivation.tree.name, entry, derivation.words, children
