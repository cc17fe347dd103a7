"""From a sentence to its tokens, each with its entries."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ltag.definition import Definition
from ltag.entries import Entry, Token
from ltag.features.structure import FeatureStructure, try_unify
from ltag.files import tidy
from ltag.guessing import guess, respellings
from ltag.lexicon.lookup import Rivalry, merge
from ltag.morphology import lower_initial, upper_initial

_APOSTROPHES = "'’‘´`ʼ"
_WORD = re.compile(rf"\w+(?:(?:[-/{_APOSTROPHES}]|(?<=\d)[.,:](?=\d))\w+)*|\S")
_OPENERS = frozenset(".?!:\"'„“«»‚‘‹›")
_FIRST_COMBINING = "\u0300"
_SHORTEST_SHOUT = 4
"""A shorter word in capitals is more likely an abbreviation than a listed word."""
_MOST_PIECES = 8
"""Over how many words and marks a listed token such as `U.S.A.` can reach."""
_MOST_MARKS = 2
"""How many marks may stand on either side of a listed token that reaches further."""
_MOST_TOKENS, _MOST_SPELLINGS, _MOST_CHUNKS = 1 << 13, 1 << 10, 1 << 12
"""How many of each are remembered. With the lexicon's tables they take about 30 MB."""


class Written(NamedTuple):
    """A word as it stands in the text. The tokens of a fused one keep what fits `features`."""

    text: str
    tokens: tuple[str, ...]
    features: FeatureStructure | None = None


