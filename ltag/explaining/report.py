"""An explanation as lines of text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from time import perf_counter

from ltag.engine import Engine
from ltag.entries import Token
from ltag.explaining.causes import find_causes
from ltag.explaining.choices import discriminants
from ltag.explaining.wording import quoted
from ltag.grammar import Grammar, engine_of
from ltag.lexicon import Lexicon
from ltag.memory import collector_paused
from ltag.parser import Constituent, OutOfTime
from ltag.results import Result, written_words

MOST_LINES = 40
_MOST_CHOICES = 20
_MOST_PIECES = 8
_MOST_RIVALS = 3
_MOST_LETTERS, _SAMPLE = 40, 100_000
"""How many letters are tried in a misspelt word, and in how much text they are counted."""


@collector_paused()
def explain(
    grammar: Grammar, result: Result, start: str | None = None, timeout: float = 10.0
) -> list[str]:
    """Why a sentence has no parse, or what tells its readings apart.

    `timeout` limits the search for the nearest derivation.
    """
    if result:
        return list(_readings(result))
    if result.status == "refused":
        return [result.message]
    engine = engine_of(grammar)
    tokens = engine.without_stop(engine.tokenizer.read(written_words(result)))
    unknown = list(dict.fromkeys(t.text for t in tokens if engine.tokenizer.is_unknown(t)))
    if unknown:
        lines = [f"unknown word '{word}'{_respelled(engine, word)}" for word in unknown]
    elif result.status != "no-parse" or not tokens:
        lines = [result.message if tokens else "there are no words"]
    else:
        lines = list(_failure(engine, tokens, start, perf_counter() + timeout))
        lines += [f"'{word}' is not in the lexicon, and was guessed" for word in result.guessed]
    return lines[: MOST_LINES - 2]


def _readings(result: Result) -> Iterator[str]:
    if result.count == 1:
        yield "1 reading, so there is nothing to tell apart"
        return
    found = discriminants(result)
    if not found:
        yield f"{result.count} readings, which differ only in the nodes at which trees attach"
        return
    yield f"{result.count} readings, and how many of them make each choice:"
    width = len(str(result.count))
    yield from (f"  {choice.readings:>{width}}  {choice.text}" for choice in found[:_MOST_CHOICES])
    if more := len(found[_MOST_CHOICES:]):
        yield f"  and {more} choices that split them less evenly"


def _respelled(engine: Engine, word: str) -> str:
    """A hint at a listed word with another case, or with one letter dropped, added or changed."""
    letters = {*word.lower(), *_alphabet(engine.definition.lexicon)}
    cuts = [(word[:i], word[i:]) for i in range(len(word) + 1)] if len(word) < 30 else []
    near = {word.lower(), word.capitalize(), *(a + b[1:] for a, b in cuts)}
    near.update(a + b[1:2] + b[:1] + b[2:] for a, b in cuts)
    near.update(a + letter + rest for a, b in cuts for letter in letters for rest in (b, b[1:]))
    listed = sorted(other for other in near if other and engine.definition.lexicon.lookup(other))
    return "".join(f"; did you mean '{other}'?" for other in get_close_matches(word, listed, 1))


def _alphabet(lexicon: Lexicon) -> list[str]:
    """The commonest small letters of a lexicon, with those that its paradigms add."""
    text = lexicon.lexemes.text
    seen = Counter(filter(_is_letter, text[:: 1 + len(text) // _SAMPLE]))
    undoings = (u for p in lexicon.paradigms.values() for own in p.undoings.values() for u in own)
    affixes = "".join(prefix + tail for prefix, tail, _ in undoings)
    return [*(letter for letter, _ in seen.most_common(_MOST_LETTERS)), *affixes]


def _is_letter(character: str) -> bool:
    return character.isalpha() and not character.isupper()


def _failure(
    engine: Engine, tokens: Sequence[Token], start: str | None, deadline: float
) -> Iterator[str]:
    goal = engine.goal(start)
    try:
        chart = engine.parser.chart(tokens)
        chart.fill(deadline)
        causes = find_causes(engine, tokens, goal, deadline)
    except OutOfTime:
        yield "there was no time to look for the cause"
        return
    if causes:
        yield "the nearest derivation fails because"
        for blame in causes[0]:
            yield f"  {blame.summary}"
            yield f"    at {blame.place}"
        for blames in causes[1 : 1 + _MOST_RIVALS]:
            yield f"  (or {', and '.join(blame.summary for blame in blames)})"
    else:
        late = " in time" * (perf_counter() > deadline)
        yield f"no {goal.category} was found{late}, even with a clash or a missing part forgiven"
    pieces = _cover(chart.constituents(), [token.text for token in tokens])
    yield "the largest pieces that were built:"
    yield from (f"  {piece}" for piece in pieces[:_MOST_PIECES])
    if more := len(pieces[_MOST_PIECES:]):
        yield f"  and {more} more"


def _cover(phrases: Sequence[Constituent], words: Sequence[str]) -> list[str]:
    """The fewest complete trees, and single words, that cover the sentence."""
    labels: dict[tuple[int, int], dict[str, None]] = {}
    for phrase in phrases:
        labels.setdefault((phrase.start, phrase.end), {})[phrase.category] = None
    covers: list[list[str]] = [[]]
    for end in range(1, len(words) + 1):
        options = [
            [*covers[start], f"{'|'.join(list(labels[start, end])[:4])} {quoted(words[start:end])}"]
            for start in range(end)
            if (start, end) in labels
        ]
        options.append([*covers[-1], f"{quoted(words[end - 1 : end])} is left over"])
        covers.append(min(options, key=len))
    return covers[-1]
