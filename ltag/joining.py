"""One tree for a sentence that has no parse: the best pieces of its chart, side by side.

With a network, the pieces are those whose arcs it agrees with most, and it says how they depend
on each other. Without one they are as few as can be, and all depend on the longest.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ltag.analysis import Analysis
from ltag.definition import Definition
from ltag.dependencies import Dependency
from ltag.derivation import Derivation
from ltag.features.structure import FeatureStructure
from ltag.nodes import Address, Kind, Node
from ltag.parser.forest import Forest
from ltag.parser.items import Item
from ltag.parser.pruning import kinds_of
from ltag.parser.steps import Action
from ltag.parser.unpacking import Unpacker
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
    """A complete initial tree over a span, or (with no item) one word."""

    value: float
    start: int
    end: int
    item: Item | None = None


def join(analysis: Analysis, definition: Definition, category: str) -> tuple[Parse, str]:
    """The partial parse, and a message that says what it is made of."""
    words, estimate = [token.text for token in analysis.tokens], analysis.estimate
    items = [
        item
        for item in analysis.chart.trees()
        if item.what.action is Action.SUBSTITUTE and item.start < item.end
    ]
    if estimate is None:
        forest, gains = Forest(items), None
        candidates = _by_length(forest, items, category, len(words))
    else:
        forest, candidates, gains = _by_arcs(analysis, items)
    pieces = _best_row(candidates, len(words))
    unpacker = Unpacker(forest, words)
    parts = [
        _lone_word(analysis, definition, p.start) if p.item is None else unpacker.derivation(p.item)
        for p in pieces
    ]
    sites = [Node(part.tree.root.label, kind=Kind.SUBSTITUTION, relation="dep") for part in parts]
    top = Tree(PIECES.lower(), Node(PIECES, tuple(sites)))
    attached = tuple(replace(part, address=Address([n])) for n, part in enumerate(parts, 1))
    spans = [range(piece.start + 1, piece.end + 1) for piece in pieces]
    parse = Parse(
        Derivation(top, children=attached),
        round(sum(forest.best(piece.item) for piece in pieces if piece.item), 9) + 0.0,
        FeatureStructure(),
        (),
        _revise=partial(_connect, words, spans, estimate, gains),
    )
    return parse, _describe(sites, spans)


def _by_length(forest: Forest, items: Sequence[Item], category: str, length: int) -> list[_Piece]:
    """Every piece costs the same. Among equals, the start category wins, and then the weights."""
    pieces = [_Piece(-1.5, start, start + 1) for start in range(length)]
    for item in items:
        merit = (item.what.label == category) + _SLIGHT * forest.best(item)
        pieces.append(_Piece(_SLIGHT * merit - 1, item.start, item.end, item))
    return pieces


def _by_arcs(analysis: Analysis, items: Sequence[Item]) -> tuple[Forest, list[_Piece], Gains]:
    """A piece is worth the gains of its arcs, and of the best arc that could lead to it."""
    from ltag.models.weighing import Weighing

    assert analysis.ranker is not None
    scores = replace(analysis.scores, probabilities=None)
    assert scores.gains is not None
    # One word makes a phrase only if it is likely to be one, as nothing else speaks for it.
    items = [item for item in items if item.end - item.start > 1 or _is_likely(analysis, item)]
    weighing = Weighing(Forest(items), scores)
    variants = [variant for item in items for variant in weighing.variants[item] if variant.head]
    forest, best = Forest([variant.item for variant in variants]), scores.gains.best.tolist()
    trust = analysis.ranker.model.settings.trust
    pieces = [_Piece(max(row), start, start + 1) for start, row in enumerate(best[1:])]
    for item, _, head, _, _ in variants:
        start, end = item.start, item.end
        inside = forest.best(item) + trust * (end - start - 1) if end - start > 1 else _SLIGHT
        outside = max(best[head][: start + 1] + best[head][end + 1 :])
        pieces.append(_Piece(inside + outside, start, end, item))
    return forest, pieces, scores.gains


def _is_likely(analysis: Analysis, item: Item) -> bool:
    odds, all_kinds = analysis.odds, (kinds_of(edge[0], analysis.automaton) for edge in item.edges)
    return not odds or any(k and odds.of_span(item.start, item.end, k) > 0 for k in all_kinds)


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
