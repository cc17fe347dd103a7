"""What mining knows of a sentence: its outcome, and the ways to describe each of its words."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

from ltag.entries import Token
from ltag.errors import InputError, Place
from ltag.grammar import Grammar, definition_of, engine_of
from ltag.parsing import words_of
from ltag.results import written_words
from ltag.sentences import Sentence

Kind = Literal[
    "edge", "unknown", "guessed", "word", "lemma", "family", "guessed-category", "category"
]
"""From the most specific to the least."""

FAILED = ("no-parse", "partial")
UNFINISHED = ("timeout", "refused")


class Term(NamedTuple):
    """One way to describe a word."""

    kind: Kind
    text: str


Word = tuple[Term, ...]
"""All descriptions of a token, with its form first."""


class Outcome(NamedTuple):
    """What became of a sentence."""

    text: str
    tokens: Sequence[str]
    status: str


class Observation(NamedTuple):
    """An outcome with the words as the grammar sees them."""

    text: str
    words: Sequence[Word]
    status: str


def observe(
    grammar: Grammar,
    sentence: Sentence | Outcome,
    start: str | None = None,
    timeout: float | None = None,
    max_words: int | None = None,
) -> Observation:
    """Parse a sentence, unless its outcome is known or it is `skipped` for its length."""
    text = text_of(sentence)
    if max_words is not None and sum(map(_is_word, text.split())) > max_words:
        return Observation(text, (), "skipped")
    if isinstance(sentence, Outcome):
        status, written = sentence.status, words_of(engine_of(grammar), sentence.tokens)[1]
    else:
        result = grammar.parse(sentence, start=start, timeout=timeout)
        status, written = result.status, list(written_words(result))
    if status == "refused":
        return Observation(text, (), status)
    engine = engine_of(grammar)
    tokens = engine.without_stop(engine.tokenizer.read(written))
    return Observation(text, [_word(grammar, token) for token in tokens], status)


def text_of(sentence: Sentence | Outcome) -> str:
    """A sentence as it is shown."""
    if isinstance(sentence, Outcome):
        return sentence.text
    return sentence if isinstance(sentence, str) else " ".join(sentence)


def read_outcomes(lines: Iterable[str], name: str) -> Iterator[Outcome]:
    """The outcomes in what `ltag parse --format json` wrote."""
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        match _json(line):
            case {"text": str(text), "tokens": list(tokens), "status": status} if all(
                isinstance(token, str) for token in tokens
            ) and status in ("parsed", *FAILED, *UNFINISHED):
                yield Outcome(text, tokens, status)
            case _:
                cause = "expected a line of `ltag parse --format json`: text, tokens and status"
                raise InputError(cause, Place(name, number, 1, line))


def _json(line: str) -> Any:
    try:
        return json.loads(line)
    except RecursionError:
        # A derivation can be too deep for `json`, and is not needed.
        before, parses, _ = line.partition(', "parses": ')
        return _json(before + "}") if parses else None
    except ValueError:
        return None


def _is_word(text: str) -> bool:
    return any(map(str.isalnum, text))


def _word(grammar: Grammar, token: Token) -> Word:
    if engine_of(grammar).tokenizer.is_unknown(token):
        return (Term("unknown", token.text),)
    entries, definition = token.entries, definition_of(grammar)
    guessed = any(entry.guessed for entry in entries)
    terms = [Term("guessed", token.text) if guessed else Term("word", token.text)]
    if not guessed:
        terms += [Term("lemma", lemma) for lemma in sorted({entry.lemma for entry in entries})]
    terms += [Term("family", name) for name in sorted({entry.selects for entry in entries})]
    # A sentence with no parse does not tell which category is meant, so they count as one.
    if categories := "|".join(sorted({definition.category_of(entry) for entry in entries} - {""})):
        terms.append(Term("category", categories))
        if guessed:
            terms.append(Term("guessed-category", categories))
    return tuple(terms)
