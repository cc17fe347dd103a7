"""Anchoring, substitution, adjunction and the final unification: the definition of the formalism.

They follow Vijay-Shanker and Joshi (1988), "Feature structures based tree adjoining grammars",
and for tree sets Weir (1988), "Characterizing mildly context-sensitive grammar formalisms".
Each returns a new tree and leaves its arguments as they were. Here are their conditions; what
they do to nodes and features is in `ltag.workspace`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ltag.errors import OperationError
from ltag.features.structure import FeatureStructure, graph_of
from ltag.nodes import Kind
from ltag.trees import Tree, Where, dominates, index_of, open_anchors
from ltag.workspace import Workspace


def anchor(
    tree: Tree,
    word: str,
    features: FeatureStructure | None = None,
    coanchors: Mapping[str, str] | None = None,
) -> Tree:
    """Put a word below the anchor, and its features on the anchor's bottom.

    Where a tree has several anchors, `coanchors` gives the words of the others by node name.

    >>> from ltag import read_tree
    >>> print(anchor(read_tree("VP(V<> PP(P<> NP!))"), "belongs", coanchors={"P": "to"}))
    (VP (V belongs) (PP (P to) NP↓))
    """
    if not word:
        raise OperationError("an anchor needs a word, and this one is empty")
    anchors = open_anchors(tree)
    words = {index_of(tree, at): other for at, other in (coanchors or {}).items()}
    for index in words.keys() - anchors:
        raise OperationError(f"{_describe(tree, index)} is not an open anchor")
    rest = [index for index in anchors if index not in words]
    if len(rest) != 1:
        names = ", ".join(tree.nodes[index].name for index in rest) or "none"
        raise OperationError(f"'{word}' needs one open anchor in '{tree.name}', which has {names}")
    work = Workspace()
    drafts = work.open(tree)
    for index, text in {**words, rest[0]: word}.items():
        work.spell(drafts[index], text)
    if features is not None:
        work.equate(drafts[rest[0]].bottom, work.load(graph_of(features))[0], tree, rest[0])
    return work.close(drafts[0], tree)


def substitute(tree: Tree, at: Where, initial: Tree) -> Tree:
    """Replace a substitution site by an initial tree, unifying the site's top with the root's.

    >>> from ltag import read_tree
    >>> print(substitute(read_tree('S(NP! VP("bark"))'), "NP", read_tree('NP("dogs")')))
    (S (NP dogs) (VP bark))
    """
    index = index_of(tree, at)
    _check_substitution(tree, index, initial)
    work = Workspace()
    drafts = work.open(tree)
    work.substitute(drafts[index], work.open(initial)[0], tree, index)
    return work.close(drafts[0], tree)


def adjoin(tree: Tree, at: Where, auxiliary: Tree) -> Tree:
    """Split a node and put an auxiliary tree between its halves.

    The node's top unifies with the root's top, and its bottom with the foot's bottom. The upper
    half keeps the node's links and relation. Nothing more adjoins at the lower half.

    >>> from ltag import read_tree
    >>> print(adjoin(read_tree('S(NP! VP("bark"))'), "2", read_tree('VP(Adv("often") VP*)')))
    (S NP↓ (VP (Adv often) (VP bark)))
    """
    index = index_of(tree, at)
    _check_adjunction(tree, index, auxiliary, auxiliary.name)
    work = Workspace()
    drafts = work.open(tree)
    work.adjoin(drafts[index], work.open(auxiliary), tree, index)
    return work.close(drafts[0], tree)


def attach(tree: Tree, at: Sequence[Where], tree_set: Tree) -> Tree:
    """Substitute or adjoin all members of a set at once, each at a node of its own.

    A derivation is tree-local if these nodes come from one elementary tree. The parser finds only
    those; a derived tree does not know where its nodes came from, so this takes any.

    >>> from ltag import read_tree
    >>> both = read_tree('{ S(NP_w("what") S_f*) NP(ε) }; S_f >> NP')
    >>> print(attach(read_tree('S("eat" NP!)'), ["S", "NP"], both))
    (S (NP what) (S eat (NP ε)))
    """
    members = tree_set.members
    if not members:
        raise OperationError(f"'{tree_set.name}' is no set: substitute or adjoin it")
    if isinstance(at, str) or len(at) != len(members):
        raise OperationError(f"'{tree_set.name}' needs a list of {len(members)} nodes")
    indices = [index_of(tree, where) for where in at]
    for index, member in zip(indices, members, strict=True):
        if indices.count(index) > 1:
            raise OperationError(f"{_describe(tree, index)} cannot take two members of a set")
        if member.is_auxiliary:
            _check_adjunction(tree, index, member, tree_set.name)
        else:
            _check_substitution(tree, index, member)
    for upper, lower in tree_set.dominance:
        above, below = indices[upper - 1], indices[lower - 1]
        if not dominates(tree.addresses[above], tree.addresses[below]):
            raise OperationError(
                f"'{members[upper - 1].name}' must dominate '{members[lower - 1].name}', but "
                f"{_describe(tree, above)} is not above node {tree.addresses[below]}"
            )
    work = Workspace()
    drafts = work.open(tree)
    work.attach(tree, drafts, indices, tree_set, work.open(tree_set))
    return work.close(drafts[0], tree)


def finalize(tree: Tree, features: FeatureStructure | None = None) -> Tree:
    """End a derivation: unify top with bottom at every node, and the root with `features`.

    The tree must be complete: no open site, anchor or foot, and no obligatory adjunction left.
    """
    _check_single(tree)
    for index, node in enumerate(tree.nodes):
        if node.kind not in (Kind.WORD, Kind.EMPTY) and not node.children:
            raise OperationError(f"{_describe(tree, index)} is an open {node.kind.value} node")
        if node.constraint.obligatory:
            raise OperationError(f"{_describe(tree, index)} still needs an adjunction")
    work = Workspace()
    drafts = work.open(tree)
    work.equate_halves(drafts, tree)
    if features is not None:
        work.equate(drafts[0].top, work.load(graph_of(features))[0], tree, 0)
    return work.close(drafts[0], tree)


def _check_single(tree: Tree) -> None:
    if tree.members:
        raise OperationError(f"'{tree.name}' is a set: attach all its members to a tree at once")


def _check_substitution(tree: Tree, index: int, initial: Tree) -> None:
    _check_single(initial)
    if tree.nodes[index].kind is not Kind.SUBSTITUTION:
        raise OperationError(f"{_describe(tree, index)} is not a substitution site")
    if initial.is_auxiliary:
        raise OperationError(f"'{initial.name}' has a foot: it can be adjoined, not substituted")
    _check_category(tree, index, initial)


def _check_adjunction(tree: Tree, index: int, auxiliary: Tree, name: str) -> None:
    """`name` is the one by which a selective constraint knows the tree: that of its set, if any."""
    _check_single(auxiliary)
    node = tree.nodes[index]
    if not auxiliary.is_auxiliary:
        raise OperationError(f"'{auxiliary.name}' has no foot: it can be substituted, not adjoined")
    if not node.takes_adjunction:
        reason = "NA" if node.constraint.is_null else f"a {node.kind.value} node"
        raise OperationError(f"nothing can adjoin at {_describe(tree, index)}: it is {reason}")
    _check_category(tree, index, auxiliary)
    if not node.constraint.admits(name):
        raise OperationError(
            f"'{name}' cannot adjoin at {_describe(tree, index)}: it is {node.constraint}"
        )


def _check_category(tree: Tree, index: int, other: Tree) -> None:
    if tree.nodes[index].label != other.root.label:
        raise OperationError(
            f"the root of '{other.name}' is {other.root.label}, "
            f"which does not match {_describe(tree, index)}"
        )


def _describe(tree: Tree, index: int) -> str:
    return f"node {tree.nodes[index].name} (address {tree.addresses[index]}) of '{tree.name}'"
