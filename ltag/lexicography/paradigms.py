"""A grammar's own paradigms, so that a script need list only the cells that they do not predict."""

from __future__ import annotations

from pathlib import Path

from ltag import files
from ltag.lexicography.writer import Cells
from ltag.morphology import Paradigm
from ltag.notation.paradigms import read_paradigm
from ltag.notation.scope import Declarations, Scope
from ltag.notation.syntax import Source


def read_paradigms(*paths: Path) -> dict[str, Paradigm]:
    """The paradigms of some files, which must also hold the named features that they use."""
    declarations = Declarations()
    for path in paths:
        scope = Scope(Source(str(path), files.decode(path.read_bytes(), str(path))), declarations)
        for syntax in scope.source.parse("file").children:
            if syntax.data in ("paradigm", "features", "feature"):
                declarations.add(syntax.data, syntax, scope)
    return {name: read_paradigm(*found) for name, found in declarations.of("paradigm").items()}


def complete(paradigm: Paradigm, lemma: str, wanted: Cells, given: Cells) -> Cells:
    """`given`, and those cells of `wanted` that the paradigm would then still get wrong."""
    cells = dict(given)
    for name in (cell.name for cell in paradigm.cells if cell.name in wanted):
        if set(paradigm.inflect(lemma, cells)[name]) != set(wanted[name]):
            cells[name] = wanted[name]
    return cells
