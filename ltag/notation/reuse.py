"""Keeping the trees and the lexicon of an earlier compilation where their text is unchanged."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from hashlib import sha256
from pathlib import Path

from ltag import precompiled
from ltag.definition import Definition
from ltag.entries import coanchor_names, main_anchor, slot_cells, slots_of
from ltag.lexemes import Lexeme
from ltag.lexicon import Lexicon, WordClass
from ltag.notation.scope import Scope
from ltag.notation.syntax import Syntax, unquote
from ltag.trees import Tree, open_anchors

_CALLERS = {"use": "fragment", "spread": "features"}
_PRECEDENCE = re.compile("\0precedence\0([^\2]*)")


class Outdated(Exception):
    """Word lists were skipped, and now they have to be read after all."""


class NodeGone(Exception):
    """A tree that was kept may order a node that no tree has any more."""


class Reuse:
    """`fingerprints` gathers a hash of all that each part of the new grammar is made from.

    A *word list* is a file that holds only words, which name no `features`. Its fingerprint is
    its key, and its value says which of the lexicon's lexemes it gave.
    """

    def __init__(
        self, previous: Definition | None, lexicon: bool = True, installed: bool = True
    ) -> None:
        self.fingerprints: dict[str, str] = {}
        self._previous, self._keeps_lexicon, self._takes_installed = previous, lexicon, installed
        self._known = previous.fingerprints if previous else {}
        self._word_lists: dict[str, str] = {}
        self._positions: dict[str, int] = {}
        self._ordered: set[str] = set()
        self._has_skipped = False
        self._texts: dict[int, tuple[str, list[tuple[str, str]]]] = {}

    def note_installed(self, name: str, main: Path) -> None:
        """Start from an installed grammar that is included, unless the previous one did so too."""
        key = f"installed {name}"
        self.fingerprints[key] = ""
        may_change = self._takes_installed and not self._has_skipped and key not in self._known
        if may_change and (kept := precompiled.fetch(main)):
            self._previous, self._known = kept.definition, kept.definition.fingerprints

    def note_position(self, path: Path, earlier: Iterable[tuple[Syntax, Scope]]) -> None:
        """Note the lexical declarations before a file, since entries and rules keep their order."""
        names = (scope.source.name for _, scope in earlier)
        self._positions[str(path)] = sum(name not in self._word_lists for name in names)

    def can_skip(self, path: Path, text: str) -> bool:
        """Whether a file is a word list that the previous grammar had."""
        key = _word_list_key(text)
        if not self._keeps_lexicon or key not in self._known:
            return False
        self._word_lists[str(path)], self._has_skipped = key, True
        return True

    def note_word_list(self, path: Path, text: str) -> None:
        """Note that a file is a word list."""
        self._word_lists[str(path)] = _word_list_key(text)

    def note_lexemes(self, file: str, numbers: range) -> None:
        """Note which lexemes a file gave."""
        if file in self._word_lists:
            self.fingerprints[self._word_lists[file]] = f"{numbers.start} {numbers.stop}"

    def words(self, file: str) -> tuple[Sequence[Lexeme], Sequence[WordClass]]:
        """The lexemes of a word list that was skipped, and the classes that they refer to."""
        assert self._previous is not None
        start, stop = map(int, self._known[self._word_lists[file]].split())
        return self._lexemes[start:stop], self._previous.lexicon.classes

    @cached_property
    def _lexemes(self) -> list[Lexeme]:
        return list(self._previous.lexicon.lexemes) if self._previous else []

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
        self.fingerprints["declared features"] = _hash(self._closure([], scope))
        for kind in ("class", "paradigm"):
            for name, (syntax, _) in scope.declarations.of(kind).items():
                self.fingerprints[f"declared {kind} {name}"] = _hash(self._closure([syntax], scope))
        fits = self._previous is not None and _fits(self._previous.lexicon, selectable)
        if self._previous is not None and fits and self._known.get("lexicon") == fingerprint:
            known = self._known.keys() & self._word_lists.values()
            self.fingerprints |= {key: self._known[key] for key in known}
            return self._previous.lexicon
        # A word list means what it did as long as declarations have only been added.
        declared = {item for item in self._known.items() if item[0].startswith("declared ")}
        if self._has_skipped and not (fits and declared <= self.fingerprints.items()):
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


def _word_list_key(text: str) -> str:
    return f"words {_hash([text])}"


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
