"""The network that estimates the arcs of a sentence, as it runs once it is trained.

It is the biaffine parser of Dozat and Manning (2017), on top of a layer that has read plain text.
`ltag.training.arcs` has its twin that learns, under the same names.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from ltag.dependencies import main_type
from ltag.entries import Token
from ltag.models import clues
from ltag.models.layers import Array as Array
from ltag.models.layers import Linear, Packing, TwoWay, Weights, at_least, softmax
from ltag.models.lexical_clues import ClueRows

ROOT = "root"
FARTHEST = 12
"""Longer arcs count as this long."""
_UNLABELLED = "_"
_LINEAR = ("mix", "head", "dependent", "biaffine", "label_head", "label_dependent", "tag")
_MOST_REMEMBERED = 1 << 12
_MOST_ROWS = 640
"""How many words go through the recurrent layers together, unless one sentence has more."""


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
        self._lexical = ClueRows(vocabulary.lexical)
        self._recurrent = [TwoWay(weights, name) for name in ("reader.context", "lower", "upper")]
        self._linear = {name: Linear.named(weights, name) for name in _LINEAR}
        self._listed, self._source = weights["lexical.weight"][:], weights["source.weight"][:][0]
        self._label, self._label_bias = weights["label.weight"][:], weights["label.bias"][:]
        self._distance = weights["distance.weight"][:]
        self._arc_distance = weights["arc_distance.weight"][:][:, 0]
        self._edge = self._vector([clues.EDGE], [])
        self._vector_of = lru_cache(_MOST_REMEMBERED)(self._token_vector)
        types = [vocabulary.types[main_type(name)] for name in vocabulary.relations]
        self._to_types = np.eye(len(vocabulary.types), dtype=np.float32)[types]

    def estimate(self, tokens: Sequence[Token]) -> Estimate:
        """The estimate for one sentence."""
        return self.estimate_from(self.states([tokens])[0])

    def states(self, sentences: Sequence[Sequence[Token]]) -> list[Array]:
        """What the recurrent layers make of each sentence. Many at once cost less each."""
        found: dict[int, Array] = {}
        for numbers in _batches([len(tokens) + 2 for tokens in sentences]):
            found.update(zip(numbers, self._states([sentences[n] for n in numbers]), strict=True))
        return [found[number] for number in range(len(sentences))]

    def _states(self, sentences: Sequence[Sequence[Token]]) -> list[Array]:
        context, lower, upper = self._recurrent
        packing = Packing([len(tokens) + 2 for tokens in sentences])
        vectors = packing.pack([self._vectors(tokens) for tokens in sentences])
        read = context(vectors[:, : self.weights["reader.spelling.weight"].shape[1]], packing)
        mixed = self._linear["mix"].in_blocks(np.concatenate([read, vectors], 1))
        states = lower(np.tanh(mixed), packing)
        states += upper(states, packing)
        return [states[rows] for rows in packing.rows]

    def estimate_from(self, states: Array) -> Estimate:
        """The estimate for the sentence of these states."""
        layers, words = self._linear, states[:-1]
        size, distances = len(words), _distances(len(words))
        dependents = layers["biaffine"](np.tanh(layers["dependent"](words)))
        scores = dependents @ np.tanh(layers["head"](words)).T
        scores += self._arc_distance.take(distances)
        np.fill_diagonal(scores[1:, 1:], -np.inf)
        heads = softmax(scores)
        heads[0] = 0
        pairs = self._distance.take(distances, 0)
        pairs += layers["label_dependent"](words)[:, None]
        pairs += layers["label_head"](words).copy()
        # With a row for each relation, numpy goes through long rows and not through many short.
        labels = self._label @ at_least(0, pairs).reshape(size * size, -1).T
        labels += self._label_bias[:, None]
        labels = softmax(labels, 0)
        labels *= heads.ravel()
        arcs = (labels.T @ self._to_types).reshape(size, size, -1)
        tags = softmax(layers["tag"](words))
        return Estimate(self.vocabulary, arcs, labels.T.reshape(size, size, -1), tags, states)

    def _vectors(self, tokens: Sequence[Token]) -> Array:
        return np.array([self._edge, *map(self._vector_of, map(Same, tokens)), self._edge])

    def _token_vector(self, same: Same) -> Array:
        spelling = clues.spelling_clues(same.token.meant, self._spelling)
        return self._vector(spelling, self._lexical.of_token(same.token))

    def _vector(self, spelling: Sequence[str], lexical: Sequence[int]) -> Array:
        rows = np.array([self._spelling[clue] for clue in spelling], np.intp)
        spelled = self.weights["reader.spelling.weight"][rows]
        listed = self._listed.take(lexical, 0)
        mean = listed.sum(0) / max(1, len(listed)) ** 0.5 + self._source
        return np.concatenate([spelled.sum(0), mean])


class Same:
    """A token as a key. The tokenizer gives the same one for the same word."""

    def __init__(self, token: Token) -> None:
        self.token = token

    def __hash__(self) -> int:
        return id(self.token)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and other.token is self.token


def _batches(lengths: Sequence[int]) -> Iterator[list[int]]:
    """The numbers of some sequences, longest first, in batches."""
    batch: list[int] = []
    rows = 0
    for number in sorted(range(len(lengths)), key=lambda number: -lengths[number]):
        if batch and rows + lengths[number] > _MOST_ROWS:
            yield batch
            batch, rows = [], 0
        batch.append(number)
        rows += lengths[number]
    if batch:
        yield batch


def _distances(size: int) -> NDArray[np.intp]:
    """By word and head, the row of the tables of distances. Row 0 is for the root."""
    places = np.arange(size)
    distances: NDArray[np.intp] = np.maximum(places - places[:, None], -FARTHEST)
    distances = np.minimum(distances, FARTHEST) + (FARTHEST + 1)
    distances[:, 0] = 0
    return distances
