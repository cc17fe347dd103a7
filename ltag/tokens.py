"""From a sentence to its tokens, each with its entries."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from ltag.definition import Definition
from ltag.guessing import guess, respellings
from ltag.lexicon import lower_initial, merge, upper_initial
from ltag.parser.items import Token

_WORD = re.compile(r"\w+(?:(?:[-'’/]|(?<=\d)[.,:](?=\d))\w+)*|\S")
_MOST_PIECES = 8
"""Over how many words and marks a listed token such as `U.S.A.` can reach."""


class Tokenizer:
    """Splits at spaces and punctuation, but keeps whatever the grammar lists in one piece."""

    def __init__(self, definition: Definition) -> None:
        self._lexicon = lexicon = definition.lexicon
        self._fixed = {word for tree in definition.trees.values() for word in tree.words}
        self._fixed.update(
            word
            for word_class in lexicon.classes
            for use in word_class.uses
            for _, words in use.coanchors
            for word in words
        )
        self._fixed.update(lexicon.lexemes.particles)
        self.token = lru_cache(maxsize=1 << 16)(self._token)
        self._lookup = lru_cache(maxsize=1 << 16)(lexicon.lookup)

    def split(self, text: str) -> list[str]:
        """The words of a sentence."""
        words: list[str] = []
        for chunk in unicodedata.normalize("NFC", text).split():
            pieces = _WORD.findall(chunk)
            start = 0
            while start < len(pieces):
                ends = range(min(len(pieces), start + _MOST_PIECES), start + 1, -1)
                listed = (end for end in ends if self._is_listed("".join(pieces[start:end])))
                end = next(listed, start + 1)
                words += self._expand("".join(pieces[start:end]))
                start = end
        return words

    def read(self, words: Sequence[str]) -> list[Token]:
        """Look the words up. The first may be capitalised only because it is the first."""
        first = next((i for i, word in enumerate(words) if any(map(str.isalnum, word))), None)
        return [self.token(word, index == first) for index, word in enumerate(words)]

    def _token(self, word: str, initial: bool) -> Token:
        """One word with its entries, which are guessed only if no spelling of it is listed."""
        written = list(dict.fromkeys([word, lower_initial(word)] if initial else [word]))
        respelled = [other for text in written for other in respellings(self._lexicon, text)]
        for spellings in (written, respelled):
            entries = [entry for text in spellings for entry in self._lookup(text)]
            if entries or not self._fixed.isdisjoint(spellings):
                return Token(word, list(dict.fromkeys(written + spellings)), merge(entries))
        return Token(word, written, guess(self._lexicon, written))

    def is_unknown(self, token: Token) -> bool:
        """Whether the grammar has no use for a token at all."""
        return not token.entries and self._fixed.isdisjoint(token.spellings)

    def _is_listed(self, word: str) -> bool:
        return any(
            text in self._fixed or text in self._lexicon.splits or self._lookup(text)
            for text in (word, lower_initial(word))
        )

    def _expand(self, word: str) -> Sequence[str]:
        """The words of a token. A capitalised one is split only if it is not listed as it is."""
        splits = self._lexicon.splits
        for spelling in [word, *respellings(self._lexicon, word)]:
            if spelling in splits:
                return splits[spelling]
            if lower_initial(spelling) in splits and not self._lookup(word):
                first, *rest = splits[lower_initial(spelling)]
                return [upper_initial(first), *rest]
        return [word]
