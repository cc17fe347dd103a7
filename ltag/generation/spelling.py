"""From the words of a derivation to a line of text that is read back as those words."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ltag.generation.request import Request
from ltag.generation.templates import Before, Leaves
from ltag.grammar import definition_of, engine_of

_SPACE_BEFORE_MARK = re.compile(r" (?=[.,:;?!](?: |$))")


class Speller:
    """Closes up punctuation and fuses words, as far as the grammar reads the result."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._tokenizer = engine_of(request.grammar).tokenizer
        splits = definition_of(request.grammar).lexicon.splits
        self._fused = {
            tuple(words): text
            for text, (words, _) in reversed(list(splits.items()))
            if len(words) > 1 and request.word not in words
        }

    def text(self, leaves: Leaves[str]) -> str | None:
        """None if a tree ends before a word that it may not, or the words cannot be written."""
        words: list[str] = []
        for leaf in reversed(leaves):
            if isinstance(leaf, str):
                words.append(leaf)
            elif isinstance(leaf, Before) and words and words[-1] not in leaf.words:
                return None
        words.reverse()
        plain = " ".join(words)
        for text in dict.fromkeys([_SPACE_BEFORE_MARK.sub("", plain), plain]):
            if words and self._is_read_as(text, words):
                return self._with_fusions(words) or text
        return None

    def _is_read_as(self, text: str, words: Sequence[str]) -> bool:
        """A word that the tokenizer takes apart, for one, is never found in a text."""
        written = self._tokenizer.split(text)
        if [token for word in written for token in word.tokens] != list(words):
            return False
        return all(word.features is None for word in written) or self._parses(text)

    def _with_fusions(self, words: Sequence[str]) -> str | None:
        fused = list(words)
        for parts, text in self._fused.items():
            for start in reversed(range(len(fused))) if parts[0] in fused else ():
                if tuple(fused[start : start + len(parts)]) == parts:
                    fused[start : start + len(parts)] = [text]
        text = _SPACE_BEFORE_MARK.sub("", " ".join(fused))
        return text if len(fused) < len(words) and self._is_read_as(text, words) else None

    def _parses(self, text: str) -> bool:
        # The one use of the parser. A fused word keeps only some entries of its parts, and that
        # is a matter of tokenisation, which a derivation does not see.
        return bool(self._request.grammar.parse(text, start=self._request.start))