class Tokenizer:
    """Splits at spaces and punctuation, but keeps whatever the grammar lists in one piece."""

    def __init__(self, definition: Definition) -> None:
        self._lexicon = lexicon = definition.lexicon
        self._fixed = {word for tree in definition.trees.values() for word in tree.words}
        coanchors = {use.coanchors for word_class in lexicon.classes for use in word_class.uses}
        self._fixed.update(word for pairs in coanchors for _, words in pairs for word in words)
        self._fixed.update(lexicon.lexemes.particles)
        self._not_respelled_too = frozenset(lexicon.paradigms) - {*lexicon.unlisted.respelled_too}
        self._distinct = Rivalry(definition.selected_by).distinct
        self.token = lru_cache(_MOST_TOKENS)(self._token)
        self._lookup = lru_cache(_MOST_SPELLINGS)(lexicon.lookup)
        self._words = lru_cache(_MOST_CHUNKS)(self._words_of)
        self._rough = lru_cache(_MOST_CHUNKS)(self._split_chunk)

    def split(self, text: str) -> list[Written]:
        """The words of a sentence as they are written, each with its tokens."""
        words: list[Written] = []
        chunks = tidy(text).split()
        for number, chunk in enumerate(chunks, 1):
            words += self._words(chunk, number == len(chunks))
        return words

    def split_roughly(self, text: str) -> list[str]:
        """The tokens of a text by its spaces and marks alone, which is many times faster."""
        return [token for chunk in tidy(text).split() for token in self._rough(chunk)]

    def read(self, written: Sequence[Written]) -> list[Token]:
        """Look the words up. One that begins a sentence or a quotation may owe it its capital."""
        tokens, initial = [], True
        for _, words, features in written:
            for word in words:
                tokens.append(self.token(word, initial, features))
                initial = word in _OPENERS or (initial and not any(map(str.isalnum, word)))
        return tokens

    def _token(self, word: str, initial: bool, features: FeatureStructure | None = None) -> Token:
        """One word with its entries, which are guessed only if no spelling of it is listed."""
        if features is not None:
            token = self.token(word, initial)
            fitting = [e for e in token.entries if try_unify(e.features, features) is not None]
            return token._replace(entries=fitting)
        word = str(word)  # The compiled core takes no subclass.
        seen = tidy(word) or word
        written = [seen]
        if initial and lower_initial(seen) != seen:
            written.append(lower_initial(seen))
        respelled = [other for text in written for other in respellings(self._lexicon, text)]
        if len(seen) >= _SHORTEST_SHOUT and seen.isupper():
            calm = [seen.lower(), seen.capitalize()]
            respelled += calm + [o for text in calm for o in respellings(self._lexicon, text)]
        entries, spellings = self._listed(written, respelled)
        if not spellings:
            return Token(word, written, guess(self._lexicon, written), seen * (seen != word))
        meant = spellings[-1] if spellings[-1] not in written else seen
        if meant != seen and seen[0].isupper():
            meant = meant.upper() if seen.isupper() else upper_initial(meant)
        return Token(
            word, list(dict.fromkeys(written + spellings)), entries, meant * (meant != word)
        )

    def _listed(self, written: list[str], respelled: list[str]) -> tuple[list[Entry], list[str]]:
        """The entries of a word, and those of its spellings for which the grammar has a use."""
        lexicon = self._lexicon
        if lexicon.separate_readings:
            first = next(filter(self._has_use, written + respelled), None)
            return ([], []) if first is None else (self._lookup(first), [first])
        if len(written) == 1 and not respelled:
            entries = self._lookup(written[0])
            return self._distinct(entries), written if self._has_use(written[0]) else []
        entries = [entry for text in written for entry in self._lookup(text)]
        spellings = list(filter(self._has_use, written))
        if not entries:
            entries = [entry for text in respelled for entry in self._lookup(text)]
            spellings = list(filter(self._has_use, respelled))[::-1] + spellings
        elif respelled and lexicon.unlisted.respelled_too:
            others = self._not_respelled_too
            found = {text: lexicon.lookup(text, others) for text in respelled}
            found = {text: more for text, more in found.items() if more}
            if found and not any(lexicon.lookup(text, others) for text in written):
                entries += [entry for more in found.values() for entry in more]
                spellings += found
        return self._distinct(merge(entries)), spellings

    def _has_use(self, spelling: str) -> bool:
        return spelling in self._fixed or bool(self._lookup(spelling))

    def meant(self, word: str) -> str:
        """A word as the grammar spells it."""
        return self.token(word, True).meant

    def is_unknown(self, token: Token) -> bool:
        """Whether the grammar has no use for a token at all."""
        return not token.entries and self._fixed.isdisjoint(token.spellings)

    def _words_of(self, chunk: str, is_last: bool) -> list[Written]:
        """The words of a text that has no space."""
        if chunk.isalpha():
            return list(map(self._expand, self._without_clitic(chunk)))
        words: list[Written] = []
        pieces, start = _pieces(chunk), 0
        while start < len(pieces):
            for end in self._ends(pieces, start):
                word = "".join(pieces[start:end])
                # A pattern must not swallow the final stop.
                inside = end < len(pieces) or not is_last
                if (
                    end == start + 1
                    or self._is_listed(word)
                    or (word.endswith((".", "´", "`")) and self._is_known(word))
                    or (inside and self._matches(word))
                ):
                    break
            words += map(self._expand, self._without_clitic(word))
            start = end
        return words

    def _ends(self, pieces: Sequence[str], start: int) -> Sequence[int]:
        """Where a token may end, furthest first. One that fills its chunk may be of any length."""
        near, last = min(len(pieces), start + _MOST_PIECES), len(pieces)
        far = range(last, max(near, last - _MOST_MARKS - 1), -1) if start <= _MOST_MARKS else ()
        listed = [end for end in far if self._is_listed("".join(pieces[start:end]))]
        return listed or range(near, start, -1)

    def _split_chunk(self, chunk: str) -> list[str]:
        fused = self._lexicon.splits
        return [
            token
            for piece in _pieces(chunk)
            for token in (self._expand(piece).tokens if lower_initial(piece) in fused else [piece])
        ]

    def _matches(self, word: str) -> bool:
        return any(re.fullmatch(pattern, word) for pattern in self._lexicon.tokens)

    def _is_listed(self, word: str) -> bool:
        return any(
            text in self._fixed or text in self._lexicon.splits or self._lookup(text)
            for text in (word, lower_initial(word))
        )

    def _is_known(self, word: str) -> bool:
        return any(map(self._is_listed, [word, *respellings(self._lexicon, word)]))

    def _without_clitic(self, word: str) -> list[str]:
        """An unlisted word comes apart before its apostrophe if the rest is listed, as `'s` is."""
        at = max(map(word.rfind, _APOSTROPHES))
        if 0 < at < len(word) - 1 and self._is_known(word[at:]) and not self._is_known(word):
            return [word[:at], word[at:]]
        return [word]

    def _expand(self, word: str) -> Written:
        """The words of a token. A capitalised one is split only if it is not listed as it is."""
        splits = self._lexicon.splits
        for spelling in [word, *respellings(self._lexicon, word)]:
            if spelling in splits:
                return Written(word, *splits[spelling])
            if lower_initial(spelling) in splits and not self._lookup(word):
                (first, *rest), features = splits[lower_initial(spelling)]
                return Written(word, (upper_initial(first), *rest), features)
        return Written(word, (word,))


def _pieces(chunk: str) -> list[str]:
    """Words and punctuation marks. A combining mark is part of its word, which `\\w` denies."""
    if chunk.isalpha():
        return [chunk]
    if max(chunk, default="") < _FIRST_COMBINING:
        return _WORD.findall(chunk)
    letters = "".join("a" if unicodedata.category(c).startswith("M") else c for c in chunk)
    return [chunk[match.start() : match.end()] for match in _WORD.finditer(letters)]
