"""The course of training for a model with networks, which needs PyTorch.

The reader learns from the text, and the arcs from the treebanks. A first guide learns from the
derivations of their shortest sentences, and makes it quick to parse the rest. Then a sample of the
text is parsed, which shows the guide the errors that the arcs have on new sentences, and gives the
probabilistic TAG more to count.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import replace

import torch

from ltag.grammar import engine_of
from ltag.models.model import Model, Settings
from ltag.models.network import Network
from ltag.models.probabilities import Counts
from ltag.parsing import tokens_of
from ltag.sentences import Sentence
from ltag.sketching import estimates
from ltag.training.arcs import Annotated, ArcLearner
from ltag.training.course import (
    Classroom,
    Report,
    Treebank,
    agreeing,
    counted,
    exercises_of,
    first_lessons,
)
from ltag.training.guide import train_guide
from ltag.training.lessons import Exercise, Lesson
from ltag.training.reader import Reader, train_reader

_LONGEST_READ, _LONGEST_PARSED = 60, 24
_READINGS = 2
_FEWEST_UNPRUNED = 300
_THOROUGH = Settings(sure=-5.0, hopeless=-14.0, items=0, items_per_word=120, short=0)
_BRISK = Settings(sure=-3.5, hopeless=-10.0, items=0, items_per_word=55, short=0)


def train_networks(
    room: Classroom,
    treebanks: Sequence[Treebank],
    text: Sequence[Sentence],
    epochs: int,
    sample: int,
) -> Model:
    """A model with all its parts. `sample` is how many sentences of the text are parsed."""
    exercises = exercises_of(treebanks)
    first = first_lessons(room, exercises[: max(_FEWEST_UNPRUNED, len(exercises) // 4)])
    network = learn_arcs(room, read(room, treebanks, text), treebanks, epochs)
    return learn_to_prune(room, network, first, treebanks, text, sample)


def learn_to_prune(
    room: Classroom,
    network: Network,
    first: Sequence[Lesson],
    treebanks: Sequence[Treebank],
    text: Sequence[Sentence],
    sample: int,
) -> Model:
    """Three guides in turn, each of which finds the lessons for the next."""
    model = guided(room, Model(network=network), first)
    supervised = agreeing(room, replace(model, counts=Counts()), exercises_of(treebanks, _THOROUGH))
    model = guided(room, model, supervised)
    parsed = parse_sample(room, model, text, sample)
    return guided(room, model, supervised + parsed) if parsed else model


def read(room: Classroom, treebanks: Sequence[Treebank], text: Sequence[Sentence]) -> Reader:
    """The reader of the text, or of the treebanks' words if there is no text."""
    torch.manual_seed(0)
    split = engine_of(room.spec.grammar).tokenizer.split_roughly
    words = [split(sentence) if isinstance(sentence, str) else sentence for sentence in text]
    words = [sentence for sentence in words if len(sentence) <= _LONGEST_READ]
    words = words or [sentence.forms for treebank in treebanks for sentence in treebank]
    return train_reader(words, _READINGS, _about("reading", room.report))


def learn_arcs(
    room: Classroom, reader: Reader, treebanks: Sequence[Treebank], epochs: int
) -> Network:
    """The network that estimates arcs."""
    torch.manual_seed(0)
    engine = engine_of(room.spec.grammar)
    annotated = [[Annotated(s.words, tokens_of(engine, s.forms)) for s in own] for own in treebanks]
    learner = ArcLearner(reader, annotated)
    learner.learn(annotated, epochs, _about("arcs", room.report))
    return learner.network()


def guided(room: Classroom, model: Model, lessons: Sequence[Lesson]) -> Model:
    """A model with the counts of these lessons, and with a guide that has learned from them."""
    assert model.network is not None
    torch.manual_seed(0)
    engine = engine_of(room.spec.grammar)
    tokens = [tokens_of(engine, lesson.sentence) for lesson in lessons]
    examples = zip(lessons, tokens, estimates(model.network, tokens), strict=True)
    guide = train_guide(examples, _about("guide", room.report))
    return replace(counted(model, lessons), guide=guide)


def parse_sample(
    room: Classroom, model: Model, text: Sequence[Sentence], size: int
) -> list[Lesson]:
    """The lessons of some of the text's shorter sentences."""
    short = [s for s in text if len(s.split() if isinstance(s, str) else s) <= _LONGEST_PARSED]
    chosen = random.Random(0).sample(short, min(size, len(short)))
    found = room.study(model, (Exercise(sentence, pruning=_BRISK) for sentence in chosen))
    lessons = [lesson for lesson in found if lesson is not None]
    if chosen:
        room.report(f"text: {len(lessons)} of {len(chosen)} sentences have a parse")
    return lessons


def _about(stage: str, report: Report) -> Report:
    return lambda message: report(f"{stage}: {message}")
