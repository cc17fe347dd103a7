"""From plain text to tuples."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import lru_cache
from itertools import islice

import ltag
from grammar_de.roles.clauses import find_clauses
from grammar_de.roles.phrases import Sketch
from grammar_de.roles.readings import GroupParser
from grammar_de.roles.rules import Collected, collect
from ltag import batch
from ltag.limits import check_length
from ltag.sentences import Sentence
from ltag.sketching import Sketched, sketch_arcs

CHUNK = 250
"""The network's last digits depend on which sentences it gets together, so that is fixed."""

_group_parser = lru_cache(maxsize=1)(GroupParser)


def sketch_of(grammar: ltag.Grammar, words: Sequence[Sketched]) -> Sketch:
    """A shallow parse whose noun groups the grammar reads."""
    return Sketch(words, _group_parser(grammar).reader(words))


def tuples_of(grammar: ltag.Grammar, sentences: Iterable[Sentence]) -> list[Collected]:
    """The tuples of some sentences, in order."""
    sentences = list(sentences)
    for sentence in sentences:
        check_length(sentence)
    sketches = (sketch_of(grammar, words) for words in sketch_arcs(grammar, sentences))
    return [collect(clause) for sketch in sketches for clause in find_clauses(sketch)]


class Collector:
    """Counts the `tuples` of a corpus, wherever the work is placed. `warn` hears of each loss."""

    def __init__(
        self, spec: batch.GrammarSpec, placement: batch.Placement, warn: Callable[[str], None]
    ) -> None:
        self._task = batch.Task[list[Sentence], list[Collected]](spec, tuples_of)
        self._placement, self._warn = placement, warn
        self.tuples: Counter[Collected] = Counter()
        self.sentences = self.lost = 0

    def read(self, sentences: Iterable[Sentence]) -> Iterator[int]:
        """Work through sentences, and yield the size of each chunk that is done."""
        stream = iter(sentences)
        chunks = iter(lambda: list(islice(stream, CHUNK)), [])
        failed: list[tuple[int, Sentence]] = []
        with closing(batch.run(self._task, chunks, self._placement, self._warn)) as results:
            for chunk, found in results:
                if isinstance(found, batch.Lost):
                    failed += enumerate(chunk, self.sentences + 1)
                else:
                    self.tuples.update(found)
                self.sentences += len(chunk)
                yield len(chunk)
        if failed:
            self._retry(failed)

    def _retry(self, failed: Sequence[tuple[int, Sentence]]) -> None:
        """One at a time, so that a sentence that is at fault costs no other."""
        singles = [[sentence] for _, sentence in failed]
        with closing(batch.run(self._task, singles, self._placement, self._warn)) as results:
            for (number, _), (_, found) in zip(failed, results, strict=True):
                if isinstance(found, batch.Lost):
                    self.lost += 1
                    cause = f"{found.status}: {found.message}\n{found.details}".rstrip()
                    self._warn(f"sentence {number}: {cause}")
                else:
                    self.tuples.update(found)
