"""What the views of the grammar's charts have in common."""

from __future__ import annotations

from functools import cache, lru_cache

import ltag
from ltag.engine import Engine
from ltag.features import atoms
from ltag.features.structure import graph_of
from ltag.grammar import engine_of

O_VALUES = {"nom": 0, "acc": 1, "gen": 2, "dat": 3}
"""MasA's O-value of a complex without a preposition."""


@cache
def german() -> ltag.Grammar:
    """The grammar `de`, loaded once."""
    return ltag.load("de")


def engine(grammar: ltag.Grammar | None) -> Engine:
    """The working parts of a grammar that includes `de`, or of `de` itself."""
    return engine_of(grammar or german())


def values(features: ltag.FeatureStructure, path: str) -> frozenset[str]:
    """The atoms at a path such as `head.case`; none if the value is open or missing."""
    graph, cell = graph_of(features), 0
    for name in path.split("."):
        if (cell := graph.follow(cell, name)) < 0:
            return frozenset()
    value = graph.atoms(cell)
    return _members(value) if value is not None and value > 0 else frozenset()


def is_group(features: ltag.FeatureStructure) -> bool:
    """Whether a group or complex is one of MasA's groups: a nucleus, with no attribute after it."""
    return bool(values(features, "rule") - {"none"}) and values(features, "elliptic") != {"+"}


@lru_cache(1 << 16)
def _members(mask: int) -> frozenset[str]:
    return frozenset(atoms.members(mask))
