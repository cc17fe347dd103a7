"""One statement of a tree description, read once however many trees it ends up in."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from itertools import count, pairwise

from ltag.errors import GrammarError, Place
from ltag.features.graph import Graph
from ltag.nodes import SET_LABEL, Kind
from ltag.notation.scope import Scope
from ltag.notation.syntax import Syntax, unquote
from ltag.notation.values import ValueBuilder

_MARKS = {
    "!": Kind.SUBSTITUTION,
    "↓": Kind.SUBSTITUTION,
    "*": Kind.FOOT,
    "<>": Kind.ANCHOR,
    "◇": Kind.ANCHOR,
}
_anonymous = count()


@dataclass(slots=True)
class Mention:
    """What one statement says of one node. Mentions with the same `key` are the same node."""

    key: str
    label: str
    subscript: str
    place: Place
    mother: str | None
    kind: Kind | None = None
    null: bool = False
    obligatory: bool = False
    selective: dict[str, Place] | None = None
    weight: float = 0.0
    relation: str = ""
    governor: str = ""
    links: list[str] = field(default_factory=list)
    has_bottom: bool = False


@dataclass(slots=True)
class Part:
    """Nodes, their order, and features.

    The roots of `features` are the top and bottom of each mention, then the `variables`.
    `order` is that of the sisters as written; `precedence` holds only where both nodes are there.
    """

    place: Place
    mentions: list[Mention] = field(default_factory=list)
    order: list[tuple[str, str]] = field(default_factory=list)
    precedence: list[tuple[str, str]] = field(default_factory=list)
    dominance: list[tuple[str, str]] = field(default_factory=list)
    variables: tuple[str, ...] = ()
    features: Graph = Graph((), ())  # noqa: RUF009
    repeated: frozenset[str] = frozenset()


def read_part(syntax: Syntax, scope: Scope) -> Part:
    """Read a tree in brackets, a set of them, a relation between nodes, or a variable's value."""
    part = Part(scope.place(syntax))
    if syntax.data == "dominance":
        part.dominance = list(pairwise(map(scope.name, syntax.children)))
        return part
    if syntax.data == "precedence":
        names = [scope.name(token) for token in syntax.children]
        part.precedence = [(a, b) for index, a in enumerate(names) for b in names[index + 1 :]]
        return part
    reader = _NodeReader(part, scope)
    if syntax.data == "binding":
        reader.values.value(syntax, scope)
    else:
        names = [scope.name(node.children[0]) for node in syntax.find_data("node")]
        part.repeated = frozenset(name for name, uses in Counter(names).items() if uses > 1)
        if syntax.data == "tree_set":
            reader.read_set(syntax)
        else:
            reader.read(syntax, None)
    part.variables = tuple(reader.values.variables)
    roots = [*reader.cells, *reader.values.variables.values()]
    part.features = reader.values.store.freeze_consistent(roots)
    return part


class _NodeReader:
    def __init__(self, part: Part, scope: Scope) -> None:
        self.part, self.scope = part, scope
        self.values = ValueBuilder()
        self.cells: list[int] = []

    def read_set(self, syntax: Syntax) -> None:
        root = Mention(SET_LABEL, SET_LABEL, "", self.part.place, None, Kind.SET)
        self.part.mentions.append(root)
        self.cells += [self.values.store.new(), self.values.store.new()]
        for member in syntax.children[1:]:
            self.read(member, root.key)

    def read(self, syntax: Syntax, mother: str | None) -> str:
        token, *attributes = syntax.children
        daughters = attributes.pop() if syntax.data == "node" else None
        mention = self._mention(token, mother)
        sides = [self.values.store.new(), self.values.store.new()]
        self.part.mentions.append(mention)
        self.cells += sides
        for attribute in attributes:
            self._attribute(attribute, mention, sides)
        groups = [
            [
                self.read(node, mention.key)
                for node in (group.children if group.data == "free" else [group])
            ]
            for group in (daughters.children if daughters else ())
        ]
        self.part.order += [(a, b) for left, right in pairwise(groups) for a in left for b in right]
        return mention.key

    def _mention(self, token: Syntax, mother: str | None) -> Mention:
        place, unique = self.scope.place(token), f"#{next(_anonymous)}"
        if token.type == "STRING":
            word = unquote(token)
            if word.split() not in ([], [word]):
                raise GrammarError("a fixed word cannot hold a space; write one for each", place)
            kind = Kind.WORD if word else Kind.EMPTY
            return Mention(unique, word or "ε", "", place, mother, kind)
        name = self.scope.name(token)
        label, _, subscript = name.partition("_")
        if token.startswith("'"):
            quoted, _, rest = token.rpartition("'")
            label, subscript = unquote(f"{quoted}'"), rest.removeprefix("_")
        if label == "ε" and not token.startswith("'"):
            return Mention(unique, subscript or "ε", "", place, mother, Kind.EMPTY)
        key = unique if name in self.part.repeated else name
        return Mention(key, label, subscript, place, mother)

    def _attribute(self, syntax: Syntax, mention: Mention, sides: list[int]) -> None:
        scope, first = self.scope, syntax.children[0]
        match syntax.data:
            case "mark":
                if mention.kind is not None:
                    raise scope.error(f"this is already a {mention.kind.value} node", syntax)
                mention.kind = _MARKS[first]
            case "constraint":
                mention.null |= first == "@NA"
                mention.obligatory |= first == "@OA"
            case "selective":
                names = {scope.name(name): scope.place(name) for name in syntax.children}
                mention.selective = {**(mention.selective or {}), **names}
            case "site_weight":
                mention.weight += scope.number(first)
            case "link":
                mention.links.append(scope.name(first))
            case "relation":
                mention.relation += (":" if mention.relation else "") + scope.name(first)[1:]
            case "governor":
                mention.governor = scope.name(first)
            case "structure":
                # Read twice, so that top and bottom share what variables say and no more.
                for side in sides:
                    self.values.unify(side, self.values.value(syntax, scope), scope, syntax)
            case _:
                mention.has_bottom |= syntax.data == "bottom"
                side = sides[syntax.data == "bottom"]
                self.values.unify(side, self.values.value(first, scope), scope, syntax)
