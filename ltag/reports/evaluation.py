"""The scores against a treebank, as text and as JSON."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator, Sequence

from ltag.scoring import Evaluation, Score

_TITLES = {
    "uas": "UAS",
    "las": "LAS",
    "upos": "UPOS",
    "lemmas": "lemmas",
    "features": "features",
    "words": "words",
    "tokens": "tokens",
    "sentences": "sentences",
}
_SCORE_COLUMNS = ("precision", "recall", "F1", "gold", "system")
_MOST_CONFUSIONS = 10


def as_json(evaluation: Evaluation, speed: float | None) -> str:
    """One object on one line. `speed` is in sentences a second, if they were parsed."""

    def fields(score: Score) -> dict[str, float]:
        shares = {"precision": score.precision, "recall": score.recall, "f1": score.f1}
        return {**shares, **score._asdict()}

    data = {
        "sentences": evaluation.sentences,
        "strict": evaluation.strict,
        "sentences_per_second": speed,
        "metrics": {name: fields(score) for name, score in evaluation.metrics.items()},
        "labels": {label: fields(score) for label, score in evaluation.labels.items()},
        "statuses": {
            status: {"sentences": sentences, "words": words, "las": correct / words}
            for status, (sentences, words, correct) in evaluation.statuses.items()
        },
        "confusions": {
            kind: [{"gold": g, "system": s, "count": count} for (g, s), count in _ranked(pairs)]
            for kind, pairs in evaluation.confusions.items()
        },
    }
    return json.dumps(data, ensure_ascii=False)


def as_text(evaluation: Evaluation, speed: float | None) -> str:
    """A summary line and tables, with shares in per cent."""
    summary = [f"{evaluation.sentences} sentence{'s' * (evaluation.sentences != 1)}"]
    if evaluation.strict is not None:
        summary.append(f"{evaluation.strict:.1%} with a strict parse")
    if speed is not None:
        summary.append(f"{speed:.1f} a second")
    tables = [_table(*table) for table in _tables(evaluation) if table[1]]
    return "\n\n".join([", ".join(summary), *tables])


def _tables(evaluation: Evaluation) -> Iterator[tuple[Sequence[str], list[Sequence[object]]]]:
    metrics = evaluation.metrics
    yield (
        ("metric", *_SCORE_COLUMNS),
        [_row(title, metrics[name]) for name, title in _TITLES.items() if name in metrics],
    )
    yield (
        ("status", "sentences", "words", "LAS"),
        [
            (status, sentences, words, _percent(correct / words))
            for status, (sentences, words, correct) in evaluation.statuses.items()
        ],
    )
    yield ("label", *_SCORE_COLUMNS), [_row(*pair) for pair in evaluation.labels.items()]
    for kind, pairs in evaluation.confusions.items():
        yield (
            (f"confused {_TITLES.get(kind, kind)} (gold → system)", "count"),
            [
                (f"{gold} → {'wrong head' if gold == system else system}", count)
                for (gold, system), count in _ranked(pairs)[:_MOST_CONFUSIONS]
            ],
        )


def _ranked(pairs: Counter[tuple[str, str]]) -> list[tuple[tuple[str, str], int]]:
    return sorted(pairs.items(), key=lambda item: (-item[1], item[0]))


def _percent(share: float) -> str:
    return f"{100 * share:.2f}"


def _row(title: str, score: Score) -> Sequence[object]:
    shares = map(_percent, (score.precision, score.recall, score.f1))
    return title, *shares, score.gold, score.system


def _table(heading: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    lines = [list(map(str, row)) for row in (heading, *rows)]
    first, *widths = (max(map(len, column)) for column in zip(*lines, strict=True))
    return "\n".join(
        "  ".join([title.ljust(first), *map(str.rjust, cells, widths)]) for title, *cells in lines
    )
