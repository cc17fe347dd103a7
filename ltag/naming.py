"""Trees and families by the names that one can type."""

import re

from ltag.definition import Definition
from ltag.errors import InputError, suggestion
from ltag.grammar import Grammar
from ltag.trees import Family, Tree

LETTERS = {"alpha": "α", "beta": "β", "sigma": "σ"}
"""The letters that begin the names of initial trees, auxiliary trees and sets."""


def has_letter(name: str) -> bool:
    """Whether a name begins as those do that a family gives to its trees."""
    return name.startswith(tuple(LETTERS.values()))


def find_trees(grammar: Grammar | Definition, name: str) -> Tree | Family:
    """The family or tree that is meant."""
    name = full_name(grammar, name)
    return grammar.families[name] if name in grammar.families else grammar.trees[name]


def full_name(grammar: Grammar | Definition, name: str) -> str:
    """A name as the grammar has it. α, β and σ may be spelled out, or left out."""
    known = {**grammar.trees, **grammar.families}
    greek = re.sub(f"^({'|'.join(LETTERS)})", lambda found: LETTERS[found[0]], name)
    for spelling in (name, greek, *(letter + name for letter in LETTERS.values())):
        if spelling in known:
            return spelling
    raise InputError(f"the grammar has no tree or family '{name}'{suggestion(greek, known)}")
