"""Names: what a grammar declares, and what a parameter means at one place in it."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from ltag import limits
from ltag.errors import GrammarError, Place, suggestion
from ltag.notation.syntax import Source, Syntax, unquote


class Declarations:
    """Named declarations by kind: fragment, features, feature, class and paradigm."""

    def __init__(self) -> None:
        self._kinds: dict[str, dict[str, tuple[Syntax, Scope]]] = defaultdict(dict)

    def add(self, kind: str, syntax: Syntax, scope: Scope) -> None:
        """Record a declaration under its first child, which must be a new name."""
        name = unquote(syntax.children[0])
        if name in self._kinds[kind]:
            earlier, where = self._kinds[kind][name]
            raise scope.error(f"'{name}' is already defined at {where.place(earlier)}", syntax)
        self._kinds[kind][name] = syntax, scope

    def of(self, kind: str) -> Mapping[str, tuple[Syntax, Scope]]:
        """The declarations of one kind."""
        return self._kinds[kind]


@dataclass(frozen=True, eq=False)
class Scope:
    """A file, and the arguments of the declaration being read. `calls` is how it was reached."""

    source: Source
    declarations: Declarations = field(default_factory=Declarations)
    arguments: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    calls: tuple[tuple[str, str], ...] = ()

    def place(self, syntax: Syntax) -> Place:
        """Where a piece of this file begins."""
        return self.source.place(syntax)

    def error(self, cause: str, syntax: Syntax) -> GrammarError:
        """An error that points at a piece of this file."""
        return GrammarError(cause, self.place(syntax))

    def name(self, token: Syntax) -> str:
        """A name, with each `$parameter` in it replaced."""
        return unquote(token) if token.startswith("'") else self.fill(str(token), token)

    def fill(self, text: str, token: Syntax) -> str:
        """Replace each `$parameter` in a text by its argument."""

        def argument(match: re.Match[str]) -> str:
            names = [name for name in self.arguments if match[1].startswith(name)]
            if not names:
                hint = suggestion(match[1], self.arguments)
                raise self.error(f"undefined parameter '{match[0]}'{hint}", token)
            name = max(names, key=len)
            if len(self.arguments[name]) > 1:
                raise self.error(f"${name} is a set, which cannot be part of a name", token)
            return self.arguments[name][0] + match[1][len(name) :]

        return re.sub(r"\$(\w*)", argument, text) if "$" in text else text

    def atoms(self, syntax: Syntax) -> tuple[str, ...]:
        """The members of a set such as `nom|acc|$other`."""
        members: list[str] = []
        for token in syntax.children:
            if token.type == "STRING":
                members.append(unquote(token))
            elif token[0] == "$" and token[1:] in self.arguments:
                members += self.arguments[token[1:]]
            else:
                members.append(self.name(token))
        return tuple(members)

    def number(self, token: Syntax) -> float:
        """A weight."""
        text = self.name(token)
        if not re.fullmatch(r"[+-]?[0-9]+(\.[0-9]+)?", text) or not math.isfinite(float(text)):
            raise self.error(f"'{text}' is not a number", token)
        return float(text)

    def find(self, kind: str, token: Syntax) -> tuple[Syntax, Scope]:
        """The declaration that a name refers to, and its file."""
        name, known = self.name(token), self.declarations.of(kind)
        if name not in known:
            raise self.error(f"undefined {kind} '{name}'{suggestion(name, known)}", token)
        return known[name]

    def call(self, kind: str, call: Syntax) -> tuple[Syntax, Scope]:
        """The body of the declaration that is called, and the scope in which to read it."""
        token, *given = call.children
        declaration, home = self.find(kind, token)
        name, parameters = self.name(token), declaration.children[1].children
        if (kind, name) in self.calls:
            raise self.error(f"{kind} '{name}' uses itself", token)
        limits.check_nesting(len(self.calls) + 1, self.place(token))
        required = [
            parameter for parameter in parameters[len(given) :] if not parameter.children[1]
        ]
        if required or len(given) > len(parameters):
            wanted = ", ".join(parameter.children[0] for parameter in parameters)
            raise self.error(f"{kind} '{name}' takes ({wanted}), but gets {len(given)}", token)
        values = [self.atoms(argument) for argument in given]
        values += [home.atoms(parameter.children[1]) for parameter in parameters[len(given) :]]
        names = [str(parameter.children[0]) for parameter in parameters]
        arguments = dict(zip(names, values, strict=True))
        scope = Scope(home.source, self.declarations, arguments, (*self.calls, (kind, name)))
        return declaration.children[2], scope
