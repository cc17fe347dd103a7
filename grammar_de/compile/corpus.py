"""Counts from plain text: how often a word occurs, and after what."""

import gzip
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

_TOKEN = re.compile(r"\w+(?:-\w+)*|[^\w\s]")
_ATTRIBUTE = re.compile(r"[a-zäöü]\w{2,}e[mnrs]?")
DETERMINERS = (
    {word: word for word in ("der", "die", "das", "des", "dem", "den", "ein", "eine")}
    | {"einer": "einer", "eines": "des", "einem": "dem", "einen": "einen", "zur": "einer"}
    | dict.fromkeys(("im", "am", "zum", "vom", "beim"), "dem")
    | {"ins": "das"}
)
"""Each article, and the one that stands for all with its readings."""


@dataclass
class Counts:
    words: Counter[str] = field(default_factory=Counter)
    """Not counting the first word of a sentence, whose capital says nothing."""
    articles: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    """For a capitalised word, the articles before it or before its adjective."""
    previous: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    """For a capitalised word, the words right before it."""

    def with_article(self, word: str) -> int:
        return self.articles[word].total() if word in self.articles else 0

    def after(self, word: str, others: Iterable[str]) -> int:
        return sum(self.previous[word][other] for other in others) if word in self.previous else 0


def read_counts(paths: Iterable[Path]) -> Counts:
    """Count gzipped files with one sentence on a line."""
    return count(read_lines(paths))


def count(sentences: Iterable[str]) -> Counts:
    counts = Counts()
    for sentence in sentences:
        tokens = _TOKEN.findall(sentence)
        counts.words.update(tokens[1:])
        for index, word in enumerate(tokens):
            if index and word[0].isupper():
                counts.previous[word][tokens[index - 1]] += 1
                at = index - 1
                if at and tokens[at] not in DETERMINERS and _ATTRIBUTE.fullmatch(tokens[at]):
                    at -= 1
                article = DETERMINERS.get(tokens[at].lower())
                # After a comma it may be a relative pronoun.
                if article and (at == 0 or tokens[at - 1] != ","):
                    counts.articles[word][article] += 1
    return counts


def read_lines(paths: Iterable[Path]) -> Iterator[str]:
    """The lines of some gzipped text files."""
    for path in paths:
        with gzip.open(path, "rt", encoding="utf-8") as lines:
            yield from lines
