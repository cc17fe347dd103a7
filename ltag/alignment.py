"""Which words of two analyses of one text are the same word.

This follows Zeman et al. (2018), "CoNLL 2018 shared task": words match if they cover the same
characters, and around fused words by the longest common subsequence of their forms. We also accept
two files with the same words, of which only one says which are fused.
"""

from __future__ import annotations

import unicodedata
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise, takewhile
from typing import NamedTuple

from ltag.errors import InputError
from ltag.treebank import Sentence, Word

ROOT = -1
_SHOWN = 20


class _Placed(NamedTuple):
    """A word's number and form, and the characters of the token that it belongs to."""

    number: int
    form: str
    start: int
    end: int
    is_fused: bool


class Text:
    """Sentences as one run of characters without spaces, and one list of words.

    `heads` are indices into `words`, or `ROOT`.
    """

    def __init__(self, sentences: Iterable[Sentence]) -> None:
        self.sentences = list(sentences)
        self.words: list[Word] = []
        self.heads: list[int] = []
        self.token_spans: list[tuple[int, int]] = []
        self._placed: list[_Placed] = []
        forms, ends, end = [], [0], 0
        for sentence in self.sentences:
            first = len(self.words)
            self.words += sentence.words
            self.heads += [first + word.head - 1 if word.head else ROOT for word in sentence.words]
            for token in sentence.tokens:
                forms.append(_unspaced(token.form))
                start, end = end, end + len(forms[-1])
                self.token_spans.append((start, end))
                for number in range(len(self._placed), len(self._placed) + token.size):
                    form = _unspaced(self.words[number].form).lower()
                    self._placed.append(_Placed(number, form, start, end, token.size > 1))
            ends.append(end)
        self.characters, self.sentence_spans = "".join(forms), list(pairwise(ends))

    def align(self, system: Text) -> dict[int, int]:
        """For the words of `system` that match one of these, the number of that one."""
        if self.characters == system.characters:
            return dict(_pairs(deque(self._placed), deque(system._placed)))
        if [word.form for word in self._placed] == [word.form for word in system._placed]:
            return {number: number for number in range(len(self.words))}
        raise _difference(self.sentences, system.sentences)


class _Divergence(NamedTuple):
    """The number of the sentence in which a text parts from another, and how it goes on."""

    sentence: int
    rest: str


def _difference(gold: Sequence[Sentence], system: Sequence[Sentence]) -> InputError:
    """Point at the place up to which the tokens agree, or else the words, if that is later."""
    ours, theirs = max(
        _diverge(*([[token.form for token in s.tokens] for s in side] for side in (gold, system))),
        _diverge(*([s.forms for s in side] for side in (gold, system))),
        key=lambda pair: pair[0].sentence,
    )
    where = gold[ours.sentence].place
    cause = f"this file has {theirs.rest} where {where.file}:{where.line} has {ours.rest}"
    return InputError(f"the texts differ: {cause}", system[theirs.sentence].place)


def _diverge(*sides: list[list[str]]) -> list[_Divergence]:
    texts = [[_unspaced("".join(forms)) for forms in side] for side in sides]
    pairs = zip(*map("".join, texts), strict=False)
    at = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
    return [
        _Divergence(
            sum(end <= at for end in accumulate(map(len, sentences[:-1]))),
            repr(rest) if (rest := "".join(sentences)[at : at + _SHOWN]) else "ended",
        )
        for sentences in texts
    ]


def _unspaced(form: str) -> str:
    return "".join(character for character in form if unicodedata.category(character) != "Zs")


def _pairs(gold: deque[_Placed], system: deque[_Placed]) -> Iterator[tuple[int, int]]:
    while gold and system:
        ours, theirs = gold[0], system[0]
        if ours.is_fused or theirs.is_fused:
            yield from _common_forms(*_take_fused(gold, system))
        elif (ours.start, ours.end) == (theirs.start, theirs.end):
            yield system.popleft().number, gold.popleft().number
        else:
            (gold if ours.start <= theirs.start else system).popleft()


def _take_fused(
    gold: deque[_Placed], system: deque[_Placed]
) -> tuple[list[_Placed], list[_Placed]]:
    """Take the words of both sides up to the end of a chain of overlapping fused tokens."""
    fused, other = (gold[0], system) if gold[0].is_fused else (system[0], gold)
    if not other[0].is_fused and other[0].start < fused.start:
        other.popleft()
    end = fused.end
    taken: tuple[list[_Placed], list[_Placed]] = [], []
    while fronts := [(side[0], n) for n, side in enumerate((gold, system)) if side]:
        if not any(word.start < end if word.is_fused else word.end <= end for word, _ in fronts):
            break
        word, side = min(fronts, key=lambda front: front[0].start)
        taken[side].append((gold, system)[side].popleft())
        end = max(end, word.end) if word.is_fused else end
    return taken


def _common_forms(gold: Sequence[_Placed], system: Sequence[_Placed]) -> Iterator[tuple[int, int]]:
    """The pairs of a longest common subsequence, which passes over a gold word where it can."""
    rest = [[0] * (len(system) + 1) for _ in range(len(gold) + 1)]
    for g, ours in reversed(list(enumerate(gold))):
        for s, theirs in reversed(list(enumerate(system))):
            same = ours.form == theirs.form
            rest[g][s] = rest[g + 1][s + 1] + 1 if same else max(rest[g + 1][s], rest[g][s + 1])
    g = s = 0
    while rest[g][s]:
        if gold[g].form == system[s].form:
            yield system[s].number, gold[g].number
            g, s = g + 1, s + 1
        else:
            g, s = (g + 1, s) if rest[g + 1][s] == rest[g][s] else (g, s + 1)
