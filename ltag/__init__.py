"""Lexicalized Tree Adjoining Grammar with feature unification.

The names below are the public interface; the modules behind them are not.

>>> import ltag
>>> ltag.load("en").parse("Dogs bark.")[0].dependencies[0]
Dependency(relation='nsubj', head=2, dependent=1)
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING

if os.environ.get("LTAG_INTERPRETED", "0") not in ("", "0"):
    import_module("ltag.interpreting").ignore_compiled_modules()

if TYPE_CHECKING:
    from ltag.dependencies import Dependency
    from ltag.derivation import Derivation
    from ltag.entries import Entry
    from ltag.errors import GrammarError, InputError, LtagError, OperationError, UnificationError
    from ltag.features.structure import FeatureStructure
    from ltag.grammar import Grammar
    from ltag.limits import LimitError, limited
    from ltag.loading import load, loads, read_features, read_tree
    from ltag.nodes import Address, Constraint, Kind, Node
    from ltag.operations import adjoin, anchor, attach, finalize, substitute
    from ltag.results import Parse, Result
    from ltag.translation.results import Translation, Translations
    from ltag.translation.translator import Translator, load_translator
    from ltag.trees import Family, Tree
else:

    def __getattr__(name: str) -> object:
        """A name's module is imported on first use, so that `ltag --help` needs none of them."""
        for module, names in _MODULES.items():
            if name in names.split():
                return globals().setdefault(name, getattr(import_module(f"ltag.{module}"), name))
        raise AttributeError(f"module 'ltag' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


_MODULES = {
    "dependencies": "Dependency",
    "derivation": "Derivation",
    "entries": "Entry",
    "errors": "GrammarError InputError LtagError OperationError UnificationError",
    "features.structure": "FeatureStructure",
    "grammar": "Grammar",
    "limits": "LimitError limited",
    "loading": "load loads read_features read_tree",
    "nodes": "Address Constraint Kind Node",
    "operations": "adjoin anchor attach finalize substitute",
    "results": "Parse Result",
    "translation.results": "Translation Translations",
    "translation.translator": "Translator load_translator",
    "trees": "Family Tree",
}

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
    "LimitError",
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
    "limited",
    "load",
    "load_translator",
    "loads",
    "read_features",
    "read_tree",
    "substitute",
]
