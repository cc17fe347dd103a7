"""Example sentences from their `accept` and `reject` statements."""

from __future__ import annotations

from dataclasses import replace

from ltag.expectations import Expectation, read_reading
from ltag.notation.scope import Scope
from ltag.notation.syntax import Syntax, unquote


def read_examples(declaration: Syntax, scope: Scope) -> list[Expectation]:
    """The examples in a declaration. Those of a tree or family must be parsed with it."""
    owner = unquote(declaration.children[0]) if declaration.data in ("tree", "family") else None
    return [
        _example(syntax, scope, owner)
        for syntax in declaration.iter_subtrees_topdown()
        if syntax.data in ("accept", "reject")
    ]


def _example(syntax: Syntax, scope: Scope, owner: str | None) -> Expectation:
    sentence, *demands = syntax.children
    accepted, place = syntax.data == "accept", scope.place(sentence)
    example = Expectation(
        unquote(sentence), accepted, uses=owner if accepted else None, place=place
    )
    for demand in demands:
        keyword, value = demand.children
        if keyword == "as":
            example = replace(example, start=unquote(value))
        elif not accepted:
            raise scope.error(f"a rejected sentence has no '{keyword}'", keyword)
        elif keyword == "count":
            if not (value.isascii() and value.isdigit() and len(value) <= 4000):
                raise scope.error(f"'{value}' is not a count", value)
            example = replace(example, count=int(value), grammatical=int(value) > 0)
        else:
            reading = read_reading(unquote(value), scope.place(value))
            if keyword == "first":
                example = replace(example, first=example.first + reading)
            else:
                example = replace(example, readings=(*example.readings, reading))
    return example
