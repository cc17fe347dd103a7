"""Tree sets that fit into no elementary tree."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from ltag.checking.findings import Flaw
from ltag.definition import Definition
from ltag.errors import OperationError, UnificationError
from ltag.nodes import Address, Kind
from ltag.operations import attach
from ltag.trees import Tree, single_trees


def homeless_sets(definition: Definition) -> Iterator[Flaw]:
    """A set cannot be the first thing in a derivation, so it is no host for itself."""
    trees = definition.trees.values()
    for tree in trees:
        if tree.members:
            hosts = single_trees(other for other in trees if other is not tree)
            if why := _why_homeless(tree, hosts):
                yield Flaw("homeless-set", f"this set can attach to no tree: {why}", tree)


def _why_homeless(tree: Tree, hosts: list[Tree]) -> str:
    needs = " and ".join(
        f"{'an inner node' if member.is_auxiliary else 'a site'} {member.root.label}"
        for member in tree.members
    )
    why, has_place = f"none has {needs} for its members", False
    for host in hosts:
        for nodes in product(*(_nodes_for(member, host, tree.name) for member in tree.members)):
            if len(set(nodes)) < len(nodes):
                continue
            try:
                attach(host, nodes, tree)
            except UnificationError as error:
                why, has_place = why if has_place else f"in '{host.name}', {error}", True
            except OperationError:
                why = why if has_place else f"none has {needs} in the order that '>>' asks for"
            else:
                return ""
    return why


def _nodes_for(member: Tree, host: Tree, name: str) -> list[Address]:
    return [
        address
        for address, node in zip(host.addresses, host.nodes, strict=True)
        if node.label == member.root.label
        and (
            node.takes_adjunction and node.constraint.admits(name)
            if member.is_auxiliary
            else node.kind is Kind.SUBSTITUTION
        )
    ]
