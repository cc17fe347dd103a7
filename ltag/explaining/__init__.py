"""Why a sentence has no parse, or why it has so many. See docs/explaining.md."""

from ltag.explaining.choices import Discriminant, discriminants, narrow
from ltag.explaining.report import explain

__all__ = ["Discriminant", "discriminants", "explain", "narrow"]
