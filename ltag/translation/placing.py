"""Which link of a target's tree takes which child of a pair."""

from __future__ import annotations

from typing import NamedTuple

from ltag.translation.layout import Layout
from ltag.translation.linked import Choice, Linked
from ltag.translation.pairs import CONTENT, NEVER, Link, Pair

Children = tuple[tuple[str, Linked], ...]


class Lower(NamedTuple):
    """The phrase that a tree has for its foot, and what of the tree's pair is to adjoin there."""

    linked: Linked
    owner: Linked | None
    passed: Children


class Placing(NamedTuple):
    """Where the children of a pair go: to the tree's links, to its co-anchors, and to its foot."""

    children: Children = ()
    coanchors: Children = ()
    lower: Lower | None = None


def place(layout: Layout, linked: Linked, whole: Linked, least: float) -> Placing | None:
    """Where the children go in one tree; None if its links and the pair's do not match."""
    sites = [[k for k in links if is_open(k, whole, least)] for links in layout.arguments.values()]
    links = [link for _, link in layout.adjuncts if is_open(link, whole, least)]
    links += [link for site in sites for link in site]
    borrowed = []
    for name in dict.fromkeys(link.name for link in links if "." in link.name):
        linked, taken = linked.borrowed(name)
        borrowed += [(name, child) for child in taken]
    foot = None
    if layout.foot is not None:
        linked, taken = linked.detached(layout.foot.name)
        if len(taken) != 1:
            return None
        foot = inside(layout.foot.through, taken[0])
    children = [(name, linked.inherited(child)) for name, child in linked.children] + borrowed
    coanchors = []
    for index, site in zip(layout.arguments, list(sites), strict=True):
        if index in layout.coanchors:
            child = next((c for c in children if any(takes(k, c) for k in site)), None)
            if child is None or child[1].children:
                return None
            children.remove(child)
            sites.remove(site)
            coanchors.append((layout.tree.nodes[index].name, child[1]))
    own = tuple(child for child in children if any(takes(link, child) for link in links))
    passed = tuple(child for child in children if child not in own)
    if passed and not (foot and layout.side.hosted):
        return None
    if not all(any(k.filler or any(takes(k, c) for c in own) for k in site) for site in sites):
        return None
    lower = Lower(foot, whole if layout.side.hosted else None, passed) if foot else None
    return Placing(own, tuple(coanchors), lower)


def is_open(link: Link, owner: Linked, least: float) -> bool:
    """Whether a link may be used: its conditions hold, and it weighs `least` or more."""
    return link.weight > NEVER and link.weight >= least and owner.meets(link.conditions)


def inside(unpaired: Pair | None, child: Linked) -> Linked:
    """A pair within the unpaired tree that its link leads through, if there is one."""
    if unpaired is None:
        return child
    return Linked((Choice(unpaired),), children=((CONTENT, child),))


def takes(link: Link, child: tuple[str, Linked]) -> bool:
    """Whether a child can stand at a link."""
    name, linked = child
    if link.filler is not None or link.name != name or not link.admits(linked.sort):
        return False
    return link.implied is None or any(choice.pair is link.implied for choice in linked.choices)
