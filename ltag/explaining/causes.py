"""The likeliest causes of a failure, best first."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace

from ltag.definition import Definition
from ltag.engine import Engine
from ltag.entries import Entry, Token
from ltag.errors import GrammarError
from ltag.explaining.blame import Blame, Blamer
from ltag.explaining.near_misses import NearMisses
from ltag.features.graph import Graph
from ltag.features.structure import FeatureStructure, alternatives, graph_of
from ltag.parser.chart import OutOfTime
from ltag.parser.items import Item

Cause = list[Blame]
"""The faults of one derivation."""

_SEARCHED = 40
_MOST_APART = 100.0
"""Derivations whose scores differ by less than this have faults that are equally slight."""


def find_causes(
    engine: Engine,
    tokens: Sequence[Token],
    category: str,
    condition: FeatureStructure,
    deadline: float,
) -> tuple[list[Cause], list[Item]]:
    """The causes, and the trees that are complete without forgiving anything."""

    def search(
        tokens: Sequence[Token], inflectional: set[str], supposed: Collection[str] = ()
    ) -> tuple[list[Cause], list[Item]]:
        chart = NearMisses(engine.automaton, tokens, inflectional, supposed)
        chart.fill(deadline)
        complete = chart.complete()
        words = [token.text for token in tokens]
        return _causes(chart, words, category, graph_of(condition), deadline), complete

    inflectional = _inflectional(engine.definition)
    causes, complete = search(tokens, inflectional)
    if not causes and (absent := _absent_words(engine.definition, tokens)):
        with suppress(OutOfTime):
            causes = search(tokens, inflectional, absent)[0]
    # A word may have escaped a clash by way of another reading, which fails only at the end.
    late = {name for cause in causes[:1] for b in cause if b.is_outermost for name in b.features}
    if late & inflectional:
        apart = [
            token._replace(entries=[part for e in token.entries for part in _apart(e, late)])
            for token in tokens
        ]
        with suppress(OutOfTime):
            earlier = [
                cause
                for cause in search(apart, inflectional - late)[0]
                if len(cause) == 1 and {*cause[0].features} <= inflectional - late
            ]
            causes = [cause for cause in earlier[:2] if cause[0].features] + causes
    return causes, complete


def _causes(
    chart: NearMisses, words: Sequence[str], category: str, condition: Graph, deadline: float
) -> list[Cause]:
    try:
        forest = chart.nearest(category, condition, deadline)
    except GrammarError:
        # With a clash forgiven, wordless trees can form a cycle that the grammar itself rules out.
        return []
    if forest is None:
        return []
    blamer, best = Blamer(forest, chart.faults, words), forest.choice(forest.goal, 0)[0]
    found: dict[frozenset[str], Cause] = {}
    for rank in range(min(forest.count, _SEARCHED)):
        if forest.choice(forest.goal, rank)[0] < best + _MOST_APART:
            blames = blamer.blames(rank)
            found.setdefault(frozenset(blame.summary for blame in blames), blames)
    return list(found.values())


def _absent_words(definition: Definition, tokens: Sequence[Token]) -> set[str]:
    """The fixed words, and the co-anchors of the tokens' entries, that the sentence lacks."""
    entries = [entry for token in tokens for entry in token.entries]
    wanted = {word for entry in entries for _, words in entry.coanchors for word in words}
    wanted.update(word for tree in definition.trees.values() for word in tree.words)
    return wanted.difference(*(token.spellings for token in tokens))


def _apart(entry: Entry, features: Collection[str]) -> list[Entry]:
    """An entry for each reading, if the readings differ in one of these features."""
    graph = graph_of(entry.features)
    correlated = {cell for columns, _ in graph.correlations for cell in columns}
    arcs = (arc for cell in range(len(graph.cells)) for arc in graph.arcs(cell).items())
    if not any(name in features and target in correlated for name, target in arcs):
        return [entry]
    return [replace(entry, features=FeatureStructure(row)) for row in alternatives(graph)]


def _inflectional(definition: Definition) -> set[str]:
    """The features that paradigms give, or if there are none, all that words have."""
    lexicon = definition.lexicon
    values = lexicon.inflections
    if lexicon.paradigms.keys() <= {""}:
        values = [use.features for use in lexicon.uses]
    return {name for value in set(values) for name in graph_of(value).feature_names()}
