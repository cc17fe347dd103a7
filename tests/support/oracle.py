"""A slow enumerator of derivations, built on the public operations and nothing of the parser."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import permutations
from typing import NamedTuple

from ltag import Kind, OperationError, Tree, adjoin, attach, finalize, substitute


class TooMany(Exception):
    pass


class Derived(NamedTuple):
    """`signature` is (tree name, entry, words, ((addresses, signature), ...))."""

    signature: tuple
    tree: Tree
    score: float


class Partial(NamedTuple):
    """An elementary tree with some things attached. Every site is one of that tree's own nodes,
    which is what makes a set tree-local. `feet` has the way down to the foot of what each took."""

    host: Tree
    score: float
    attached: tuple
    feet: dict

    def extended(self, tree, addresses, other):
        places = [self.moved(address) for address in addresses]
        if other.tree.members:
            host = attach(self.host, places, other.tree)
        else:
            host = (adjoin if other.tree.is_auxiliary else substitute)(
                self.host, *places, other.tree
            )
        feet = map(
            way_to_foot, other.tree.root.children if other.tree.members else [other.tree.root]
        )
        return Partial(
            host,
            self.score + other.score + sum(tree[at].constraint.weight for at in addresses),
            (*self.attached, (addresses, other.signature)),
            {**self.feet, **dict(zip(addresses, feet, strict=True))},
        )

    def moved(self, address):
        """Where a node has gone through the adjunctions above it."""
        return [
            n for i, step in enumerate(address) for n in (*self.feet.get(address[:i], ()), step)
        ]


def way_to_foot(node):
    for number, child in enumerate(node.children, 1):
        if is_open(child):
            return number, *way_to_foot(child)
    return ()


def is_open(node):
    return node.kind is Kind.FOOT or any(map(is_open, node.children))


def marked(tree):
    """A tree whose root says what it must end before. The operations keep a root's relation."""
    words = " ".join(["before", *tree.before])
    return replace(tree, root=replace(tree.root, relation=words)) if tree.before else tree


def ends_as_it_must(tree):
    words = tree.words

    def end_of(node, start):
        end = start + (node.kind is Kind.WORD)
        for child in node.children:
            end = end_of(child, end)
        if node.relation and end < len(words) and words[end] not in node.relation.split()[1:]:
            raise OperationError(f"the phrase must end {node.relation}")
        return end

    end_of(tree.root, 0)
    return tree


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
            if (category is None if tree.members else tree.root.label == category)
            and tree.is_auxiliary == auxiliary
            and len(tree.words) <= budget
            for derived in complete(tree, entry, weight, budget)
        ]

    def options(tree, first, free, budget):
        """What can go to a node: a tree, or a set whose other members go to later nodes."""
        node = tree[first]
        for other in derivations(node.label, node.kind is not Kind.SUBSTITUTION, budget):
            yield (first,), other
        for other in derivations(None, False, budget) if free else ():
            wanted = [(root.label, is_open(root)) for root in other.tree.root.children]
            for addresses in permutations([first, *free], len(wanted)):
                found = [(tree[at].label, tree[at].takes_adjunction) for at in addresses]
                if first in addresses and found == wanted:
                    yield addresses, other

    def complete(tree, entry, weight, budget):
        nonlocal steps
        sites = [
            address
            for address, node in zip(tree.addresses, tree.nodes, strict=True)
            if node.kind is Kind.SUBSTITUTION or node.takes_adjunction
        ]
        partial = [Partial(tree, tree.weight + weight, (), {})]
        for number, address in enumerate(sites):
            is_optional = tree[address].takes_adjunction
            extended = [old for old in partial if is_optional or address in old.feet]
            for old in [old for old in partial if address not in old.feet]:
                free = [later for later in sites[number + 1 :] if later not in old.feet]
                # Two members of a set are two trees.
                free = [later for later in free if not tree.members or later[0] == address[0]]
                for addresses, other in options(tree, address, free, budget - len(old.host.words)):
                    steps += 1
                    if steps > most_steps:
                        raise TooMany
                    with suppress(OperationError):
                        extended.append(old.extended(tree, addresses, other))
            partial = extended
        return [
            Derived((tree.name, entry, tree.words, tuple(sorted(p.attached))), p.host, p.score)
            for p in partial
        ]

    sentences = defaultdict(list)
    for derived in derivations(start, False, most_words):
        try:
            final = ends_as_it_must(finalize(derived.tree, condition))
        except OperationError:
            continue
        sentences[final.words].append(derived._replace(tree=final))
    return sentences


def signature(derivation):
    """A parser's derivation in the same form. The entry's name is its gloss."""
    children = tuple(sorted((child.addresses, signature(child)) for child in derivation.children))
    entry = derivation.entry.gloss if derivation.entry else None
    return derivation.tree.name, entry, derivation.words, children
