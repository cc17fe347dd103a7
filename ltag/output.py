"""A result as JSON, CoNLL-U or brackets. Each function gives whole lines for one sentence.

CoNLL-U is written here and not by the `conllu` library, which takes over twice as long for a line
(4.7 against 2.1 µs) and 4 ms to import. The tests read the output with that library.
"""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from json.encoder import encode_basestring as _quoted
from typing import TYPE_CHECKING, Any

from ltag.derivation import Derivation
from ltag.files import tidy
from ltag.grammar import Grammar
from ltag.nodes import Address, fold, preorder
from ltag.results import Parse, Result, written_words
from ltag.tagging import tagger_of
from ltag.tags import RELATIONS
from ltag.tokens import Written
from ltag.treebank import Word

if TYPE_CHECKING:
    from ltag.translation.results import Translation, Translations

_RELATION = re.compile(r"([a-z]+)(:[a-z]+)?(?=:|$)")
_JOINED = "SpaceAfter=No"
_encode = json.JSONEncoder(ensure_ascii=False).encode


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
        blocks += [
            f"# {name} = {value}\n" if value else f"# {name}\n" for name, value in metadata.items()
        ]
        words = tagger_of(grammar).words(result.tokens, parse)
        blocks += _conllu_lines(words, parse, zip(written_words(result), spelling, strict=True))
        blocks.append("\n")
    return "".join(blocks)


def _conllu_lines(
    words: Sequence[Word], parse: Parse | None, written: Iterable[tuple[Written, tuple[str, bool]]]
) -> Iterator[str]:
    """A line for each word, and one before the tokens of a fused word."""
    steps = preorder(parse.derivation) if parse else ()
    trees = {position: step.tree.name for step in steps for position in step.positions}
    done = 0
    for (_, tokens, _), (spelled, is_joined) in written:
        is_fused = len(tokens) > 1
        if is_fused:
            columns = f"{done + 1}-{done + len(tokens)}", spelled, *"_" * 7
            yield "\t".join([*columns, f"{_JOINED}\n" if is_joined else "_\n"])
        for form, lemma, upos, feats, head, own in words[done : done + len(tokens)]:
            done += 1
            relation, misc = _notes(own, not head, trees.get(done, ""), is_joined and not is_fused)
            pairs = "|".join(
                [f"{name}={value}" if value else name for name, value in feats.items()]
            )
            yield (
                f"{done}\t{_plain(form) if is_fused else spelled}\t{_plain(lemma) or '_'}\t{upos}"
                f"\t_\t{pairs or '_'}\t{head}\t{relation}\t_\t{misc}\n"
            )


@lru_cache(maxsize=1 << 12)
def _notes(relation: str, is_root: bool, tree: str, is_joined: bool) -> tuple[str, str]:
    """The columns DEPREL and MISC."""
    universal = _universal(relation, is_root)
    notes = [_JOINED] if is_joined else []
    for name, value in ("Relation", "" if relation == universal else relation), ("Tree", tree):
        if value:
            text = _plain(value).replace("|", "/")
            notes.append(f"{name}={text}" if text else name)
    return universal, "|".join(notes) or "_"


def _universal(relation: str, is_root: bool) -> str:
    """As much of a grammar's relation as Universal Dependencies allows."""
    found = _RELATION.match(relation)
    is_valid = found and found[1] in RELATIONS and (found[1] == "root") == is_root
    return found[0] if found and is_valid else "dep"


def _plain(text: str) -> str:
    """Text as CoNLL-U wants it: composed, and with single plain spaces."""
    if text.isascii() and text.isalnum():
        return text
    return " ".join(unicodedata.normalize("NFC", text).split())


def _spelling(result: Result) -> list[tuple[str, bool]]:
    """Each written word, and whether the next one follows with no space."""
    text, end, words = _plain(tidy(result.text)), 0, []
    for word in written_words(result):
        form, length = _written(word.text)
        if length:
            end += text.startswith(" ", end) + length
        words.append((form, bool(length and text[end : end + 1].strip())))
    return words


@lru_cache(maxsize=1 << 12)
def _written(word: str) -> tuple[str, int]:
    """A word's FORM, and how long it is without its invisible characters."""
    return _plain(word) or "_", len(_plain(tidy(word)))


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
    """Written by hand, as a parse has dozens of steps and the encoder is slow to start."""
    words, positions = ", ".join(map(_quoted, step.words)), ", ".join(map(str, step.positions))
    text = f'{{"tree": {_quoted(step.tree.name)}, "words": [{words}], "positions": [{positions}], '
    text += _site_json(step.operation, step.addresses, bool(step.tree.members))
    if step.entry is not None:
        text += f', "lemma": {_quoted(step.entry.lemma)}'
        if step.entry.gloss:
            text += f', "gloss": {_quoted(step.entry.gloss)}'
    return f'{text}, "children": [{", ".join(children)}]}}'


@lru_cache(maxsize=1 << 10)
def _site_json(operation: str | None, addresses: tuple[Address, ...], is_set: bool) -> str:
    shown = [str(address) for address in addresses]
    fields: dict[str, Any] = {"operation": operation, "address": shown[0] if shown else None}
    if is_set:
        fields["addresses"] = shown
    return _encode(fields)[1:-1]


def _object(fields: dict[str, Any], name: str, encoded: str) -> str:
    """An object with one more member that is JSON already. `json` alone would recurse too deep."""
    return f'{_encode(fields)[:-1]}, "{name}": {encoded}}}'
