"""A compiled grammar as one `.ltag` file. Families become lists of trees."""

from __future__ import annotations

import os
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

from ltag.definition import Definition
from ltag.entries import Entry, equations_of, slot_feature, slots_of
from ltag.expectations import Expectation, Reading
from ltag.features.atoms import quote
from ltag.features.store import subgraph
from ltag.features.structure import FeatureStructure, graph_of
from ltag.lexemes import Lexeme
from ltag.lexicon import Lexicon
from ltag.morphology import Paradigm
from ltag.notation.printing import Values, name, number, strings, structure, tree_body
from ltag.notation.reader import FORMAT
from ltag.notation.tags import tag_line
from ltag.trees import initial_categories

_PLAIN_WORD = re.compile(r'[^\s(){}\[\]:;,#"„“”«»‚‘]+')
_PLAIN_CELL = re.compile(r"(?!-$)[^\s(),|]+")
_WIDTH = 100


def write_ltag(definition: Definition, path: Path) -> tuple[dict[Path, bytes], list[str]]:
    """The contents of the file, and what it cannot express."""
    path = path / "grammar.ltag" if path.is_dir() else path
    losses: list[str] = []
    blocks = [
        "\n".join(_heading(definition, path)),
        *_trees(definition),
        *(_paradigm(*pair) for pair in definition.lexicon.paradigms.items() if pair[0]),
        *_words(definition, losses),
        "\n".join(_rules(definition.lexicon)),
        "\n".join(
            f"abbreviation {quote(pattern)}" + f" before {quote(following)}" * bool(following)
            for pattern, following in definition.abbreviations
        ),
        "\n".join(map(tag_line, definition.tags)),
        "\n".join(map(_example, definition.examples)),
    ]
    if any(example.uses for example in definition.examples):
        losses.append("an example no longer has to use the tree or family that it stood in")
    if definition.model:
        losses.append(f"the model ({definition.model.name}) is left out, and rankings may change")
    return {path: ("\n\n".join(filter(None, blocks)) + "\n").encode()}, losses


def _features(value: FeatureStructure) -> str:
    return structure(graph_of(value))


def _optional(value: FeatureStructure | None) -> str:
    return f" {_features(value)}" if value is not None and value != FeatureStructure() else ""


def _heading(definition: Definition, path: Path) -> Iterator[str]:
    yield f"format {FORMAT}"
    roots = set(initial_categories(definition.trees.values()))
    for category in dict.fromkeys([definition.start, *definition.conditions]):
        keyword = "start" if category == definition.start else "phrase"
        if category in roots:
            yield f"{keyword} {name(category)}{_optional(definition.conditions.get(category))}"
    for suite in definition.suites:
        yield f"suite {quote(Path(os.path.relpath(suite, path.parent)).as_posix())}"
    if definition.lexicon.separate_readings:
        yield "separate readings"


def _trees(definition: Definition) -> Iterator[str]:
    keys = {tree: key for key, tree in definition.trees.items()}
    by_name = {tree.name: key for tree, key in keys.items()}
    for tree, key in keys.items():
        statements = "".join(f"  {statement}\n" for statement in tree_body(tree, by_name))
        yield f"tree {name(key)} {{\n{statements}}}"
    for family in definition.families.values():
        members = ",\n  ".join(name(keys[tree]) for tree in family)
        comment = f"# {family.description}\n" if family.description else ""
        yield f"{comment}family {name(family.name)}:\n  {members}"


def _paradigm(title: str, paradigm: Paradigm) -> str:
    lines = [
        f"spell {quote(rule.end)} + {quote(rule.start)} -> {quote(rule.result)}"
        + f" after {quote(rule.after)}" * bool(rule.after)
        for rule in paradigm.spellings
    ]
    for cell in paradigm.cells:
        line = f"{name(cell.name)} = {f'{quote(cell.prefix)} + ' * bool(cell.prefix)}"
        line += name(cell.source) + f" - {strings(cell.strip)}" * bool(cell.strip)
        line += f" + {strings(cell.endings)}" * (cell.endings != ("",))
        lines.append(line if cell.features is None else f"{line} {_features(cell.features)}")
    if rule := paradigm.particles:
        none, attached, detached = map(_features, (rule.none, rule.attached, rule.detached))
        lines.append(
            f"particle {name(rule.node)} none {none} attached {attached} detached {detached}"
        )
    if paradigm.capital:
        lines.append(f"capital {' else '.join(map(_features, paradigm.capital))}")
    return "\n  ".join([f"paradigm {name(title)} {{", *lines]) + "\n}"


