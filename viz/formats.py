"""The formats. Each writer is imported on first use, so that printing a tree loads no XML."""

from __future__ import annotations

from collections.abc import Callable
from os import PathLike
from pathlib import Path

from ltag.errors import InputError
from ltag.saving import write_whole
from viz.scene import Item, page_of


def svg(item: Item, *, features: bool = True) -> str:
    """An SVG image."""
    from viz.svg_writer import write

    return write(page_of(item, features))


def text(item: Item, *, features: bool = False) -> str:
    """Lines for a terminal, with no line break after the last.

    >>> from ltag import read_tree
    >>> print(text(read_tree("S(NP_0! VP(V<>))", name="αnx0V")))
      αnx0V
        S
      ┌─┴──┐
    NP_0↓  VP
           │
           V◇
    """
    from viz.text_writer import write

    return write(page_of(item, features))


def tikz(item: Item, *, features: bool = True) -> str:
    """LaTeX for a document that loads the `forest` package."""
    from viz.tikz_writer import write

    return write(page_of(item, features))


def dot(item: Item, *, features: bool = True) -> str:
    """Source for Graphviz's `dot` program."""
    from viz.dot_writer import write

    return write(page_of(item, features))


def save(item: Item, path: str | PathLike[str], *, features: bool = True) -> None:
    """Write a picture in the format that the suffix names. A `.tex` file is a whole document."""
    file = Path(path)
    if file.suffix.lower() not in _WRITERS:
        known = ", ".join(_WRITERS)
        raise InputError(f"cannot tell a picture format from '{file}'; end it in one of {known}")
    content = file_content(item, file.suffix.lower(), features=features)
    write_whole({file: content})


def file_content(item: Item, suffix: str, *, features: bool) -> str:
    """What `save` writes into a file with this suffix."""
    return _WRITERS[suffix](item, features=features).rstrip("\n") + "\n"


def _tex(item: Item, *, features: bool) -> str:
    from viz.tikz_writer import write_document

    return write_document(page_of(item, features))


_WRITERS: dict[str, Callable[..., str]] = {
    ".svg": svg,
    ".txt": text,
    ".tex": _tex,
    ".dot": dot,
    ".gv": dot,
}
