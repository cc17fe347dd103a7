"""The network that estimates the arcs of a sentence, as it runs once it is trained.

It is the biaffine parser of Dozat and Manning (2017), on top of a layer that has read plain text.
`ltag.training.arcs` has its twin that learns, under the same names.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from ltag.dependencies import main_type
from ltag.entries import Token
from ltag.models import clues

Array = NDArray[np.float32]
Weights = Mapping[str, Array]

ROOT = "root"
FARTHEST = 12
"""Longer arcs count as this long."""
_UNLABELLED = "_"
_MOST_REMEMBERED = 1 << 15


@dataclass(frozen=True)
class Vocabulary:
    """The names of the rows of the network's tables."""

    spelling: Sequence[str]
    lexical: Sequence[str]
    relations: Sequence[str]
    tags: Sequence[str]

    @cached_property
    def types(self) -> dict[str, int]:
        """The relations without their subtypes, numbered."""
        return {name: n for n, name in enumerate(sorted(set(map(main_type, self.relations))))}

    @cached_property
    def subtypes(self) -> dict[int, list[int]]:
        """The numbers of the relations of each type but `root`."""
        return {
            number: [n for n, relation in enumerate(self.relations) if main_type(relation) == name]
            for name, number in self.types.items()
            if name != ROOT
        }


@dataclass(frozen=True)
class Estimate:
    """What the network makes of one sentence. Words count from 1, and 0 is the root.

    `arcs[word, head, type]` is the probability of an arc, by `vocabulary.types`. `subtypes` is
    the same by `vocabulary.relations`, and `tags[word]` has those of the parts of speech.
    """

    vocabulary: Vocabulary
    arcs: Array
    subtypes: Array
    tags: Array
    states: Array

    def relation(self, head: int, word: int) -> str:
        """The likeliest relation of an arc. Only that from the root is `root`."""
        if not head:
            return ROOT
        subtypes = self.vocabulary.subtypes
        if not subtypes:
            return "dep"
        fitting = subtypes[max(subtypes, key=self.arcs[word, head].tolist().__getitem__)]
        name = self.vocabulary.relations[max(fitting, key=self.subtypes[word, head].item)]
        return "dep" if name == _UNLABELLED else name


class Network:
    """The weights, with the vectors of the words that were seen last."""

    def __init__(self, vocabulary: Vocabulary, weights: Weights) -> None:
        self.vocabulary, self.weights = vocabulary, weights
        self._spelling = {clue: number for number, clue in enumerate(vocabulary.spelling)}
        self._lexical = {clue: number for number, clue in enumerate(vocabulary.lexical)}
        self._layers = [_TwoWay(weights, name) for name in ("reader.context", "lower", "upper")]
        self._edge = self._vector([clues.EDGE], [])
        self._vector_of = lru_cache(_MOST_REMEMBERED)(self._token_vector)
        types = [vocabulary.types[main_type(name)] for name in vocabulary.relations]
        self._to_types = np.eye(len(vocabulary.types), dtype=np.float32)[types]

    def estimate(self, sentences: Sequence[Sequence[Token]]) -> list[Estimate]:
        """The estimates for sentences of one length. Many at once cost less each."""
        w, (context, lower, upper) = self.weights, self._layers
        vectors = np.array(
            [
                [self._edge, *(self._vector_of(Same(token)) for token in tokens), self._edge]
                for tokens in sentences
            ]
        )
        read = context(vectors[..., : w["reader.spelling.weight"].shape[1]])
        below = lower(np.tanh(linear(w, "mix", np.concatenate([read, vectors], -1))))
        states = below + upper(below)
        words = states[:, :-1]
        places = np.arange(words.shape[1])
        distances = np.clip(places - places[:, None], -FARTHEST, FARTHEST) + FARTHEST + 1
        distances[:, 0] = 0
        heads = np.tanh(linear(w, "head", words)).transpose(0, 2, 1)
        scores = linear(w, "biaffine", np.tanh(linear(w, "dependent", words))) @ heads
        scores += w["arc_distance.weight"][distances, 0]
        scores[:, places[1:], places[1:]] = -np.inf
        pairs = linear(w, "label_dependent", words)[:, :, None] + w["distance.weight"][distances]
        pairs += linear(w, "label_head", words)[:, None]
        subtypes = softmax(linear(w, "label", np.maximum(pairs, 0, out=pairs)))
        subtypes *= softmax(scores)[..., None]
        subtypes[:, 0] = 0
        parts = subtypes @ self._to_types, subtypes, softmax(linear(w, "tag", words)), states
        return [Estimate(self.vocabulary, *own) for own in zip(*parts, strict=True)]

    def _token_vector(self, same: Same) -> Array:
        spelling = clues.spelling_clues(same.token.meant, self._spelling)
        return self._vector(spelling, sorted(clues.lexical_clues(same.token)))

    def _vector(self, spelling: Sequence[str], lexical: Sequence[str]) -> Array:
        spelled = self.weights["reader.spelling.weight"][[self._spelling[c] for c in spelling]]
        table = self.weights["lexical.weight"]
        listed = table[[self._lexical[clue] for clue in lexical if clue in self._lexical]]
        mean = listed.sum(0) / max(1, len(listed)) ** 0.5 + self.weights["source.weight"][0]
        return np.concatenate([spelled.sum(0), mean])


