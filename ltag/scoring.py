"""Scores of dependency trees against a treebank, as the CoNLL 2018 shared task defines them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ltag.alignment import ROOT, Text
from ltag.dependencies import main_type
from ltag.tags import NONE
from ltag.treebank import Sentence, Word

UNIVERSAL_FEATURES = (
    *("Abbr", "Animacy", "Aspect", "Case", "Definite", "Degree", "Evident", "Foreign", "Gender"),
    *("Mood", "NumType", "Number", "Person", "Polarity", "Polite", "Poss", "PronType", "Reflex"),
    *("Tense", "VerbForm", "Voice"),
)
"""The features that the official scorer compares."""
_OF_WORDS = ("words", "upos", "features", "lemmas", "uas", "las")


class Score(NamedTuple):
    """How many things are right, how many the treebank has, and how many were found."""

    correct: int
    gold: int
    system: int

    @property
    def precision(self) -> float:
        """The share of the things found that are right."""
        return self.correct / self.system if self.system else 0.0

    @property
    def recall(self) -> float:
        """The share of the treebank's that were found."""
        return self.correct / self.gold if self.gold else 0.0

    @property
    def f1(self) -> float:
        """The harmonic mean of both. With the treebank's own words, all three are the accuracy."""
        return 2 * self.correct / (self.gold + self.system) if self.correct else 0.0


class Share(NamedTuple):
    """The sentences of one status, their words, and those of them with the right head and label."""

    sentences: int
    words: int
    correct: int


@dataclass(frozen=True)
class Evaluation:
    """`labels` scores head and label together. `statuses` is empty if no sentence says its own.

    `confusions` counts the wrong pairs of gold and found values, for `relations`, `upos` and
    `features`. A pair of equal relations has the wrong head.
    """

    sentences: int
    metrics: Mapping[str, Score]
    labels: Mapping[str, Score]
    statuses: Mapping[str, Share]
    confusions: Mapping[str, Counter[tuple[str, str]]]

    @property
    def strict(self) -> float | None:
        """The share of the sentences that have a complete, strictly grammatical parse."""
        if not self.statuses:
            return None
        return self.statuses.get("parsed", Share(0, 0, 0)).sentences / self.sentences


def evaluate(gold_trees: Iterable[Sentence], system_trees: Iterable[Sentence]) -> Evaluation:
    """Compare two analyses of one text. Neither may be empty."""
    gold, system = Text(gold_trees), Text(system_trees)
    aligned = {**gold.align(system), ROOT: ROOT}
    right: dict[str, list[int]] = {name: [] for name in _OF_WORDS}
    confusions = {name: Counter[tuple[str, str]]() for name in ("relations", "upos", "features")}
    for number, found in enumerate(system.words):
        if number not in aligned:
            continue
        wanted = gold.words[aligned[number]]
        has_head = aligned.get(system.heads[number]) == gold.heads[aligned[number]]
        has_arc = has_head and _label(wanted) == _label(found)
        wrong = [f for f in UNIVERSAL_FEATURES if wanted.feats.get(f) != found.feats.get(f)]
        has_upos, has_lemma = wanted.upos == found.upos, wanted.lemma in (found.lemma, NONE)
        verdicts = True, has_upos, not wrong, has_lemma, has_head, has_arc
        for name, is_right in zip(_OF_WORDS, verdicts, strict=True):
            right[name] += [number] * is_right
        confusions["relations"].update([(_label(wanted), _label(found))] * (not has_arc))
        confusions["upos"].update([(wanted.upos, found.upos)] * (not has_upos))
        confusions["features"].update((_feature(wanted, f), _feature(found, f)) for f in wrong)
    metrics = {n: Score(len(right[n]), len(gold.words), len(system.words)) for n in _OF_WORDS}
    if gold.characters == system.characters:
        metrics["tokens"] = _spans(gold.token_spans, system.token_spans)
        metrics["sentences"] = _spans(gold.sentence_spans, system.sentence_spans)
    labels = _by_label([system.words[number] for number in right["las"]], gold.words, system.words)
    statuses = _by_status(system.sentences, set(right["las"]))
    return Evaluation(len(system.sentences), metrics, labels, statuses, confusions)


def _label(word: Word) -> str:
    return main_type(word.relation)


def _feature(word: Word, name: str) -> str:
    return f"{name}={word.feats.get(name, NONE)}"


def _spans(gold: Collection[tuple[int, int]], system: Collection[tuple[int, int]]) -> Score:
    return Score(len(set(gold).intersection(system)), len(gold), len(system))


def _by_label(*lists: Iterable[Word]) -> dict[str, Score]:
    right, gold, system = (Counter(map(_label, words)) for words in lists)
    labels = sorted(gold | system, key=lambda label: (-gold[label], label))
    return {label: Score(right[label], gold[label], system[label]) for label in labels}


def _by_status(sentences: Iterable[Sentence], right: set[int]) -> dict[str, Share]:
    spans, end = defaultdict(list), 0
    for sentence in sentences:
        start, end = end, end + len(sentence.words)
        if "status" in sentence.comments:
            spans[sentence.comments["status"]].append(range(start, end))
    return {
        status: Share(len(own), sum(map(len, own)), sum(len(right.intersection(s)) for s in own))
        for status, own in sorted(spans.items(), key=lambda pair: (-len(pair[1]), pair[0]))
    }
