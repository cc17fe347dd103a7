"""Pictures of trees, families and derivations: SVG, terminal text, TikZ and DOT."""

from viz.formats import dot, save, svg, text, tikz

__all__ = ["dot", "save", "svg", "text", "tikz"]
