"""All that a grammar's files say, compiled: what a reader produces and the cache stores."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ltag.entries import Entry, coanchor_names, equations_of, main_anchor, slot_feature, slots_of
from ltag.errors import Place
from ltag.expectations import Expectation
from ltag.features.structure import FeatureStructure, graph_of
from ltag.lexicon import Lexicon
from ltag.tags import TagRule
from ltag.trees import Family, Tree, features_of


@dataclass(frozen=True)
class Definition:
    """`conditions` holds, by category, the features that the root of a whole parse must have."""

    trees: Mapping[str, Tree]
    families: Mapping[str, Family]
    lexicon: Lexicon
    start: str = "S"
    conditions: Mapping[str, FeatureStructure] = field(default_factory=dict)
    examples: Sequence[Expectation] = ()
    suites: Sequence[Path] = ()
    warnings: Sequence[tuple[str, Place]] = ()
    fingerprints: Mapping[str, str] = field(default_factory=dict)
    """What each part was compiled from, so that the next compilation can keep it."""
    model: Path | None = None
    """The file of the trained model that ranks parses. It need not exist."""
    advisers: tuple[str, ...] = ()
    """The names of the registered advisers that take part in the model's ranking."""
    tags: Sequence[TagRule] = ()
    abbreviations: Sequence[tuple[str, str]] = ()
    """Patterns for splitting running text, each with that of the next word if it asks for one."""

    def selected_by(self, name: str) -> tuple[Tree, ...]:
        """The trees of a family, or the one tree of this name."""
        return self.families[name].trees if name in self.families else (self.trees[name],)

    def category_of(self, entry: Entry) -> str:
        """The label of the node that an entry anchors; empty if it fits no tree."""
        coanchors = coanchor_names(entry)
        for tree in self.selected_by(entry.selects):
            if (index := main_anchor(tree, coanchors)) is not None:
                return tree.nodes[index].label
        return ""

    def feature_names(self) -> set[str]:
        """The names of the features in trees and entries, and in what entries give other nodes."""
        uses = self.lexicon.uses
        values = {*(use.features for use in uses), *self.lexicon.inflections}
        graphs = [*map(graph_of, values), *map(features_of, self.trees.values())]
        names = {name for graph in graphs for name in graph.feature_names()}
        for use in {use._equations: use for use in uses}.values():
            slots = map(slot_feature, slots_of(use))
            names.update(set(equations_of(use).feature_names()).difference(slots))
        return names
