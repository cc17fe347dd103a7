"""What parsing a sentence gives: a result, and its parses on demand."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import exp, inf
from time import perf_counter
from typing import TYPE_CHECKING, Literal, overload

from ltag.dependencies import Dependency, read_dependencies
from ltag.derivation import Derivation, derive
from ltag.features.structure import FeatureStructure
from ltag.parser import Forest, OutOfTime, Retracer, rescore, unranked
from ltag.tokens import Written
from ltag.trees import Tree

if TYPE_CHECKING:
    from ltag.models.weighing import Scores

Status = Literal["parsed", "no-parse", "partial", "timeout", "refused"]


@dataclass(frozen=True, eq=False, repr=False)
class Parse:
    """One reading. `score` is the sum of the weights of its trees, entries and adjunction sites,
    and of what the grammar's model adds to them.
    """

    derivation: Derivation
    score: float
    _start: FeatureStructure
    _stops: Sequence[int]
    _forest: Forest | None = field(default=None, kw_only=True)
    _revise: Callable[[list[Dependency]], list[Dependency]] = field(default=list, kw_only=True)

    @property
    def probability(self) -> float:
        """Its share among the sentence's parses, if each counts as `exp(score)`."""
        forest = self._forest
        return 1.0 if forest is None else min(1.0, exp(self.score - forest.log_total()))

    @cached_property
    def derived(self) -> Tree:
        """The derived tree, with top and bottom unified at every node."""
        return derive(self.derivation, self._start)

    @cached_property
    def dependencies(self) -> tuple[Dependency, ...]:
        """One arc for each token, in the order of the tokens."""
        arcs = self._revise(read_dependencies(self.derivation, self.derived))
        root = next((arc.dependent for arc in arcs if not arc.head), 0)
        return (*arcs, *(Dependency("punct", root, stop) for stop in self._stops))

    def __repr__(self) -> str:
        return f"<Parse {self.derived}>"

    def _repr_svg_(self) -> str:
        return self.derived._repr_svg_()


class Parses:
    """The parses of a forest, by rank.

    `scores` gives those of a model, if there is one, and rescoring by them may take `seconds`.
    """

    def __init__(
        self,
        forest: Forest,
        condition: FeatureStructure,
        stops: Sequence[int],
        scores: Callable[[], Scores] | None = None,
        seconds: float = inf,
    ) -> None:
        self.forest, self.count, self._seconds = forest, forest.count, seconds
        self._condition, self.stops, self._scores = condition, stops, scores
        self._ranked: Forest | None = None

    def over(self, forest: Forest) -> Parses:
        """The parses of another forest of the same sentence."""
        return Parses(forest, self._condition, self.stops, self._scores, self._seconds)

    def unweighed(self) -> Parses:
        """The same parses without a model's scores."""
        return Parses(self.forest, self._condition, self.stops)

    def rank(self) -> str:
        """Let the model rank them, if it has not yet. Returns why it could not, if so."""
        if self._ranked is not None or self._scores is None:
            return ""
        scores = self._scores()
        # From now on the chart is not needed.
        self._scores = lambda: scores
        try:
            self._ranked = rescore(self.forest, scores, perf_counter() + self._seconds).forest
        except OutOfTime as stop:
            self._ranked = self.forest
            return f"ranked by the grammar's weights alone, since {unranked(stop)}"
        return ""

    def __getitem__(self, rank: int) -> Parse:
        if shortfall := self.rank():
            warnings.warn(f"the parses are {shortfall}", RuntimeWarning, stacklevel=3)
        forest = self._ranked or self.forest
        derivation, score = self._retracer.derivation(rank), round(forest.score(rank), 9) + 0.0
        return Parse(derivation, score, self._condition, self.stops, _forest=forest)

    def __iter__(self) -> Iterator[Parse]:
        return (self[rank] for rank in range(self.count))

    def __getstate__(self) -> dict[str, object]:
        """The ranking is done first, since neither the chart nor the model can travel."""
        self.rank()
        state = {**vars(self), "_scores": None}
        state.pop("_retracer", None)
        return state

    @cached_property
    def _retracer(self) -> Retracer:
        return Retracer(self._ranked or self.forest)


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The outcome for one sentence. Iterate or index it for the parses, best first.

    `count` is exact and was found without listing. `message` says why there is no parse.
    `guessed` holds the tokens that the lexicon does not list. A `partial` result counts 0, and
    yet has one parse, of pieces. If it is `pruned`, the search left something out: `count` is
    then that of the parses that were found.
    """

    text: str
    tokens: tuple[str, ...]
    status: Status
    count: int
    seconds: float
    message: str = ""
    guessed: tuple[str, ...] = ()
    pruned: bool = False
    _partial: Parse | None = field(default=None, kw_only=True)
    _parses: Parses | None = field(default=None, kw_only=True)
    _written: Sequence[Written] = field(default=(), kw_only=True)

    def __bool__(self) -> bool:
        return self.status == "parsed"

    def __iter__(self) -> Iterator[Parse]:
        return (self[rank] for rank in range(self._size))

    @overload
    def __getitem__(self, rank: int) -> Parse: ...
    @overload
    def __getitem__(self, rank: slice) -> list[Parse]: ...
    def __getitem__(self, rank: int | slice) -> Parse | list[Parse]:
        if isinstance(rank, slice):
            return [self[number] for number in range(self._size)[rank]]
        if self._partial is not None and rank in (0, -1):
            return self._partial
        if self._parses is None or not -self.count <= rank < self.count:
            raise IndexError(self.message or f"the sentence has {self.count} parses")
        return self._parses[rank % self.count]

    @property
    def _size(self) -> int:
        return self.count if self._partial is None else 1

    def __repr__(self) -> str:
        outcome = f"{self.count} parse{'s' * (self.count != 1)}" if self else self.message
        return f"<Result {self.text!r}: {outcome}>"


def ranked(result: Result) -> Result:
    """The same result after the model's ranking, which is then part of its time and its message."""
    if result._parses is None:
        return result
    began = perf_counter()
    message = result._parses.rank() or result.message
    return replace(result, message=message, seconds=result.seconds + perf_counter() - began)


def written_words(result: Result) -> Sequence[Written]:
    """The words of the text, each with the tokens that it stands for."""
    return result._written


def forest_of(result: Result) -> Forest | None:
    """The packed forest of a sentence that has parses."""
    return None if result._parses is None else result._parses.forest


def with_forest(result: Result, forest: Forest) -> Result:
    """The same result with only the parses of a part of its forest."""
    if result._parses is None or not forest.count:
        message = result.message or "no reading fits all these choices"
        return replace(result, status="no-parse", count=0, message=message, _parses=None)
    return replace(result, count=forest.count, _parses=result._parses.over(forest))


def without_model(result: Result) -> Result:
    """The same result with its parses ranked by the grammar's weights alone."""
    return replace(result, _parses=result._parses and result._parses.unweighed())
