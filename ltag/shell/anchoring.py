"""An elementary tree with a word as the lexicon has it, for deriving by hand."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TypeVar

from ltag.entries import Entry, coanchor_names, equated_cells, main_anchor
from ltag.errors import InputError, OperationError
from ltag.grammar import Grammar, definition_of, engine_of
from ltag.naming import find_trees
from ltag.operations import anchor
from ltag.trees import Family, Tree, open_anchors
from ltag.workspace import Workspace

T = TypeVar("T")


def anchored(grammar: Grammar, name: str, words: Iterable[str]) -> list[Tree]:
    """The tree once for each fitting entry. `words` are its word, and co-anchors such as `P=to`."""
    tree = find_trees(grammar, name)
    if isinstance(tree, Family):
        if len(tree) != 1:
            raise InputError(f"'{name}' is a family; :family {name} lists its trees")
        tree = tree.trees[0]
    word, *rest = [*words] or [""]
    if not open_anchors(tree):
        if word:
            raise InputError(f"'{tree.name}' has no anchor, and takes no word")
        return [tree]
    if not word:
        raise InputError(f"'{tree.name}' needs a word after its name")
    given = {node: other for node, _, other in (text.partition("=") for text in rest)}
    if not all(given.values()):
        raise InputError("a tree takes one word, and then co-anchors such as P=to")
    entries = engine_of(grammar).tokenizer.token(word, True).entries
    if not entries:
        raise InputError(f"the lexicon has no entry for '{word}'")
    fitting = [
        entry
        for entry in entries
        if tree in definition_of(grammar).selected_by(entry.selects)
        and main_anchor(tree, coanchor_names(entry)) is not None
        and all(other in dict(entry.coanchors).get(node, ()) for node, other in given.items())
    ]
    if not fitting:
        raise InputError(
            f"'{' '.join([word, *rest])}' does not select '{tree.name}'; "
            f":word {word} lists its entries"
        )
    return successes(partial(_with_entry, tree, word, given), fitting)


def successes(operation: Callable[[T], Tree], candidates: Iterable[T]) -> list[Tree]:
    """The results for the candidates that allow an operation; if none does, the first's error."""
    trees, errors = [], []
    for candidate in candidates:
        try:
            trees.append(operation(candidate))
        except OperationError as error:
            errors.append(error)
    if not trees:
        raise errors[0]
    return trees


def _with_entry(tree: Tree, word: str, given: Mapping[str, str], entry: Entry) -> Tree:
    coanchors = {node: given.get(node, words[0]) for node, words in entry.coanchors}
    tree = anchor(tree, word, entry.features, coanchors)
    work = Workspace()
    drafts = work.open(tree)
    work.give(drafts, equated_cells(tree, entry, work.load), tree)
    return work.close(drafts[0], tree)
