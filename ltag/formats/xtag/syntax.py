"""The syntactic lexicon: which trees a lemma selects, with which other words and equations."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

from ltag.entries import BOTTOM, Entry, main_anchor
from ltag.errors import GrammarError, Place, suggestion
from ltag.features.structure import FeatureStructure
from ltag.formats.sources import Sources
from ltag.formats.xtag.equations import Equation, Templates, Term, solve
from ltag.formats.xtag.morphology import Morphology
from ltag.formats.xtag.trees import EPSILON, readable, with_empty_anchors
from ltag.trees import Family, Tree

_LINE = re.compile(
    r"<<INDEX>>([^<]+)((?:<<ENTRY>>[^<]+<<POS>>[^\W\d]\w*\s*)+)<<(?:FAMILY|TREES)>>([^<]+)"
    r"(?:<<FEATURES>>([^<]*))?(?:<<EXAMPLES?>>.*)?"
)
_ANCHOR = re.compile(r"<<ENTRY>>([^<]+)<<POS>>([^\W\d]+)(\d*)")


class Anchor(NamedTuple):
    """A lemma, its part of speech, and the node that it stands under."""

    lemma: str
    pos: str
    node: str


class Line(NamedTuple):
    """A line of the lexicon. `lemma` is its INDEX, and its first anchor is the one that selects."""

    lemma: str
    anchors: tuple[Anchor, ...]
    selects: tuple[str, ...]
    templates: tuple[str, ...]
    place: Place


def read_lines(path: Path, sources: Sources) -> Iterator[Line]:
    """The lines of a lexicon or of the defaults, except those in which no anchor has a word."""
    for place in sources.lines(path):
        match = _LINE.fullmatch(place.text.strip())
        if match is None:
            fields = "<<INDEX>>, pairs of <<ENTRY>> and <<POS>>, and <<FAMILY>> or <<TREES>>"
            raise GrammarError(f"a line of the lexicon has {fields}", place)
        anchors = [
            Anchor(lemma.strip(), pos, f"{pos}_{digits}" if digits else pos)
            for lemma, pos, digits in _ANCHOR.findall(match[2])
        ]
        anchors.sort(key=lambda anchor: anchor.lemma.startswith(EPSILON))
        if not anchors[0].lemma.startswith(EPSILON):
            names = tuple(readable(match[3]).split())
            yield Line(
                match[1].strip(), tuple(anchors), names, tuple((match[4] or "").split()), place
            )


class Uses:
    """Makes entries of lines. It adds to `trees` the variants that empty co-anchors call for."""

    def __init__(
        self,
        trees: dict[str, Tree],
        families: Mapping[str, Family],
        templates: Templates,
        morphology: Morphology,
        sources: Sources,
    ) -> None:
        self._trees, self._families, self._templates = trees, families, templates
        self._morphology, self._sources = morphology, sources
        self._known: dict[object, tuple[Entry, ...]] = {}
        self._fitting: dict[object, set[str]] = {}
        self._solved: dict[tuple[Equation, ...], FeatureStructure | None] = {}

    def of(self, line: Line) -> tuple[Entry, ...]:
        """An entry for each tree or family, and for each inflection of the co-anchors."""
        key = line.anchors[0].node, line.anchors[1:], line.selects, line.templates
        if key not in self._known:
            self._known[key] = tuple(self._entries(line))
        return self._known[key]

    def _entries(self, line: Line) -> Iterator[Entry]:
        main, *others = line.anchors
        empty = tuple(other.node for other in others if other.lemma.startswith(EPSILON))
        others = sorted((o for o in others if o.node not in empty), key=lambda other: other.node)
        nodes = tuple(other.node for other in others)
        equations = [
            equation.at((main.node, BOTTOM))
            for name in line.templates
            for equation in self._templates.equations(name, line.place)
        ]
        inflections = [self._morphology.inflections(other.lemma, other.pos) for other in others]
        for name in self._selections(line, empty):
            present = self._nodes(name, main.node, nodes)
            applicable = [e for e in equations if all(slot[0] in present for slot in e.slots)]
            own = [e for e in applicable if e.slots == [(main.node, BOTTOM)]]
            features = self._solve([Equation(Term(None, e.left.path), e.right) for e in own])
            for choice in product(*inflections) if present else ():
                rest = [equation for equation in applicable if equation not in own]
                for node, (_, reading) in zip(nodes, choice, strict=True):
                    rest += [equation.at((node, BOTTOM)) for equation in reading]
                given = self._solve(rest)
                if features is not None and given is not None:
                    words = tuple(zip(nodes, (forms for forms, _ in choice), strict=True))
                    yield Entry("", name, features, words, _equations=given)

    def _selections(self, line: Line, empty: tuple[str, ...]) -> Iterator[str]:
        for name in line.selects:
            if name not in self._families and name not in self._trees:
                hint = suggestion(name, [*self._families, *self._trees])
                self._sources.warn(f"there is no tree or family '{name}'{hint}", line.place)
            elif not empty:
                yield name
            else:
                for tree in self._members(name):
                    variant = with_empty_anchors(tree, empty)
                    yield self._trees.setdefault(variant.name, variant).name

    def _members(self, name: str) -> Sequence[Tree]:
        return self._families[name].trees if name in self._families else [self._trees[name]]

    def _nodes(self, name: str, anchor: str, coanchors: tuple[str, ...]) -> set[str]:
        """The names of the nodes in those trees that have these anchors."""
        key = name, anchor, coanchors
        if key not in self._fitting:
            self._fitting[key] = {
                node.name
                for tree in self._members(name)
                if (index := main_anchor(tree, coanchors)) is not None
                and tree.nodes[index].name == anchor
                for node in tree.nodes
            }
        return self._fitting[key]

    def _solve(self, equations: Sequence[Equation]) -> FeatureStructure | None:
        key = tuple(equations)
        if key not in self._solved:
            self._solved[key] = solve(key)
        return self._solved[key]