def _words(definition: Definition, losses: list[str]) -> Iterator[str]:
    """A class for each set of uses, and then the words and guesses that have it."""
    lexicon = definition.lexicon
    prefix = "uses-"
    while any(key.startswith(prefix) for key in (*definition.trees, *definition.families)):
        prefix += "0-"
    classes: dict[tuple[Entry, ...], str] = {}
    headings = []
    for word_class in lexicon.classes:
        if word_class.uses not in classes:
            title = classes[word_class.uses] = f"{prefix}{len(classes) + 1}"
            yield f"class {title}:\n  " + ",\n  ".join(map(_use, word_class.uses))
        paradigm = f" as {name(word_class.paradigm)}" if word_class.paradigm else ""
        headings.append(f"{paradigm}: {classes[word_class.uses]}")
    members: dict[int, list[str]] = {}
    for lexeme in lexicon.lexemes:
        members.setdefault(lexeme.word_class, []).append(_lexeme(lexeme, losses))
    for index, words in members.items():
        lines = textwrap.wrap(
            " ".join(words), _WIDTH - 2, break_long_words=False, break_on_hyphens=False
        )
        yield "\n  ".join([f"words{headings[index]} {{", *lines]) + "\n}"
    yield "\n".join(
        f"guess {quote(pattern)}{headings[i]}" for pattern, i in lexicon.unlisted.guesses
    )


def _use(entry: Entry) -> str:
    parts = [name(entry.selects) + _optional(entry.features)]
    parts += [f"{name(node)}={strings(words)}" for node, words in entry.coanchors]
    graph = equations_of(entry)
    graph = subgraph(graph, graph.roots)
    values = Values(graph)
    for slot, root in zip(slots_of(entry), graph.roots, strict=True):
        side = slot_feature(slot).rpartition(" ")[2]
        parts.append(f"{name(slot[0])} {side}{values.structure(root)}")
    parts += [f"weight {number(entry.weight)}"] * bool(entry.weight)
    parts += [f"gloss {quote(entry.gloss)}"] * bool(entry.gloss)
    return " ".join(parts)


def _lexeme(lexeme: Lexeme, losses: list[str]) -> str:
    word = f"{lexeme.particle}+{lexeme.base}" if lexeme.particle else lexeme.base
    cells = []
    for cell, forms in lexeme.irregular.items():
        if all(map(_PLAIN_CELL.fullmatch, forms)):
            cells.append(f"{cell}={'|'.join(forms) or '-'}")
        else:
            losses.append(f"the {cell} '{'|'.join(forms)}' of '{word}' cannot be written")
    text = word if _PLAIN_WORD.fullmatch(word) else quote(word)
    return f"{text}({','.join(cells)})" if cells else text


def _rules(lexicon: Lexicon) -> Iterator[str]:
    unlisted = lexicon.unlisted
    yield from (f"respell {quote(old)} -> {quote(new)}" for old, new in unlisted.respellings)
    yield from (f"respell also {name(paradigm)}" for paradigm in unlisted.respelled_too)
    yield from (f"never guess {quote(pattern)}" for pattern in unlisted.unguessable)
    yield from (f"token {quote(pattern)}" for pattern in lexicon.tokens)
    for rule in unlisted.compounds:
        joints = [
            f" {sign} {strings(e)}" for sign, e in (("-", rule.dropped), ("+", rule.links)) if e
        ]
        if heads := [name(head) for head in rule.head_paradigms if head in lexicon.paradigms]:
            yield f"compound{''.join(joints)}: {', '.join(heads)}"
    for whole, (words, features) in lexicon.splits.items():
        yield f"split {quote(whole)}: {' '.join(map(quote, words))}{_optional(features)}"


def _example(example: Expectation) -> str:
    def arcs(reading: Reading) -> str:
        return quote(" ".join(f"{relation}({head},{word})" for relation, head, word in reading))

    parts = ["accept" if example.grammatical else "reject", quote(example.sentence)]
    parts += [f"first {arcs(example.first)}"] * bool(example.first)
    parts += [f"reading {arcs(reading)}" for reading in example.readings]
    parts += [f"count {example.count}"] * (example.count is not None)
    parts += [f"as {name(example.start)}"] if example.start else []
    return " ".join(parts)
