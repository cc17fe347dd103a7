"""The cases, numbers and persons that the grammar gives a noun group."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import ltag
from grammar_de.roles.words import GENDERS, NUMBERS, PERSONS, Nucleus, flattened
from grammar_de.views import engine, values
from ltag.analysis import Analysis
from ltag.entries import Token
from ltag.features.graph import Graph
from ltag.features.store import Store
from ltag.features.structure import graph_of
from ltag.limits import Limits, applied
from ltag.sketching import Sketched

_CASES = frozenset({"nom", "gen", "dat", "acc"})
_ENDING = re.compile("e[mnrs]?$")
_ADJECTIVE, _NUMERAL = "klein", "zwei"
_MOST_REMEMBERED = 1 << 15

_Word = tuple[tuple[str, ltag.FeatureStructure], ...]
"""A word as far as a noun group can tell: the trees that it selects, with its features."""


class Reading(NamedTuple):
    """One reading of a group. It is not `complete` if it lacks a determiner that it needs."""

    case: str
    person: str
    number: str
    gender: str
    complete: bool = True


Reader = Callable[[Sequence[int], int, Nucleus], frozenset[Reading]]
"""The readings of a group, given the positions of its attributes and its head, from 1."""


def chart_reader(analysis: Analysis) -> Reader:
    """Reads the groups off a filled chart."""
    groups: dict[tuple[int, int], list[Graph]] = {}

    def read(attributes: Sequence[int], head: int, _: Nucleus) -> frozenset[Reading]:
        if not groups:
            for item in analysis.chart.constituents("NG"):
                groups.setdefault((item.start + 1, item.end), []).append(graph_of(item.features))
        return frozenset().union(*map(_readings, groups.get((min([*attributes, head]), head), ())))

    return read


class GroupParser:
    """Parses groups on their own. All those whose words inflect alike are parsed once."""

    def __init__(self, grammar: ltag.Grammar) -> None:
        self._engine = engine(grammar)
        self._parse = lru_cache(_MOST_REMEMBERED)(self._parsed)
        self._attribute = lru_cache(_MOST_REMEMBERED)(self._plain_attribute)

    def reader(self, sketched: Sequence[Sketched]) -> Reader:
        """Reads the groups of one sentence."""

        def read(attributes: Sequence[int], _: int, nucleus: Nucleus) -> frozenset[Reading]:
            own = (sketched[n - 1] for n in attributes)
            before = (self._attribute(w.token.meant.lower(), w.relation == "amod") for w in own)
            words = list(dict.fromkeys(filter(None, before)))
            head = _word(nucleus.entries, "")
            # What looks like an inflected adjective may be none: die Berliner Mauer.
            determiners = [word for word in words if word[0][0].startswith("DET")]
            return self._parse((*words, head)) or self._parse((*determiners, head))

        return read

    def _plain_attribute(self, text: str, is_adjective: bool) -> _Word:
        """A determiner as it is, and any adjective or numeral as one that stands for them all."""
        token = self._engine.tokenizer.token
        entries = () if is_adjective else token(text, False).entries
        if determiner := _word(entries, "DET"):
            return determiner
        if _word(entries, "NUM") and text != "1":
            return _word(token(_NUMERAL, False).entries, "NUM")
        ending = _ENDING.search(text)
        return _word(token(_ADJECTIVE + ending[0], False).entries, "ADJ") if ending else ()

    def _parsed(self, words: tuple[_Word, ...]) -> frozenset[Reading]:
        tokens = [Token("", (), [ltag.Entry("", *entry) for entry in word]) for word in words]
        with applied(Limits()):  # A group is small, and serves many sentences.
            groups = self._engine.analyse(tokens).chart.constituents("NG")
        whole = [group for group in groups if group.end - group.start == len(tokens)]
        return frozenset().union(*(_readings(graph_of(group.features)) for group in whole))


def _word(entries: Iterable[ltag.Entry], prefix: str) -> _Word:
    return tuple(
        (entry.selects, _without_meaning(entry.features))
        for entry in entries
        if entry.selects.startswith(prefix) and not entry.coanchors
    )


@lru_cache(_MOST_REMEMBERED)
def _without_meaning(features: ltag.FeatureStructure) -> ltag.FeatureStructure:
    graph, store = graph_of(features), Store()
    store.load(graph)
    kept = {name: cell for name, cell in graph.arcs(0).items() if name != "sem"}
    return ltag.FeatureStructure(store.freeze_consistent([store.new(kept)]))


@lru_cache(_MOST_REMEMBERED)
def _readings(group: Graph) -> frozenset[Reading]:
    features = ltag.FeatureStructure(group)
    return _head_readings(features["head"]) if "head" in features else frozenset()


@lru_cache(_MOST_REMEMBERED)
def _head_readings(head: ltag.FeatureStructure) -> frozenset[Reading]:
    return frozenset(
        Reading(case, person, number, gender, values(flat, "complete") != {"-"})
        for flat in flattened(head)
        for case in values(flat, "case") or _CASES
        for person in values(flat, "per") or PERSONS
        for number in values(flat, "num") or NUMBERS
        for gender in values(flat, "gen") or GENDERS
    )
