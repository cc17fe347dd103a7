"""The trees of a `.trees` file."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

from ltag.entries import TOP
from ltag.errors import GrammarError
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.formats.sources import Sources, place_in
from ltag.formats.xtag.equations import impose, read_equation
from ltag.formats.xtag.lisp import Expression, read_expressions
from ltag.nodes import NULL_ADJUNCTION, UNCONSTRAINED, Kind, Node, fold, preorder
from ltag.trees import Tree, features_of

EPSILON = "\x06"
_GREEK = str.maketrans({"\x02": "α", "\x03": "β", EPSILON: "ε"})
_FLAGS = {":substp": Kind.SUBSTITUTION, ":footp": Kind.FOOT, ":headp": Kind.ANCHOR}
_EMPTY = ("ε", "PRO")


def readable(name: str) -> str:
    """A name with Greek letters for the control characters that stand for them."""
    return name.translate(_GREEK)


def read_trees(path: Path, sources: Sources) -> list[Tree]:
    """Each tree is a header with its name and equations, and then its nodes."""
    file = _File(path, sources)
    expressions = read_expressions(file.text, path)
    if not expressions or len(expressions) % 2:
        position = expressions[-1].position if expressions else 0
        raise file.fault("the file ends where a tree should follow", position)
    return [file.tree(*pair) for pair in zip(expressions[::2], expressions[1::2], strict=True)]


def with_empty_anchors(tree: Tree, names: tuple[str, ...]) -> Tree:
    """The variant of a tree in which these anchors have no word."""
    store = Store()
    sides = iter(store.load(features_of(tree)))
    cells = []
    for node in tree.nodes:
        cells += [next(sides), next(sides)]
        cells += [store.new(), store.new()] if node.name in names else []

    def rebuild(node: Node, children: list[Node]) -> Node:
        if node.name in names:
            return replace(node, kind=Kind.INNER, children=(Node("ε", kind=Kind.EMPTY),))
        return node.with_children(tuple(children))

    root, features = fold(tree.root, rebuild), store.freeze_consistent(cells)
    return replace(tree, name=f"{tree.name}-ε{'-'.join(names)}", root=root, _features=features)


class _File:
    def __init__(self, path: Path, sources: Sources) -> None:
        self.text, self._path, self._sources = sources.text(path), path, sources

    def fault(self, cause: str, position: int) -> GrammarError:
        return GrammarError(cause, place_in(self.text, position, self._path))

    def tree(self, header: Expression, body: Expression) -> Tree:
        if not header.items or not header.items[0].text:
            raise self.fault("expected the header of a tree, with its name", header.position)
        properties, root = header.properties(), self._node(body)
        equations, comments = (
            Expression(0) if found is None or found.text == "NIL" else found
            for found in map(properties.get, (":unification-equations", ":comments"))
        )
        return Tree(
            readable(header.items[0].text),
            root,
            description=" ".join(readable(comments.text).split()),
            place=replace(place_in(self.text, header.position, self._path), text=""),
            _features=self._features(preorder(root), equations),
        )

    def _node(self, body: Expression) -> Node:
        match body.items:
            case (
                Expression(items=(Expression(items=(Expression(items=pair), *_)), *_)) as head,
                *rest,
            ) if len(pair) == 3 and pair[0].text:
                label, subscript = readable(pair[0].text), pair[2].text
            case _:
                cause = 'expected a node, which begins (((("LABEL" . "subscript"))'
                raise self.fault(cause, body.position)
        if not re.fullmatch(r"\w*", subscript):
            raise self.fault(
                f"the subscript '{subscript}' is not letters and digits", body.position
            )
        properties = {key: value.text for key, value in head.properties().items()}
        kinds = [kind for flag, kind in _FLAGS.items() if properties.get(flag, "NIL") != "NIL"]
        if not kinds and not rest:
            return Node(label, kind=Kind.EMPTY if label in _EMPTY else Kind.WORD)
        constraint = NULL_ADJUNCTION if properties.get(":constraints") == "NA" else UNCONSTRAINED
        children = tuple(map(self._node, rest))
        return Node(label, children, kinds[0] if kinds else Kind.INNER, subscript, constraint)

    def _features(self, nodes: list[Node], equations: Expression) -> Graph:
        store = Store()
        cells = [store.new() for _ in range(2 * len(nodes))]
        roots = {
            (node.name, side): 2 * index + (TOP if node.kind is Kind.SUBSTITUTION else side)
            for index, node in enumerate(nodes)
            for side in (0, 1)
        }
        position = equations.position + 1
        for line in equations.text.split("\n"):
            equation = read_equation(line) if line.strip() else None
            if line.strip() and (equation is None or equation != equation.at(("", TOP))):
                raise self.fault(f"'{line.strip()}' is no equation", position)
            # The release has hundreds of equations about nodes that their tree lacks.
            if equation and all(slot in roots for slot in equation.slots):
                trial = store.copy()
                if impose(trial, equation, [roots[slot] for slot in equation.slots]):
                    store = trial
                else:
                    cause = f"{line.strip()} is left out: it contradicts the equations before it"
                    self._sources.warn(cause, place_in(self.text, position, self._path))
            position += len(line) + 1
        return store.freeze_consistent(cells)
