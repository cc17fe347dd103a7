"""Which trees a lemma's `anchor` element selects.

A filter or an equation can rule trees out and change their features. It is applied once, here: a
changed tree is a variant with the same name, and what is left of a family is a family of its own.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from ltag.entries import Entry, main_anchor
from ltag.errors import GrammarError, suggestion
from ltag.features.graph import Graph
from ltag.features.structure import FeatureStructure, graph_of
from ltag.formats.sources import Sources
from ltag.formats.xmg.elements import Element, Values, attribute, fault, place_of, text_of
from ltag.formats.xmg.entries import INTERFACE, NO_CATEGORY, TreeEntry, subscript_for
from ltag.nodes import Kind
from ltag.trees import Family, Tree

_FAMILY = re.compile(r"""\s*family\s*\[\s*@name\s*=\s*(['"]?)(?P<name>.*?)\1\s*\]\s*""")
_Selection = tuple[str, tuple[str, ...]]
"""A family, and our names of its co-anchors in the order of XMG's."""


class Selector:
    """Holds the `trees` and `families` of the grammar, and adds those that lemmas call for."""

    def __init__(self, entries: Sequence[TreeEntry], sources: Sources) -> None:
        self.trees: dict[str, Tree] = {}
        self.families: dict[str, Family] = {}
        self._sources = sources
        self._entries: dict[str, list[TreeEntry]] = {}
        self._variants: dict[tuple[TreeEntry, Graph], Tree | None] = {}
        self._names: dict[tuple[str, tuple[Tree, ...]], str] = {}
        self._numbers: dict[str, int] = {}
        self._selections: dict[object, list[_Selection]] = {}
        for entry in entries:
            self._entries.setdefault(entry.family, []).append(entry)
        self._interfaces = {
            family: {name for entry in members for name in entry.interface}
            for family, members in self._entries.items()
        }
        for family, members in self._entries.items():
            trees = [self._variant(entry, graph_of(FeatureStructure())) for entry in members]
            if any(trees):
                self._family(family, tuple(filter(None, trees)))

    def uses(self, anchor: Element, category: str) -> list[Entry]:
        """The entries that an `anchor` element gives a lemma of this category."""
        found = _FAMILY.fullmatch(attribute(anchor, "tree_id"))
        if found is None:
            raise fault("a tree_id has the form family[@name=NAME]", anchor)
        written = found["name"]
        family = written if written in self._entries else re.sub(r"[^\w-]", "", written)
        if family not in self._entries:
            hint = suggestion(family, self._entries)
            self._sources.warn(f"there is no family '{written}'{hint}", place_of(anchor))
            return []
        words = {
            attribute(coanchor, "node_id"): text_of(coanchor, "lex")
            for coanchor in anchor.iterfind("coanchor")
        }
        conditions = _conditions(anchor, self._interfaces[family])
        if conditions is None or any(word.split() != [word] for word in words.values()):
            cause = "its features clash" if conditions is None else "a co-anchor is not one word"
            self._sources.warn(f"this anchor is left out, since {cause}", place_of(anchor))
            return []
        key = family, category, conditions, tuple(sorted(words))
        if key not in self._selections:
            self._selections[key] = self._select(*key)
        given = [(words[name],) for name in sorted(words)]
        return [
            Entry("", name, coanchors=tuple(sorted(zip(nodes, given, strict=True))))
            for name, nodes in self._selections[key]
        ]

    def _select(
        self, family: str, category: str, conditions: Graph, coanchors: tuple[str, ...]
    ) -> list[_Selection]:
        groups: dict[tuple[str, ...], list[Tree]] = {}
        for entry in self._entries[family]:
            fits = entry.anchors == 1 and tuple(entry.coanchors) == coanchors
            if tree := fits and self._variant(entry, conditions):
                named = {n.subscript: n.name for n in tree.nodes if n.kind is Kind.ANCHOR}
                nodes = tuple(named[subscript_for(name)] for name in coanchors)
                if tree.nodes[main_anchor(tree, nodes) or 0].label in (category, NO_CATEGORY):
                    groups.setdefault(nodes, []).append(tree)
        return [(self._family(family, tuple(trees)), nodes) for nodes, trees in groups.items()]

    def _variant(self, entry: TreeEntry, conditions: Graph) -> Tree | None:
        features = entry.constrained(conditions)
        if features is None:
            return None
        if (entry, features) not in self._variants:
            try:
                tree = self.trees[self._new_name(entry.name, self._entries)] = entry.tree(features)
            except GrammarError as error:
                cause = error.cause.removeprefix(f"tree '{entry.name}': ")
                self._sources.warn(f"'{entry.name}' is left out: {cause}", entry.place)
                tree = None
            self._variants[entry, features] = tree
        return self._variants[entry, features]

    def _family(self, family: str, trees: tuple[Tree, ...]) -> str:
        if (family, trees) not in self._names:
            name = self._names[family, trees] = self._new_name(family, {})
            self.families[name] = Family(name, trees)
        return self._names[family, trees]

    def _new_name(self, name: str, reserved: dict[str, list[TreeEntry]]) -> str:
        """The name itself, or else with a number: `n0V+2`."""
        candidate = name
        while any(candidate in known for known in (self.trees, self.families, reserved)):
            self._numbers[name] = self._numbers.get(name, 1) + 1
            candidate = f"{name}+{self._numbers[name]}"
        return candidate


def _conditions(anchor: Element, interface: set[str]) -> Graph | None:
    """The filter and the equations as one structure, less what no interface could notice."""
    values = Values()
    store = values.store
    # All are read, since any of them may spell out a value that another refers to.
    filters = [
        (attribute(feature, "name"), values.value(feature.find("*")))
        for path in ("filter/fs/f", "sem/semclass/args/f")
        for feature in anchor.iterfind(path)
    ]
    parts = [{INTERFACE: store.new({name: cell})} for name, cell in filters if name in interface]
    for equation in anchor.iterfind("equation"):
        side = equation.get("type", "top")
        if side not in ("top", "bot"):
            raise fault(f"an equation's type is top or bot, not '{side}'", equation)
        parts.append(
            {f"{attribute(equation, 'node_id')} {side}": values.value(equation.find("fs"))}
        )
    values.correlate(anchor)
    whole = store.new()
    if not all(store.unify(whole, store.new(part)) for part in parts):
        return None
    # The parts are roots as well, so that an empty equation still names its node.
    return store.freeze([whole, *(cell for part in parts for cell in part.values())])
