"""A trained model: plain data, in any of which a model may be lacking."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from math import inf, isfinite, isnan
from pathlib import Path
from typing import Any

from ltag.models import archive
from ltag.models.guide import Guide
from ltag.models.layers import Array, Quantised, Weights
from ltag.models.network import FARTHEST, Network, Vocabulary
from ltag.models.probabilities import Counts
from ltag.parser import Effort
from ltag.saving import write_whole

_DIGITS = 3


@dataclass(frozen=True)
class Settings:
    """How the parts of a model count against each other, and how hard a pruned parse tries."""

    probabilities: float = 0.4
    """How much the probabilistic TAG counts where there are arcs, which count 1."""
    floor: float = 0.01
    """What is added to the probability of each arc."""
    trust: float = 1.2
    """What an arc gains, in a partial parse, by being the grammar's."""
    sure: float = -4.0
    hopeless: float = -10.0
    items: float = 300.0
    items_per_word: float = 80.0
    short: float = 10.0
    """The most tokens of a sentence on which a pruned search never gives up."""

    def effort(self, length: int) -> Effort:
        """How hard to try on a sentence of so many tokens."""
        if length <= self.short:
            return Effort(self.sure, -inf, inf)
        return Effort(self.sure, self.hopeless, self.items + self.items_per_word * length)


@dataclass(frozen=True)
class Model:
    """`labels` has the relations of the trees that let a feature decide theirs."""

    counts: Counts = field(default_factory=Counts)
    labels: Mapping[str, Sequence[str]] = field(default_factory=dict)
    network: Network | None = None
    guide: Guide | None = None
    settings: Settings = Settings()


def dump(model: Model, path: Path) -> None:
    """Write a model. The file is replaced only by a whole one."""
    tables = {
        name: {
            context: kept
            for context, row in sorted(table.items())
            if (kept := {k: r for k, count in sorted(row.items()) if (r := round(count, _DIGITS))})
        }
        for name, table in asdict(model.counts).items()
    }
    header: dict[str, Any] = {
        "settings": asdict(model.settings),
        "counts": tables,
        "labels": model.labels,
    }
    weights: dict[str, Array | Quantised] = {}
    if model.network is not None:
        header["network"] = asdict(model.network.vocabulary)
        weights |= {f"network/{name}": array for name, array in model.network.weights.items()}
    if model.guide is not None:
        header["guide"] = {"entry_clues": model.guide.entry_clues, "kinds": model.guide.kinds}
        weights |= {f"guide/{name}": array for name, array in model.guide.weights.items()}
    write_whole({path: archive.dumps(header, weights)})


def load(path: Path) -> Model:
    """Read a model, or take it from memory while its file is unchanged."""
    status = path.stat() if os.path.exists(path) else None  # noqa: PTH110
    return _load(path.absolute(), status and (status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=2)
def _load(path: Path, stamp: object) -> Model:
    header, arrays = archive.load(path)

    def weights(part: str) -> Weights:
        return {k.removeprefix(part): array for k, array in arrays.items() if k.startswith(part)}

    try:
        network, guide = header.get("network"), header.get("guide")
        counts = {
            name: {context: _floats(row) for context, row in table.items()}
            for name, table in header["counts"].items()
        }
        model = Model(
            Counts(**counts),
            {tree: _names(own) for tree, own in header["labels"].items()},
            network and Network(Vocabulary(**network), weights("network/")),
            guide and Guide(**guide, weights=weights("guide/")),
            Settings(**{name: float(value) for name, value in header["settings"].items()}),
        )
        _check_numbers(model)
        if model.network:
            _try_networks(model.network, model.guide)
    except archive.FAULTS as error:
        raise archive.damaged(path, error) from None
    return model


def _floats(row: dict[str, Any]) -> dict[str, float]:
    """The row itself, if it is as `dump` wrote it."""
    if {float}.issuperset(map(type, row.values())):
        return row
    return {outcome: float(count) for outcome, count in row.items()}


def _names(names: object) -> list[str]:
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise ValueError("expected a list of names")
    return names


def _check_numbers(model: Model) -> None:
    for name, value in asdict(model.settings).items():
        is_weight = name in ("probabilities", "floor", "trust")
        if isnan(value) or (is_weight and not isfinite(value)) or (name == "floor" and value <= 0):
            raise ValueError(f"the setting '{name}' cannot be {value:g}")
    for context, row in [*model.counts.trees.items(), *model.counts.words.items()]:
        if not all(0 <= count < inf for count in row.values()):
            raise ValueError(f"a count of '{context}' is negative or not finite")


def _try_networks(network: Network, guide: Guide | None) -> None:
    """Run them on no words, so that arrays that do not fit show now, and not at some sentence."""
    vocabulary = network.vocabulary
    _check_rows(network.weights, "reader.spelling.weight", len(_names(vocabulary.spelling)))
    _check_rows(network.weights, "lexical.weight", len(_names(vocabulary.lexical)))
    _check_rows(network.weights, "label.weight", len(_names(vocabulary.relations)))
    _check_rows(network.weights, "tag.weight", len(_names(vocabulary.tags)))
    for name in ("distance.weight", "arc_distance.weight"):
        _check_rows(network.weights, name, 2 * FARTHEST + 2)
    estimate = network.estimate([])
    if guide:
        _check_rows(guide.weights, "kind.weight", len(_names(guide.kinds)))
        _check_rows(guide.weights, "entry.weight", max(1, len(_names(guide.entry_clues))))
        _check_rows(guide.weights, "wanted.weight", guide.weights["entry.weight"].shape[1])
        guide.odds([], estimate)


def _check_rows(weights: Weights, name: str, rows: int) -> None:
    if weights[name].shape[:-1] != (rows,):
        raise ValueError(f"'{name}' should be a matrix of {rows} rows")
