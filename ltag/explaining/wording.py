"""How explanations quote a sentence."""

from __future__ import annotations

from collections.abc import Sequence

from ltag.parser import Item

_MOST_WORDS = 9


def quoted(words: Sequence[str]) -> str:
    """Some words, shortened in the middle if there are many."""
    if len(words) > _MOST_WORDS:
        words = [*words[: _MOST_WORDS // 2], "…", *words[-(_MOST_WORDS // 2) :]]
    return f'"{" ".join(words)}"'


def words_of(item: Item, tokens: Sequence[str]) -> str:
    """The words that an item covers. If they stand twice in the sentence, with their position."""
    words = list(tokens[item.start : item.end])
    twice = sum(list(tokens[i : i + len(words)]) == words for i in range(len(tokens))) > 1
    if item.gap and item.gap[0] < item.gap[1]:
        words[item.gap[0] - item.start : item.gap[1] - item.start] = ["*"]
    return quoted(words) + f" (word {item.start + 1})" * twice
