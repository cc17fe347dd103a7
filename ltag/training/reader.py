"""The lowest layers of the network, which learn from plain text to predict the next word.

The scheme is that of ELMo (Peters et al. 2018), with one layer, and affixes in place of letters.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Sequence

import torch
from torch import Tensor, nn

from ltag.models import clues
from ltag.training.course import Report
from ltag.training.layers import TwoWay, bags, batches, fast_arithmetic, fit, padded

WORD_SIZE, STATE_SIZE = 96, 224
_MOST_WORDS, _MOST_AFFIXES, _MOST_TARGETS = 22_000, 6_000, 3_000
_FREQUENT = 2_200
_BATCH = 1_200


class Reader(nn.Module):
    """Gives each word a vector of its own, and a state for what comes before and after it."""

    def __init__(self, known: Sequence[str]) -> None:
        super().__init__()
        self.known = {clue: number for number, clue in enumerate(known)}
        self.spelling = nn.EmbeddingBag(len(known), WORD_SIZE, mode="sum", padding_idx=0)
        nn.init.normal_(self.spelling.weight, std=0.1)
        self.context = TwoWay(WORD_SIZE, STATE_SIZE)

    def numbers(self, word: str) -> list[int]:
        """The rows of a word's clues."""
        return [self.known[clue] for clue in clues.spelling_clues(word, self.known)]


def train_reader(sentences: Sequence[Sequence[str]], epochs: int, report: Report) -> Reader:
    """A reader that has learned from these sentences."""
    counts = Counter(word for sentence in sentences for word in sentence)
    reader = Reader(_vocabulary(counts))
    rows = bags([[reader.known[clues.EDGE]], *map(reader.numbers, counts)])
    targets = _targets(counts)
    numbers = {word: number for number, word in enumerate(counts, 1)}
    texts = [torch.tensor([0, *map(numbers.__getitem__, words), 0]) for words in sentences]
    narrow = nn.ModuleList(nn.Linear(STATE_SIZE, WORD_SIZE) for _ in range(2))
    choose = nn.Linear(WORD_SIZE, _MOST_TARGETS)

    def loss_of(batch: Sequence[Tensor]) -> Tensor:
        words, lengths = padded(batch), torch.tensor([len(text) for text in batch])
        inside = torch.arange(1, words.shape[1]) < lengths[:, None]
        vectors = reader.spelling(rows[words.flatten()]).unflatten(0, words.shape)
        with fast_arithmetic():
            ahead, back = reader.context(vectors, lengths).chunk(2, -1)
            states = torch.cat([narrow[0](ahead[:, :-1][inside]), narrow[1](back[:, 1:][inside])])
            wanted = torch.cat([words[:, 1:][inside], words[:, :-1][inside]])
            return nn.functional.cross_entropy(choose(states), targets[wanted])

    dice = random.Random(0)
    steps = [batch for _ in range(epochs) for batch in batches(texts, len, _BATCH, dice)]
    parameters = [*reader.parameters(), *narrow.parameters(), *choose.parameters()]
    fit(torch.optim.Adam(parameters, 5e-3, (0.9, 0.99), fused=True), steps, loss_of, report)
    return reader


def _vocabulary(counts: Counter[str]) -> list[str]:
    words: Counter[str] = Counter()
    affixes: Counter[str] = Counter()
    for word, count in counts.items():
        words[f"={clues.plain(word)}"] += count
        affixes.update(clues.affixes(word))
    common = [*words.most_common(_MOST_WORDS), *affixes.most_common(_MOST_AFFIXES)]
    return ["", clues.EDGE, "unknown", *(clue for clue, count in common if count > 1)]


def _targets(counts: Counter[str]) -> Tensor:
    """What there is to predict of each word: a frequent word itself, or else its shape and end."""
    frequent = {word for word, _ in counts.most_common(_FREQUENT)}
    kinds = {
        word: word if word in frequent else f"{clues.shape(word)[:2]} {clues.plain(word)[-3:]}"
        for word in counts
    }
    totals: Counter[str] = Counter()
    for word, kind in kinds.items():
        totals[kind] += counts[word]
    common = totals.most_common(_MOST_TARGETS - 3)
    numbers = {kind: number for number, (kind, _) in enumerate(common, 3)}
    return torch.tensor([0, *(numbers.get(kinds[w], 1 + w[0].isupper()) for w in counts)])
