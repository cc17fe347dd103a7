"""Teaching the guide what to prune. `ltag.models.guide` runs what it has learned."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, dropout

from ltag.entries import Token
from ltag.models.guide import Guide, span_inputs, word_inputs
from ltag.models.lexical_clues import entry_clues
from ltag.models.network import Estimate
from ltag.training.course import Report
from ltag.training.layers import batches, fast_arithmetic, fit, weights_of
from ltag.training.lessons import Lesson

_WORD, _ENTRY, _SPAN = 160, 64, 96
_BATCH = 600
_EPOCHS, _MOST_EPOCHS, _FEWEST_STEPS = 6, 12, 300
_RAREST = 30
"""How often the chart must have proposed a tree, for it to have odds of its own."""


class _Encoded(NamedTuple):
    """`entries` has rows of a word and an entry, and `trees` of a span and its kinds."""

    words: Tensor
    entries: Tensor
    entry_shares: Tensor
    spans: Tensor
    span_inputs: Tensor
    trees: Tensor
    tree_shares: Tensor


def train_guide(
    examples: Iterable[tuple[Lesson, Sequence[Token], Estimate]],
    report: Report,
) -> Guide:
    """A guide that has learned from these sentences."""
    kinds: dict[str, int] = {}
    readings: dict[tuple[str, ...], int] = {}
    encoded = [_encode(*example, kinds, readings) for example in examples]
    learner = _GuideLearner(encoded[0], list(readings), len(kinds))
    dice = random.Random(0)
    steps: list[list[_Encoded]] = []
    epochs = 0
    while epochs < _EPOCHS or (len(steps) < _FEWEST_STEPS and epochs < _MOST_EPOCHS):
        steps += batches(encoded, lambda sentence: len(sentence.words), _BATCH, dice)
        epochs += 1
    optimiser = torch.optim.AdamW(learner.parameters(), 3e-3, weight_decay=0.05, fused=True)
    fit(optimiser, steps, learner.loss, report)

    # In training a tree's weights are added to those of its category, which rare trees then have.
    seen = Counter(kind for sentence in encoded for kind in sentence.trees[:, 1].tolist())
    wider = {own: wide for sentence in encoded for _, own, wide in sentence.trees.tolist()}
    kept = {name: k for name, k in kinds.items() if k not in wider or seen[k] >= _RAREST}
    own = learner.kind.weight.detach()
    rows = torch.stack([own[k] + own[wider[k]] if k in wider else own[k] for k in kept.values()])
    learner.kind = nn.Linear(_SPAN, len(kept))
    learner.kind.load_state_dict({"weight": rows[:, :-1], "bias": rows[:, -1]})
    return Guide(learner.entry_clues, list(kept), weights_of(learner))


def _encode(
    lesson: Lesson,
    tokens: Sequence[Token],
    estimate: Estimate,
    kinds: dict[str, int],
    readings: dict[tuple[str, ...], int],
) -> _Encoded:
    entries: dict[tuple[int, int], float] = defaultdict(float)
    for start, token in enumerate(tokens):
        for number, entry in enumerate(token.entries):
            reading = readings.setdefault(tuple(entry_clues(entry)), len(readings))
            entries[start + 1, reading] += lesson.entries.get((start, number), 0.0)
    spans = {span: row for row, span in enumerate(dict.fromkeys(key[:2] for key in lesson.spans))}
    proposed = [
        [spans[start, end], *(kinds.setdefault(kind, len(kinds)) for kind in names)]
        for start, end, names in lesson.spans
    ]
    starts, ends = zip(*spans, strict=True)
    return _Encoded(
        torch.tensor(word_inputs(estimate), dtype=torch.bfloat16),
        torch.tensor(list(entries), dtype=torch.long).reshape(-1, 2),
        torch.tensor(list(entries.values()), dtype=torch.float).clamp(max=1),
        torch.tensor(list(spans)),
        torch.tensor(span_inputs(estimate, starts, ends), dtype=torch.bfloat16),
        torch.tensor(proposed),
        torch.tensor(list(lesson.spans.values())).clamp(max=1),
    )


class _GuideLearner(nn.Module):
    def __init__(self, sample: _Encoded, readings: Sequence[Sequence[str]], kinds: int) -> None:
        super().__init__()
        self.entry_clues = sorted({clue for reading in readings for clue in reading})
        rows = {clue: number for number, clue in enumerate(self.entry_clues)}
        self._readings = [[rows[clue] for clue in reading] for reading in readings]
        self.word = nn.Linear(sample.words.shape[1], _WORD)
        self.wanted = nn.Linear(_WORD, _ENTRY)
        self.entry = nn.EmbeddingBag(max(1, len(rows)), _ENTRY, mode="sum")
        self.edges = nn.Linear(sample.words.shape[1], 4 * _SPAN)
        self.span = nn.Linear(sample.span_inputs.shape[1], _SPAN)
        self.kind = nn.Embedding(kinds, _SPAN + 1)
        for table in (self.entry, self.kind):
            nn.init.normal_(table.weight, std=0.02)

    def loss(self, batch: Sequence[_Encoded]) -> Tensor:
        firsts = torch.tensor([0, *(len(sentence.words) for sentence in batch)]).cumsum(0).tolist()
        rows = torch.tensor([0, *(len(sentence.spans) for sentence in batch)]).cumsum(0).tolist()
        words, entries, entry_shares, spans, inputs, trees, tree_shares = map(
            torch.cat, zip(*map(_shifted, batch, firsts, rows), strict=True)
        )
        distinct, which = entries[:, 1].unique(return_inverse=True)
        own = [self._readings[reading] for reading in distinct.tolist()]
        offsets = torch.tensor([0, *map(len, own)]).cumsum(0)[:-1]
        vectors = self.entry(
            torch.tensor([row for r in own for row in r], dtype=torch.long), offsets
        )
        with fast_arithmetic():
            words = dropout(words.float(), 0.2)
            wanted = self.wanted(dropout(self.word(words).relu(), 0.2))
            before, first, last, after = self.edges(words).float().chunk(4, 1)
            hidden = self.span(dropout(inputs.float(), 0.05)).float()
        starts, ends = spans.unbind(1)
        hidden = hidden + before[starts] + first[starts + 1] + last[ends] + after[ends + 1]
        hidden = nn.functional.pad(dropout(hidden.relu(), 0.1), (0, 1), value=1.0)
        of_entries = (wanted.float()[entries[:, 0]] * vectors[which]).sum(1)
        of_trees = (hidden[trees[:, 0]] * self.kind(trees[:, 1:]).sum(1)).sum(1)
        odds, shares = torch.cat([of_entries, of_trees]), torch.cat([entry_shares, tree_shares])
        return binary_cross_entropy_with_logits(odds, shares, reduction="sum") / len(words)


def _shifted(sentence: _Encoded, first: int, row: int) -> _Encoded:
    """A sentence as it is numbered in a batch."""
    return sentence._replace(
        entries=sentence.entries + torch.tensor([first, 0]),
        spans=sentence.spans + first,
        trees=sentence.trees + torch.tensor([row, 0, 0]),
    )
