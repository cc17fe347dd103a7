"""The likeliest causes of a failure, best first."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace

from ltag.definition import Definition
from ltag.engine import Engine
from ltag.entries import Entry, Token
from ltag.errors import GrammarError
from ltag.explaining.blame import Blame, blame
from ltag.features.structure import FeatureStructure, alternatives, graph_of
from ltag.parser import PENALTY, Forest, Goal, OutOfTime, Prices, Retracer

Cause = list[Blame]
"""The faults of one derivation."""

_SEARCHED = 40
_INFLECTION = 1.0
"""The price of a clash in a feature that words inflect for."""
_PRICES = Prices(
    features={},
    further_feature=0.25,
    other_feature=1.75,
    omission=2.5,
    constraint=2.5,
    # Members that went into two trees are two faults, and should cost less than an omission.
    broken_set=1.2,
    ceiling=4.0,
)
_BONUS = 0.3
"""For each word that was put together at a fault: small phrases are the likelier right."""


def find_causes(
    engine: Engine, tokens: Sequence[Token], goal: Goal, deadline: float
) -> list[Cause]:
    """A fault is blamed only if it is part of the least that stands in the way of a parse."""

    def search(
        tokens: Sequence[Token], inflectional: set[str], supposed: Collection[str] = ()
    ) -> list[Cause]:
        features = dict.fromkeys(inflectional, _INFLECTION)
        prices = _PRICES._replace(features=features, supposed=supposed)
        chart = engine.parser.priced_chart(tokens, goal, prices)
        # With a clash forgiven, wordless trees can form a cycle that the grammar itself rules out.
        with suppress(GrammarError):
            with suppress(OutOfTime):
                chart.fill(deadline)
            return _causes(chart.cheapest())
        return []

    inflectional = _inflectional(engine.definition)
    causes = search(tokens, inflectional)
    if not causes and (absent := _absent_words(engine.definition, tokens)):
        causes = search(tokens, inflectional, absent)
    # A word may have escaped a clash by way of another reading, which fails only at the end.
    late = {name for cause in causes[:1] for b in cause if b.is_outermost for name in b.features}
    if late & inflectional:
        apart = [
            token._replace(entries=[part for e in token.entries for part in _apart(e, late)])
            for token in tokens
        ]
        earlier = [
            cause
            for cause in search(apart, inflectional - late)
            if len(cause) == 1 and {*cause[0].features} <= inflectional - late
        ]
        causes = [cause for cause in earlier[:2] if cause[0].features] + causes
    return causes


def _causes(forest: Forest) -> list[Cause]:
    widths = [item.end - item.start for item in forest.items]
    forest = forest.reweighted(
        [
            _BONUS * widths[edge.head] if edge.fault and edge.fault.kind != "omission" else 0.0
            for edge in forest.edges()
        ]
    )
    retracer = Retracer(forest)
    found: dict[frozenset[str], Cause] = {}
    for rank in range(min(forest.count, _SEARCHED)):
        if forest.score(rank) > forest.score(0) - PENALTY * _PRICES.margin:
            blames = [blame(occurrence, forest.words) for occurrence in retracer.faults(rank)]
            found.setdefault(frozenset(each.summary for each in blames), blames)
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
