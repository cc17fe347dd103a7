"""Running a grammar's network on several sentences at once, before they are parsed one by one."""

from __future__ import annotations

from collections.abc import Sequence
from time import perf_counter

from ltag.engine import Engine
from ltag.entries import Token
from ltag.limits import LimitError
from ltag.parsing import admitted_words


def read_ahead(
    engine: Engine, sentences: Sequence[str | Sequence[str]], pruned: bool = False
) -> list[float]:
    """Make the parsing of these sentences faster. It changes none of their results.

    Say whether the search will be `pruned`, as more can then be done now.
    Returns each one's share of the seconds that this took, less the loading of the model.
    """
    ranker = engine.ranker
    if ranker is None or ranker.model.network is None:
        return [0.0] * len(sentences)
    began = perf_counter()
    tokens = [_tokens(engine, sentence) for sentence in sentences]
    ranker.read_ahead(tokens, with_odds=pruned)
    each = (perf_counter() - began) / max(1, sum(map(len, tokens)))
    return [each * len(own) for own in tokens]


def _tokens(engine: Engine, sentence: str | Sequence[str]) -> Sequence[Token]:
    try:
        return engine.tokenizer.read(admitted_words(engine, sentence))
    except LimitError:
        return ()
