"""Which trees the words select, and with which features."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from ltag.checking.findings import Flaw
from ltag.definition import Definition
from ltag.entries import coanchor_names, main_anchor
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.features.structure import FeatureStructure, graph_of
from ltag.trees import Tree, features_of, open_anchors

_Use = tuple[str, FeatureStructure]
"""A paradigm, and the features that an entry adds to its forms."""


class Selection:
    """The lexicon, seen from the trees. It errs towards thinking that a word fits."""

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._uses: dict[Tree, dict[int, list[dict[_Use, None]]]] = defaultdict(dict)
        self._named: set[Tree] = set()
        self._forms = cache(self._forms_of)
        for (name, coanchors), uses in self._collect().items():
            for tree in definition.selected_by(name):
                self._named.add(tree)
                if (anchor := main_anchor(tree, coanchors)) is not None:
                    self._uses[tree].setdefault(anchor, []).append(uses)

    def _collect(self) -> dict[tuple[str, tuple[str, ...]], dict[_Use, None]]:
        lexicon = self._definition.lexicon
        classes = {lexeme.word_class for lexeme in lexicon.lexemes}
        classes |= {guess.word_class for guess in lexicon.unlisted.guesses}
        found: dict[tuple[str, tuple[str, ...]], dict[_Use, None]] = defaultdict(dict)
        for number in sorted(classes):
            word_class = lexicon.classes[number]
            rule = lexicon.paradigms[word_class.paradigm].particles
            for use in word_class.uses:
                coanchors = coanchor_names(use)
                found[use.selects, coanchors][word_class.paradigm, use.features] = None
                # A particle belongs to the morphology: any word of such a paradigm may take one.
                if rule:
                    key = use.selects, (*coanchors, rule.node)
                    found[key][word_class.paradigm, use.features] = None
        return found

    def anchors(self, tree: Tree) -> list[int]:
        """The indices of the anchors through which words select a tree."""
        return list(self._uses.get(tree, ()))

    def anchored(self, tree: Tree, anchor: int, store: Store, bottom: int) -> Iterator[Store]:
        """A copy of the store for each form of a word that unifies with the anchor's bottom."""
        for uses in self._uses[tree][anchor]:
            for paradigm, features in uses:
                used = store.copy()
                if used.unify(bottom, used.load(graph_of(features))[0]):
                    for form in self._forms(paradigm):
                        trial = used.copy()
                        if trial.unify(bottom, trial.load(form)[0]) and trial.is_consistent():
                            yield trial

    def _forms_of(self, paradigm: str) -> list[Graph]:
        cells = self._definition.lexicon.paradigms[paradigm].cells
        return list(dict.fromkeys(graph_of(c.features) for c in cells if c.features is not None))

    def unselected(self) -> Iterator[Flaw]:
        """The trees with an anchor that no word can fill."""
        for tree in self._definition.trees.values():
            if not open_anchors(tree):
                continue
            if tree not in self._named:
                yield Flaw("unselected", "no word selects this tree", tree)
            elif not self.anchors(tree):
                names = ", ".join(tree.nodes[index].name for index in open_anchors(tree))
                cause = f"no word selects this tree: none has words for just the anchors {names}"
                yield Flaw("unselected", cause, tree)
            elif not any(self._fits(tree, anchor) for anchor in self.anchors(tree)):
                name = tree.nodes[self.anchors(tree)[0]].name
                cause = f"no word selects this tree: the features of all clash with those of {name}"
                yield Flaw("unselected", cause, tree)

    def _fits(self, tree: Tree, anchor: int) -> bool:
        store = Store()
        bottom = store.load(features_of(tree))[2 * anchor + 1]
        return any(self.anchored(tree, anchor, store, bottom))
