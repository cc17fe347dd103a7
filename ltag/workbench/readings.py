"""A sentence's readings, narrowed by the user's choices among the discriminants."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ltag.errors import LtagError
from ltag.explaining import Discriminant, discriminants, explain, narrow
from ltag.grammar import Grammar
from ltag.results import Result

MOST_READINGS = 10_000
"""How far one can page. Parses are ranked lazily, so a far one costs all before it."""

_MOST_DISCRIMINANTS = 200


class Choice(NamedTuple):
    """A discriminant's key, and whether the readings must have it or lack it."""

    key: str
    wanted: bool


@dataclass
class Readings:
    """What is left of a result after `choices`, each with its wording.

    `_wordings` holds every discriminant that was offered for the sentence. A choice stays in force
    when an earlier one is taken back, though it may then be offered under another name.
    """

    result: Result
    choices: dict[Choice, str] = field(default_factory=dict)
    _wordings: dict[str, str] = field(default_factory=dict)
    _narrowed: dict[Choice, Readings] = field(default_factory=dict)

    @cached_property
    def discriminants(self) -> list[Discriminant]:
        """The choices that are still open."""
        return discriminants(self.result) if self.result.count > 1 else []

    def after(self, choice: Choice) -> Readings:
        """The readings that agree with a choice; all, if an edit has made it meaningless."""
        if choice not in self._narrowed:
            try:
                result = narrow(self.result, {choice.key: choice.wanted})
            except LtagError:
                return self
            if not 0 < result.count < self.result.count:
                return self
            self._wordings.update((d.key, d.text) for d in self.discriminants)
            text = self._wordings.get(choice.key, f"discriminant {choice.key}")
            self._narrowed[choice] = Readings(
                result, {**self.choices, choice: text}, self._wordings
            )
        return self._narrowed[choice]


class Question(NamedTuple):
    """What the user asks to have parsed."""

    sentence: str
    start: str | None
    choices: tuple[Choice, ...]


class Reader:
    """A grammar and its last parse. A result is unpacked lazily, so it stays with its grammar."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._last: tuple[Question, Readings] | None = None

    def readings(self, question: Question, timeout: float) -> Readings:
        """Parse, unless this was the last sentence, and narrow."""
        whole = question._replace(choices=())
        if self._last and self._last[0] == whole and self._last[1].result.status != "timeout":
            readings = self._last[1]
        else:
            readings = Readings(
                self.grammar.parse(whole.sentence, start=whole.start, timeout=timeout)
            )
            self._last = whole, readings
        for choice in question.choices if readings.result else ():
            readings = readings.after(choice)
        return readings

    def outcome(self, question: Question, timeout: float) -> dict[str, Any]:
        """All that the page says of a sentence, apart from its trees.

        Counts are strings, since they can outgrow JavaScript's numbers.
        """
        whole = self.readings(question._replace(choices=()), timeout).result
        left = self.readings(question, timeout) if whole else Readings(whole)
        explanation = []
        if whole.status == "no-parse":
            explanation = explain(self.grammar, whole, question.start, timeout)
        return {
            "status": whole.status,
            "message": whole.message,
            "tokens": whole.tokens,
            "guessed": whole.guessed,
            "seconds": whole.seconds,
            "total": str(whole.count),
            "count": str(left.result.count),
            "reachable": min(left.result.count, MOST_READINGS),
            "explanation": explanation,
            "choices": [
                {**choice._asdict(), "text": text} for choice, text in left.choices.items()
            ],
            "discriminants": [
                {"key": d.key, "text": d.text, "readings": str(d.readings)}
                for d in left.discriminants[:_MOST_DISCRIMINANTS]
            ],
        }
