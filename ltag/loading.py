"""Finding a grammar by name or path, and reading trees and features from text.

The notation's reader is imported only when there is text to read: a cached grammar loads without.
"""

from __future__ import annotations

import os
from pathlib import Path

from ltag import cache, files, limits, precompiled, registry
from ltag.definition import Definition
from ltag.errors import GrammarError
from ltag.features.structure import FeatureStructure
from ltag.formats.detection import Found, detect
from ltag.formats.sources import Sources
from ltag.grammar import Grammar
from ltag.memory import collector_paused
from ltag.trees import Tree


@collector_paused()
def load(
    grammar: str | os.PathLike[str], *, empty_leaves: bool = False, encoding: str | None = None
) -> Grammar:
    """Load an installed grammar such as `"en"`, or a file or folder in any format that ltag reads.

    With `empty_leaves`, a childless `std` node in XMG XML is empty, and no substitution site.
    `encoding` is that of the files that are not UTF-8, where Windows-1252 does not fit.
    """
    with files.assuming(encoding or files.assumed_encoding()):
        return Grammar(compiled(detect(locate(grammar)), empty_leaves)[0])


def compiled(found: Found, empty_leaves: bool) -> tuple[Definition, list[str]]:
    """A grammar, from the cache as far as its files are unchanged, and those files."""
    if installed := precompiled.fetch(found.main, if_current=True):
        return installed.definition, installed.files
    key = f"{found} {found.main.absolute()} {empty_leaves} {files.assumed_encoding()}"
    key += f" {limits.current().max_nesting} {limits.current().max_trees}"
    kept = cache.fetch(key)
    if kept is not None and kept.is_current:
        return kept.definition, kept.files
    sources, kept = Sources(), kept or precompiled.fetch(found.main)
    definition = found.read(sources, empty_leaves, kept and kept.definition)
    if sources.settled:
        cache.keep(key, sources.digests, definition)
    return definition, list(sources.digests)


def loads(text: str) -> Grammar:
    """Load a grammar from its text. Files that it includes are looked for in the current folder.

    >>> loads('tree pair { S("a" S! "b") }; tree none { S(ε) }').parse("a a b b")[0]
    <Parse (S a (S a (S ε) b) b)>
    """
    from ltag.notation.reader import read_grammar

    return Grammar(read_grammar(files.tidy(text), Path("<grammar>"), Sources().text))


def read_tree(text: str, name: str = "tree") -> Tree:
    """Read one tree in the notation of grammar files, such as `S(NP![case=nom] VP(V<>))`."""
    from ltag.notation import reader

    return reader.read_tree(files.tidy(text), name)


def read_features(text: str) -> FeatureStructure:
    """Read a feature structure such as `[case=nom|acc agr=[num=sg]]`."""
    from ltag.notation import reader

    return reader.read_features(files.tidy(text))


def locate(grammar: str | os.PathLike[str]) -> Path:
    """The main file of an installed grammar, or else the path itself."""
    path = (registry.main_file(grammar) if isinstance(grammar, str) else None) or Path(grammar)
    if not os.path.exists(path):  # noqa: PTH110 (`Path.exists` raises for some names)
        names = ", ".join(sorted(registry.installed()))
        raise GrammarError(f"'{grammar}' is no file, no folder and no installed grammar ({names})")
    return path
