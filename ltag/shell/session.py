"""What the shell remembers from one line to the next."""

from __future__ import annotations

from dataclasses import dataclass, field

import viz
from ltag.explaining import Discriminant
from ltag.grammar import Grammar
from ltag.reloading import LiveGrammar
from ltag.results import Parse, Result
from ltag.trees import Family, Tree


@dataclass
class Session:
    """The grammar, the settings, the current sentence and the derivation by hand."""

    live: LiveGrammar
    start: str | None = None
    timeout: float | None = None
    features: bool = False
    sentence: str | None = None
    results: list[Result] = field(default_factory=list)
    """The sentence's result, and what is left of it after each choice of a discriminant."""
    rank: int = 0
    offered: list[Discriminant] = field(default_factory=list)
    """The discriminants as they were last numbered."""
    steps: list[list[Tree]] = field(default_factory=list)
    """The tree after each step by hand, once for each choice of entries that still fits."""
    shown: Tree | Family | Parse | None = None
    status: int = 0
    """The exit status that the lines so far have earned."""
    ended: bool = False

    @property
    def grammar(self) -> Grammar:
        """The last good grammar."""
        return self.live.grammar

    def picture(self, item: Tree | Family) -> str:
        """A tree or family as text. It becomes what `:save` writes."""
        self.shown = item
        return viz.text(item, features=self.features).rstrip("\n")
