"""Keeping the trees and the lexicon of an earlier compilation where their text is unchanged."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

from ltag.definition import Definition
from ltag.entries import coanchor_names, main_anchor, slot_cells, slots_of
from ltag.lexicon import Lexicon
from ltag.notation.scope import Scope
from ltag.notation.syntax import Syntax, unquote
from ltag.trees import Tree, open_anchors

_CALLERS = {"use": "fragment", "spread": "features"}
_PRECEDENCE = re.compile("\0precedence\0([^\2]*)")


class Outdated(Exception):
    """Word lists were skipped, and now the lexicon has to be compiled after all."""


class NodeGone(Exception):
    """A tree that was kept may order a node that no tree has any more."""


class Reuse:
    """`fingerprints` gathers a hash of all that each part of the new grammar is made from."""

    def __init__(self, previous: Definition | None, lexicon: bool = True) -> None:
        self.fingerprints: dict[str, str] = {}
        self._previous, self._keeps_lexicon = previous, lexicon
        self._known = previous.fingerprints if previous else {}
        self._word_lists: dict[str, str] = {}
        self._positions: dict[str, int] = {}
        self._ordered: set[str] = set()
        self._has_skipped = False
        self._texts: dict[int, tuple[str, list[tuple[str, str]]]] = {}

    def note_position(self, path: Path, earlier: Iterable[tuple[Syntax, Scope]]) -> None:
        """Note the lexical declarations before a file, since entries and rules keep their order."""
        names = (scope.source.name for _, scope in earlier)
        self._positions[str(path)] = sum(name not in self._word_lists for name in names)

    def can_skip(self, path: Path, text: str) -> bool:
        """Whether a file holds only words, and the same as before."""
        if not self._keeps_lexicon or self._known.get(f"file {path}") != _hash([text]):
            return False
        self.note_word_list(path, text)
        self._has_skipped = True
        return True

    def note_word_list(self, path: Path, text: str) -> None:
        """Note that a file holds only words, which name no `features`."""
        self.fingerprints[f"file {path}"] = self._word_lists[str(path)] = _hash([text])

    def trees(self, name: str, declaration: Syntax, scope: Scope) -> list[Tree] | None:
        """The trees that a declaration had before, if it must have the same now."""
        texts = self._closure([declaration], scope)
        fingerprint = self.fingerprints[f"trees {name}"] = _hash(texts)
        # A selective constraint depends on what other families expand to.
        is_selective = any("\0selective\0" in text for text in texts)
        if (
            self._previous is None
            or is_selective
            or self._known.get(f"trees {name}") != fingerprint
        ):
            return None
        self._ordered.update(" ".join(_PRECEDENCE.findall("".join(texts))).split())
        place = scope.place(declaration)
        trees = self._previous.selected_by(name)
        return [tree if tree.place == place else replace(tree, place=place) for tree in trees]

    def check_nodes(self, trees: Iterable[Tree]) -> None:
        """Make sure that the precedence statements of the kept trees still name some node."""
        if self._previous is None or not self._ordered:
            return
        gone = {node.name for tree in self._previous.trees.values() for node in tree.nodes}
        gone.difference_update(node.name for tree in trees for node in tree.nodes)
        if gone and any("$" in name or name.strip("'") in gone for name in self._ordered):
            raise NodeGone

    def lexicon(
        self,
        declarations: Sequence[tuple[Syntax, Scope]],
        scope: Scope,
        selectable: Mapping[str, Sequence[Tree]],
    ) -> Lexicon | None:
        """The earlier lexicon, if its text is the same and it still fits the trees."""
        own = [d for d, where in declarations if where.source.name not in self._word_lists]
        lists = [f"{self._positions[path]} {digest}" for path, digest in self._word_lists.items()]
        fingerprint = self.fingerprints["lexicon"] = _hash([*lists, *self._closure(own, scope)])
        previous = self._previous if self._known.get("lexicon") == fingerprint else None
        if previous is not None and _fits(previous.lexicon, selectable):
            return previous.lexicon
        if self._has_skipped:
            raise Outdated
        return None

    def _closure(self, declarations: Sequence[Syntax], scope: Scope) -> list[str]:
        """The texts of some declarations, of all that they call, and of the features' values."""
        declared = scope.declarations.of
        pending = [*declarations, *(syntax for syntax, _ in declared("feature").values())]
        seen = set()
        texts = []
        for declaration in pending:
            if id(declaration) not in self._texts:
                self._texts[id(declaration)] = _text(declaration), list(_calls(declaration))
            text, calls = self._texts[id(declaration)]
            texts.append(text)
            for kind, called in calls:
                for name in declared(kind) if "$" in called else [called]:
                    if name in declared(kind) and (kind, name) not in seen:
                        seen.add((kind, name))
                        pending.append(declared(kind)[name][0])
        return texts


def _hash(texts: Iterable[str]) -> str:
    return sha256("\1".join(texts).encode(errors="replace")).hexdigest()[:32]


def _text(syntax: Syntax) -> str:
    """A piece of syntax as a string that ignores where it stands."""
    if syntax is None or isinstance(syntax, str):
        return str(syntax)
    return f"\0{syntax.data}\0{' '.join(map(_text, syntax.children))}\2"


def _calls(declaration: Syntax) -> Iterator[tuple[str, str]]:
    for syntax in declaration.iter_subtrees_topdown():
        for call in syntax.children if syntax.data in _CALLERS else ():
            if not isinstance(call, str):
                yield _CALLERS[syntax.data], unquote(call.children[0])


def _fits(lexicon: Lexicon, selectable: Mapping[str, Sequence[Tree]]) -> bool:
    """Whether every entry still finds its trees, anchors and nodes."""
    uses = {id(use): use for use in lexicon.uses}.values()
    needs = {(use.selects, coanchor_names(use), slots_of(use)) for use in uses}
    for name, coanchors, slots in needs:
        trees = selectable.get(name, ())
        fitting = [tree for tree in trees if main_anchor(tree, coanchors) is not None]
        has_nodes = all(any(slot_cells(tree, slot) for tree in fitting) for slot in slots)
        if not (fitting and has_nodes and all(map(open_anchors, trees))):
            return False
    return True
