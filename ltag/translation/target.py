"""The grammar that is written in, as the searches for its derivations see it."""

from __future__ import annotations

from functools import cache, lru_cache

from ltag.translation.linked import Choice
from ltag.translation.pairs import Facts, Pair, Pairing, Side, Word, Words
from ltag.translation.pieces import Pieces
from ltag.translation.states import Frame


class Target:
    """What the searches in one grammar have in common."""

    def __init__(self, pairing: Pairing, language: int) -> None:
        self.language, self.ordered = language, pairing.ordered
        self.pieces = Pieces(pairing.grammars[language], pairing.writings[language])
        self.frame, self.governs = cache(Frame), cache(self._governs)
        self.facts = lru_cache(maxsize=1 << 12)(self._facts)

    def _governs(self, pair: Pair, unpaired: Pair) -> bool:
        """Whether a pair has a foot that takes its phrase through this unpaired tree."""
        sides = [
            s for s in pair.sides[self.language] if any(k.through is unpaired for k in s.links)
        ]
        feet = (
            self.pieces.layouts[side, tree].foot for side in sides for tree in side.trees.values()
        )
        return any(foot is not None and foot.through is unpaired for foot in feet)

    def words(self, choice: Choice, side: Side) -> Words | None:
        """The words that a choice has on a side."""
        words = side.words or (choice.words.halves[self.language] if choice.words else None)
        if words and choice.copied:
            listed = Word(choice.copied)
            fits = any(self.pieces.options(side, words._replace(words=(listed,))))
            return words._replace(words=(listed._replace(written=not fits),))
        return words

    def _facts(self, choice: Choice) -> Facts:
        side = choice.pair.sides[self.language][0]
        return self.pieces.facts(side, self.words(choice, side))
