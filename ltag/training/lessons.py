"""What one sentence teaches: how often its derivations use each tree, entry and span.

With a dependency tree, the derivations that agree best with it share all the weight. Without one,
they share it as the present model says, which is the expectation step of EM.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from time import perf_counter
from typing import NamedTuple

import numpy as np

from ltag.analysis import Analysis
from ltag.dependencies import Dependency, main_type
from ltag.derivation import Derivation
from ltag.grammar import Grammar, engine_of
from ltag.limits import LimitError
from ltag.models.heads import Gains
from ltag.models.model import Settings
from ltag.models.probabilities import Event
from ltag.models.weighing import event_of
from ltag.nodes import fold
from ltag.parser import Goal, Kinds, OutOfTime, Retracer, rescore
from ltag.parsing import admitted_words
from ltag.results import Parse
from ltag.sentences import Sentence

Span = tuple[int, int, Kinds]
"""Where a piece, or a tree with all that is attached to it, begins and ends."""

_SHARPNESS = 8.0
"""So much more does a right arc count than it would as a probability."""
_FLOOR = 0.2
_NEGLIGIBLE = 1e-4


class Exercise(NamedTuple):
    """A sentence, with its arcs if they are known. With `pruning`, the search is pruned."""

    sentence: Sentence
    arcs: Sequence[Dependency] = ()
    pruning: Settings | None = None


class Lesson(NamedTuple):
    """`entries` are by position and number, and `spans` also has those that no parse uses.

    `arcs` are those of the best parse, and `labels` its relations that a feature decided.
    """

    sentence: Sentence
    likelihood: float
    events: dict[Event, float]
    entries: dict[tuple[int, int], float]
    spans: dict[Span, float]
    arcs: Sequence[Dependency]
    labels: Sequence[tuple[str, str]]


def study(timeout: float, grammar: Grammar, exercise: Exercise) -> Lesson | None:
    """The lesson of a sentence; None if it has no parse, or is past a limit."""
    engine = engine_of(grammar)
    try:
        tokens = engine.tokenizer.read(admitted_words(engine, exercise.sentence))
    except LimitError:
        return None
    if not tokens or any(map(engine.tokenizer.is_unknown, engine.without_stop(tokens))):
        return None
    goal = engine.goal(None)
    analysis = engine.begin(tokens)
    if exercise.pruning is not None:
        analysis.prune(goal, exercise.pruning.effort(len(tokens)))
    try:
        return _lesson(analysis, goal, exercise, perf_counter() + timeout)
    except OutOfTime:
        return None


def _lesson(analysis: Analysis, goal: Goal, exercise: Exercise, deadline: float) -> Lesson | None:
    analysis.fill(deadline)
    parses, tokens = analysis.parses(goal), analysis.tokens
    if not parses.count:
        return None
    assert analysis.ranker is not None
    if exercise.arcs:
        scores = replace(analysis.ranker.scores(None), gains=_agreement(exercise.arcs))
    else:
        scores = analysis.ranker.scores(analysis.first_estimate)
    forest, _, decisions = rescore(parses.forest, scores, deadline)
    events: dict[Event, float] = defaultdict(float)
    entries: dict[tuple[int, int], float] = defaultdict(float)
    spans = dict.fromkeys(analysis.chart.completions(), 0.0)
    for edge, decision, share in zip(forest.edges(), decisions, forest.expectations(), strict=True):
        if share > _NEGLIGIBLE:
            item = forest.items[edge.head]
            if event := event_of(decision):
                events[event] += share
            if edge.entry is not None:
                entries[item.start, tokens[item.start].entries.index(edge.entry)] += share
            if edge.kinds:
                spans[item.start, item.end, edge.kinds] += share
    best = Parse(Retracer(forest).derivation(), forest.score(), goal.condition, parses.stops)
    arcs, likelihood = best.dependencies, forest.log_total()
    labels = _labels(best.derivation, arcs)
    return Lesson(exercise.sentence, likelihood, dict(events), dict(entries), spans, arcs, labels)


def _agreement(arcs: Sequence[Dependency]) -> Gains:
    """Gains that count the right arcs, and an arc with the wrong relation as a part of one."""
    names = sorted({main_type(arc.relation) for arc in arcs})
    table = np.zeros((len(arcs) + 1, len(arcs) + 1, len(names)), np.float32)
    for relation, head, word in arcs:
        table[word, head, names.index(main_type(relation))] = 1
    types = {name: number for number, name in enumerate(names)}
    return Gains(table, types, _FLOOR, _SHARPNESS, mislabelled=0.3)


def _labels(derivation: Derivation, arcs: Sequence[Dependency]) -> list[tuple[str, str]]:
    labels: list[tuple[str, str]] = []

    def words_below(step: Derivation, below: list[set[int]]) -> set[int]:
        words = set(step.positions).union(*below)
        if step.tree.root.relation.startswith("?") and not step.tree.is_auxiliary:
            leaving = [arcs[word - 1] for word in words if arcs[word - 1].head not in words]
            labels.extend((step.tree.name, main_type(arc.relation)) for arc in leaving)
        return words

    fold(derivation, words_below)
    return labels
