"""Pairs and their sides from their syntax."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from lark import Tree as Parsed

from ltag.entries import BOTTOM, TOP
from ltag.errors import suggestion
from ltag.features.structure import graph_of
from ltag.notation.scope import Scope
from ltag.notation.syntax import Syntax, unquote
from ltag.notation.values import ValueBuilder, read_structure
from ltag.translation.languages import Language, Line
from ltag.translation.linked import facts_of
from ltag.translation.pairs import (
    Hand,
    Link,
    Pair,
    Side,
    Word,
    Words,
)
from ltag.translation.preferences import read_conditions, read_filter, read_preference, read_weight
from ltag.trees import open_anchors

_OF_PAIRS = ("side", "shares", "binding", "preference", "ban", "description", "example")


class PairReader:
    """Makes each pair once for each list of arguments."""

    def __init__(self, languages: Mapping[str, Language]) -> None:
        self._languages = languages
        self.made: dict[tuple[str, str, tuple[tuple[str, ...], ...]], Pair] = {}

    def pair(self, kind: str, call: Syntax, scope: Scope) -> Pair:
        """What a call of a `pair`, or of an `alone`, stands for."""
        declaration = scope.find(kind, call.children[0])[0]
        inner = scope.call(kind, call)[1]
        name = scope.name(call.children[0])
        key = kind, name, tuple(inner.arguments.values())
        if key not in self.made:
            sort = inner.name(declaration.children[2]) if kind == "pair" else ""
            self.made[key] = self._read(Pair(name, sort), declaration, inner)
        return self.made[key]

    def language(self, token: Syntax, scope: Scope) -> int:
        """The number of the grammar that has this name."""
        name = scope.name(token)
        if name not in self._languages:
            known = " and ".join(self._languages)
            raise scope.error(f"undefined grammar '{name}'; there are {known}", token)
        return list(self._languages).index(name)

    def _read(self, pair: Pair, declaration: Syntax, scope: Scope) -> Pair:
        lines = list(_lines(declaration.children[-1], scope))
        bindings = [line for line in lines if line[0].data == "binding"]
        values = ValueBuilder()
        for binding in bindings:
            values.value(*binding)
        pair.facts = facts_of(values.store, values.variables) or ()
        for syntax, where in lines:
            if syntax.data not in _OF_PAIRS:
                raise where.error("this belongs into the side of one grammar", syntax)
            _share(pair, syntax, where)
            if syntax.data == "side":
                number = self.language(syntax.children[0], where)
                language = list(self._languages.values())[number]
                own = [*bindings, *_lines(syntax.children[1], where)]
                pair.sides[number].append(_SideReader(self, language).read(own, (syntax, where)))
                for line in own:
                    _share(pair, *line)
            elif syntax.data in ("preference", "ban"):
                pair.preferences.append(read_preference(syntax, where))
                if syntax.children[1] is not None:
                    raise where.error("only a side has trees to choose from", syntax)
        if sum(map(bool, pair.sides)) != (2 if pair.sort else 1):
            wanted = "a side in each grammar" if pair.sort else "sides in just one grammar"
            raise scope.error(f"'{pair.name}' needs {wanted}", declaration)
        return pair


class _SideReader:
    def __init__(self, pairs: PairReader, language: Language) -> None:
        self._pairs, self._language = pairs, language
        self._side, self._values = Side(), ValueBuilder()
        self._cells: list[int] = []

    def read(self, lines: Sequence[Line], at: Line) -> Side:
        side = self._side
        for kind in ("trees", "only"):
            for syntax, scope in [line for line in lines if line[0].data == kind]:
                self._select(syntax, scope)
        if not side.trees:
            raise at[1].error("this side needs 'trees'", at[0])
        for syntax, scope in lines:
            self._statement(syntax, scope)
        for syntax, scope in [line for line in lines if line[0].data == "lemmas"]:
            for word in side.words.words if side.words else ():
                self._language.check_word(word, "", [side], (syntax, scope))
        side.variables = tuple(self._values.variables)
        roots = [*self._cells, *self._values.variables.values()]
        side.features = self._values.store.freeze_consistent(roots)
        return side

    def _select(self, syntax: Syntax, scope: Scope) -> None:
        definition, trees = self._language.definition, self._side.trees
        if syntax.data == "only":
            pattern = read_filter(syntax.children[0], scope)
            self._side.trees = {n: tree for n, tree in trees.items() if pattern.search(n)}
            if trees and not self._side.trees:
                raise scope.error("this leaves none of the side's trees", syntax)
            return
        for token, name in _members(syntax, scope):
            if name not in definition.trees and name not in definition.families:
                known = [*definition.trees, *definition.families]
                cause = f"'{self._language.name}' has no tree or family '{name}'"
                raise scope.error(cause + suggestion(name, known), token)
            trees.update((t.name, t) for t in definition.selected_by(name))

    def _statement(self, syntax: Syntax, scope: Scope) -> None:
        side, first = self._side, syntax.children[0]
        match syntax.data:
            case "binding":
                self._values.value(syntax, scope)
            case "demand_of":
                self._demand(syntax, scope)
            case "lemmas":
                words = (Word(text, t.type == "STRING") for t, text in _members(first, scope))
                side.words = Words(tuple(words))
            case "coanchor":
                side.coanchors[self._node(first, scope)] = scope.atoms(syntax.children[1])
            case "preference" | "ban":
                side.preferences.append(read_preference(syntax, scope))
                for token in getattr(syntax.children[1], "children", ()):
                    self._node(token, scope)
            case "link_of":
                side.links.append(self._link(syntax.children, scope))
            case "unwritten_link":
                side.links.append(
                    self._link([first, None, None, None, *syntax.children[1:]], scope)
                )
            case "filler":
                _, nodes, weight, conditions = syntax.children
                filler = self._pairs.pair("alone", first, scope)
                rest = read_weight(weight, scope), read_conditions(conditions, scope)
                side.links.append(
                    Link("", *self._nodes(nodes, scope), None, None, None, None, filler, *rest)
                )
            case "hand":
                outer, dot, inner = scope.name(syntax.children[1]).partition(".")
                if not dot:
                    raise scope.error("expected a link of a link, as in 'a.b'", syntax.children[1])
                conditions = read_conditions(syntax.children[2], scope)
                side.hands.append(Hand(scope.name(first), outer, inner, conditions))
            case "governors":
                side.governors += self._nodes(first, scope)[1]
            case "hosted":
                side.hosted = True
            case "followed":
                name = scope.name(first)
                if name not in side.trees:
                    hint = suggestion(name, side.trees)
                    raise scope.error(f"this side has no tree '{name}'{hint}", first)
                side.before[name] = frozenset(map(unquote, syntax.children[2:]))
            case "side":
                raise scope.error("a side cannot hold a side", syntax)

    def _demand(self, syntax: Syntax, scope: Scope) -> None:
        name = self._node(syntax.children[0], scope)
        for given in syntax.children[1:]:
            self._language.check_features(given, scope)
            halves = {"top": [TOP], "bottom": [BOTTOM]}.get(given.data, [TOP, BOTTOM])
            structure = given if given.data == "structure" else given.children[0]
            for half in halves:
                self._side.slots.append((name, half))
                self._cells.append(self._values.value(structure, scope))

    def _link(self, parts: Sequence[Syntax], scope: Scope) -> Link:
        token, sorts, nodes, structure, way, weight, conditions = parts
        adjoins, names = self._nodes(nodes, scope) if nodes else (False, ())
        through = implied = None
        if way is not None and way.data == "through":
            through = self._pairs.pair("alone", way.children[0], scope)
        elif way is not None:
            implied = self._pairs.pair("pair", way, scope)
        if structure is not None:
            self._language.check_features(structure, scope)
        name = scope.name(token)
        own = [name.rpartition(".")[2]] if adjoins else None
        admitted = scope.atoms(sorts) if sorts else own
        features = structure and graph_of(read_structure(structure, scope))
        rest = None, read_weight(weight, scope), read_conditions(conditions, scope)
        kinds = None if admitted is None else frozenset(admitted)
        return Link(name, adjoins, names, kinds, features, through, implied, *rest)

    def _nodes(self, syntax: Syntax, scope: Scope) -> tuple[bool, tuple[str, ...]]:
        keyword, *rest = syntax.children
        given = [name.children for name in rest if name != "|"]
        # Of several names that are made of a parameter, some may be those of no node.
        real = [n for n in given if "$" not in n[-1] or scope.name(n[-1]) in self._language.nodes]
        names = ("^" * (len(name) - 1) + self._node(name[-1], scope) for name in real or given)
        return keyword == "at", tuple(names)

    def _node(self, token: Syntax, scope: Scope) -> str:
        """A fragment may name nodes that only other sides' trees have."""
        name = scope.name(token)
        shared = scope.calls and scope.calls[-1][0] == "fragment"
        own = (node.name for tree in self._side.trees.values() for node in tree.nodes)
        known = self._language.nodes if shared else set(own)
        if name not in known:
            whose = f"'{self._language.name}'" if shared else "this side"
            raise scope.error(
                f"no tree of {whose} has a node '{name}'{suggestion(name, known)}", token
            )
        return name


def needs_words(side: Side) -> bool:
    """Whether a side has anchors, and does not say itself what fills them."""
    return side.words is None and any(map(open_anchors, side.trees.values()))


def _lines(block: Syntax, scope: Scope) -> Iterator[Line]:
    """The statements of a block, with those of its fragments in their place."""
    for syntax in block.children[1:]:
        if syntax.data == "use":
            for call in syntax.children:
                yield from _lines(*scope.call("fragment", call))
        else:
            yield syntax, scope


def _share(pair: Pair, syntax: Syntax, scope: Scope) -> None:
    names = [scope.name(token) for token in syntax.children] if syntax.data == "shares" else []
    pair.shares |= {name[1:] for name in names if name.startswith("?")}
    pair.shared_links |= {name for name in names if not name.startswith("?")}


def _members(syntax: Syntax, scope: Scope) -> Iterator[tuple[Syntax, str]]:
    """Each name of a list with its token. A parameter may stand for several."""
    for token in syntax.children:
        yield from ((token, name) for name in scope.atoms(Parsed("atoms", [token])))
