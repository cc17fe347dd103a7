"""Running all checks on a grammar."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from ltag import loading
from ltag.checking.duplicates import duplicates
from ltag.checking.findings import Finding, Flaw
from ltag.checking.hosts import homeless_sets
from ltag.checking.links import link_flaws
from ltag.checking.locating import locate
from ltag.checking.names import lone_compiled_features, lone_features, lone_variables
from ltag.checking.outline import Outline
from ltag.checking.recovery import Recovery
from ltag.checking.selection import Selection
from ltag.checking.sites import Sites, own_clash
from ltag.definition import Definition
from ltag.engine import Engine
from ltag.errors import GrammarError, InputError, Place
from ltag.formats.detection import detect
from ltag.memory import collector_paused


@collector_paused()
def check(grammar: str | os.PathLike[str], *, empty_leaves: bool = False) -> list[Finding]:
    """The faults of whatever `ltag.load` takes: errors first, and each kind by file and line."""
    try:
        findings = list(_findings(grammar, empty_leaves))
    except InputError as error:
        findings = [_error(error)]
    return sorted(dict.fromkeys(findings), key=_order)


def _findings(grammar: str | os.PathLike[str], empty_leaves: bool) -> Iterator[Finding]:
    found, outline = detect(loading.locate(grammar)), None
    if found.format == "ltag":
        outline = Outline()
        outline.add(found.main)
    try:
        definition, _ = loading.compiled(found, empty_leaves)
    except GrammarError as error:
        if outline is None:
            raise
        yield from _despite(error, outline, found.main)
        return
    yield from (Finding("warning", "reader", *warning) for warning in definition.warnings)
    yield from _of_model(definition)
    selection = Selection(definition)
    flaws = [*selection.unselected(), *Sites(definition, selection).flaws(), *_shapes(definition)]
    flaws += homeless_sets(definition)
    if outline is None:
        flaws += lone_compiled_features(definition)
    else:
        yield from (*lone_features(outline), *lone_variables(outline))
    yield from locate(flaws, definition, outline)


def _of_model(definition: Definition) -> Iterator[Finding]:
    """These are warnings, since the grammar loads, and can be trained, without its model."""
    try:
        ranker = Engine(definition).ranker
    except InputError as error:
        yield Finding("warning", "model", error.cause, None)
        return
    if ranker and ranker.is_foreign:
        cause = f"the grammar lacks most of the trees that its model '{definition.model}' knows"
        yield Finding("warning", "model", cause, None)


def _despite(first: GrammarError, outline: Outline, main: Path) -> Iterator[Finding]:
    """All errors, and those warnings that the loss of the faulty declarations cannot cause."""
    recovery = Recovery(outline)
    rest = recovery.read(main, first)
    yield from map(_error, recovery.errors or [first])
    if recovery.legible:
        yield from lone_features(outline)
    if rest is not None:
        clashes = filter(None, map(own_clash, rest.trees.values()))
        yield from locate([*clashes, *_shapes(rest)], rest, outline)


def _shapes(definition: Definition) -> Iterator[Flaw]:
    for tree in definition.trees.values():
        yield from link_flaws(tree)
    yield from duplicates(definition)


def _error(error: InputError) -> Finding:
    return Finding("error", "error", error.cause, error.place)


def _order(finding: Finding) -> tuple[str, str, int, int]:
    place = finding.place or Place("", 0)
    return finding.severity, place.file, place.line, place.column
