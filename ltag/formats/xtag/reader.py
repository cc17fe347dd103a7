"""A grammar from the folder of the XTAG release."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from ltag.definition import Definition
from ltag.entries import Entry
from ltag.errors import GrammarError, Place
from ltag.features.structure import FeatureStructure
from ltag.formats.listing import Listing
from ltag.formats.sources import Sources, place_in
from ltag.formats.xtag.equations import Templates, read_equation, solve
from ltag.formats.xtag.lisp import read_expressions
from ltag.formats.xtag.morphology import Morphology, Reading
from ltag.formats.xtag.syntax import Uses, read_lines
from ltag.formats.xtag.trees import read_trees
from ltag.lexicon import Lexicon
from ltag.trees import Family, Tree

_START = "S"


def read_xtag(folder: Path, paths: Sequence[Path], sources: Sources) -> Definition:
    """Read the release. The folders say which files there are, as the `.gram` file errs."""

    def find(pattern: str, needed: bool = True) -> list[Path]:
        found = [path for path in paths if path.match(pattern)]
        if needed and not found:
            raise GrammarError(f"the XTAG grammar in '{folder}' lacks {pattern}")
        return found

    trees, families = _trees(find("grammar/*.trees"), sources)
    path = find("syntax/*.lex")[0]
    templates = Templates(sources.text(path), path)
    morphology = Morphology(templates, _categories(find("*.mapping"), sources), sources)
    # The release has a truncated list beside the full one.
    morphology.read(max(find("morphology/*.flat"), key=lambda path: path.stat().st_size))
    uses = Uses(trees, families, templates, morphology, sources)
    lexicon = _lexicon(
        find("syntax/*.flat"), find("syntax/*.dat", False), uses, morphology, sources
    )
    conditions = {_START: _start_condition(find("*.gram")[0], sources)}
    return Definition(trees, families, lexicon, _START, conditions, warnings=sources.warnings)


def _trees(paths: Sequence[Path], sources: Sources) -> tuple[dict[str, Tree], dict[str, Family]]:
    trees: dict[str, Tree] = {}
    families = {}
    for path in paths:
        members = read_trees(path, sources)
        for tree in members:
            if trees.setdefault(tree.name, tree) is not tree:
                cause = f"a tree '{tree.name}' is also defined at {trees[tree.name].place}"
                raise GrammarError(cause, tree.place)
        if path.stem.startswith("T"):
            # For disks that ignore case, a file has _p where its family has P.
            name = re.sub("_([a-z])", lambda match: match[1].upper(), path.stem)
            families[name] = Family(name, tuple(members))
    return trees, families


def _categories(paths: Sequence[Path], sources: Sources) -> dict[str, list[str]]:
    categories: dict[str, list[str]] = {}
    for path in paths:
        for place in sources.lines(path):
            own, arrow, theirs = place.text.partition("->")
            if not (arrow and theirs.strip()):
                raise GrammarError("expected a line such as N -> N PropN", place)
            for name in theirs.split():
                categories.setdefault(name, []).append(own.strip())
    return categories


def _lexicon(
    lexicons: Sequence[Path],
    default_files: Sequence[Path],
    uses: Uses,
    morphology: Morphology,
    sources: Sources,
) -> Lexicon:
    listed: dict[tuple[str, str], dict[Entry, None]] = {}
    indexed = set()
    for line in (line for path in lexicons for line in read_lines(path, sources)):
        first, *rest = line.anchors
        listed.setdefault(first[:2], {}).update(dict.fromkeys(uses.of(line)))
        # The first word of "in spite of" selects the trees, but the line is not its own entry.
        if first.lemma != line.lemma and any(other.lemma == line.lemma for other in rest):
            morphology.forms.setdefault(first[:2], {first.lemma: ((),)})
        else:
            indexed.add(first[:2])
    defaults: dict[str, tuple[Entry, ...]] = {}
    for line in (line for path in default_files for line in read_lines(path, sources)):
        pos = line.anchors[0].pos
        defaults[pos] = defaults.get(pos, ()) + uses.of(line)

    @cache
    def structures(readings: tuple[Reading, ...]) -> tuple[FeatureStructure, ...]:
        return tuple(dict.fromkeys(found for found in map(solve, readings) if found is not None))

    listing = Listing()
    for (lemma, pos), forms in morphology.forms.items():
        entries = tuple(listed.get((lemma, pos), ()))
        entries += () if (lemma, pos) in indexed else defaults.get(pos, ())
        for form, readings in forms.items():
            listing.add(form, lemma, structures(readings), entries)
    # The morphology is truncated. What it lacks is taken for the commonest part of speech.
    for pos, _ in Counter(pos for _, pos in morphology.forms).most_common(1):
        listing.guess(r"\w[\w-]*", defaults.get(pos, ()))
    return listing.lexicon(separate_readings=False)


def _start_condition(path: Path, sources: Sources) -> FeatureStructure:
    text = sources.text(path)
    pending = read_expressions(text, path)
    for expression in pending:
        pending += expression.items
        keys = [item.text.lower() for item in expression.items[:-1]]
        if ":start-feature" in keys:
            given = expression.items[keys.index(":start-feature") + 1]
            parts = re.findall(r"<[^>]*>\s*=\s*(?:<[^>]*>|[^\s<]+)|\S+", given.text)
            equations = [equation for equation in map(read_equation, parts) if equation]
            condition = solve(equations) if len(equations) == len(parts) else None
            if condition is None:
                cause = "the start feature must be equations that can all hold"
                raise GrammarError(cause, place_in(text, given.position, path))
            return condition
    raise GrammarError("there is no :start-feature", Place(str(path), 1))
