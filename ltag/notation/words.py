"""The lexicon from its declarations: classes, words, guesses and splits."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ltag.entries import (
    BOTTOM,
    TOP,
    Entry,
    coanchor_names,
    main_anchor,
    slot_cells,
    slot_feature,
    slots_of,
)
from ltag.errors import UnificationError, suggestion
from ltag.features.structure import FeatureStructure
from ltag.lexemes import Lexeme, LexemeTable
from ltag.lexicon import Compounding, Guess, Lexicon, Unlisted, WordClass, try_unify
from ltag.morphology import LEMMA, UNINFLECTED, Irregular
from ltag.notation.paradigms import read_paradigm, read_pattern, read_strings
from ltag.notation.scope import Declarations, Scope
from ltag.notation.syntax import Syntax, unquote
from ltag.notation.values import ValueBuilder, read_structure
from ltag.trees import Tree, open_anchors

_LEXEME = re.compile(r'(".*"|[^(]+)(?:\((.*)\))?', re.DOTALL)
_SIDES = {"top": (TOP,), "bottom": (BOTTOM,), "structure": (TOP, BOTTOM)}


class LexiconReader:
    """Collects a lexicon. `selectable` gives the trees behind each name of a tree or family."""

    def __init__(self, declarations: Declarations, selectable: Mapping[str, Sequence[Tree]]):
        self._selectable = selectable
        self._paradigms = {"": UNINFLECTED} | {
            name: read_paradigm(*found) for name, found in declarations.of("paradigm").items()
        }
        self._classes: dict[WordClass, int] = {}
        self._numbers: dict[tuple[str, Syntax], int] = {}
        self._inflectable: dict[tuple[str, FeatureStructure], bool] = {}
        self._uses: dict[object, list[Entry]] = {}
        self._fitting: set[object] = set()
        self._lexemes: list[Lexeme] = []
        self._guesses: list[Guess] = []
        self._unguessable: list[str] = []
        self._compounds: list[Compounding] = []
        self._respellings: list[tuple[str, str]] = []
        self._respelled_too: list[str] = []
        self._tokens: list[str] = []
        self._separate = False
        self._splits: dict[str, tuple[tuple[str, ...], FeatureStructure]] = {}

    @property
    def size(self) -> int:
        """How many lexemes it has so far."""
        return len(self._lexemes)

    def take(self, lexemes: Sequence[Lexeme], classes: Sequence[WordClass]) -> None:
        """Add some lexemes of another lexicon, which has these classes."""
        numbers = {
            old: self._classes.setdefault(classes[old], len(self._classes))
            for old in dict.fromkeys(lexeme.word_class for lexeme in lexemes)
        }
        self._lexemes += [
            lexeme
            if (new := numbers[lexeme.word_class]) == lexeme.word_class
            else lexeme._replace(word_class=new)
            for lexeme in lexemes
        ]

    def read(self, syntax: Syntax, scope: Scope) -> None:
        """Add a declaration about words."""
        match syntax.data:
            case "split":
                whole, *words = map(unquote, syntax.children[:-1])
                if whole in self._splits:
                    raise scope.error(f"'{whole}' is already split", syntax)
                self._splits[whole] = tuple(words), read_structure(syntax.children[-1], scope)
            case "separate":
                self._separate = True
            case "token":
                self._tokens.append(read_pattern(syntax.children[0], scope))
            case "never_guess":
                self._unguessable.append(read_pattern(syntax.children[0], scope))
            case "respell":
                written, meant = map(unquote, syntax.children)
                if not written:
                    raise scope.error("there must be some letters to respell", syntax)
                self._respellings.append((written, meant))
            case "respell_also":
                for paradigm in syntax.children:
                    scope.find("paradigm", paradigm)
                    self._respelled_too.append(scope.name(paradigm))
            case "compound":
                dropped, links, *heads = syntax.children
                for head in heads:
                    scope.find("paradigm", head)
                parts = read_strings(dropped), read_strings(links), tuple(map(scope.name, heads))
                self._compounds.append(Compounding(*parts))
            case _:
                self._read_words(syntax, scope)

    def _read_words(self, syntax: Syntax, scope: Scope) -> None:
        if syntax.data == "words":
            paradigm, uses, listed = syntax.children
        else:
            listed, paradigm, uses = syntax.children
        if paradigm is not None:
            scope.find("paradigm", paradigm)
        name = "" if paradigm is None else scope.name(paradigm)
        if (name, uses) not in self._numbers:
            self._numbers[name, uses] = self._word_class(name, uses, scope)
        number = self._numbers[name, uses]
        if syntax.data == "guess":
            self._guesses.append(Guess(read_pattern(listed, scope), number))
            return
        cells = {LEMMA, *(cell.name for cell in self._paradigms[name].cells if name)}
        separable = self._paradigms[name].particles is not None
        self._lexemes += [
            _lexeme(token, number, cells, separable, scope) for token in listed.children
        ]

    def finish(self) -> Lexicon:
        """The lexicon, with only the paradigms that some word has."""
        used = {word_class.paradigm for word_class in self._classes}
        paradigms = {name: paradigm for name, paradigm in self._paradigms.items() if name in used}
        unlisted = Unlisted(
            self._respellings,
            self._compounds,
            self._guesses,
            self._unguessable,
            [name for name in self._respelled_too if name in used],
        )
        lexemes = LexemeTable.of(self._lexemes)
        rules = unlisted, self._splits, self._tokens, self._separate
        return Lexicon(paradigms, list(self._classes), lexemes, *rules)

    def check_names(self, uses: Syntax, scope: Scope) -> None:
        """Report an undefined name among uses, even in a class that no word has."""
        classes = scope.declarations.of("class")
        for use in uses.children:
            token = use.children[0].children[0]
            name = unquote(token)
            if "$" not in token and name not in classes and name not in self._selectable:
                raise self._undefined(name, token, scope)

    def _undefined(self, name: str, token: Syntax, scope: Scope) -> Exception:
        hint = suggestion(name, [*scope.declarations.of("class"), *self._selectable])
        return scope.error(f"undefined class, family or tree '{name}'{hint}", token)

    def _word_class(self, paradigm: str, uses: Syntax, scope: Scope) -> int:
        cells = self._paradigms[paradigm].cells
        forms = [cell.features for cell in cells if cell.features is not None]
        entries = []
        for use in uses.children:
            fitting = []
            for entry in self._use(use, scope):
                self._check_fit(entry, use, scope)
                if (paradigm, entry.features) not in self._inflectable:
                    fits = any(try_unify(entry.features, form) is not None for form in forms)
                    self._inflectable[paradigm, entry.features] = fits
                fitting += [entry] * self._inflectable[paradigm, entry.features]
            if not fitting:
                raise scope.error(f"no form of paradigm '{paradigm}' has these features", use)
            entries += fitting
        return self._classes.setdefault(WordClass(paradigm, tuple(entries)), len(self._classes))

    def _use(self, use: Syntax, scope: Scope) -> list[Entry]:
        key = use, tuple(scope.arguments.items())
        if key not in self._uses:
            self._uses[key] = self._expand(use, scope)
        return self._uses[key]

    def _expand(self, use: Syntax, scope: Scope) -> list[Entry]:
        call, *modifiers = use.children
        name = scope.name(call.children[0])
        if name in scope.declarations.of("class"):
            uses, inner = scope.call("class", call)
            entries = [entry for nested in uses.children for entry in self._use(nested, inner)]
        elif name not in self._selectable:
            raise self._undefined(name, call, scope)
        elif len(call.children) > 1:
            raise scope.error(f"'{name}' is no class, and takes no arguments", call)
        else:
            entries = [Entry("", name)]
        equations = [modifier for modifier in modifiers if modifier.data == "equation"]
        for modifier in [*(m for m in modifiers if m.data != "equation"), *equations[:1]]:
            kept = []
            for entry in entries:
                try:
                    kept.append(_modify(entry, modifier, equations, scope))
                except UnificationError as clash:
                    cause = f"this contradicts the rest of '{name}': {clash}"
            if not kept:
                raise scope.error(cause, modifier)
            entries = kept
        return entries

    def _check_fit(self, entry: Entry, use: Syntax, scope: Scope) -> None:
        """Make sure that an entry selects some tree, and that the nodes it names exist."""
        name, trees = entry.selects, self._selectable[entry.selects]
        coanchors = coanchor_names(entry)
        slots = slots_of(entry)
        if (name, coanchors, slots) in self._fitting:
            return
        for tree in trees:
            if not open_anchors(tree):
                cause = f"'{tree.name}' ({tree.place}) has no anchor, so no word can select it"
                raise scope.error(f"{cause}; mark one leaf with <>", use)
        fitting = [tree for tree in trees if main_anchor(tree, coanchors) is not None]
        if not fitting:
            anchors = ", ".join(trees[0].nodes[index].name for index in open_anchors(trees[0]))
            cause = f"'{name}' has the anchors {anchors}; give the words of all but one, as in"
            raise scope.error(f'{cause} {anchors.split(", ")[-1]}="word"', use)
        for slot in slots:
            if not any(slot_cells(tree, slot) for tree in fitting):
                hint = suggestion(slot[0], {node.name for tree in fitting for node in tree.nodes})
                raise scope.error(f"no tree of '{name}' has a node '{slot[0]}'{hint}", use)
        self._fitting.add((name, coanchors, slots))


def _modify(entry: Entry, modifier: Syntax, equations: Sequence[Syntax], scope: Scope) -> Entry:
    """Apply a modifier. The first of the `equations` stands for all, as they share variables."""
    first = modifier.children[0]
    match modifier.data:
        case "structure":
            return replace(entry, features=entry.features.unify(_structure(modifier, scope)))
        case "weight":
            return replace(entry, weight=entry.weight + scope.number(first))
        case "gloss":
            return replace(entry, gloss=unquote(first))
        case "coanchor":
            coanchors, node = dict(entry.coanchors), scope.name(first)
            if node in coanchors:
                raise scope.error(f"the anchor {node} already has a word", modifier)
            coanchors[node] = scope.atoms(modifier.children[1])
            return replace(entry, coanchors=tuple(sorted(coanchors.items())))
    return replace(entry, _equations=entry._equations.unify(_equations(equations, scope)))


def _structure(syntax: Syntax, scope: Scope) -> FeatureStructure:
    builder = ValueBuilder()
    return _finished(builder, builder.value(syntax, scope), [syntax], scope)


def _equations(equations: Sequence[Syntax], scope: Scope) -> FeatureStructure:
    builder = ValueBuilder()
    whole = builder.store.new()
    for equation in equations:
        node, sides = equation.children
        for side in _SIDES[sides.data]:
            value = builder.value(sides if sides.data == "structure" else sides.children[0], scope)
            slot = builder.store.new({slot_feature((scope.name(node), side)): value})
            builder.unify(whole, slot, scope, equation)
    return _finished(builder, whole, equations, scope)


def _finished(
    builder: ValueBuilder, cell: int, parts: Sequence[Syntax], scope: Scope
) -> FeatureStructure:
    for name in builder.variables:
        uses = [part for part in parts for _ in part.scan_values(f"?{name}".__eq__)]
        if len(uses) == 1:
            cause = "in the lexicon a variable is shared only within one pair of brackets"
            raise scope.error(f"{cause}, or among the named nodes of one use", uses[0])
    return FeatureStructure(builder.store.freeze_consistent([cell]))


def _lexeme(
    token: Syntax, word_class: int, cells: set[str], separable: bool, scope: Scope
) -> Lexeme:
    match = _LEXEME.fullmatch(token)
    assert match is not None
    base = unquote(match[1]) if match[1].startswith('"') else match[1]
    if base.split() != [base]:
        raise scope.error("a word cannot hold a space; give its tree a co-anchor", token)
    particle, _, base = base.rpartition("+") if separable else ("", "", base)
    if not base:
        raise scope.error("a particle needs its word after the plus", token)
    return Lexeme(base, word_class, _irregular(match[2] or "", cells, token, scope), particle)


def _irregular(text: str, cells: set[str], token: Syntax, scope: Scope) -> Irregular:
    irregular: dict[str, list[str]] = {}
    for item in text.replace(",", " ").split():
        cell, _, strings = item.partition("=")
        if not all(strings.split("|")):
            raise scope.error(f"'{item}' is not a cell with its form, such as past=ate", token)
        if cell not in cells:
            hint = suggestion(cell, cells) or f"; there are {', '.join(sorted(cells))}"
            raise scope.error(f"undefined cell '{cell}'{hint}", token)
        if cell in irregular:
            raise scope.error(f"the cell '{cell}' is given twice; write {cell}=one|other", token)
        irregular[cell] = [] if strings == "-" else strings.split("|")
    return irregular
