"""A trained model: plain data, in any of which a model may be lacking."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from math import inf
from pathlib import Path
from typing import Any

from ltag import files
from ltag.models import archive
from ltag.models.guide import Guide
from ltag.models.network import Array, Network, Vocabulary, Weights
from ltag.models.probabilities import Counts
from ltag.parser.pruning import Effort

_DIGITS = 3


@dataclass(frozen=True)
class Settings:
    """How the parts of a model count against each other, and how hard a pruned parse tries."""

    probabilities: float = 0.4
    """How much the probabilistic TAG counts where there are arcs, which count 1."""
    floor: float = 0.01
    """What is added to the probability of each arc."""
    trust: float = 0.8
    """What an arc gains, in a partial parse, by being the grammar's."""
    sure: float = -1.5
    hopeless: float = -10.0
    items: float = 300.0
    items_per_word: float = 10.0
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
    weights: dict[str, Array] = {}
    if model.network is not None:
        header["network"] = asdict(model.network.vocabulary)
        weights |= {f"network/{name}": array for name, array in model.network.weights.items()}
    if model.guide is not None:
        header["guide"] = {"entry_clues": model.guide.entry_clues, "kinds": model.guide.kinds}
        weights |= {f"guide/{name}": array for name, array in model.guide.weights.items()}
    files.write_whole({path: archive.dumps(header, weights)})


def load(path: Path) -> Model:
    """Read a model, or take it from memory while its file is unchanged."""
    status = path.stat() if path.exists() else None
    return _load(path.absolute(), status and (status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=2)
def _load(path: Path, stamp: object) -> Model:
    header, arrays = archive.load(path)

    def weights(part: str) -> Weights:
        return {k.removeprefix(part): array for k, array in arrays.items() if k.startswith(part)}

    try:
        network, guide = header.get("network"), header.get("guide")
        counts = {
            name: {context: {k: float(n) for k, n in row.items()} for context, row in table.items()}
            for name, table in header["counts"].items()
        }
        return Model(
            Counts(**counts),
            dict(header["labels"]),
            network and Network(Vocabulary(**network), weights("network/")),
            guide and Guide(**guide, weights=weights("guide/")),
            Settings(**{name: float(value) for name, value in header["settings"].items()}),
        )
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise archive.damaged(path, error) from None
