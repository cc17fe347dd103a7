"""Grammars in tulipac, as Alto reads them.

They are read by hand: a small one takes 4 ms, and lark would need 100 ms to load and build tables.
"""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ltag import limits
from ltag.definition import Definition
from ltag.entries import Entry
from ltag.errors import GrammarError, Place, suggestion
from ltag.features import atoms
from ltag.features.store import Store
from ltag.features.structure import FeatureStructure
from ltag.files import beside, real_path
from ltag.formats.listing import Listing
from ltag.formats.sources import Sources
from ltag.lexicon import try_unify
from ltag.nodes import NULL_ADJUNCTION, UNCONSTRAINED, Kind, Node
from ltag.trees import Family, Tree, open_anchors

_TOKEN = re.compile(
    r"""(?P<space>\s+|//.*|/\*(?s:.*?)\*/)
    |(?P<mark>\#include|(?:tree|family|word|lemma)\b|[][{}<>:,=!*+])
    |(?P<name>\w+|'[^'\n]*'|"[^"\n]*")|(?P<variable>\?\w+)|(?P<annotation>@\w+)|(?P<stray>.)""",
    re.VERBOSE,
)
_KINDS = {"!": Kind.SUBSTITUTION, "*": Kind.FOOT, "+": Kind.ANCHOR}
_EXPECTED = {"name": "a name", "end": "the end of the file"}


class _Token(NamedTuple):
    """`kind` is the text itself for a keyword or a mark."""

    kind: str
    text: str
    place: Place


class _Word(NamedTuple):
    form: _Token
    lemma: str
    selects: _Token
    is_family: bool
    features: FeatureStructure


@dataclass
class _Declarations:
    sources: Sources
    files: set[Path] = field(default_factory=set)
    trees: dict[str, Tree] = field(default_factory=dict)
    families: dict[str, list[_Token]] = field(default_factory=dict)
    words: list[_Word] = field(default_factory=list)


def read_tulipac(path: Path, sources: Sources) -> Definition:
    """Read a grammar with the files that it includes."""
    declared = _Declarations(sources)
    _Parser(path, None, declared).declarations()
    trees = {name: tree for name, tree in declared.trees.items() if open_anchors(tree)}
    if not trees:
        raise GrammarError("the grammar has no trees with an anchor", Place(str(path), 1))

    def members(tokens: list[_Token]) -> tuple[Tree, ...]:
        for token in tokens:
            _check(token, "tree", declared.trees)
        return tuple(dict.fromkeys(trees[token.text] for token in tokens if token.text in trees))

    # Trees and families have separate names here, and the same ones in ltag.
    names = {name: f"<{name}>" if name in trees else name for name in declared.families}
    families = {
        names[name]: Family(names[name], members(tokens))
        for name, tokens in declared.families.items()
    }
    families = {name: family for name, family in families.items() if family.trees}
    listing, seen = Listing(), set()
    for form, lemma, selects, is_family, features in declared.words:
        _check(selects, *(("family", names) if is_family else ("tree", declared.trees)))
        name = names[selects.text] if is_family else selects.text
        if form.text.split() != [form.text]:
            sources.warn(f"'{form.text}' is left out, since it is not one token", form.place)
        elif (name in families or name in trees) and (form.text, name, features) not in seen:
            seen.add((form.text, name, features))
            listing.add(form.text, lemma, (FeatureStructure(),), (Entry("", name, features),))
    lexicon = listing.lexicon(separate_readings=True)
    return Definition(trees, families, lexicon, warnings=sources.warnings)


def _check(token: _Token, kind: str, known: dict[str, Tree] | dict[str, str]) -> None:
    if token.text not in known:
        hint = suggestion(token.text, known)
        raise GrammarError(f"undefined {kind} '{token.text}'{hint}", token.place)


def _tokens(text: str, path: Path) -> list[_Token]:
    lines = text.removesuffix("\n").split("\n")
    tokens, line, start, depth = [], 1, 0, 0
    for match in _TOKEN.finditer(text):
        kind, word = match.lastgroup or "", match[0]
        if kind != "space":
            place = Place(str(path), line, match.start() - start + 1, lines[line - 1])
            if kind == "stray":
                unclosed = word in "'\"" or text.startswith("/*", match.start())
                cause = "this is not closed" if unclosed else f"did not expect '{word}'"
                raise GrammarError(cause, place)
            depth += (word == "{") - (word == "}")
            limits.check_nesting(depth, place)
            bare = word[1:-1] if word[0] in "'\"" else word
            tokens.append(_Token(word if kind == "mark" else kind, bare, place))
        elif "\n" in word:
            line, start = line + word.count("\n"), match.start() + word.rindex("\n") + 1
    end = Place(str(path), len(lines), len(lines[-1]) + 1, lines[-1])
    return [*tokens, _Token("end", "", end)]


