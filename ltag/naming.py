"""Trees and families by the names that one can type."""

from __future__ import annotations

import re

from ltag.errors import InputError, suggestion
from ltag.grammar import Grammar
from ltag.trees import Family, Tree

_LETTERS = {"alpha": "α", "beta": "β", "sigma": "σ"}


def find_trees(grammar: Grammar, name: str) -> Tree | Family:
    """A tree or family. α, β and σ may be spelled alpha, beta and sigma, or left out."""
    known: dict[str, Tree | Family] = {**grammar.trees, **grammar.families}
    greek = re.sub(f"^({'|'.join(_LETTERS)})", lambda found: _LETTERS[found[0]], name)
    for spelling in (name, greek, *(letter + name for letter in _LETTERS.values())):
        if spelling in known:
            return known[spelling]
    raise InputError(f"the grammar has no tree or family '{name}'{suggestion(greek, known)}")
