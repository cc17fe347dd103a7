"""The result of mining as text and as JSON."""

from __future__ import annotations

import json
from collections.abc import Sequence

from ltag.mining.blame import Suspect
from ltag.mining.corpus import Corpus, shortest
from ltag.mining.patterns import Pattern

_COUNTED = ("parsed", "failed", "timeout", "refused", "skipped")
_WORDING = {"timeout": "timed out"}
_NOTATION = {
    "word": "{}",
    "edge": "<{}>",
    "category": "<{}>",
    "guessed-category": "guessed:<{}>",
}


def as_text(corpus: Corpus, suspects: Sequence[Suspect], examples: int) -> str:
    """A summary, the suspects with their sentences, and the sentences that were not finished."""
    total = corpus.statuses.total()
    counts = [
        f"{count} {_WORDING.get(status, status)} ({count / total:.1%})"
        for status in _COUNTED
        if (count := corpus.statuses[status])
    ]
    lines = [f"{total} sentence{'s' * (total != 1)}{': ' * bool(counts)}{', '.join(counts)}"]
    if corpus.with_unknown:
        lines.append(f"{corpus.with_unknown} failed with an unknown word")
    if suspects:
        lines += ["", "rank  suspicion   blame  failed  parsed  pattern"]
    for rank, suspect in enumerate(suspects, 1):
        figures = f"{suspect.suspicion:9.2f} {suspect.blame:7.1f} {suspect.failed:7}"
        lines.append(f"{rank:4}  {figures} {suspect.parsed:7}  {_written(suspect.pattern)}")
        lines += [f"        {text}" for text in suspect.examples]
    for status, texts in corpus.unfinished.items():
        if shown := shortest(texts, examples):
            lines += ["", f"{_WORDING.get(status, status)}, and not mined; the shortest:"]
            lines += [f"        {text}" for text in shown]
    return "\n".join(lines)


def as_json(corpus: Corpus, suspects: Sequence[Suspect], examples: int) -> str:
    """The same as one object on one line."""
    fields = {
        "sentences": corpus.statuses.total(),
        **{status: corpus.statuses[status] for status in _COUNTED},
        "with_unknown": corpus.with_unknown,
        "suspects": [
            {
                "pattern": _written(suspect.pattern),
                "terms": [term._asdict() for term in suspect.pattern],
                "suspicion": round(suspect.suspicion, 4),
                "blame": round(suspect.blame, 2),
                "failed": suspect.failed,
                "parsed": suspect.parsed,
                "examples": suspect.examples,
            }
            for suspect in suspects
        ],
        "unfinished": {
            status: shortest(texts, examples) for status, texts in corpus.unfinished.items()
        },
    }
    return json.dumps(fields, ensure_ascii=False)


def _written(pattern: Pattern) -> str:
    return " ".join(_NOTATION.get(kind, f"{kind}:{{}}").format(text) for kind, text in pattern)
