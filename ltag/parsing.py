"""From a sentence to its result."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from time import perf_counter

from ltag import limits
from ltag.analysis import Analysis
from ltag.engine import Engine
from ltag.entries import Token
from ltag.parser import Goal, OutOfTime, unfinished
from ltag.results import Result
from ltag.tokens import Written

_LEAST_FOR_RANKING = 0.25
"""The share of the timeout that ranking gets even if the chart has used up the rest."""


def parse(
    engine: Engine,
    sentence: str | Sequence[str],
    start: str | None,
    timeout: float | None,
    robust: bool,
    prune: bool,
) -> Result:
    """What `Grammar.parse` does."""
    ranker = engine.ranker if robust else None
    engine.parser.trim()
    began = perf_counter()
    goal = engine.goal(start)
    text, written = words_of(engine, sentence)
    try:
        _check_length(text, written)
    except limits.LimitError as error:
        words = tuple(token for word in written for token in word.tokens)
        return Result(
            text, words, "refused", 0, perf_counter() - began, str(error), _written=written
        )
    tokens = engine.tokenizer.read(written)
    words = tuple(token.text for token in tokens)
    guessed = _distinct(token for token in tokens if any(e.guessed for e in token.entries))
    result = Result(text, words, "no-parse", 0, 0.0, "", guessed, _written=written)
    unknown = _distinct(filter(engine.tokenizer.is_unknown, engine.without_stop(tokens)))
    cause = f"unknown word{'s' * (len(unknown) > 1)} {_list(unknown)}" if unknown else ""
    if unknown and not robust:
        return replace(result, message=cause, seconds=perf_counter() - began)

    analysis = engine.begin(tokens)
    if ranker and prune:
        effort = ranker.model.settings.effort(len(tokens))
        analysis.prune(goal, effort._replace(items=0) if unknown else effort)
    timeout = limits.current().timeout if timeout is None else timeout
    try:
        analysis.fill(began + timeout)
    except OutOfTime as stop:
        reason = unfinished(stop, timeout)
        cause = str(reason)
        if not robust:
            return replace(
                result, status=reason.status, message=cause, seconds=perf_counter() - began
            )
    seconds = max(began + timeout - perf_counter(), _LEAST_FOR_RANKING * timeout)
    result = _read_off(result, analysis, goal, seconds, cause)
    if robust and tokens and not result:
        from ltag.joining import join

        partial, done = join(analysis, engine.definition, goal.category, seconds)
        result = replace(
            result, status="partial", message=f"{result.message}; {done}", _partial=partial
        )
    return replace(result, seconds=perf_counter() - began)


def words_of(engine: Engine, sentence: str | Sequence[str]) -> tuple[str, Sequence[Written]]:
    """The text of a sentence, and its written words. One that is too long is split at spaces."""
    if isinstance(sentence, str):
        try:
            limits.check_length(sentence)
        except limits.LimitError:
            return sentence, tuple(Written(word, (word,)) for word in sentence.split())
        return sentence, tuple(engine.tokenizer.split(sentence))
    return " ".join(sentence), tuple(Written(word, (word,)) for word in sentence)


def admitted_words(engine: Engine, sentence: str | Sequence[str]) -> Sequence[Written]:
    """The written words of a sentence. One that is too long raises `LimitError`."""
    text, written = words_of(engine, sentence)
    _check_length(text, written)
    return written


def _check_length(text: str, written: Sequence[Written]) -> None:
    limits.check_length(text, sum(len(word.tokens) for word in written))


def tokens_of(engine: Engine, sentence: str | Sequence[str]) -> list[Token]:
    """The tokens of a sentence, looked up."""
    return engine.tokenizer.read(words_of(engine, sentence)[1])


def _read_off(result: Result, analysis: Analysis, goal: Goal, seconds: float, cause: str) -> Result:
    """`cause` is the reason that is known already for there being no parse."""
    parses, pruned = analysis.parses(goal, seconds), not analysis.chart.is_complete()
    if parses.count:
        return replace(result, status="parsed", count=parses.count, pruned=pruned, _parses=parses)
    note = f" (not in the lexicon, and guessed: {_list(result.guessed)})" if result.guessed else ""
    outcome = "was found in a pruned search" if pruned else "can be made of these words"
    return replace(
        result, message=cause or f"no complete {goal.category} {outcome}{note}", pruned=pruned
    )


def _distinct(tokens: Iterable[Token]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(token.text for token in tokens))


def _list(words: Iterable[str]) -> str:
    return ", ".join(f"'{word}'" for word in words)
