"""The tag sets of Universal Dependencies, and the rules by which a grammar's words get them."""

from __future__ import annotations

from dataclasses import dataclass

from ltag.features.structure import FeatureStructure

PARTS_OF_SPEECH = (
    *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN"),
    *("PUNCT", "SCONJ", "SYM", "VERB", "X"),
)
RELATIONS = (
    *("acl", "advcl", "advmod", "amod", "appos", "aux", "case", "cc", "ccomp", "clf", "compound"),
    *("conj", "cop", "csubj", "dep", "det", "discourse", "dislocated", "expl", "fixed", "flat"),
    *("goeswith", "iobj", "list", "mark", "nmod", "nsubj", "nummod", "obj", "obl", "orphan"),
    *("parataxis", "punct", "reparandum", "root", "vocative", "xcomp"),
)
UPOS, LEMMA, FORM = "upos", "lemma", "form"
NONE = "_"
"""The value by which a rule keeps later ones from giving a feature."""


@dataclass(frozen=True, slots=True)
class TagRule:
    """A word that meets all the conditions gets what the rule `gives`, unless it has it already.

    A category that ends in `*` stands for all that begin so. `patterns` pairs `form`, `lemma` or
    `upos` with a regular expression. `gives` pairs `upos`, `lemma` or a UD feature with its value.
    """

    categories: tuple[str, ...]
    relations: tuple[str, ...]
    patterns: tuple[tuple[str, str], ...]
    features: FeatureStructure
    gives: tuple[tuple[str, str], ...]


def covers(written: str, category: str) -> bool:
    """Whether a category is meant by one of a rule's."""
    return category.startswith(written[:-1]) if written.endswith("*") else category == written
