"""The commands that show a part of the grammar."""

from __future__ import annotations

from ltag.entries import Entry, equations_of, slot_feature, slots_of
from ltag.errors import InputError
from ltag.features.store import subgraph
from ltag.features.structure import FeatureStructure
from ltag.grammar import engine_of
from ltag.naming import find_trees
from ltag.parsing import admitted_words
from ltag.shell.session import Session
from ltag.trees import Family, Tree

_MOST_DRAWN = 8


def word(session: Session, form: str) -> str:
    """List the entries of a word form."""
    tokenizer = engine_of(session.grammar).tokenizer
    tokens = tokenizer.read(admitted_words(engine_of(session.grammar), form))
    lines = []
    for token in tokens:
        fixed = [name for name, tree in session.grammar.trees.items() if token.text in tree.words]
        own = [_entry(entry) for entry in token.entries]
        own += [f"a fixed word of {', '.join(fixed)}"] * bool(fixed)
        if tokenizer.is_unknown(token):
            raise InputError(f"unknown word '{token.text}'")
        lines += [token.text, *(f"  {line}" for line in own or ["a co-anchor of other words"])]
    return "\n".join(lines)


def tree(session: Session, name: str) -> str:
    """Draw an elementary tree."""
    found = find_trees(session.grammar, name)
    if isinstance(found, Family):
        return family(session, name)
    families = [f.name for f in session.grammar.families.values() if found in f.trees]
    notes = [
        found.description,
        f"in {', '.join(families)}" if families else "",
        f"defined at {found.place}" if found.place else "",
    ]
    return "\n".join([session.picture(found), *filter(None, notes)])


def family(session: Session, name: str | None = None) -> str:
    """Show the trees of a family, or list the families."""
    families = session.grammar.families
    if name is None:
        lines = [f"{_heading(each)}  {each.description}".rstrip() for each in families.values()]
        return "\n".join(lines) or "the grammar has no families"
    found = find_trees(session.grammar, name)
    if isinstance(found, Tree):
        return tree(session, name)
    session.shown = found
    if len(found) <= _MOST_DRAWN:
        return session.picture(found)
    lines = [f"  {each.name}  {each}" for each in found]
    return "\n".join(filter(None, [_heading(found), found.description, *lines]))


def _heading(family: Family) -> str:
    return f"{family.name} ({len(family)} tree{'s' * (len(family) != 1)})"


def _entry(entry: Entry) -> str:
    parts = [f"{entry.lemma}: {entry.selects}"]
    parts += [str(entry.features)] * (entry.features != FeatureStructure())
    parts += [f"{node}={'|'.join(words)}" for node, words in entry.coanchors]
    equations = equations_of(entry)
    for slot, root in zip(slots_of(entry), equations.roots, strict=True):
        parts.append(f"{slot_feature(slot)}{FeatureStructure(subgraph(equations, [root]))}")
    parts += [f"weight {entry.weight:g}"] * bool(entry.weight)
    parts += [f"'{entry.gloss}'"] * bool(entry.gloss)
    return " ".join(parts + ["(guessed)"] * entry.guessed)
