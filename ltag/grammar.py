"""A grammar ready for use: its trees, its lexicon, and `parse`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from time import perf_counter
from types import MappingProxyType

from ltag.definition import Definition
from ltag.entries import Entry, main_anchor
from ltag.errors import GrammarError, InputError, suggestion
from ltag.features.structure import FeatureStructure
from ltag.lexemes import Lexeme, LexemeTable
from ltag.lexicon import Lexicon, WordClass, try_unify
from ltag.memory import collector_paused
from ltag.morphology import UNINFLECTED
from ltag.parser.automaton import Automaton
from ltag.parser.chart import Chart, OutOfTime
from ltag.parser.forest import Forest
from ltag.parser.items import Token
from ltag.parser.unpacking import Unpacker
from ltag.results import Parse, Result, Status
from ltag.tokens import Tokenizer
from ltag.trees import Family, Tree

_FINAL_STOPS = (".", "?", "!")
_MOST_MOVES = 400_000
"""How many unifications are remembered before the memory is given back."""


class Grammar:
    """Make one with `ltag.load`, `ltag.loads` or `Grammar.from_trees`.

    Parsing fills the grammar's memo tables, so use one grammar in one thread at a time.
    """

    def __init__(self, _definition: Definition) -> None:
        self._definition = _definition
        self._tokenizer = Tokenizer(_definition)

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

    def lookup(self, word: str) -> list[Entry]:
        """The entries of a word form; guessed ones if it is not listed."""
        return list(self._tokenizer.token(word, False).entries)

    def parse(
        self,
        sentence: str | Sequence[str],
        *,
        start: str | None = None,
        timeout: float | None = None,
    ) -> Result:
        """Parse a text, or a list of tokens as they stand.

        `start` is another category than the grammar's, with features if wanted: `NP[case=nom]`.
        `timeout` is in seconds. A grammar that gives the sentence infinitely many derivations
        raises `GrammarError`.
        """
        category, condition = self._goal(start)
        began = perf_counter()
        text = sentence if isinstance(sentence, str) else " ".join(sentence)
        words = tuple(self._tokenizer.split(sentence) if isinstance(sentence, str) else sentence)
        tokens = self._tokenizer.read(words)
        stops = []
        if len(tokens) > 1 and words[-1] in _FINAL_STOPS and self._tokenizer.is_unknown(tokens[-1]):
            # A grammar need not deal with the final stop.
            stops.append(len(tokens))
            tokens.pop()
        guessed = _distinct(token for token in tokens if any(e.guessed for e in token.entries))

        def failure(status: Status, message: str) -> Result:
            return Result(text, words, status, 0, perf_counter() - began, message, guessed)

        if unknown := _distinct(filter(self._tokenizer.is_unknown, tokens)):
            return failure("no-parse", f"unknown word{'s' * (len(unknown) > 1)} {_list(unknown)}")
        try:
            deadline = None if timeout is None else began + timeout
            forest = self._forest(tokens, category, condition, deadline)
        except OutOfTime:
            return failure("timeout", f"not finished after {timeout:g} seconds")
        if not forest.count:
            note = f" (not in the lexicon, and guessed: {_list(guessed)})" if guessed else ""
            return failure("no-parse", f"no complete {category} can be made of these words{note}")
        unpacker = Unpacker(forest, words)

        def unpack(rank: int) -> Parse:
            return Parse(*unpacker.unpack(rank), condition, stops)

        seconds = perf_counter() - began
        return Result(text, words, "parsed", forest.count, seconds, "", guessed, _unpack=unpack)

    def __repr__(self) -> str:
        return f"<Grammar of {len(self.trees)} trees and {len(self.families)} families>"

    @cached_property
    def _automaton(self) -> Automaton:
        return Automaton(self._definition)

    @cached_property
    def _roots(self) -> set[str]:
        return {tree.root.label for tree in self.trees.values() if not tree.is_auxiliary}

    def _goal(self, start: str | None) -> tuple[str, FeatureStructure]:
        category, bracket, rest = (start or self._definition.start).partition("[")
        category = category.strip()
        if category not in self._roots:
            hint = suggestion(category, self._roots) or f"; there are {_list(sorted(self._roots))}"
            raise InputError(f"no initial tree has the start category '{category}'{hint}")
        condition = self._definition.conditions.get(category, FeatureStructure())
        if not bracket:
            return category, condition
        from ltag.notation.reader import read_features

        return category, condition.unify(read_features(bracket + rest))

    def _forest(
        self,
        tokens: Sequence[Token],
        category: str,
        condition: FeatureStructure,
        deadline: float | None,
    ) -> Forest:
        if len(self._automaton) > _MOST_MOVES:
            del self._automaton
        with collector_paused():
            chart = Chart(self._automaton, tokens)
            chart.fill(deadline)
            return Forest(
                [
                    item
                    for item in chart.complete(category)
                    if try_unify(FeatureStructure(item.what.features), condition) is not None
                ]
            )


def definition_of(grammar: Grammar) -> Definition:
    """What a grammar was made from, for the rest of this package."""
    return grammar._definition


def _distinct(tokens: Iterable[Token]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(token.text for token in tokens))


def _list(words: Iterable[str]) -> str:
    return ", ".join(f"'{word}'" for word in words)
