"""An explanation as lines of text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from time import perf_counter

from ltag.definition import Definition
from ltag.engine import Engine
from ltag.errors import GrammarError
from ltag.explaining.blame import Blame, Blamer
from ltag.explaining.choices import discriminants
from ltag.explaining.near_misses import NearMisses
from ltag.explaining.wording import quoted
from ltag.features.structure import graph_of
from ltag.grammar import Grammar, engine_of
from ltag.memory import collector_paused
from ltag.parser.chart import OutOfTime
from ltag.parser.forest import Forest
from ltag.parser.items import Item, Token
from ltag.results import Result, written_words

MOST_LINES = 40
_MOST_CHOICES = 20
_MOST_PIECES = 8
_MOST_RIVALS = 2
_SEARCHED = 40
_MOST_COST_APART = 100.0
"""Derivations whose scores differ by less than this have faults that are equally slight."""


@collector_paused()
def explain(
    grammar: Grammar, result: Result, start: str | None = None, timeout: float = 10.0
) -> list[str]:
    """Why a sentence has no parse, or what tells its readings apart.

    `timeout` limits the search for the nearest derivation.
    """
    if result:
        return list(_readings(result))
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
    yield f"{result.count} readings, and how many of them make each choice:"
    width = len(str(result.count))
    yield from (f"  {choice.readings:>{width}}  {choice.text}" for choice in found[:_MOST_CHOICES])
    if more := len(found[_MOST_CHOICES:]):
        yield f"  and {more} choices that split them less evenly"


def _respelled(engine: Engine, word: str) -> str:
    """A hint at a listed word with another case, or with one letter dropped, added or changed."""
    letters = {*word.lower(), *"abcdefghijklmnopqrstuvwxyz"}
    cuts = [(word[:i], word[i:]) for i in range(len(word) + 1)] if len(word) < 30 else []
    near = {word.lower(), word.capitalize(), *(a + b[1:] for a, b in cuts)}
    near.update(a + b[1:2] + b[:1] + b[2:] for a, b in cuts)
    near.update(a + letter + rest for a, b in cuts for letter in letters for rest in (b, b[1:]))
    listed = sorted(other for other in near if other and engine.definition.lexicon.lookup(other))
    return "".join(f"; did you mean '{other}'?" for other in get_close_matches(word, listed, 1))


def _failure(
    engine: Engine, tokens: Sequence[Token], start: str | None, deadline: float
) -> Iterator[str]:
    category, condition = engine.goal(start)
    words = [token.text for token in tokens]
    chart = NearMisses(engine.automaton, tokens, _inflectional(engine.definition))
    try:
        chart.fill(deadline)
    except OutOfTime:
        yield "there was no time to look for the cause"
        return
    pieces = _cover(chart.complete(), words)
    try:
        forest = chart.nearest(category, graph_of(condition), deadline)
    except GrammarError:
        # With a clash forgiven, wordless trees can form a cycle that the grammar itself rules out.
        forest = None
    if forest is None:
        late = " in time" * (perf_counter() > deadline)
        yield f"no {category} was found{late}, even with a clash or a missing part forgiven"
    else:
        yield from _nearest(forest, Blamer(forest, chart.faults, words))
    yield "the largest pieces that were built:"
    yield from (f"  {piece}" for piece in pieces[:_MOST_PIECES])
    if more := len(pieces[_MOST_PIECES:]):
        yield f"  and {more} more"


def _nearest(forest: Forest, blamer: Blamer) -> Iterator[str]:
    best = forest.choice(forest.goal, 0)[0]
    found: dict[frozenset[str], list[Blame]] = {}
    for rank in range(min(forest.count, _SEARCHED)):
        if forest.choice(forest.goal, rank)[0] < best + _MOST_COST_APART:
            blames = blamer.blames(rank)
            found.setdefault(frozenset(blame.summary for blame in blames), blames)
    first, *rivals = found.values()
    yield "the nearest derivation fails because"
    for blame in first:
        yield f"  {blame.summary}"
        yield from (f"    {line}" for line in blame.details)
    for blames in rivals[:_MOST_RIVALS]:
        yield f"  (or {', and '.join(blame.summary for blame in blames)})"


def _cover(items: Sequence[Item], words: Sequence[str]) -> list[str]:
    """The fewest complete trees, and single words, that cover the sentence."""
    labels: dict[tuple[int, int], dict[str, None]] = {}
    for item in items:
        labels.setdefault((item.start, item.end), {})[item.what.label] = None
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


def _inflectional(definition: Definition) -> set[str]:
    """The features in which the forms of some paradigm differ, or else all that words have."""
    lexicon = definition.lexicon
    values = [c.features for p in lexicon.paradigms.values() for c in p.cells if c.features]
    if len(lexicon.paradigms) < 2:
        values = [use.features for word_class in lexicon.classes for use in word_class.uses]
    cells = (cell for value in set(values) for cell in graph_of(value).cells)
    return {name for cell in cells if not isinstance(cell, int) for name, _ in cell}
