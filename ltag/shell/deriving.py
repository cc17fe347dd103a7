"""The commands that derive by hand.

A word may select a tree by several entries. All are carried along, so a step fails only if it
fails with each of them, and the first that is left is drawn.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product

from ltag import operations
from ltag.errors import InputError
from ltag.grammar import definition_of, engine_of
from ltag.nodes import Kind, Node
from ltag.shell.anchoring import anchored, successes
from ltag.shell.session import Session
from ltag.trees import Tree, features_of


def begin(session: Session, tree: str, *words: str) -> str:
    """Begin a derivation with this tree."""
    return _step(session, anchored(session.grammar, tree, words))


def substitute(session: Session, node: str, tree: str, *words: str) -> str:
    """Substitute an initial tree at a node, given by its name or address."""
    return _attach(session, operations.substitute, node, tree, words)


def adjoin(session: Session, node: str, tree: str, *words: str) -> str:
    """Adjoin an auxiliary tree at a node."""
    return _attach(session, operations.adjoin, node, tree, words)


def attach(session: Session, nodes: str, tree: str, *words: str) -> str:
    """Attach a tree set, at one node for each member."""

    def operation(host: Tree, at: str, tree_set: Tree) -> Tree:
        return operations.attach(host, at.split(","), tree_set)

    return _attach(session, operation, nodes, tree, words)


def finish(session: Session) -> str:
    """Unify top and bottom everywhere, and the root with the start symbol."""
    hosts = _current(session)
    category = hosts[0].root.label
    start, condition = engine_of(session.grammar).goal(session.start)
    wanted = (
        condition if category == start else definition_of(session.grammar).conditions.get(category)
    )
    finished = successes(lambda tree: operations.finalize(tree, wanted), hosts)
    session.steps.append(finished)
    return f"{session.picture(finished[0])}\na complete {category}: {' '.join(finished[0].words)}"


def undo(session: Session) -> str:
    """Take back the last step."""
    if not session.steps:
        raise InputError("there is no step to undo")
    session.steps.pop()
    return _state(session) if session.steps else "no tree is left"


def nodes(session: Session) -> str:
    """Show the derivation's tree, and the nodes that take something."""
    tree = _current(session)[0]
    lines = [
        f"  {address!s:12} {node.name:8} {_takes(node)}"
        for address, node in zip(tree.addresses, tree.nodes, strict=True)
        if _takes(node)
    ]
    return "\n".join([session.picture(tree), *lines])


def _attach(
    session: Session,
    operation: Callable[[Tree, str, Tree], Tree],
    node: str,
    name: str,
    words: tuple[str, ...],
) -> str:
    pairs = product(_current(session), anchored(session.grammar, name, words))
    return _step(session, successes(lambda pair: operation(pair[0], node, pair[1]), pairs))


def _step(session: Session, trees: list[Tree]) -> str:
    session.steps.append(list({(t.words, features_of(t)): t for t in trees}.values()))
    return _state(session)


def _state(session: Session) -> str:
    tree = _current(session)[0]
    wanting = [
        f"{node.name} at {address} ({_takes(node)})"
        for address, node in zip(tree.addresses, tree.nodes, strict=True)
        if node.kind is Kind.SUBSTITUTION or node.constraint.obligatory
    ]
    note = f"open: {', '.join(wanting)}" if wanting else "no site is open; :finish checks it"
    return f"{session.picture(tree)}\n{note}"


def _takes(node: Node) -> str:
    if node.kind is Kind.SUBSTITUTION:
        return "substitution"
    return f"adjunction {node.constraint}".rstrip() if node.takes_adjunction else ""


def _current(session: Session) -> list[Tree]:
    if not session.steps:
        raise InputError("there is no derivation yet; :begin TREE WORD starts one")
    return session.steps[-1]
