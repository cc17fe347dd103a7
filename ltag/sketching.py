"""Shallow parses of a stream of sentences by a grammar's network alone, many at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, tee
from typing import NamedTuple

from ltag.entries import Token
from ltag.errors import InputError
from ltag.grammar import Grammar, engine_of
from ltag.models.network import Estimate, Network
from ltag.parsing import tokens_of
from ltag.sentences import Sentence

_CHUNK = 256
_LONGEST = 80


def estimates(network: Network, sentences: Iterable[Sequence[Token]]) -> Iterator[Estimate]:
    """One estimate for each sentence, in order."""
    stream = iter(sentences)
    while chunk := list(islice(stream, _CHUNK)):
        yield from map(network.estimate_from, network.states(chunk))


class Sketched(NamedTuple):
    """A word with its likeliest part of speech and arc, and the probability of that arc."""

    token: Token
    tag: str
    head: int
    relation: str
    confidence: float


def sketch_arcs(grammar: Grammar, sentences: Iterable[Sentence]) -> Iterator[list[Sketched]]:
    """A shallow parse of each sentence, by the network alone and ten times as fast as the chart.

    Heads count from 1, and need not make a tree. A very long sentence is cut short.
    """
    engine = engine_of(grammar)
    network = engine.ranker and engine.ranker.model.network
    if not network:
        raise InputError("this needs a grammar whose model has a network: see `ltag train`")
    tokenizer, tags = engine.tokenizer, network.vocabulary.tags
    words = (tokenizer.split_roughly(s) if isinstance(s, str) else s for s in sentences)
    read, again = tee(tokens_of(engine, own[:_LONGEST]) for own in words)
    for tokens, estimate in zip(read, estimates(network, again), strict=True):
        likeliest = estimate.arcs.max(-1)
        heads, shares = likeliest.argmax(1).tolist(), likeliest.max(1).round(2).tolist()
        own = estimate.tags.argmax(1).tolist()
        yield [
            Sketched(token, tags[own[n]], heads[n], estimate.relation(heads[n], n), shares[n])
            for n, token in enumerate(tokens, 1)
        ]
