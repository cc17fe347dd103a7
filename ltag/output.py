"""A result as JSON, CoNLL-U or brackets. Each function gives whole lines for one sentence."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

from ltag.derivation import Derivation
from ltag.files import tidy
from ltag.grammar import Grammar
from ltag.nodes import fold, preorder
from ltag.results import Parse, Result, written_words
from ltag.tagging import tagger_of
from ltag.tags import RELATIONS
from ltag.translation.results import Translation, Translations
from ltag.treebank import Word

_RELATION = re.compile(r"([a-z]+)(:[a-z]+)?(?=:|$)")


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
    if result.pruned:
        fields["pruned"] = True
    if result.guessed:
        fields["guessed"] = result.guessed
    return _object(fields, "parses", f"[{', '.join(map(_parse_json, parses))}]") + "\n"


def as_brackets(result: Result, parses: Sequence[Parse]) -> str:
    """A line for each derived tree. With none to show, the count, or an empty line for none."""
    return "".join(f"{parse.derived}\n" for parse in parses) or f"{result.count or ''}\n"


def as_conllu(result: Result, parses: Sequence[Parse], number: int, grammar: Grammar) -> str:
    """A sentence block for each parse, with the tags that the grammar gives.

    Validators and scorers want a tree for every sentence. So with no parse to show there is a flat
    one, which a comment calls a placeholder. A text with no words has no block.
    """
    from conllu import Metadata, Token, TokenList

    blocks, spelling = [], _spelling(result)
    text = "".join(form + " " * (not is_joined) for form, is_joined in spelling).rstrip()
    shown: Sequence[Parse | None] = parses or [None]
    for rank, parse in enumerate(shown if result.tokens else (), 1):
        metadata = {
            "sent_id": str(number) if rank == 1 else f"{number}-{rank}",
            "text": text,
            "status": result.status,
            "count": str(result.count),
        }
        if result.message:
            metadata["message"] = _plain(result.message)
        if result.pruned:
            metadata["pruned"] = "yes"
        if rank > 1:
            metadata["rank"] = str(rank)
        if parse is None:
            metadata["tree"] = "placeholder"
        rows = _conllu_rows(tagger_of(grammar).words(result.tokens, parse), parse)
        lines = map(Token, _with_written_words(rows, result, spelling))
        blocks.append(TokenList(list(lines), Metadata(metadata)).serialize())
    return "".join(blocks)


def _conllu_rows(words: Sequence[Word], parse: Parse | None) -> list[dict[str, Any]]:
    steps = preorder(parse.derivation) if parse else ()
    trees = {position: step.tree.name for step in steps for position in step.positions}
    rows = []
    for position, word in enumerate(words, 1):
        relation = _universal(word)
        misc = {
            "Relation": word.relation * (relation != word.relation),
            "Tree": trees.get(position),
        }
        rows.append(
            {
                "id": position,
                "form": _plain(word.form),
                "lemma": _plain(word.lemma) or "_",
                "upos": word.upos,
                "xpos": None,
                "feats": dict(word.feats) or None,
                "head": word.head,
                "deprel": relation,
                "deps": None,
                "misc": {k: _plain(v).replace("|", "/") for k, v in misc.items() if v} or None,
            }
        )
    return rows


def _universal(word: Word) -> str:
    """As much of a grammar's relation as Universal Dependencies allows."""
    found = _RELATION.match(word.relation)
    is_valid = found and found[1] in RELATIONS and (found[1] == "root") == (not word.head)
    return found[0] if found and is_valid else "dep"


def _plain(text: str) -> str:
    """Text as CoNLL-U wants it: composed, and with single plain spaces."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def _spelling(result: Result) -> list[tuple[str, bool]]:
    """Each written word, and whether the next one follows with no space."""
    text, end, words = _plain(tidy(result.text)), 0, []
    for word in written_words(result):
        if seen := _plain(tidy(word.text)):
            end += text.startswith(" ", end) + len(seen)
        words.append((_plain(word.text) or "_", bool(seen and text[end : end + 1].strip())))
    return words


def _with_written_words(
    rows: list[dict[str, Any]], result: Result, spelling: Sequence[tuple[str, bool]]
) -> Iterator[dict[str, Any]]:
    """Add a line before the tokens of each fused word, and mark the words with no space after."""
    done = 0
    for word, (form, is_joined) in zip(written_words(result), spelling, strict=True):
        own = rows[done : done + len(word.tokens)]
        if len(own) > 1:
            own.insert(0, {**dict.fromkeys(own[0]), "id": (done + 1, "-", done + len(own))})
        own[0]["form"] = form
        if is_joined:
            own[0]["misc"] = {"SpaceAfter": "No", **(own[0]["misc"] or {})}
        done += len(word.tokens)
        yield from own


def translations_as_json(result: Translations) -> str:
    """One object on one line."""
    fields: dict[str, Any] = {"text": result.text, "status": result.status}
    fields["seconds"] = round(result.seconds, 6)
    if result.message:
        fields["message"] = result.message
    return _object(fields, "translations", f"[{', '.join(map(_translation_json, result))}]") + "\n"


def _translation_json(translation: Translation) -> str:
    fields = {"text": translation.text, "score": round(translation.score, 6)}
    source, target = (fold(each, _step_json) for each in (translation.source, translation.target))
    return _object(
        {**fields, "links": translation.links}, "source", f'{source}, "target": {target}'
    )


def _parse_json(parse: Parse) -> str:
    fields = {
        "derived": str(parse.derived),
        "score": parse.score,
        "probability": float(f"{parse.probability:.6g}"),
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
    if step.tree.members:
        fields["addresses"] = [str(address) for address in step.addresses]
    if step.entry is not None:
        fields["lemma"] = step.entry.lemma
        if step.entry.gloss:
            fields["gloss"] = step.entry.gloss
    return _object(fields, "children", f"[{', '.join(children)}]")


def _object(fields: dict[str, Any], name: str, encoded: str) -> str:
    """An object with one more member that is JSON already. `json` alone would recurse too deep."""
    return f'{json.dumps(fields, ensure_ascii=False)[:-1]}, "{name}": {encoded}}}'
