"""Paradigms from their declarations."""

from __future__ import annotations

import re
from graphlib import CycleError, TopologicalSorter

from ltag.errors import suggestion
from ltag.morphology import LEMMA, Cell, Paradigm, Particles, Spelling
from ltag.notation.scope import Scope
from ltag.notation.syntax import Syntax, unquote
from ltag.notation.values import read_structure


def read_paradigm(declaration: Syntax, scope: Scope) -> Paradigm:
    """A paradigm with what it inherits. Its own cells replace, and its spellings come first."""
    cells: dict[str, tuple[Syntax, Scope]] = {}
    spellings: list[Spelling] = []
    particles = capital = None
    for ancestor, home in reversed(_lineage(declaration, scope)):
        rules = ancestor.children[2:]
        spellings[:0] = [_spelling(rule, home) for rule in rules if rule.data == "spell"]
        own = {LEMMA}
        for rule in rules:
            if rule.data == "cell":
                name = home.name(rule.children[0])
                if name in own:
                    raise home.error(f"this paradigm already has a cell '{name}'", rule)
                own.add(name)
                cells[name] = rule, home
            elif rule.data == "particle":
                node, *values = rule.children
                particles = Particles(home.name(node), *(read_structure(v, home) for v in values))
            elif rule.data == "capital":
                upper, lower = (read_structure(value, home) for value in rule.children)
                capital = upper, lower
    built = {name: _cell(rule, home) for name, (rule, home) in cells.items()}
    for name, (rule, home) in cells.items():
        source = built[name].source
        if source != LEMMA and source not in cells:
            hint = suggestion(source, [LEMMA, *cells])
            raise home.error(f"undefined cell '{source}'{hint}", rule.children[2])
    try:
        order = list(TopologicalSorter({n: [c.source] for n, c in built.items()}).static_order())
    except CycleError as cycle:
        rule, home = cells[cycle.args[1][0]]
        raise home.error("this cell is made from itself", rule) from None
    ordered = tuple(built[name] for name in order if name != LEMMA)
    return Paradigm(ordered, tuple(spellings), particles, capital)


def read_pattern(token: Syntax, scope: Scope) -> str:
    """A regular expression."""
    pattern = unquote(token)
    try:
        re.compile(pattern)
        re.compile(f"(?:{pattern})")
    except OverflowError as error:
        raise scope.error(f"bad regular expression: {error}", token) from None
    except re.error as error:
        raise scope.error(f"bad regular expression: {error.msg}", token) from None
    return pattern


def read_strings(syntax: Syntax | None) -> tuple[str, ...]:
    """Alternatives such as `"s"|"es"`."""
    return tuple(map(unquote, syntax.children)) if syntax else ()


def _lineage(declaration: Syntax, scope: Scope) -> list[tuple[Syntax, Scope]]:
    lineage = [(declaration, scope)]
    while (parent := declaration.children[1]) is not None:
        found = scope.find("paradigm", parent)
        if found in lineage:
            raise scope.error(f"paradigm '{parent}' inherits from itself", parent)
        declaration, scope = found
        lineage.append(found)
    return lineage


def _spelling(rule: Syntax, scope: Scope) -> Spelling:
    end, start, result, after = rule.children
    context = read_pattern(after, scope) if after else ""
    return Spelling(unquote(end), unquote(start), unquote(result), context)


def _cell(rule: Syntax, scope: Scope) -> Cell:
    name, prefix, source, strip, endings, features = rule.children
    return Cell(
        scope.name(name),
        scope.name(source),
        unquote(prefix) if prefix else "",
        read_strings(strip),
        read_strings(endings) or ("",),
        read_structure(features, scope) if features else None,
    )
