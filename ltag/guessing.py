"""Words that are not listed: other spellings, compounds, and guesses from their shape."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice, product
from typing import NamedTuple

from ltag.entries import Entry, revised
from ltag.lexemes import Lexeme
from ltag.lexicon import Compounding, Lexicon
from ltag.lexicon.lookup import merge
from ltag.morphology import lower_initial, upper_initial

_MOST_SPELLINGS = 64
_LONGEST_HEAD = 40
_SHORTEST_PART = 3
"""Shorter strings turn up inside words by chance."""
_compiled = lru_cache(maxsize=1 << 9)(re.compile)


def respellings(lexicon: Lexicon, word: str) -> list[str]:
    """The other ways to spell a word, with each `respell` rule applied or not at each place."""
    rules = lexicon.unlisted.respellings
    pieces = _any_of(tuple(rules)).split(word) if rules else []
    if len(pieces) < 2:
        return []
    options = [
        [piece, *(meant for written, meant in rules if written == piece)] for piece in pieces
    ]
    return ["".join(choice) for choice in islice(product(*options), 1, _MOST_SPELLINGS)]


@lru_cache(maxsize=1 << 4)
def _any_of(rules: Sequence[tuple[str, str]]) -> re.Pattern[str]:
    return re.compile(f"({'|'.join(re.escape(written) for written, _ in rules)})")


def guess(lexicon: Lexicon, spellings: Sequence[str]) -> list[Entry]:
    """Entries for a word of which no spelling is listed.

    A compound of listed words has the entries of its head and no others. There are none at all if
    the grammar forbids guessing the word, or if it is a wrong form of a listed word (*eated*).
    """
    patterns = lexicon.unlisted.unguessable
    if any(_compiled(pattern).fullmatch(word) for pattern in patterns for word in spellings):
        return []
    compounds = _best_compounds(lexicon, spellings)
    entries = [entry for split in compounds if split.is_certain for entry in split.entries]
    if not entries:
        guesses = [found for word in spellings for found in _by_shape(lexicon, word)]
        if any(_misinflects(lexicon, lexeme) for lexeme, _ in guesses):
            return []
        shaped = [entry for _, found in guesses for entry in found]
        # Which lemma it is cannot be told, and must not multiply the derivations.
        entries = [entry for split in compounds for entry in split.entries] + shaped
        lemmas = {entry.selects: entry.lemma for entry in reversed(entries)}
        entries = [_guessed(entry, lemmas[entry.selects]) for entry in entries]
    return merge(entries)


def _guessed(entry: Entry, lemma: str) -> Entry:
    return revised(entry, lemma, entry.features, entry.coanchors, True)


class _Split(NamedTuple):
    """The entries and the length of a compound's head, and whether what precedes it is listed."""

    entries: list[Entry]
    length: int
    is_certain: bool


def _best_compounds(lexicon: Lexicon, spellings: Sequence[str]) -> list[_Split]:
    """The splits of a word as it is written, and of its respellings where those are better."""
    own = [split for word in spellings for split in _compounds(lexicon, word)]
    others = [
        # A head that has only grown by its respelling is no better.
        split._replace(length=split.length - max(0, len(other) - len(word)))
        for word in spellings
        for other in respellings(lexicon, word)
        for split in _compounds(lexicon, other)
    ]
    longest = max((split.length for split in own), default=0)
    if longer := [split for split in others if split.length > longest]:
        return longer
    return own if any(split.is_certain for split in own) else own + others


def _compounds(lexicon: Lexicon, word: str) -> Iterator[_Split]:
    """For each rule, the split with the longest head. A certain one comes before all others."""
    for rule in lexicon.unlisted.compounds:
        likely = None
        for cut in range(max(2, len(word) - _LONGEST_HEAD), len(word) - _SHORTEST_PART + 1):
            first, head = word[:cut], word[cut:]
            cased = upper_initial(head) if word[0].isupper() and first[-1] != "-" else head
            if not (found := lexicon.lookup(cased, rule.head_paradigms)):
                continue
            entries = [_guessed(e, first + head[0] + e.lemma[1:]) for e in found if not e.coanchors]
            if not entries:
                continue
            if first.endswith("-") or _is_modifier(lexicon, rule, first):
                yield _Split(entries, len(head), True)
                break
            if likely is None and cut >= _SHORTEST_PART < len(head):
                likely = _Split(entries, len(head), False)
        else:
            yield from [likely] if likely else []


def _is_modifier(lexicon: Lexicon, rule: Compounding, text: str) -> bool:
    """Whether a text is a listed word in its joining form, or ends in a longer one."""
    stems = {text.removesuffix(link) for link in ("", *rule.links)}
    lemmas = [
        stem + end for stem in stems if len(stem) >= _SHORTEST_PART for end in ("", *rule.dropped)
    ]
    has = lexicon.lexemes.index.has
    ends = (
        lemma[cut:]
        for lemma in lemmas
        for cut in range(
            max(_SHORTEST_PART, len(lemma) - _LONGEST_HEAD), len(lemma) - _SHORTEST_PART
        )
    )
    return any(
        has(f"{upper_initial(lemma)}\t") or has(f"{lower_initial(lemma)}\t")
        for lemma in chain(lemmas, ends)
    )


def _by_shape(lexicon: Lexicon, word: str) -> Iterator[tuple[Lexeme, list[Entry]]]:
    names = [lexicon.classes[number].paradigm for _, number in lexicon.unlisted.guesses]
    lemmas = {name: lexicon.paradigms[name].lemmas(word) for name in set(names)}
    for name, (pattern, number) in zip(names, lexicon.unlisted.guesses, strict=True):
        for lemma in lemmas[name]:
            if not _compiled(pattern).fullmatch(lemma):
                continue
            lexeme = Lexeme(lemma, number, {})
            if entries := lexicon.entries(word, lexeme):
                yield lexeme, entries


def _misinflects(lexicon: Lexicon, lexeme: Lexeme) -> bool:
    """Whether the lemma or a stem of a guessed lexeme belongs to a listed word of its kind."""
    word_class = lexicon.classes[lexeme.word_class]
    paradigm = lexicon.paradigms[word_class.paradigm]
    strings = paradigm.inflect(lexeme.base, {})
    stems = [s for cell in paradigm.cells if cell.features is None for s in strings[cell.name]]
    selected = {use.selects for use in word_class.uses}
    return any(
        use.selects in selected
        for string in (lexeme.base, *stems)
        for _, listed in lexicon.lexemes.listing(string)
        for use in lexicon.classes[listed.word_class].uses
    )
