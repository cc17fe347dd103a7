"""A grammar ready for use: its trees, its lexicon, and `parse`."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType

from ltag.definition import Definition
from ltag.engine import Engine
from ltag.entries import Entry, main_anchor
from ltag.errors import GrammarError
from ltag.lexemes import Lexeme, LexemeTable
from ltag.lexicon import Lexicon, WordClass
from ltag.memory import collector_paused
from ltag.morphology import UNINFLECTED
from ltag.parsing import parse
from ltag.results import Result
from ltag.trees import Family, Tree


class Grammar:
    """Make one with `ltag.load`, `ltag.loads` or `Grammar.from_trees`.

    Parsing fills the grammar's memo tables, so use one grammar in one thread at a time.
    """

    def __init__(self, _definition: Definition) -> None:
        self._definition = _definition
        self._engine = Engine(_definition)

    @classmethod
    def from_trees(
        cls,
        trees: Iterable[Tree] = (),
        words: Mapping[str, Tree | Iterable[Tree]] | None = None,
        start: str = "S",
    ) -> Grammar:
        """A grammar of trees that have their words already, and of `words` with their trees.

        >>> from ltag import read_tree
        >>> clause = read_tree('S(NP! VP("bark"))', name="clause")
        >>> noun = read_tree("NP(N<>)", name="noun")
        >>> Grammar.from_trees([clause], words={"dogs": noun}).parse("dogs bark")[0]
        <Parse (S (NP (N dogs)) (VP bark))>
        """
        selected = {
            word: [value] if isinstance(value, Tree) else list(value)
            for word, value in (words or {}).items()
        }
        named: dict[str, Tree] = {}
        for tree in [*trees, *(tree for chosen in selected.values() for tree in chosen)]:
            if named.setdefault(tree.name, tree) is not tree:
                raise GrammarError(f"two trees are named '{tree.name}'")
        for word, chosen in selected.items():
            for tree in chosen:
                if main_anchor(tree, ()) is None:
                    raise GrammarError(f"'{word}' selects '{tree.name}', which needs one anchor")
        classes = [
            WordClass("", tuple(Entry("", tree.name) for tree in chosen))
            for chosen in selected.values()
        ]
        lexemes = LexemeTable.of([Lexeme(word, number, {}) for number, word in enumerate(selected)])
        return cls(Definition(named, {}, Lexicon({"": UNINFLECTED}, classes, lexemes), start))

    @property
    def trees(self) -> Mapping[str, Tree]:
        """Every elementary tree by name, those of the families included."""
        return MappingProxyType(self._definition.trees)

    @property
    def families(self) -> Mapping[str, Family]:
        """The families by name."""
        return MappingProxyType(self._definition.families)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the files of a grammar in another format hold that was left out, with its place."""
        return tuple(f"{at.file}:{at.line}: {cause}" for cause, at in self._definition.warnings)

    def lookup(self, word: str) -> list[Entry]:
        """The entries of a word form; guessed ones if it is not listed."""
        return list(self._engine.tokenizer.token(word, False).entries)

    def with_model(self, path: str | os.PathLike[str] | None) -> Grammar:
        """The same grammar with a model that `ltag train` wrote, or with none."""
        grammar = Grammar(replace(self._definition, model=None if path is None else Path(path)))
        grammar._engine.ranker  # noqa: B018  A faulty file is reported now.
        return grammar

    @collector_paused()
    def parse(
        self,
        sentence: str | Sequence[str],
        *,
        start: str | None = None,
        timeout: float | None = None,
        robust: bool = False,
        prune: bool = True,
    ) -> Result:
        """Parse a text, or a list of tokens as they stand.

        `start` is another category than the grammar's, with features if wanted: `NP[case=nom]`.
        `timeout` is in seconds; `ltag.limited` sets its default and the other limits. A grammar
        that gives the sentence infinitely many derivations raises `GrammarError`.

        With `robust`, a sentence that has no parse, or none in time, gets a partial one. Only
        then does a model `prune` the search.
        """
        return parse(self._engine, sentence, start, timeout, robust, prune)

    def __repr__(self) -> str:
        return f"<Grammar of {len(self.trees)} trees and {len(self.families)} families>"


def engine_of(grammar: Grammar) -> Engine:
    """A grammar's working parts, for this package and the grammars that come with it."""
    return grammar._engine


def definition_of(grammar: Grammar) -> Definition:
    """What a grammar was made from, for the rest of this package."""
    return grammar._definition
