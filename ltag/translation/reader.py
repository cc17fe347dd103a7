"""A pairing from its files."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from lark import Tree as Parsed

from ltag import files, limits, registry
from ltag.errors import GrammarError, InputError, Place
from ltag.files import beside
from ltag.formats.sources import Sources
from ltag.grammar import Grammar
from ltag.notation.paradigms import read_pattern
from ltag.notation.reader import check_format, faults
from ltag.notation.scope import Declarations, Scope
from ltag.notation.syntax import Source, Syntax, unquote
from ltag.notation.values import read_structure
from ltag.translation.languages import Language, Line
from ltag.translation.pairs import (
    SAME,
    Example,
    Pair,
    Pairing,
    Spelling,
    Word,
    WordPair,
    Words,
    Writing,
)
from ltag.translation.preferences import read_conditions, read_weight
from ltag.translation.sides import PairReader, needs_words

FORMAT = 1
_NAMED = {"features": "features", "piece": "fragment", "paired": "pair", "alone": "alone"}
_SOURCES = {"=": (0, 1), "->": (0,), "<-": (1,)}


class PairingFiles:
    """The text of a pairing. `grammars` holds the two that it names, each as `ltag.load` takes it.

    `installed` finds the pairing that an `include` may name instead of a file.
    """

    def __init__(self, path: Path, installed: Callable[[str], Path | None]) -> None:
        self.grammars: dict[str, str | Path] = {}
        self._installed, self._place = installed, Place(str(path), 1)
        self._declarations, self._files = Declarations(), set[Path]()
        self._all: list[Line] = []
        self._named_at: dict[str, Place] = {}
        with faults(self._place):
            self._collect(path, None)
        if len(self.grammars) != 2:
            cause = f"a pairing needs two lines 'grammar NAME \"…\"', and has {len(self.grammars)}"
            raise GrammarError(cause, self._place)

    def read(self, load: Callable[[str | Path], Grammar]) -> Pairing:
        """Load the grammars, and check every name against them."""
        languages = {}
        for name, grammar in self.grammars.items():
            try:
                languages[name] = Language(name, load(grammar))
            except InputError as error:
                raise GrammarError(error.cause, error.place or self._named_at[name]) from None
        with faults(self._place):
            return self._pairing(languages)

    def _collect(self, path: Path, wanted_at: Place | None, depth: int = 0) -> None:
        self._files.add(files.real_path(path))
        text = Sources().text(path, wanted_at)
        check_format(text, path, FORMAT)
        scope = Scope(Source(str(path), text), self._declarations)
        declarations = scope.source.parse("pairing").children
        for syntax in declarations:
            if syntax.data == "include":
                name = unquote(syntax.children[0])
                included = self._installed(name) or beside(path, name)
                if files.real_path(included) not in self._files:
                    limits.check_nesting(depth + 1, scope.place(syntax))
                    self._collect(included, scope.place(syntax), depth + 1)
            elif syntax.data in _NAMED:
                self._declarations.add(_NAMED[syntax.data], syntax, scope)
            self._all.append((syntax, scope))
        # After the includes, so that a file's own grammars replace theirs.
        for syntax in [syntax for syntax in declarations if syntax.data == "grammar"]:
            name, grammar = map(unquote, syntax.children)
            self.grammars[name] = grammar if registry.main_file(grammar) else beside(path, grammar)
            self._named_at[name] = scope.place(syntax.children[1])

    def _of(self, *kinds: str) -> list[Line]:
        return [(syntax, scope) for syntax, scope in self._all if syntax.data in kinds]

    def _pairing(self, languages: dict[str, Language]) -> Pairing:
        reader, both = PairReader(languages), list(languages.values())
        for syntax, scope in self._of("paired", "alone"):
            if all(parameter.children[1] for parameter in syntax.children[1].children):
                reader.pair(_NAMED[syntax.data], Parsed("call", syntax.children[:1]), scope)
        words = [
            _word_pair(pair, syntax, scope, both)
            for lexicon, scope in self._of("lexicon")
            for pair in [reader.pair("pair", lexicon.children[0], scope)]
            for syntax in lexicon.children[1:]
        ]
        made = list(reader.made.values())
        for pair in made:
            if not pair.sort and any(map(needs_words, pair.all_sides)):
                declaration, scope = self._declarations.of("alone")[pair.name]
                raise scope.error(f"'{pair.name}' has anchors, and needs a 'word'", declaration)
        writings = {0: Writing(), 1: Writing()}
        for syntax, scope in self._of("writing"):
            number = reader.language(syntax.children[0], scope)
            for habit in syntax.children[1:]:
                _note(writings[number], habit, scope, both[number])
        return Pairing(
            (both[0].grammar, both[1].grammar),
            [p for p in made if p.sort and not any(map(needs_words, p.all_sides))],
            words,
            [pair for pair in made if not pair.sort],
            writings,
            self._start(made),
            frozenset(str(name) for syntax, _ in self._of("ordered") for name in syntax.children),
            self._examples(),
        )

    def _start(self, pairs: Sequence[Pair]) -> str:
        start = ""
        for syntax, scope in self._of("sentence"):
            start = scope.name(syntax.children[0])
            if not any(pair.sort == start for pair in pairs):
                raise scope.error(f"no pair is of the sort '{start}'", syntax)
        return start

    def _examples(self) -> list[Example]:
        return [
            Example((unquote(first), unquote(second)), _sources(arrow), scope.place(first))
            for declaration, scope in self._of("example", "paired", "alone", "piece")
            for syntax in declaration.iter_subtrees_topdown()
            if syntax.data == "example"
            for first, arrow, second in [syntax.children]
        ]


def _sources(direction: Syntax) -> tuple[int, ...]:
    return _SOURCES[direction.children[0]]


def _word_pair(pair: Pair, syntax: Syntax, scope: Scope, languages: Sequence[Language]) -> WordPair:
    first, direction, second, weight, conditions = syntax.children
    halves = []
    for half, language, sides in zip((first, second), languages, pair.sides, strict=True):
        *tokens, structure, gloss = half.children
        words = tuple(Word(unquote(token), token.type == "STRING") for token in tokens)
        sense = unquote(gloss.children[0]) if gloss else ""
        for word, token in zip(words, tokens, strict=True):
            language.check_word(word, sense, sides, (token, scope))
        if structure is not None:
            language.check_features(structure, scope)
        halves.append(Words(words, read_structure(structure, scope), sense))
    if len({Word(SAME) in half.words for half in halves}) > 1:
        raise scope.error(f"'{SAME}' must stand on both sides", syntax)
    amount = read_weight(weight, scope)
    rest = _sources(direction), amount, read_conditions(conditions, scope)
    return WordPair(pair, (halves[0], halves[1]), *rest)


def _note(writing: Writing, syntax: Syntax, scope: Scope, language: Language) -> None:
    texts = [unquote(token) for token in syntax.children]
    match syntax.data:
        case "capitalise":
            writing.capital = True
        case "stop":
            writing.stop = texts[0]
        case "fuse":
            for text, token in zip(texts, syntax.children, strict=True):
                if text not in language.definition.lexicon.splits:
                    raise scope.error(f"'{language.name}' has no split for '{text}'", token)
            writing.fusions += texts
        case "rewrite":
            pattern = re.compile(read_pattern(syntax.children[3], scope))
            writing.spellings.append(Spelling(texts[0], texts[1], texts[2] == "before", pattern))
        case "unwritten":
            writing.unwritten.append(re.compile(read_pattern(syntax.children[0], scope)))