class Same:
    """A token as a key. The tokenizer gives the same one for the same word."""

    def __init__(self, token: Token) -> None:
        self.token = token

    def __hash__(self) -> int:
        return id(self.token)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and other.token is self.token


class _TwoWay:
    """Two LSTMs, stepped together. The gates are halved, so that one `tanh` serves all four."""

    def __init__(self, weights: Weights, name: str) -> None:
        def both(part: str) -> Array:
            return np.stack([weights[f"{name}.{way}.{part}_l0"].T for way in ("ahead", "back")])

        self._size = size = both("weight_hh").shape[1]
        scale = np.repeat(np.array([0.5, 0.5, 1, 0.5], np.float32), size)
        self._inputs = np.ascontiguousarray(both("weight_ih") * scale)
        self._states = np.ascontiguousarray(both("weight_hh") * scale)
        self._bias = ((both("bias_ih") + both("bias_hh")) * scale)[:, None]

    def __call__(self, inputs: Array) -> Array:
        (count, length, _), size = inputs.shape, self._size
        steps = inputs.transpose(1, 0, 2)
        given = np.stack([steps, steps[::-1]]).reshape(2, length * count, -1) @ self._inputs
        given = (given + self._bias).reshape(2, length, count, -1)
        state = cell = np.zeros((2, count, size), np.float32)
        states = np.empty((2, length, count, size), np.float32)
        for place in range(length):
            raw = np.tanh(given[:, place] + state @ self._states)
            gates = raw * 0.5 + 0.5
            new = gates[..., :size] * raw[..., 2 * size : 3 * size]
            cell = gates[..., size : 2 * size] * cell + new
            state = states[:, place] = gates[..., 3 * size :] * np.tanh(cell)
        return np.concatenate([states[0], states[1, ::-1]], -1).transpose(1, 0, 2)


def linear(weights: Weights, name: str, inputs: Array) -> Array:
    """Apply a linear layer along the last axis."""
    flat = inputs.reshape(-1, inputs.shape[-1]) @ weights[f"{name}.weight"].T
    flat += weights[f"{name}.bias"]
    return flat.reshape(*inputs.shape[:-1], -1)


def softmax(scores: Array) -> Array:
    """Probabilities along the last axis. The tiniest are rounded up, since they are slow."""
    shares: Array = np.exp(np.maximum(scores - scores.max(-1, keepdims=True), -25))
    shares /= shares.sum(-1, keepdims=True)
    return shares
