"""Running text as sentences.

A stop after an abbreviation, an initial or an ordinal ends a sentence only if the next word owes
its capital to that. This is the orthographic heuristic of Kiss and Strunk's Punkt, with the
grammar's lexicon and tags in place of counts from a corpus.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from ltag.files import tidy
from ltag.grammar import Grammar, definition_of, engine_of
from ltag.guessing import respellings
from ltag.lexicon import lower_initial
from ltag.tagging import tagger_of

_STOPS = ".!?…‼؟۔।。！？"
_OPENING, _CLOSING = "([{", ")]}"
_DOUBLE_QUOTE = re.compile("[\"„“”«»]|``|''")
_QUOTES = "\"„“”«»'‚‘’‹›`"
_ENDING = re.compile(f"([{_STOPS}]+)([{re.escape(_QUOTES + _CLOSING)}]*)(?:[:;]-?[()])?$")
_INITIALS = re.compile(r"[^\W\d_](\.-?[^\W\d_]{1,2})*")
_NEVER_NAMES = frozenset(["DET", "PRON", "CCONJ", "SCONJ"])
_SELDOM_NAMES = frozenset(["ADV", "ADP", "AUX", "PART"])
_IN_NAMES = frozenset(["NOUN", "PROPN", "ADJ"])
_LONGEST_ASIDE = 25
"""After so many words, an open bracket is taken for a slip."""
_LONGEST_SENTENCE = 1000
"""Text without stops is cut after so many words, so that memory stays bounded."""
_LONGEST_WORD = 100


def split_sentences(grammar: Grammar, lines: Iterable[str]) -> Iterator[str]:
    """The sentences of a text, each as soon as the next begins, with single spaces.

    A blank line ends a paragraph, and the lines of a paragraph are joined.

    >>> import ltag
    >>> list(split_sentences(ltag.load("en"), ["Dr. Brown sleeps. Do", "dogs bark?"]))
    ['Dr. Brown sleeps.', 'Do dogs bark?']
    """
    judge = _Judge(grammar)
    paragraph = _Paragraph(judge)
    for line in lines:
        chunks = tidy(line).split()
        for chunk in chunks:
            yield from paragraph.add(chunk)
        if not chunks:
            yield from paragraph.finish()
            paragraph = _Paragraph(judge)
    yield from paragraph.finish()


class _Paragraph:
    """Takes the stretches between spaces one by one, and keeps those of the current sentence."""

    def __init__(self, judge: _Judge) -> None:
        self._judge = judge
        self._chunks: list[str] = []
        self._words: list[int] = []
        """Which chunks have a letter or a digit."""
        self._end = 0
        """How many chunks the sentence keeps if it ends before the next word."""
        self._brackets: list[int] = []
        """For each open bracket, how many words precede it."""
        self._closed_aside = False
        """Whether the last chunk closed a bracket that was opened within the sentence."""
        self._is_quoted = False

    def add(self, chunk: str) -> Iterator[str]:
        is_word = any(map(str.isalnum, chunk))
        if len(self._chunks) >= _LONGEST_SENTENCE:
            yield self._cut(len(self._chunks))
        elif is_word and self._words and self._ends_before(chunk):
            yield self._cut(self._end)
        if is_word or (self._end == len(self._chunks) and self._closes(chunk)):
            self._end = len(self._chunks) + 1
        self._note_marks(chunk)
        self._words += [len(self._chunks)] * is_word
        self._chunks.append(chunk)

    def finish(self) -> Iterator[str]:
        if self._chunks:
            yield " ".join(self._chunks)

    def _cut(self, end: int) -> str:
        sentence, self._chunks = " ".join(self._chunks[:end]), self._chunks[end:]
        self._words, self._brackets, self._end = [], [], 0
        return sentence

    def _closes(self, marks: str) -> bool:
        """Whether marks that stand alone belong to what precedes them."""
        if _DOUBLE_QUOTE.match(marks):
            return self._is_quoted or marks.startswith("''")
        ends = marks[0] not in _OPENING + _QUOTES and _ENDING.search(marks[-_LONGEST_WORD:])
        return bool(ends) or marks[0] in _STOPS + _CLOSING + ",;:"

    def _note_marks(self, chunk: str) -> None:
        self._is_quoted ^= len(_DOUBLE_QUOTE.findall(chunk)) % 2 == 1
        self._closed_aside = False
        for character in re.sub(r"[:;]-?[()]$", "", chunk):
            if character in _OPENING:
                self._brackets.append(len(self._words))
            elif character in _CLOSING and self._brackets:
                self._closed_aside = self._brackets.pop() > 0

    def _ends_before(self, following: str) -> bool:
        last = "".join(self._chunks[self._words[-1] : self._end])[-_LONGEST_WORD:]
        ending = _ENDING.search(last)
        if ending is None or following[0] in ",;:" + _CLOSING:
            return False
        if any(start and len(self._words) - start < _LONGEST_ASIDE for start in self._brackets):
            return False
        stem, (stop, closers) = _from_first_letter(last[: ending.start()]), ending.groups()
        word, judge = _from_first_letter(following)[:_LONGEST_WORD], self._judge
        if stop == "." and not closers and judge.never_ends(stem, word):
            return False
        # A stop after a space, as in text that was tokenized, is not part of a word.
        is_attached = stop == "." and self._chunks[self._words[-1]].endswith(stem + stop + closers)
        if is_attached and judge.is_abbreviation(stem):
            before = [self._chunks[number] for number in self._words[-2:-1]]
            return bool(before) and judge.begins(word, stem, before)
        if self._closed_aside and not set(closers).isdisjoint(_CLOSING):
            return judge.begins(word, stem, ())
        if word[0].islower():
            is_plain = not closers and not self._is_quoted and not re.search(r"\.\.|…", stop)
            return is_plain and judge.is_listed(stem)
        return True


class _Judge:
    """What the grammar knows of the words around a stop."""

    def __init__(self, grammar: Grammar) -> None:
        self._definition, self._tokenizer = definition_of(grammar), engine_of(grammar).tokenizer
        self._tagger = tagger_of(grammar)
        self._tags = lru_cache(maxsize=1 << 14)(self._listed_tags)
        rules = self._definition.abbreviations
        self._anywhere = [re.compile(pattern) for pattern, before in rules if not before]
        self._before = [(re.compile(own), re.compile(before)) for own, before in rules if before]
        self._tokens = [re.compile(pattern) for pattern in self._definition.lexicon.tokens]

    def is_listed(self, word: str) -> bool:
        return bool(self._tags(word) or self._tags(lower_initial(word)))

    def never_ends(self, stem: str, following: str) -> bool:
        return any(
            (own.fullmatch(stem) or own.fullmatch(lower_initial(stem))) and after.match(following)
            for own, after in self._before
        )

    def is_abbreviation(self, stem: str) -> bool:
        """Whether a stop may be part of this word, as it is of an ordinal too."""
        return bool(
            _INITIALS.fullmatch(stem)
            or any(
                p.fullmatch(text) for p in self._anywhere for text in (stem, lower_initial(stem))
            )
            or any(pattern.fullmatch(f"{stem}.") for pattern in self._tokens)
            or (self.is_listed(f"{stem}.") and not any(p.fullmatch(stem) for p, _ in self._before))
        )

    def begins(self, following: str, stem: str, before: Sequence[str]) -> bool:
        """Whether a word has a capital that only the start of a sentence explains."""
        word = re.split(r"[^\w-]", following)[0]
        if not word[:1].isupper() or (len(word) == 1 and following[1:2] == "."):
            return False
        lower = self._tags(lower_initial(word))
        if lower & _NEVER_NAMES:
            return True
        may_go_on = not self._tags(word).isdisjoint(_IN_NAMES)
        if stem[:1].isdigit() and any("DET" in self._tags(self._last_token(b)) for b in before):
            return bool(lower & _SELDOM_NAMES) and not may_go_on
        is_initial = stem.isupper() and _INITIALS.fullmatch(stem)
        return bool(lower & _SELDOM_NAMES or (lower and not may_go_on and not is_initial))

    def _last_token(self, chunk: str) -> str:
        return lower_initial(self._tokenizer.split(chunk[-_LONGEST_WORD:])[-1].tokens[-1])

    def _listed_tags(self, word: str) -> frozenset[str]:
        """The parts of speech of a word as it is written. A fused word has those of its parts."""
        lexicon = self._definition.lexicon
        for text in filter(None, [word, *respellings(lexicon, word)]):
            parts = lexicon.splits[text][0] if text in lexicon.splits else [text]
            tags = [self._tagger.of_entry(part, e) for part in parts for e in lexicon.lookup(part)]
            if tags:
                return frozenset(found.upos for found in tags)
        return frozenset()


def _from_first_letter(text: str) -> str:
    return text[next((at for at, c in enumerate(text) if c.isalnum()), len(text)) :]
