"""Trees and families by the names that one can type."""

from __future__ import annotations

import re

from ltag.errors import InputError, suggestion
from ltag.grammar import Grammar
from ltag.trees import Family, Tree


def find_trees(grammar: Grammar, name: str) -> Tree | Family:
    """A tree or family. α and β may be spelled alpha and beta, or left out."""
    known: dict[str, Tree | Family] = {**grammar.trees, **grammar.families}
    greek = re.sub("^beta", "β", re.sub("^alpha", "α", name))
    for spelling in (name, greek, f"α{name}", f"β{name}"):
        if spelling in known:
            return known[spelling]
    raise InputError(f"the grammar has no tree or family '{name}'{suggestion(greek, known)}")
