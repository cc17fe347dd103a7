"""The two grammars of a pairing, against which its names are checked."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ltag.errors import suggestion
from ltag.grammar import Grammar, definition_of
from ltag.notation.scope import Scope
from ltag.notation.syntax import Syntax
from ltag.translation.pairs import (
    SAME,
    Side,
    Word,
)
from ltag.translation.pieces import lexemes_of

Line = tuple[Syntax, Scope]


class Language:
    """One of the two grammars, and the names that it knows."""

    def __init__(self, name: str, grammar: Grammar) -> None:
        self.name, self.grammar, self.definition = name, grammar, definition_of(grammar)

    @cached_property
    def nodes(self) -> set[str]:
        """The names of the nodes of all trees."""
        return {node.name for tree in self.definition.trees.values() for node in tree.nodes}

    @cached_property
    def features(self) -> set[str]:
        """The names of the features in trees and entries."""
        return self.definition.feature_names()

    def check_features(self, syntax: Syntax, scope: Scope) -> None:
        """Refuse a feature that the grammar does not have."""
        for item in syntax.iter_subtrees():
            if item.data in ("pair", "pun"):
                token = item.children[0]
                for name in scope.name(token).lstrip("?").split("."):
                    if name not in self.features:
                        hint = suggestion(name, self.features)
                        raise scope.error(f"'{self.name}' has no feature '{name}'{hint}", token)

    def check_word(self, word: Word, gloss: str, sides: Sequence[Side], at: Line) -> None:
        """Refuse a word that anchors no tree of these sides."""
        syntax, scope = at
        if word.text == SAME and not word.written:
            return
        lexicon = self.definition.lexicon
        if word.written:
            entries = self.grammar.lookup(word.text)
        else:
            classes = {lexeme.word_class for lexeme in lexemes_of(lexicon, word)}
            entries = [use for number in classes for use in lexicon.classes[number].uses]
        if not entries:
            raise scope.error(f"'{self.name}' has no lemma '{word.text}'", syntax)
        glosses = {entry.gloss for entry in entries}
        if gloss and gloss not in glosses:
            hint = suggestion(gloss, glosses)
            raise scope.error(f"'{word.text}' has no gloss '{gloss}'{hint}", syntax)
        selected = {
            (entry.selects, entry.coanchors) for entry in entries if gloss in ("", entry.gloss)
        }
        if not any(self._selects(side, *each) for side in sides for each in selected):
            raise scope.error(
                f"in '{self.name}', '{word.text}' selects no tree of this pair", syntax
            )

    def _selects(
        self, side: Side, name: str, coanchors: Sequence[tuple[str, tuple[str, ...]]]
    ) -> bool:
        trees = self.definition.selected_by(name)
        return any(tree.name in side.trees for tree in trees) and side.admits(coanchors)
