"""Reading a whole grammar, one tree or one feature structure in the notation."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path

from lark import Tree as Branch

from ltag import files, limits, registry
from ltag.definition import Definition
from ltag.errors import GrammarError, InputError, Place, suggestion
from ltag.features.structure import FeatureStructure
from ltag.files import beside
from ltag.nodes import Kind
from ltag.notation.examples import read_examples
from ltag.notation.families import FamilyReader, only_tree
from ltag.notation.metagrammar import Metagrammar
from ltag.notation.paradigms import read_pattern
from ltag.notation.reuse import NodeGone, Outdated, Reuse
from ltag.notation.scope import Declarations, Scope
from ltag.notation.syntax import Source, Syntax, unquote
from ltag.notation.tags import read_tags
from ltag.notation.values import read_structure
from ltag.notation.words import LexiconReader
from ltag.tags import TagRule
from ltag.trees import Tree, initial_categories

FORMAT = 1
"""The version of the notation. A file that declares none is of version 1."""

Opener = Callable[[Path, Place], str]
"""Gives the text of an included file."""

_NAMED = ("fragment", "features", "feature", "paradigm", "class")
_LEXICAL = (
    "word",
    "words",
    "guess",
    "never_guess",
    "compound",
    "respell",
    "respell_also",
    "split",
    "token",
    "separate",
)
_SELECTABLE = ("tree", "family", "family_list", "class")
_SKIPPED = "skipped"
"""What stands among the declarations for a word list that is taken from the previous grammar."""


def read_grammar(
    text: str, path: Path, opener: Opener, previous: Definition | None = None
) -> Definition:
    """Compile the text of a grammar's main file, and those that it includes.

    Whatever has not changed since the `previous` compilation is taken from there.
    """
    with faults(Place(str(path), 1)):
        try:
            return _GrammarReader(opener, Reuse(previous)).read(text, path)
        except Outdated:
            return _GrammarReader(opener, Reuse(previous, lexicon=False)).read(text, path)
        except NodeGone:
            return _GrammarReader(opener, Reuse(None, installed=False)).read(text, path)


def read_tree(text: str, name: str) -> Tree:
    """Read the body of a tree declaration."""
    scope, place = Scope(Source("<tree>", text)), Place("<tree>", 1)
    with faults(place):
        body = scope.source.parse("one_tree")
        return only_tree(Metagrammar().expand(name, body, scope, place, frozenset), name, place)


def read_features(text: str) -> FeatureStructure:
    """Read a feature structure."""
    scope = Scope(Source("<features>", text))
    with faults(Place("<features>", 1)):
        return read_structure(scope.source.parse("one_structure").children[0], scope)


@contextmanager
def faults(place: Place) -> Iterator[None]:
    """Let every fault out as a `GrammarError`."""
    try:
        yield
    except InputError as error:
        raise GrammarError(error.cause, error.place) from None
    except RecursionError:
        raise GrammarError("brackets, fragments or includes are nested too deeply", place) from None


class _GrammarReader:
    def __init__(self, opener: Opener, reuse: Reuse) -> None:
        self._opener, self._reuse = opener, reuse
        self._declarations = Declarations()
        self._all: list[tuple[Syntax, Scope]] = []
        self._files: set[Path] = set()
        self._model: tuple[Path | None, tuple[str, ...]] = None, ()

    def read(self, text: str, path: Path) -> Definition:
        self._collect(text, path)
        self._check_calls()
        declared = self._of("tree", "family", "family_list")
        trees, families, selectable = FamilyReader(declared, self._declarations, self._reuse).read()
        lexicon = LexiconReader(self._declarations, selectable)
        for syntax, scope in self._of("class"):
            lexicon.check_names(syntax.children[2], scope)
        lexical = self._of(*_LEXICAL, "class", "paradigm")
        scope = Scope(Source(str(path), text), self._declarations)
        kept = self._reuse.lexicon(lexical, scope, selectable)
        if kept is None:
            self._read_words(lexicon)
        start, conditions = self._start(trees, path)
        with_examples = self._of("tree", "family", "fragment", "accept", "reject")
        examples = [example for found in with_examples for example in read_examples(*found)]
        suites = [_beside(syntax, scope).absolute() for syntax, scope in self._of("suite")]
        fingerprints = dict(sorted(self._reuse.fingerprints.items()))
        rest = start, conditions, examples, suites, (), fingerprints
        return Definition(
            *(trees, families, kept or lexicon.finish(), *rest, *self._model),
            tags=self._tags(trees),
            abbreviations=[_abbreviation(*found) for found in self._of("abbreviation")],
        )

    def _read_words(self, lexicon: LexiconReader) -> None:
        for file, own in groupby(self._of(*_LEXICAL, _SKIPPED), lambda each: each[1].source.name):
            start = lexicon.size
            for syntax, scope in own:
                if syntax.data == _SKIPPED:
                    lexicon.take(*self._reuse.words(file))
                else:
                    lexicon.read(syntax, scope)
            self._reuse.note_lexemes(file, range(start, lexicon.size))

    def _tags(self, trees: Mapping[str, Tree]) -> list[TagRule]:
        nodes = (node for tree in trees.values() for node in tree.nodes)
        categories = {node.label for node in nodes if node.kind in (Kind.INNER, Kind.ANCHOR)}
        return [rule for found in self._of("tag") for rule in read_tags(*found, categories)]

    def _of(self, *kinds: str) -> list[tuple[Syntax, Scope]]:
        return [(syntax, scope) for syntax, scope in self._all if syntax.data in kinds]

    def _collect(self, text: str, path: Path, depth: int = 0) -> None:
        """Parse a file and, once each, the files that it includes."""
        self._files.add(files.real_path(path))
        scope = Scope(Source(str(path), text), self._declarations)
        check_format(text, path, FORMAT)
        self._reuse.note_position(path, self._of(*_LEXICAL))
        if self._reuse.can_skip(path, text):
            self._all.append((Branch(_SKIPPED, []), scope))
            return
        declarations = scope.source.parse("file").children
        if "..." not in text and all(d.data in ("word", "words", "format") for d in declarations):
            self._reuse.note_word_list(path, text)
        for syntax in declarations:
            if syntax.data == "include":
                name = unquote(syntax.children[0])
                if installed := registry.main_file(name):
                    self._reuse.note_installed(name, installed)
                included = installed or _beside(syntax, scope)
                if files.real_path(included) not in self._files:
                    place = scope.place(syntax)
                    limits.check_nesting(depth + 1, place)
                    self._collect(self._opener(included, place), included, depth + 1)
                continue
            if syntax.data in _NAMED:
                self._declarations.add(syntax.data, syntax, scope)
            if syntax.data in _SELECTABLE:
                self._declarations.add("selectable", syntax, scope)
            self._all.append((syntax, scope))
        # After the includes, so that a file's own model replaces theirs wherever it stands.
        for syntax in declarations:
            if syntax.data == "model":
                advisers = dict.fromkeys(map(scope.name, filter(None, syntax.children[1:])))
                self._model = _beside(syntax, scope).absolute(), tuple(advisers)

    def _check_calls(self) -> None:
        """Report undefined names even where no tree reaches them."""
        for declaration, scope in self._of("fragment", "features", "class"):
            for kind, rule in (("fragment", "use"), ("features", "spread")):
                for syntax in declaration.find_data(rule):
                    for call in syntax.children:
                        if not isinstance(call, str) and "$" not in call.children[0]:
                            scope.find(kind, call.children[0])

    def _start(
        self, trees: Mapping[str, Tree], path: Path
    ) -> tuple[str, dict[str, FeatureStructure]]:
        roots = set(initial_categories(trees.values()))
        start = None
        conditions = {}
        for syntax, scope in self._of("start", "phrase"):
            category = scope.name(syntax.children[0])
            if category not in roots:
                hint = suggestion(category, roots)
                raise scope.error(f"no initial tree has the root '{category}'{hint}", syntax)
            if category in conditions or (start and syntax.data == "start"):
                raise scope.error("a grammar has one 'start', and one 'phrase' a category", syntax)
            start = category if syntax.data == "start" else start
            conditions[category] = read_structure(syntax.children[1], scope)
        if not trees:
            raise GrammarError("the grammar has no trees", Place(str(path), 1))
        return start or "S", conditions


def check_format(text: str, path: Path, version: int) -> None:
    """Look at the version before parsing, since a newer file may not parse."""
    found = re.search(r"^format[ \t]+([0-9]\S*)[ \t]*(#.*)?$", text, re.MULTILINE)
    if found and found[1] != str(version):
        place = Place(str(path), text.count("\n", 0, found.start()) + 1, 1, found[0])
        cause = f"this is format {found[1]}, and this ltag reads format {version}"
        raise GrammarError(cause, place)


def _abbreviation(syntax: Syntax, scope: Scope) -> tuple[str, str]:
    own, following = syntax.children
    return read_pattern(own, scope), read_pattern(following, scope) if following else ""


def _beside(syntax: Syntax, scope: Scope) -> Path:
    return beside(Path(scope.source.name), unquote(syntax.children[0]))
