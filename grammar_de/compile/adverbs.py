"""The adverbs and particles, all of which come from a list."""

from collections.abc import Iterator

from ltag.lexicography.labels import Labels
from ltag.lexicography.writer import Word

KINDS = ("time", "place", "direction", "manner", "sentence")
PARTICLES = ("focus_particle", "degree_adverb", "numeral_adverb", "modal_particle")


def compile_adverbs(labels: Labels) -> Iterator[Word]:
    for word in labels.words():
        kind = labels.one_of(word, KINDS)
        uses = [f"adverb({kind})"] if kind else []
        # A sentence adverb stands wherever a modal particle does.
        skipped = "modal_particle" if kind == "sentence" else ""
        uses += [name for name in PARTICLES if word in labels[name] and name != skipped]
        yield Word(word, tuple(uses))
