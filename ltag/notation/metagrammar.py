"""Expanding fragments and alternatives into the trees of a family.

The idea is XMG's (Crabbé et al. 2013), with two differences. Nodes and variables merge by name
across fragments, with no exports. And only a `when` switch drops a combination: any other
contradiction is an error, so that a slip cannot silently lose a tree.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from ltag import limits
from ltag.errors import GrammarError, Place, suggestion
from ltag.features import atoms
from ltag.notation.merging import Resolver, merge, too_many_trees
from ltag.notation.parts import Part, read_part
from ltag.notation.scope import Scope
from ltag.notation.syntax import Syntax, unquote
from ltag.trees import Tree

_MOST_STATEMENTS = 100_000
"""In one tree. Only fragments that use each other twice over and over come near it."""


@dataclass(frozen=True, slots=True)
class _Description:
    """One way through the alternatives. `choices` are the branches that it took."""

    parts: tuple[Part, ...] = ()
    switches: Mapping[str, int] = field(default_factory=dict)
    templates: tuple[str, ...] = ()
    weight: float = 0.0
    choices: tuple[Place, ...] = ()
    before: tuple[str, ...] = ()

    @property
    def size(self) -> int:
        return len(self.parts) + len(self.templates) + len(self.choices) + len(self.before)

    def conjoin(self, other: _Description) -> _Description | None:
        switches = dict(self.switches)
        for name, mask in other.switches.items():
            switches[name] = switches.get(name, atoms.ANY_ATOM) & mask
            if not switches[name]:
                return None
        return _Description(
            self.parts + other.parts,
            switches,
            self.templates + other.templates,
            self.weight + other.weight,
            self.choices + other.choices,
            self.before + other.before,
        )


class Metagrammar:
    """Expands the declarations of one grammar, and keeps track of what was never used."""

    def __init__(self) -> None:
        self._fragments: dict[object, list[_Description]] = {}
        self._ordered: dict[str, Place] = {}
        self._nodes: set[str] = set()

    def expand(
        self, name: str, body: Syntax, scope: Scope, place: Place, resolve: Resolver
    ) -> list[Tree]:
        """The trees of a body, named α, β or σ and `name` as the `name` statements rewrite it."""
        descriptions = self._body(body, scope)
        if not descriptions:
            raise GrammarError(f"'{name}' has no trees: its 'when' switches never agree", place)
        taken = {choice for description in descriptions for choice in description.choices}
        for choice in body.find_pred(lambda syntax: syntax.data in ("either", "maybe")):
            for branch in choice.children:
                if scope.place(branch) not in taken:
                    cause = f"no tree of '{name}' takes this branch: its switches never agree"
                    raise scope.error(cause, branch)
        trees: list[Tree] = []
        for description in descriptions:
            for tree in _trees(name, description, place, resolve, len(trees)):
                trees.append(replace(tree, description=describe(body), place=place))
        return _number_namesakes(trees)

    def note_nodes(self, trees: Iterable[Tree]) -> None:
        """Count the nodes of trees that were expanded earlier as defined."""
        self._nodes.update(node.name for tree in trees for node in tree.nodes)

    def check_precedence(self) -> None:
        """Report a name in a precedence statement that no node has."""
        for name, place in self._ordered.items():
            if name not in self._nodes:
                raise GrammarError(f"undefined node '{name}'{suggestion(name, self._nodes)}", place)

    def _body(self, body: Syntax, scope: Scope) -> list[_Description]:
        descriptions = [_Description()]
        for statement in statements(body):
            for options in self._statement(statement, scope):
                conjoined = []
                for description in descriptions:
                    conjoined += [both for o in options if (both := description.conjoin(o))]
                    if len(conjoined) > limits.current().max_trees:
                        raise too_many_trees(scope.place(statement))
                if any(description.size > _MOST_STATEMENTS for description in conjoined):
                    cause = f"the fragments give one tree more than {_MOST_STATEMENTS:,} statements"
                    raise scope.error(cause, statement)
                descriptions = conjoined
        return descriptions

    def _statement(self, syntax: Syntax, scope: Scope) -> Iterator[list[_Description]]:
        """Lists of options, of which a tree takes one each."""
        first = syntax.children[0]
        match syntax.data:
            case "node" | "tree_set" | "precedence" | "dominance" | "binding":
                part = read_part(syntax, scope)
                self._nodes.update(mention.key for mention in part.mentions)
                self._ordered.update({key: part.place for pair in part.precedence for key in pair})
                yield [_Description((part,))]
            case "use":
                yield from (self._fragment(call, scope) for call in syntax.children)
            case "either" | "maybe":
                yield [_Description()] * (syntax.data == "maybe") + [
                    replace(option, choices=(*option.choices, scope.place(branch)))
                    for branch in syntax.children
                    for option in self._body(branch, scope)
                ]
            case "when":
                yield from ([_switch(switch, scope)] for switch in syntax.children)
            case "name":
                yield [_Description(templates=(scope.fill(unquote(first), first),))]
            case "before":
                yield [_Description(before=tuple(map(unquote, syntax.children)))]
            case "weight":
                yield [_Description(weight=scope.number(first))]

    def _fragment(self, call: Syntax, scope: Scope) -> list[_Description]:
        body, inner = scope.call("fragment", call)
        key = inner.calls[-1], tuple(inner.arguments.items())
        if key not in self._fragments:
            self._fragments[key] = self._body(body, inner)
        return self._fragments[key]


def statements(body: Syntax) -> list[Syntax]:
    """The statements of a body, without its opening brace."""
    return [child for child in body.children if not isinstance(child, str)]


def describe(body: Syntax) -> str:
    """The strings that stand by themselves in a body."""
    found = [syntax for syntax in statements(body) if syntax.data == "description"]
    return " ".join(unquote(syntax.children[0]) for syntax in found)


def _switch(syntax: Syntax, scope: Scope) -> _Description:
    token, value = syntax.children
    negated = value.data == "complement"
    mask = atoms.any_of(scope.atoms(value.children[0] if negated else value))
    return _Description(switches={scope.name(token): atoms.complement(mask) if negated else mask})


def _trees(
    name: str, description: _Description, place: Place, resolve: Resolver, made: int
) -> Iterator[Tree]:
    stem = name
    for template in description.templates:
        stem = template.replace("{}", stem)
    # A fragment that is used twice with the same arguments says nothing new the second time.
    parts = list({id(part): part for part in description.parts}.values())
    try:
        for tree in merge(parts, place, resolve, made):
            prefix = "σ" if tree.members else "β" if tree.is_auxiliary else "α"
            if prefix != "α" and description.before:
                raise GrammarError("only an initial tree can have 'before'", place)
            before = frozenset(description.before)
            yield replace(tree, name=prefix + stem, weight=description.weight, before=before)
    except GrammarError as error:
        within = f" (in '{name}')" if stem == name else f" (in '{name}', tree {stem})"
        raise GrammarError(error.cause + within * bool(name), error.place) from None


def _number_namesakes(trees: list[Tree]) -> list[Tree]:
    totals = Counter(tree.name for tree in trees)
    seen: Counter[str] = Counter()
    numbered = []
    for tree in trees:
        seen[tree.name] += 1
        unique = totals[tree.name] == 1
        numbered.append(tree if unique else replace(tree, name=f"{tree.name}-{seen[tree.name]}"))
    return numbered