class _Parser:
    def __init__(
        self, path: Path, wanted_at: Place | None, into: _Declarations, depth: int = 0
    ) -> None:
        self._path, self._into, self._depth = path, into, depth
        self._tokens = _tokens(into.sources.text(path, wanted_at), path)[::-1]
        self._store = Store()
        self._variables: dict[str, int] = {}
        into.files.add(real_path(path))

    def declarations(self) -> None:
        while not self._accept("end"):
            keyword = self._expect("tree", "family", "word", "lemma", "#include").kind
            name = self._expect("name")
            if keyword == "#include":
                self._include(name)
                continue
            self._expect(":")
            if keyword == "tree":
                self._tree(name)
            elif keyword == "family":
                self._family(name)
            else:
                self._words(name, is_lemma=keyword == "lemma")

    def _accept(self, *kinds: str) -> _Token | None:
        return self._tokens.pop() if self._tokens[-1].kind in kinds else None

    def _expect(self, *kinds: str) -> _Token:
        token = self._accept(*kinds)
        if token is None:
            kind, text, place = self._tokens[-1]
            found = _EXPECTED["end"] if kind == "end" else f"'{text}'"
            wanted = [_EXPECTED.get(kind, f"'{kind}'") for kind in kinds if kind != "variable"]
            raise GrammarError(f"did not expect {found}; expected {' or '.join(wanted)}", place)
        return token

    def _include(self, name: _Token) -> None:
        """Alto looks in the working directory. Beside the including file is tried as well."""
        self._into.sources.settled = False
        is_here = os.path.isfile(name.text)  # noqa: PTH113 (`Path.is_file` raises for some names)
        path = Path(name.text) if is_here else beside(self._path, name.text)
        if real_path(path) not in self._into.files:
            limits.check_nesting(self._depth + 1, name.place)
            _Parser(path, name.place, self._into, self._depth + 1).declarations()

    def _family(self, name: _Token) -> None:
        self._expect("{")
        members = [self._expect("name")]
        while self._expect(",", "}").kind == ",":
            members.append(self._expect("name"))
        if name.text in self._into.families:
            self._into.sources.warn(f"this replaces the earlier family '{name.text}'", name.place)
        self._into.families[name.text] = members

    def _words(self, name: _Token, is_lemma: bool) -> None:
        is_family = self._accept("<") is not None
        selects = self._expect("name")
        if is_family:
            self._expect(">")
        shared = self._structure()
        forms = [] if is_lemma else [(name, FeatureStructure())]
        if is_lemma:
            self._expect("{")
            while self._expect("word", "}").kind == "word":
                form = self._expect("name")
                self._accept(":")
                forms.append((form, self._structure()))
        for form, own in forms:
            features = try_unify(shared, own)
            if features is None:
                cause = f"'{form.text}' is left out, since its features contradict its lemma's"
                self._into.sources.warn(cause, form.place)
            else:
                self._into.words.append(_Word(form, name.text, selects, is_family, features))

    def _tree(self, name: _Token) -> None:
        self._store, self._variables = Store(), {}
        cells: list[int] = []
        root = self._node(cells)
        features = self._store.freeze_consistent(cells)
        tree = Tree(name.text, root, place=name.place, _features=features)
        if len(open_anchors(tree)) > 1:
            raise GrammarError(f"tree '{name.text}' has more than one anchor", name.place)
        if not open_anchors(tree):
            self._into.sources.warn(f"'{name.text}' is left out: it has no anchor", name.place)
        if name.text in self._into.trees:
            self._into.sources.warn(f"this replaces the earlier tree '{name.text}'", name.place)
        self._into.trees[name.text] = tree

    def _node(self, cells: list[int]) -> Node:
        label = self._expect("name")
        if not label.text:
            raise GrammarError("a node needs a label", label.place)
        mark = self._accept(*_KINDS)
        kind = _KINDS[mark.kind] if mark else Kind.INNER
        annotation = self._accept("annotation")
        if annotation and annotation.text != "@NA":
            self._into.sources.warn(f"{annotation.text} is ignored, as in Alto", annotation.place)
        is_null = annotation is not None and annotation.text == "@NA"
        top = self._features()
        if kind in (Kind.SUBSTITUTION, Kind.FOOT):
            self._structure()
        cells += [top, self._features()]
        children = []
        if self._accept("{"):
            while self._tokens[-1].kind == "name":
                children.append(self._node(cells))
            self._expect("}")
        if kind is Kind.INNER and not children:
            children.append(Node("ε", kind=Kind.EMPTY))
            cells += [self._store.new(), self._store.new()]
        constraint = NULL_ADJUNCTION if is_null else UNCONSTRAINED
        return Node(label.text, tuple(children), kind, constraint=constraint)

    def _structure(self) -> FeatureStructure:
        """A feature list whose variables are its own."""
        outer = self._store, self._variables
        self._store, self._variables = Store(), {}
        graph = self._store.freeze_consistent([self._features()])
        self._store, self._variables = outer
        return FeatureStructure(graph)

    def _features(self) -> int:
        """The cell of a feature list, which is empty if there is none."""
        store = self._store
        whole = store.new()
        more = self._accept("[") and not self._accept("]")
        while more:
            name = self._expect("name")
            self._expect("=")
            value = self._expect("name", "variable")
            if value.kind == "name":
                cell = store.new(atoms.atom(value.text))
            else:
                cell = self._variables.setdefault(value.text, store.new())
            if not store.unify(whole, store.new({name.text: cell})):
                raise GrammarError(f"'{name.text}' already has another value", name.place)
            more = self._expect(",", "]").kind == ","
        return whole
