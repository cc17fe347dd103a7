"""Lexicalized Tree Adjoining Grammar with feature unification.

The names below are the public interface; the modules behind them are not.

>>> import ltag
>>> ltag.load("en").parse("Dogs bark.")[0].dependencies[0]
Dependency(relation='nsubj', head=2, dependent=1)
"""

from typing import TYPE_CHECKING

from ltag.dependencies import Dependency
from ltag.derivation import Derivation
from ltag.entries import Entry
from ltag.errors import GrammarError, InputError, LtagError, OperationError, UnificationError
from ltag.features.structure import FeatureStructure
from ltag.grammar import Grammar
from ltag.loading import load, loads, read_features, read_tree
from ltag.nodes import Address, Constraint, Kind, Node
from ltag.operations import adjoin, anchor, attach, finalize, substitute
from ltag.results import Parse, Result
from ltag.translation.results import Translation, Translations
from ltag.trees import Family, Tree

if TYPE_CHECKING:
    from ltag.translation.translator import Translator, load_translator
else:

    def __getattr__(name: str) -> object:
        """The translator is imported on first use, so that parsing starts no slower for it."""
        if name not in ("Translator", "load_translator"):
            raise AttributeError(f"module 'ltag' has no attribute '{name}'")
        from ltag.translation import translator

        return getattr(translator, name)


__all__ = [
    "Address",
    "Constraint",
    "Dependency",
    "Derivation",
    "Entry",
    "Family",
    "FeatureStructure",
    "Grammar",
    "GrammarError",
    "InputError",
    "Kind",
    "LtagError",
    "Node",
    "OperationError",
    "Parse",
    "Result",
    "Translation",
    "Translations",
    "Translator",
    "Tree",
    "UnificationError",
    "adjoin",
    "anchor",
    "attach",
    "finalize",
    "load",
    "load_translator",
    "loads",
    "read_features",
    "read_tree",
    "substitute",
]
