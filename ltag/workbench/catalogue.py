"""A grammar's families, trees and words, for browsing."""

from __future__ import annotations

from bisect import bisect_left
from functools import cached_property
from itertools import islice, takewhile
from typing import Any

import viz
from ltag.definition import Definition
from ltag.entries import Entry, slots_of
from ltag.naming import find_trees, full_name
from ltag.trees import Family, Tree

_MOST_LEMMAS = 200
_MOST_EXAMPLES = 12


class Catalogue:
    """It only reads the definition, so threads can share it."""

    def __init__(self, definition: Definition) -> None:
        self.definition = definition

    def contents(self) -> dict[str, Any]:
        """The families with the names of their trees, and the trees that are in none."""
        families = self.definition.families
        members = {tree.name for family in families.values() for tree in family}
        return {
            "families": [
                {"name": name, "about": family.description, "trees": [t.name for t in family]}
                for name, family in families.items()
            ],
            "trees": [
                {"name": name, "about": tree.description, "trees": []}
                for name, tree in self.definition.trees.items()
                if name not in members
            ],
        }

    def describe(self, name: str, features: bool, first: int, most: int) -> dict[str, Any]:
        """A tree, or some of a family's trees, with some of the words that select it."""
        name = full_name(self.definition, name)
        item = find_trees(self.definition, name)
        trees = item.trees if isinstance(item, Family) else (item,)
        families = [f.name for f in self.definition.families.values() if item in f.trees]
        names = {name, *families}
        lemmas = (lemma for _, lemma, selects in self._lemmas if not names.isdisjoint(selects))
        return {
            "name": name,
            "about": item.description if isinstance(item, Family) else "",
            "size": len(trees),
            "families": families,
            "lemmas": list(islice(lemmas, _MOST_EXAMPLES)),
            "trees": [describe_tree(tree, features) for tree in trees[first : first + most]],
        }

    def lemmas(self, prefix: str) -> dict[str, Any]:
        """The first lemmas that begin so, in any case, each with what it selects."""
        prefix, rows = prefix.casefold(), self._lemmas
        first = bisect_left(rows, prefix, key=lambda row: row[0])
        window = rows[first : first + _MOST_LEMMAS + 1]
        found = list(takewhile(lambda row: row[0].startswith(prefix), window))
        return {
            "lemmas": [{"lemma": row[1], "selects": row[2]} for row in found[:_MOST_LEMMAS]],
            "more": len(found) > _MOST_LEMMAS,
        }

    @cached_property
    def _lemmas(self) -> list[tuple[str, str, list[str]]]:
        lexicon = self.definition.lexicon
        selects: dict[str, set[str]] = {}
        for lexeme in lexicon.lexemes:
            uses = lexicon.classes[lexeme.word_class].uses
            selects.setdefault(lexeme.lemma, set()).update(use.selects for use in uses)
        return sorted((lemma.casefold(), lemma, sorted(names)) for lemma, names in selects.items())


def describe_tree(tree: Tree, features: bool) -> dict[str, Any]:
    """An elementary tree's picture, and where it is defined."""
    return {
        "name": tree.name,
        "about": tree.description,
        "place": f"{tree.place.file}:{tree.place.line}" if tree.place else "",
        "svg": viz.svg(tree, features=features),
    }


def describe_entry(entry: Entry) -> dict[str, Any]:
    """A lexical entry as text."""
    return {
        "lemma": entry.lemma,
        "selects": entry.selects,
        "features": str(entry.features) + (f"\n{entry._equations}" if slots_of(entry) else ""),
        "coanchors": ", ".join(f"{node}: {'|'.join(words)}" for node, words in entry.coanchors),
        "gloss": entry.gloss,
        "guessed": entry.guessed,
    }
