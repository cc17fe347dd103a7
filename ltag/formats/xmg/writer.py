"""A compiled grammar as XMG's grammar, lemma and morph files."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path

from lxml import etree

from ltag.definition import Definition
from ltag.entries import (
    Entry,
    Slot,
    coanchor_names,
    equations_of,
    main_anchor,
    slot_cells,
    slot_feature,
    slots_of,
)
from ltag.errors import InputError
from ltag.features import atoms
from ltag.features.store import subgraph
from ltag.features.structure import FeatureStructure, alternatives, graph_of
from ltag.formats.xmg.building import RENAMED, ValueWriter, add_tree, instruct
from ltag.formats.xmg.elements import Element
from ltag.formats.xmg.losses import can_oblige, losses
from ltag.lexicon import Lexicon, upper_initial
from ltag.notation.printing import structure
from ltag.tokens import Tokenizer
from ltag.trees import Family, Tree, features_of, open_anchors

_MOST_FORMS = 300_000


@dataclass
class _Family:
    """The trees that some entries select, each with its anchor, and the slots that they name.

    An equation in XMG rules out the trees that lack its node. A filter does not, and so the slots
    become features of the interface. `slots` counts the nodes that each may mean in one tree.
    """

    name: str
    anchors: dict[Tree, int | None]
    slots: dict[Slot, int] = field(default_factory=dict)

    def features(self, slot: Slot) -> list[str]:
        """The features of the interface that stand for a slot."""
        if slot not in self.slots:
            self.slots[slot] = max(len(slot_cells(tree, slot)) for tree in self.anchors)
        name = slot_feature(slot).replace(" ", ".")
        return [f"{name}.{number}" if number else name for number in range(self.slots[slot])]


def write_xmg(definition: Definition, path: Path) -> tuple[dict[Path, bytes], list[str]]:
    """The contents of the files, and what they cannot express.

    They go into the folder `path`, or if it ends in .xml, into that file and two beside it.
    """
    writer, forms = _Writer(_without_sets(definition)), _forms(definition.lexicon)
    if len(forms) > _MOST_FORMS:
        cause = f"XMG has no paradigms, and the lexicon has {len(forms):,} word forms to list"
        raise InputError(f"{cause}; past {_MOST_FORMS:,} the files would take gigabytes")
    try:
        morphs = writer.morphs(forms)
        roots = writer.grammar(), writer.lemmas, morphs
    except ValueError:
        raise InputError("the grammar has control characters, which XML cannot hold") from None
    paths = [path / f"{part}.xml" for part in ("grammar", "lemma", "morph")]
    if path.suffix == ".xml":
        paths = [path, *(path.with_stem(f"{path.stem}-{part}") for part in ("lemma", "morph"))]
    contents = {
        file: etree.tostring(
            root.getroottree(), encoding="UTF-8", xml_declaration=True, pretty_print=True
        )
        for file, root in zip(paths, roots, strict=True)
    }
    return contents, list(losses(definition, forms))


def _without_sets(definition: Definition) -> Definition:
    """XMG's tuples are not tree-local sets. What selected a set selects an empty family."""
    trees = {name: tree for name, tree in definition.trees.items() if not tree.members}
    families = {name: Family(name, ()) for name in definition.trees.keys() - trees.keys()}
    for name, family in definition.families.items():
        families[name] = replace(family, trees=tuple(t for t in family if not t.members))
    return replace(definition, trees=trees, families=families)


def _forms(lexicon: Lexicon) -> dict[str, None]:
    """Every listed word form."""
    forms = []
    for lexeme in lexicon.lexemes:
        paradigm = lexicon.paradigms[lexicon.classes[lexeme.word_class].paradigm]
        strings = paradigm.inflect(lexeme.base, lexeme.irregular)
        own = [
            form
            for cell in paradigm.cells
            if cell.features is not None
            for form in strings[cell.name]
        ]
        own += [lexeme.particle + form for form in own] * bool(lexeme.particle)
        forms += own + [upper_initial(form) for form in own] * bool(paradigm.capital)
    return dict.fromkeys(forms)


