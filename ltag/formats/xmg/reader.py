"""A grammar from XMG's grammar, lemma and morph files."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from ltag.definition import Definition
from ltag.entries import Entry
from ltag.errors import GrammarError
from ltag.features.structure import FeatureStructure
from ltag.formats.listing import Listing
from ltag.formats.sources import Sources
from ltag.formats.xmg.elements import (
    Element,
    Values,
    attribute,
    fault,
    instructions,
    place_of,
    read_xml,
)
from ltag.formats.xmg.entries import TreeEntry
from ltag.formats.xmg.selection import Selector
from ltag.lexicon import Lexicon
from ltag.trees import initial_categories

_AXIOMS = ("s", "S", "v")
"""The files name no start category. These are tried, the last being TuLiPA's default."""


def read_xmg(
    path: Path, others: Sequence[Path], sources: Sources, empty_leaves: bool
) -> Definition:
    """Read the trees in `path`, and the lemmas and morphs in all the files."""
    roots = [read_xml(file, sources) for file in (path, *others)]
    grammar = roots[0]
    for tuple_ in grammar.iterfind("mcset"):
        name = tuple_.get("id", "")
        raise fault(f"'{name}' is a tuple of trees (mcset), which ltag cannot parse with", tuple_)
    skipped = grammar.find("entry/semantics/*"), grammar.find("entry/frame/*")
    for element in [element for element in skipped if element is not None][:1]:
        sources.warn("semantics and frames are skipped", place_of(element))
    entries = [TreeEntry(entry, sources, empty_leaves) for entry in grammar.iterfind("entry")]
    if any(entry.anchors for entry in entries) and not instructions(grammar, "unanchored"):
        for entry in entries:
            if not entry.anchors:
                sources.warn(f"'{entry.name}' is left out: it has no anchor", entry.place)
        entries = [entry for entry in entries if entry.anchors]
    selector = Selector(entries, sources)
    if not selector.trees:
        raise fault("the grammar has no trees", grammar)
    lexicon = _lexicon(roots, selector, sources)
    for kind in ("lemma", "morph") if any(entry.anchors for entry in entries) else ():
        if all(root.find(f"{kind}s") is None for root in roots):
            cause = f"there is no {kind} file beside this one, so no word selects a tree"
            sources.warn(cause, place_of(grammar))
    categories = initial_categories(selector.trees.values())
    start = next((name for name in (*_AXIOMS, *categories) if name in categories), _AXIOMS[0])
    start = next(iter(instructions(grammar, "start")), start)
    given = instructions(grammar, "condition")
    conditions = {start: _condition(given[0], grammar)} if given else {}
    return Definition(
        selector.trees, selector.families, lexicon, start, conditions, warnings=sources.warnings
    )


def _condition(text: str, grammar: Element) -> FeatureStructure:
    from ltag.notation.reader import read_features

    try:
        return read_features(text)
    except GrammarError as error:
        raise fault(f"in the start condition: {error.cause}", grammar) from None


def _lexicon(roots: Sequence[Element], selector: Selector, sources: Sources) -> Lexicon:
    lemmas: dict[tuple[str, str], tuple[Entry, ...]] = {}
    for lemma in (lemma for root in roots for lemma in root.iterfind("lemmas/lemma")):
        key = attribute(lemma, "name"), attribute(lemma, "cat")
        uses = [use for anchor in lemma.iterfind("anchor") for use in selector.uses(anchor, key[1])]
        lemmas[key] = (*lemmas.get(key, ()), *uses)
    listing = Listing()
    for morph in (morph for root in roots for morph in root.iterfind("morphs/morph")):
        form = attribute(morph, "lex").strip()
        if form.split() != [form]:
            sources.warn(f"'{form}' is left out, since it is not one token", place_of(morph))
            continue
        # `ltag convert` numbers the references that are the rows of one correlated set.
        for _, group in groupby(morph.iterfind("lemmaref"), lambda item: item.get("reading", item)):
            first, *rest = group
            name, category = attribute(first, "name"), attribute(first, "cat")
            if (name, category) in lemmas:
                rows = [_features(reference) for reference in (first, *rest)]
                lemma_name = re.sub(r"(?<=.)#[0-9]+$", "", name)
                listing.add(form, lemma_name, tuple(rows), lemmas[name, category])
            elif lemmas:
                sources.warn(f"there is no lemma '{name}' of category {category}", place_of(first))
    return listing.lexicon(separate_readings=True)


def _features(reference: Element) -> FeatureStructure:
    values = Values()
    return FeatureStructure(values.store.freeze_consistent([values.value(reference.find("fs"))]))
