"""Teaching the network to estimate arcs. `ltag.models.network` runs what it has learned."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy, dropout

from ltag.entries import Token
from ltag.models import clues
from ltag.models.lexical_clues import lexical_clues
from ltag.models.network import FARTHEST, Network, Vocabulary
from ltag.training.course import Report
from ltag.training.layers import TwoWay, bags, batches, fast_arithmetic, fit, padded, weights_of
from ltag.training.reader import STATE_SIZE, WORD_SIZE, Reader
from ltag.treebank import Word

_LEXICAL, _MIXED, _STATE, _ARC, _LABEL = 64, 256, 176, 192, 112
_BATCH = 450
_DROPOUT = 0.35
_IGNORED = -100
_RAREST = 5
_WELL_READ = 15_000


class Annotated(NamedTuple):
    """A sentence of a treebank, and the same as it has been looked up."""

    words: Sequence[Word]
    tokens: Sequence[Token]


class _Encoded(NamedTuple):
    """A sentence as numbers, with a row for the place before it and the place after it."""

    spelling: Tensor
    lexical: Tensor
    source: int
    targets: Tensor
    """Head, relation and tag."""
    features: Tensor


class ArcLearner(nn.Module):
    """The network in training. It also learns words' features, which helps it with the arcs."""

    def __init__(self, reader: Reader, treebanks: Sequence[Sequence[Annotated]]) -> None:
        super().__init__()
        sentences = [sentence for treebank in treebanks for sentence in treebank]
        words = [word for sentence in sentences for word in sentence.words]
        seen = Counter(c for s in sentences for t in s.tokens for c in lexical_clues(t))
        features = Counter(feature for word in words for feature in word.feats.items())
        self.vocabulary = Vocabulary(
            list(reader.known),
            ["", *sorted(clue for clue, count in seen.items() if count >= _RAREST)],
            sorted({word.relation for word in words}),
            sorted({word.upos for word in words}),
        )
        self._features = sorted(pair for pair, count in features.items() if count >= _RAREST)
        self._lexical = {clue: number for number, clue in enumerate(self.vocabulary.lexical)}
        self.reader = reader
        self.lexical = nn.EmbeddingBag(len(self._lexical), _LEXICAL, mode="sum", padding_idx=0)
        self.source = nn.Embedding(len(treebanks), _LEXICAL)
        self.mix = nn.Linear(2 * STATE_SIZE + WORD_SIZE + _LEXICAL, _MIXED)
        self.lower, self.upper = TwoWay(_MIXED, _STATE), TwoWay(2 * _STATE, _STATE)
        self.head, self.dependent = nn.Linear(2 * _STATE, _ARC), nn.Linear(2 * _STATE, _ARC)
        self.biaffine = nn.Linear(_ARC, _ARC)
        self.label_head = nn.Linear(2 * _STATE, _LABEL)
        self.label_dependent = nn.Linear(2 * _STATE, _LABEL)
        self.arc_distance = nn.Embedding(2 * FARTHEST + 2, 1)
        self.distance = nn.Embedding(2 * FARTHEST + 2, _LABEL)
        self.label = nn.Linear(_LABEL, len(self.vocabulary.relations))
        self.tag = nn.Linear(2 * _STATE, len(self.vocabulary.tags))
        self.feature = nn.Linear(2 * _STATE, max(1, len(self._features)))
        nn.init.normal_(self.lexical.weight, std=0.3)
        for layer in (self.source, self.biaffine, self.arc_distance, self.distance):
            nn.init.zeros_(layer.weight)

    def learn(self, treebanks: Sequence[Sequence[Annotated]], epochs: int, report: Report) -> None:
        """Go through the treebanks so many times."""
        dice = random.Random(0)
        gold = [self._encode(s, source) for source, bank in enumerate(treebanks) for s in bank]
        steps = [batch for _ in range(epochs) for batch in batches(gold, _length, _BATCH, dice)]
        # Vectors from much text are kept, or the treebanks' words would drift from the rest.
        self.reader.spelling.requires_grad_(len(self.reader.known) < _WELL_READ)
        own = [
            w for name, w in self.named_parameters() if w.requires_grad and ".context." not in name
        ]
        groups = [{"params": own}, {"params": self.reader.context.parameters(), "lr": 1e-3}]
        optimiser = torch.optim.AdamW(groups, 3e-3, (0.9, 0.95), weight_decay=0.05, fused=True)
        fit(optimiser, steps, self._loss, report)

    def network(self) -> Network:
        """The network as it is now."""
        weights = {k: v for k, v in weights_of(self).items() if not k.startswith("feature.")}
        return Network(self.vocabulary, weights)

    def _encode(self, sentence: Annotated, source: int) -> _Encoded:
        known, relations, tags = self._lexical, self.vocabulary.relations, self.vocabulary.tags
        edge, none = [self.reader.known[clues.EDGE]], [_IGNORED] * 3
        lexical = [
            sorted(known[clue] for clue in lexical_clues(token) if clue in known)
            for token in sentence.tokens
        ]
        targets = [
            [word.head, relations.index(word.relation), tags.index(word.upos)]
            for word in sentence.words
        ]
        features = [
            [word.feats.get(name) == value for name, value in self._features or [("", "")]]
            for word in sentence.words
        ]
        return _Encoded(
            bags([edge, *(self.reader.numbers(token.text) for token in sentence.tokens), edge]),
            bags([[], *lexical, []]),
            source,
            torch.tensor([none, *targets, none]),
            torch.tensor(features, dtype=torch.bool),
        )

    def _states(self, batch: Sequence[_Encoded]) -> Tensor:
        lengths = torch.tensor([_length(sentence) for sentence in batch])
        spelling = padded([self.reader.spelling(sentence.spelling) for sentence in batch])
        width = max(sentence.lexical.shape[1] for sentence in batch)
        rows = padded(
            [nn.functional.pad(s.lexical, (0, width - s.lexical.shape[1])) for s in batch]
        )
        lexical = self.lexical(rows.flatten(0, 1)).unflatten(0, rows.shape[:2])
        lexical = lexical / (rows > 0).sum(-1, keepdim=True).clamp(min=1).sqrt()
        lexical = _without_some(lexical, 0.1)
        lexical = lexical + self.source(torch.tensor([s.source for s in batch]))[:, None]
        spelling = _without_some(spelling, 0.08)
        read = self.reader.context(spelling, lengths)
        mixed = self.mix(_thinned(torch.cat([read, spelling, lexical], -1))).tanh()
        below = self.lower(_thinned(mixed), lengths)
        return _thinned(below + self.upper(_thinned(below), lengths))

    def _loss(self, batch: Sequence[_Encoded]) -> Tensor:
        heads, relations, tags = padded([s.targets for s in batch], _IGNORED).unbind(-1)
        is_word = heads >= 0
        places = torch.arange(heads.shape[1])
        distances = (places - places[:, None]).clamp(-FARTHEST, FARTHEST) + FARTHEST + 1
        distances[:, 0] = 0
        rows, words = is_word.nonzero(as_tuple=True)
        heads, relations, tags = heads[is_word], relations[is_word], tags[is_word]
        with fast_arithmetic():
            states = self._states(batch)
            dependents = self.biaffine(dropout(self.dependent(states).tanh(), 0.25))
            scores = dependents @ dropout(self.head(states).tanh(), 0.25).transpose(1, 2)
            scores = scores + self.arc_distance(distances)[..., 0]
            impossible = ~(is_word | (places == 0))[:, None] | (places == places[:, None])
            own = states[is_word]
            pairs = self.label_dependent(own) + self.label_head(states[rows, heads])
            labels = self.label(
                dropout((pairs + self.distance(distances[words, heads])).relu(), 0.2)
            )
            features = binary_cross_entropy_with_logits(
                self.feature(own),
                torch.cat([sentence.features for sentence in batch]).float(),
                reduction="none",
            )
            losses = (
                cross_entropy(
                    scores.masked_fill(impossible, -1e4)[is_word], heads, reduction="sum"
                ),
                cross_entropy(labels, relations, reduction="sum"),
                cross_entropy(self.tag(own), tags, reduction="sum") / 2,
                features.sum() / 4,
            )
        return torch.stack(losses).sum() / len(heads)


def _length(sentence: _Encoded) -> int:
    return len(sentence.targets)


def _thinned(vectors: Tensor) -> Tensor:
    """Dropout that is the same for all words of a sentence."""
    return vectors * dropout(torch.ones_like(vectors[:, :1]), _DROPOUT)


def _without_some(vectors: Tensor, share: float) -> Tensor:
    """Dropout of whole words."""
    return vectors * (torch.rand_like(vectors[..., :1]) >= share)