class _Writer:
    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._families: dict[tuple[str, tuple[str, ...]], _Family] = {}
        self._names: set[str] = set()
        self._lemma_names: dict[tuple[str, str], dict[tuple[Entry, ...], str]] = {}
        self.lemmas = etree.SubElement(etree.Element("mcgrammar"), "lemmas")
        lexicon = definition.lexicon
        graphs = [features_of(tree) for tree in definition.trees.values()]
        values = {value for use in lexicon.uses for value in (use.features, use._equations)}
        values.update(lexicon.inflections)
        graphs += map(graph_of, values | set(definition.conditions.values()))
        masks = {cell for graph in graphs for cell in graph.cells if isinstance(cell, int)}
        masks.update(*(row for graph in graphs for _, rows in graph.correlations for row in rows))
        # One more atom stands for all that the grammar does not mention.
        self._universe = {"other", *(name for mask in masks for name in atoms.members(mask))}

    def morphs(self, forms: dict[str, None]) -> Element:
        """The entries that the parser gives each form. Their lemmas are added on the way."""
        morphs, tokenizer = (
            etree.SubElement(etree.Element("mcgrammar"), "morphs"),
            Tokenizer(self._definition),
        )
        for form in forms:
            readings: dict[tuple[str, str, FeatureStructure], list[Entry]] = {}
            for entry in tokenizer.token(form, False).entries:
                use = replace(entry, lemma="", features=FeatureStructure(), weight=0.0, gloss="")
                for category in () if entry.guessed else self._categories(use):
                    readings.setdefault((entry.lemma, category, entry.features), []).append(use)
            morph = etree.SubElement(morphs, "morph", lex=form) if readings else morphs
            for number, ((lemma, category, features), uses) in enumerate(readings.items(), 1):
                name = self._lemma(lemma, category, tuple(uses))
                rows = list(alternatives(graph_of(features)))
                for row in rows:
                    reference = etree.SubElement(morph, "lemmaref", name=name, cat=category)
                    if len(rows) > 1:
                        reference.set("reading", str(number))
                    ValueWriter(row, self._universe).value(reference, 0, is_structure=True)
        return morphs

    def grammar(self) -> Element:
        """The trees of every family that a word selects, and then the rest."""
        definition, root = self._definition, etree.Element("grammar")
        instruct(root, f"start {definition.start}")
        condition = structure(
            graph_of(definition.conditions.get(definition.start, FeatureStructure()))
        )
        if condition != "[]":
            for old, new in RENAMED.items():
                condition = re.sub(rf"(?<=[\[ ]){old}=", f"{new}=", condition)
            instruct(root, f"condition {condition}")
        if not all(map(open_anchors, definition.trees.values())):
            instruct(root, "unanchored")
        families = list(self._families.values())
        written = {tree for family in families for tree in family.anchors}
        for name in [*definition.families, *definition.trees]:
            if rest := [tree for tree in definition.selected_by(name) if tree not in written]:
                anchors = {tree: next(iter(open_anchors(tree)), None) for tree in rest}
                families.append(_Family(self._new_name(name), anchors))
                written.update(rest)
        obligations = can_oblige(definition.trees.values())
        names: dict[str, int] = {}
        for family in families:
            for tree, anchor in family.anchors.items():
                number = names[tree.name] = names.get(tree.name, 0) + 1
                entry = etree.SubElement(
                    root, "entry", name=tree.name + f"_{number}" * (number > 1)
                )
                etree.SubElement(entry, "family").text = family.name
                etree.SubElement(entry, "trace")
                interface = {
                    name: cell
                    for slot in family.slots
                    for name, cell in zip(
                        family.features(slot), slot_cells(tree, slot), strict=False
                    )
                }
                add_tree(entry, tree, anchor, interface, self._universe, obligations)
        return root

    def _family(self, use: Entry) -> _Family:
        coanchors = coanchor_names(use)
        if (use.selects, coanchors) not in self._families:
            trees = self._definition.selected_by(use.selects)
            found = {tree: main_anchor(tree, coanchors) for tree in trees}
            anchors = {tree: anchor for tree, anchor in found.items() if anchor is not None}
            self._families[use.selects, coanchors] = _Family(
                self._new_name(use.selects), {**anchors}
            )
        return self._families[use.selects, coanchors]

    def _new_name(self, wanted: str) -> str:
        """A family's name, in the characters that TuLiPA keeps."""
        name = plain = re.sub(
            r"[^A-Za-z0-9_-]", "_", wanted.replace("α", "alpha").replace("β", "beta")
        )
        number = 1
        while name in self._names:
            number += 1
            name = f"{plain}-{number}"
        self._names.add(name)
        return name

    def _categories(self, use: Entry) -> list[str]:
        anchors = self._family(use).anchors.items()
        return list(dict.fromkeys(tree.nodes[anchor or 0].label for tree, anchor in anchors))

    def _lemma(self, lemma: str, category: str, uses: tuple[Entry, ...]) -> str:
        """The name of the lemma with just these uses: `be`, or `be#2` if there are others."""
        names = self._lemma_names.setdefault((lemma, category), {})
        if uses not in names:
            names[uses] = f"{lemma}#{len(names) + 1}" if names else lemma
            element = etree.SubElement(self.lemmas, "lemma", name=names[uses], cat=category)
            for use in uses:
                element.extend(self._anchors(use))
        return names[uses]

    def _anchors(self, use: Entry) -> Iterator[Element]:
        family, graph = self._family(use), equations_of(use)
        exposed = [
            (name, root)
            for slot, root in zip(slots_of(use), graph.roots, strict=True)
            for name in family.features(slot)
        ]
        graph = subgraph(graph, [root for _, root in exposed])
        choices: Sequence[Sequence[str]] = [words for _, words in use.coanchors]
        for words in product(*choices):
            anchor = etree.Element("anchor", tree_id=f"family[@name={family.name}]")
            values = ValueWriter(graph, self._universe)
            features = etree.SubElement(etree.SubElement(anchor, "filter"), "fs")
            for (name, _), root in zip(exposed, graph.roots, strict=True):
                values.feature(features, name, root, is_structure=True)
            values.correlations(anchor)
            for (node, _), word in zip(use.coanchors, words, strict=True):
                etree.SubElement(
                    etree.SubElement(anchor, "coanchor", node_id=node), "lex"
                ).text = word
            etree.SubElement(anchor, "sem")
            yield anchor
