"""A result as JSON, CoNLL-U or brackets. Each function gives whole lines for one sentence."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from ltag.derivation import Derivation, anchor_position
from ltag.nodes import fold, preorder
from ltag.results import Parse, Result, written_words


def as_json(result: Result, parses: Sequence[Parse]) -> str:
    """One object on one line."""
    fields: dict[str, Any] = {
        "text": result.text,
        "tokens": result.tokens,
        "status": result.status,
        "count": result.count,
        "seconds": round(result.seconds, 6),
    }
    if result.message:
        fields["message"] = result.message
    if result.guessed:
        fields["guessed"] = result.guessed
    return _object(fields, "parses", f"[{', '.join(map(_parse_json, parses))}]") + "\n"


def as_brackets(result: Result, parses: Sequence[Parse]) -> str:
    """A line for each derived tree. With none to show, the count, or an empty line for none."""
    return "".join(f"{parse.derived}\n" for parse in parses) or f"{result.count or ''}\n"


def as_conllu(result: Result, parses: Sequence[Parse], number: int) -> str:
    """A sentence block for each parse, or one with the words alone."""
    from conllu import Metadata, Token, TokenList

    blocks = []
    shown: Sequence[Parse | None] = parses or [None]
    for rank, parse in enumerate(shown, 1):
        metadata = {
            "sent_id": str(number) if rank == 1 else f"{number}-{rank}",
            "text": " ".join(result.text.split()),
            "status": result.status,
            "count": str(result.count),
        }
        if result.message:
            metadata["message"] = result.message
        rows = [Token(row) for row in _conllu_rows(result, parse)]
        blocks.append(TokenList(rows, Metadata(metadata)).serialize())
    return "".join(blocks)


def _conllu_rows(result: Result, parse: Parse | None) -> list[dict[str, Any]]:
    empty = dict.fromkeys(("lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc"))
    rows: list[dict[str, Any]] = [
        {"id": position, "form": word, **empty} for position, word in enumerate(result.tokens, 1)
    ]
    if parse is not None:
        for relation, head, word in parse.dependencies:
            rows[word - 1].update(head=head, deprel=relation)
        for step in preorder(parse.derivation):
            for position in step.positions:
                row = rows[position - 1]
                selected = step.entry if position == anchor_position(step) else None
                row["lemma"] = selected.lemma if selected else row["form"]
                row["misc"] = {"Tree": step.tree.name.replace("|", "/")}
    return _with_written_words(rows, result)


def _with_written_words(rows: list[dict[str, Any]], result: Result) -> list[dict[str, Any]]:
    """Add a line before the tokens of each fused word, and mark the words with no space after."""
    lines, rest, done = [], result.text, 0
    for word in written_words(result):
        own = rows[done : done + len(word.tokens)]
        if len(own) > 1:
            span = done + 1, "-", done + len(own)
            own.insert(0, {**dict.fromkeys(own[0]), "id": span, "form": word.text})
        done += len(word.tokens)
        rest = rest.lstrip().removeprefix(word.text)
        if rest and not rest[0].isspace() and done < len(rows):
            own[0]["misc"] = {"SpaceAfter": "No", **(own[0]["misc"] or {})}
        lines += own
    return lines


def _parse_json(parse: Parse) -> str:
    fields = {
        "derived": str(parse.derived),
        "score": parse.score,
        "dependencies": parse.dependencies,
    }
    return _object(fields, "derivation", fold(parse.derivation, _step_json))


def _step_json(step: Derivation, children: list[str]) -> str:
    fields: dict[str, Any] = {
        "tree": step.tree.name,
        "words": step.words,
        "positions": step.positions,
        "operation": step.operation,
        "address": None if step.address is None else str(step.address),
    }
    if step.entry is not None:
        fields["lemma"] = step.entry.lemma
        if step.entry.gloss:
            fields["gloss"] = step.entry.gloss
    return _object(fields, "children", f"[{', '.join(children)}]")


def _object(fields: dict[str, Any], name: str, encoded: str) -> str:
    """An object with one more member that is JSON already. `json` alone would recurse too deep."""
    return f'{json.dumps(fields, ensure_ascii=False)[:-1]}, "{name}": {encoded}}}'
