"""Finding a grammar by name or path, and reading trees and features from text.

The notation's reader is imported only when there is text to read: a cached grammar loads without.
"""

from __future__ import annotations

import os
from pathlib import Path

from ltag import cache, files, registry
from ltag.errors import GrammarError, InputError, Place
from ltag.features.structure import FeatureStructure
from ltag.grammar import Grammar
from ltag.memory import collector_paused
from ltag.registry import MAIN_FILE
from ltag.trees import Tree


@collector_paused()
def load(grammar: str | os.PathLike[str]) -> Grammar:
    """Load an installed grammar such as `"en"`, a `.ltag` file, or a folder that holds one."""
    path = _locate(grammar)
    definition = cache.fetch(path)
    if definition is None:
        from ltag.notation.reader import read_grammar

        sources: dict[str, str] = {}

        def opener(file: Path, wanted_at: Place | None) -> str:
            try:
                data = files.read_bytes(file, wanted_at)
                sources[str(file.absolute())] = cache.digest(data)
                return files.decode(data, str(file))
            except InputError as error:
                raise GrammarError(error.cause, error.place) from None

        definition = read_grammar(opener(path, None), path, opener)
        cache.keep(path, sources, definition)
    return Grammar(definition)


def loads(text: str) -> Grammar:
    """Load a grammar from its text. Files that it includes are looked for in the current folder.

    >>> loads('tree pair { S("a" S! "b") }; tree none { S(ε) }').parse("a a b b")[0]
    <Parse (S a (S a (S ε) b) b)>
    """
    from ltag.notation.reader import read_grammar

    def opener(file: Path, wanted_at: Place) -> str:
        return files.decode(files.read_bytes(file, wanted_at), str(file))

    return Grammar(read_grammar(files.plain(text), Path("<grammar>"), opener))


def read_tree(text: str, name: str = "tree") -> Tree:
    """Read one tree in the notation of grammar files, such as `S(NP![case=nom] VP(V<>))`."""
    from ltag.notation import reader

    return reader.read_tree(files.plain(text), name)


def read_features(text: str) -> FeatureStructure:
    """Read a feature structure such as `[case=nom|acc agr=[num=sg]]`."""
    from ltag.notation import reader

    return reader.read_features(files.plain(text))


def _locate(grammar: str | os.PathLike[str]) -> Path:
    path = (registry.main_file(grammar) if isinstance(grammar, str) else None) or Path(grammar)
    if not path.exists():
        names = ", ".join(sorted(registry.installed()))
        raise GrammarError(f"'{grammar}' is no file, no folder and no installed grammar ({names})")
    if not path.is_dir():
        return path
    found = [path / MAIN_FILE] if (path / MAIN_FILE).exists() else list(path.glob("*.ltag"))
    if len(found) != 1:
        raise GrammarError(f"the folder '{path}' needs a {MAIN_FILE}, or just one .ltag file")
    return found[0]
