"""The course of training: which sentences are studied when, and what is made of their lessons."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

from ltag import batch
from ltag.dependencies import Dependency
from ltag.errors import InputError
from ltag.models.model import Model, Settings, dump
from ltag.models.probabilities import Counts
from ltag.sentences import Sentence
from ltag.training.lessons import Exercise, Lesson, study
from ltag.treebank import Sentence as GoldSentence

Treebank = Sequence[GoldSentence]
Report = Callable[[str], None]

_TRIAL = 120
_LEAST_AGREEMENT = 0.6
"""A best derivation with fewer of the heads right is taken to be another analysis altogether."""
_RARE_LABEL = 0.05


@dataclass(frozen=True)
class Classroom:
    """Where sentences are parsed, and who is told of the progress."""

    spec: batch.GrammarSpec
    report: Report
    jobs: int | None = None
    timeout: float = 5.0

    def study(self, model: Model, exercises: Iterable[Exercise]) -> list[Lesson | None]:
        """The lesson of each exercise under a model."""
        with TemporaryDirectory() as folder:
            dump(model, path := Path(folder, "model.npz"))
            spec, work = replace(self.spec, model=path), partial(study, self.timeout)
            task = batch.Task(spec, work, batch.time_limit(self.timeout))
            done = [lesson for _, lesson in batch.run(task, exercises, batch.Placement(self.jobs))]
        for message in {lost.message for lost in done if isinstance(lost, batch.Lost)}:
            self.report(f"a sentence was lost: {message}")
        return [lesson if isinstance(lesson, Lesson) else None for lesson in done]


def train_probabilities(
    room: Classroom, treebanks: Sequence[Treebank], text: Sequence[Sentence], iterations: int
) -> Model:
    """A probabilistic TAG, from the treebanks and then by EM from the text."""
    supervised = first_lessons(room, exercises_of(treebanks)) if treebanks else []
    model = counted(Model(), supervised)
    for iteration in range(1, iterations + 1) if text else ():
        found = room.study(model, map(Exercise, text))
        lessons = [lesson for lesson in found if lesson is not None]
        if not lessons:
            cause = f"has a parse within {room.timeout:g} seconds"
            raise InputError(f"no sentence of the text {cause}, so there is nothing to learn")
        progress = f"iteration {iteration}: {len(lessons)} of {len(text)} sentences have a parse"
        if model.counts.trees:
            progress += f"; log-likelihood {sum(lesson.likelihood for lesson in lessons):.2f}"
        room.report(progress)
        text = [sentence for sentence, lesson in zip(text, found, strict=True) if lesson]
        model = counted(model, supervised + lessons)
    return model


def exercises_of(treebanks: Sequence[Treebank], pruning: Settings | None = None) -> list[Exercise]:
    """The sentences of the treebanks with their arcs, shortest first."""
    return [
        Exercise(
            sentence.forms,
            [Dependency(w.relation, w.head, n) for n, w in enumerate(sentence.words, 1)],
            pruning,
        )
        for sentence in sorted(chain(*treebanks), key=lambda sentence: len(sentence.words))
    ]


def first_lessons(room: Classroom, exercises: Sequence[Exercise]) -> list[Lesson]:
    """The lessons of a treebank, with no model to begin from.

    A trial comes first. It shows which relations the trees have that let a feature decide.
    """
    shorter = exercises[: len(exercises) // 2 + 1]
    trial = room.study(Model(), shorter[:: 1 + len(shorter) // _TRIAL])
    return agreeing(room, Model(labels=_labels(filter(None, trial))), exercises)


def agreeing(room: Classroom, model: Model, exercises: Sequence[Exercise]) -> list[Lesson]:
    """The lessons of the sentences that have a derivation like their tree."""
    lessons, parsed, right = [], 0, 0
    for exercise, lesson in zip(exercises, room.study(model, exercises), strict=True):
        if lesson is not None:
            parsed += 1
            heads = sum(a.head == b.head for a, b in zip(lesson.arcs, exercise.arcs, strict=True))
            if heads >= _LEAST_AGREEMENT * len(exercise.arcs):
                lessons.append(lesson)
                right += heads
    if not lessons:
        in_time = f"has a parse within {room.timeout:g} seconds"
        cause = "has a derivation that is like its tree" if parsed else in_time
        raise InputError(f"no sentence of the treebank {cause}, so there is nothing to learn")
    share = right / sum(len(lesson.arcs) for lesson in lessons)
    room.report(
        f"treebank: {parsed} of {len(exercises)} sentences have a parse; {len(lessons)} have one "
        f"like their tree, with {share:.1%} of the heads right"
    )
    return lessons


def counted(model: Model, lessons: Sequence[Lesson]) -> Model:
    """A model with the counts and labels of these lessons."""
    counts = Counts()
    for lesson in lessons:
        counts.add(lesson.events)
    return replace(model, counts=counts, labels=_labels(lessons))


def _labels(lessons: Iterable[Lesson]) -> Mapping[str, Sequence[str]]:
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for lesson in lessons:
        for tree, label in lesson.labels:
            seen[tree][label] += 1
    return {
        tree: sorted(label for label, n in labels.items() if n >= _RARE_LABEL * labels.total())
        for tree, labels in sorted(seen.items())
    }
