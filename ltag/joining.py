"""One tree for a sentence that has no parse: the best pieces of its chart, side by side.

With a network, the pieces are those whose arcs it agrees with most, and it says how they depend
on each other. Without one they are as few as can be, and all depend on the longest.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from time import perf_counter
from typing import TYPE_CHECKING, NamedTuple

from ltag.analysis import Analysis
from ltag.definition import Definition
from ltag.dependencies import Dependency
from ltag.derivation import Derivation
from ltag.features.structure import FeatureStructure
from ltag.nodes import Address, Kind, Node
from ltag.parser import Constituent, Forest, OutOfTime, Retracer, rescore
from ltag.results import Parse
from ltag.spanning import best_heads
from ltag.trees import Tree

if TYPE_CHECKING:
    from ltag.models.heads import Gains
    from ltag.models.network import Estimate

PIECES, LONE_WORD, UNKNOWN = "PIECES", "word", "X"
"""The category at the top, the tree of a word that is in no phrase, and an unknown category."""

_SLIGHT = 1e-3
_MOST_SHOWN = 12


class _Piece(NamedTuple):
    """A complete initial tree over a span, by its item in a forest, or (with 0) one word."""

    value: float
    start: int
    end: int
    item: int = 0


def join(
    analysis: Analysis, definition: Definition, category: str, seconds: float
) -> tuple[Parse, str]:
    """The partial parse, and a message that says what it is made of.

    If the model takes more than `seconds` to choose the pieces, they are chosen without it.
    """
    words, estimate = [token.text for token in analysis.tokens], analysis.estimate
    phrases = [each for each in analysis.chart.constituents() if each.start < each.end]
    weighed, gains = None, None if estimate is None else analysis.scores.gains
    if gains is not None:
        with suppress(OutOfTime):
            weighed = _by_arcs(analysis, phrases, gains, perf_counter() + seconds)
    forest, candidates = weighed or _by_length(analysis, phrases, category)
    pieces, retracer = _best_row(candidates, len(words)), Retracer(forest)
    parts = [
        retracer.derivation(0, p.item) if p.item else _lone_word(analysis, definition, p.start)
        for p in pieces
    ]
    sites = [Node(part.tree.root.label, kind=Kind.SUBSTITUTION, relation="dep") for part in parts]
    top = Tree(PIECES.lower(), Node(PIECES, tuple(sites)))
    attached = tuple(replace(part, address=Address([n])) for n, part in enumerate(parts, 1))
    spans = [range(piece.start + 1, piece.end + 1) for piece in pieces]
    parse = Parse(
        Derivation(top, children=attached),
        round(sum(forest.score(0, piece.item) for piece in pieces if piece.item), 9) + 0.0,
        FeatureStructure(),
        (),
        _revise=partial(_connect, words, spans, estimate, gains),
    )
    return parse, _describe(sites, spans)


def _by_length(
    analysis: Analysis, phrases: Sequence[Constituent], category: str
) -> tuple[Forest, list[_Piece]]:
    """Every piece costs the same. Among equals, the start category wins, and then the weights."""
    forest = analysis.chart.forest_of(phrases)
    pieces = [_Piece(-1.5, start, start + 1) for start in range(len(analysis.tokens))]
    for phrase, root in zip(phrases, forest.roots(), strict=True):
        merit = (phrase.category == category) + _SLIGHT * forest.score(0, root)
        pieces.append(_Piece(_SLIGHT * merit - 1, phrase.start, phrase.end, root))
    return forest, pieces


def _by_arcs(
    analysis: Analysis, phrases: Sequence[Constituent], gains: Gains, deadline: float
) -> tuple[Forest, list[_Piece]]:
    """A piece is worth the gains of its arcs, and of the best arc that could lead to it."""
    assert analysis.ranker is not None
    # One word makes a phrase only if it is likely to be one, as nothing else speaks for it.
    phrases = [each for each in phrases if each.end - each.start > 1 or _is_likely(analysis, each)]
    scores = replace(analysis.scores, probabilities=None)
    rescored = rescore(analysis.chart.forest_of(phrases), scores, deadline)
    forest, best, trust = rescored.forest, gains.best.tolist(), analysis.ranker.model.settings.trust
    pieces = [_Piece(max(row), start, start + 1) for start, row in enumerate(best[1:])]
    for root, head in zip(forest.roots(), rescored.heads, strict=True):
        if head:
            start, end = forest.items[root].start, forest.items[root].end
            inside = (
                forest.score(0, root) + trust * (end - start - 1) if end - start > 1 else _SLIGHT
            )
            outside = max(best[head][: start + 1] + best[head][end + 1 :])
            pieces.append(_Piece(inside + outside, start, end, root))
    return forest, pieces


def _is_likely(analysis: Analysis, phrase: Constituent) -> bool:
    odds = analysis.odds
    return not odds or any(odds.of_span(phrase.start, phrase.end, k) > 0 for k in phrase.kinds)


def _best_row(candidates: Sequence[_Piece], length: int) -> list[_Piece]:
    best: dict[int, tuple[float, _Piece]] = {}
    for piece in sorted(candidates, key=lambda piece: piece.end):
        total = piece.value + (best[piece.start][0] if piece.start else 0.0)
        if piece.end not in best or total > best[piece.end][0]:
            best[piece.end] = total, piece
    row = []
    while length:
        row.append(best[length][1])
        length = row[-1].start
    return row[::-1]


def _lone_word(analysis: Analysis, definition: Definition, start: int) -> Derivation:
    """A word below the category that its likeliest entry would give it."""
    token, odds = analysis.tokens[start], analysis.odds
    merits = odds.entries[start] if odds else [entry.weight for entry in token.entries]
    for _, entry in sorted(zip(merits, token.entries, strict=True), key=lambda pair: -pair[0]):
        if category := definition.category_of(entry):
            lone = Tree(LONE_WORD, Node(category, kind=Kind.ANCHOR))
            own = replace(entry, coanchors=(), _equations=FeatureStructure())
            return Derivation(lone, (token.text,), (start + 1,), entry=own)
    lone = Tree(LONE_WORD, Node(UNKNOWN, (Node(token.text, kind=Kind.WORD),)))
    return Derivation(lone, (token.text,), (start + 1,))


def _connect(
    words: Sequence[str],
    spans: Sequence[range],
    estimate: Estimate | None,
    gains: Gains | None,
    arcs: Sequence[Dependency],
) -> list[Dependency]:
    """Give the head of each piece its arc."""
    heads = [next(word for word in span if arcs[word - 1].head not in span) for span in spans]
    if estimate is None or gains is None:
        is_word = [any(map(str.isalnum, words[head - 1])) for head in heads]
        root = max(range(len(spans)), key=lambda piece: (len(spans[piece]), is_word[piece]))
        joins = [
            Dependency("dep" if is_word[piece] else "punct", heads[root], head)
            for piece, head in enumerate(heads)
        ]
        joins[root] = Dependency("root", 0, heads[root])
    else:
        rows = gains.best[heads].tolist()
        nearest = [[max(span, key=row.__getitem__) for span in [range(1), *spans]] for row in rows]
        scores = [[row[word] for word in own] for row, own in zip(rows, nearest, strict=True)]
        chosen = best_heads([[0.0], *scores])[1:]
        governors = [own[piece] for own, piece in zip(nearest, chosen, strict=True)]
        joins = [
            Dependency(estimate.relation(governor, head), governor, head)
            for governor, head in zip(governors, heads, strict=True)
        ]
    by_word = {arc.dependent: arc for arc in [*arcs, *joins]}
    return list(by_word.values())


def _describe(sites: Sequence[Node], spans: Sequence[range]) -> str:
    shown = [
        f"{site.label} {span[0]}" + f"-{span[-1]}" * (len(span) > 1)
        for site, span in zip(sites, spans, strict=True)
    ]
    if len(shown) == 1:
        return f"took the words as one {sites[0].label}"
    listed = ", ".join(shown[:_MOST_SHOWN] + ["…"] * (len(shown) > _MOST_SHOWN))
    return f"joined {len(shown)} pieces: {listed}"
