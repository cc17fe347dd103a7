"""The senses of WordNet 3.0, read from its database files (see the manual page wndb(5))."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

SUFFIXES = {"noun": "noun", "verb": "verb", "adjective": "adj", "adverb": "adv"}
SENSE_KEY_CLASSES = {"1": "noun", "2": "verb", "3": "adjective", "4": "adverb", "5": "adjective"}
FIRST_NOUN_FILE = 3
NOUN_FILES = """tops act animal artifact attribute body cognition communication event feeling food
    group location motive object person phenomenon plant possession process quantity relation
    shape state substance time"""
TOPICS = dict(enumerate(NOUN_FILES.split(), FIRST_NOUN_FILE))


@dataclass(frozen=True)
class Sense:
    count: int = 0
    """How often the sense was tagged in WordNet's semantic concordance."""
    topic: str = ""
    """The lexicographer file of a noun."""
    frames: frozenset[int] = frozenset()
    predicative: bool = False


WordNet = dict[tuple[str, str], list[Sense]]
"""Senses by lower-case lemma and word class, the commonest first. Proper names are left out."""


def read_wordnet(folder: Path) -> WordNet:
    counts: dict[tuple[str, str, int], int] = {}
    for key, number, count in _records(folder / "cntlist.rev"):
        lemma, _, rest = key.partition("%")
        place = (lemma, SENSE_KEY_CLASSES[rest[0]], int(number))
        counts[place] = counts.get(place, 0) + int(count)
    wordnet: WordNet = {}
    for word_class, suffix in SUFFIXES.items():
        synsets = {fields[0]: fields for fields in _records(folder / f"data.{suffix}")}
        for lemma, _, size, *rest_of_line in _records(folder / f"index.{suffix}"):
            senses = [
                sense
                for rank, offset in enumerate(rest_of_line[-int(size) :], 1)
                if (
                    sense := _sense(
                        lemma, synsets[offset], counts.get((lemma, word_class, rank), 0)
                    )
                )
            ]
            if senses:
                wordnet[lemma, word_class] = senses
    return wordnet


def _records(path: Path) -> Iterator[list[str]]:
    """The fields of each line, without the licence (indented) and the glosses."""
    for line in path.read_text(encoding="utf-8").splitlines():
        if not line.startswith(" "):
            yield line.partition(" | ")[0].split()


def _sense(lemma: str, synset: list[str], count: int) -> Sense | None:
    """None if the synset spells the lemma with a capital."""
    pointers = 4 + 2 * int(synset[3], 16)
    frames = synset[pointers + 1 + 4 * int(synset[pointers]) + 1 :]
    for position, word in enumerate(synset[4:pointers:2], 1):
        spelling, _, marker = word.partition("(")
        if spelling == lemma:
            own_frames = frozenset(
                int(frame)
                for frame, target in zip(frames[1::3], frames[2::3], strict=True)
                if int(target, 16) in (0, position)
            )
            return Sense(count, TOPICS.get(int(synset[1]), ""), own_frames, marker in ("p)", "ip)"))
    return None
