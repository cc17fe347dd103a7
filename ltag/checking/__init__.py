"""Finding all the faults of a grammar at once: what `ltag check` does."""

from ltag.checking.checker import check
from ltag.checking.findings import Finding

__all__ = ["Finding", "check"]
