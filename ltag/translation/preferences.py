"""A pairing's conditions, weights and bans from their syntax."""

from __future__ import annotations

import re

from ltag.features import atoms
from ltag.notation.paradigms import read_pattern
from ltag.notation.scope import Scope
from ltag.notation.syntax import Syntax, unquote
from ltag.translation.pairs import (
    NEVER,
    Condition,
    Preference,
)


def read_conditions(syntax: Syntax, scope: Scope) -> tuple[Condition, ...]:
    """`if` and `unless`."""
    found = []
    for keyword, path, *rest in (condition.children for condition in syntax.children):
        values = rest[-1] and atoms.any_of(scope.atoms(rest[-1]))
        found.append(Condition(tuple(scope.name(path).split(".")), values, keyword == "if"))
    return tuple(found)


def read_preference(syntax: Syntax, scope: Scope) -> Preference:
    """`weight` or `never`, with the trees and conditions that it is for."""
    amount, which, conditions = syntax.children
    weight = NEVER if syntax.data == "ban" else scope.number(amount)
    pattern = read_filter(which, scope) if isinstance(which, str) else None
    order = None
    if which is not None and pattern is None:
        order = scope.name(which.children[0]), scope.name(which.children[1])
    return Preference(weight, pattern, order, read_conditions(conditions, scope))


def read_filter(token: Syntax, scope: Scope) -> re.Pattern[str]:
    """A pattern for the names of trees. A `$` before a letter is a parameter."""
    read_pattern(token, scope)
    text = re.sub(r"\$\w+", lambda m: re.escape(scope.fill(m[0], token)), unquote(token))
    return re.compile(text)


def read_weight(syntax: Syntax | None, scope: Scope) -> float:
    """The weight of a link or of a pair of words; 0 if none is given."""
    return 0.0 if syntax is None else scope.number(syntax.children[0])
