"""Users' text, made fit to be shown."""

from __future__ import annotations

import unicodedata

_JOINERS = "\u200c\u200d"


def printable(text: str) -> str:
    r"""The text with Python's escapes for what would be invisible, or would steer a terminal.

    >>> print(printable("a\tb\x1b[0m"))
    a\tb\x1b[0m
    """
    if text.isprintable():
        return text
    return "".join(ascii(char)[1:-1] if _is_hidden(char) else char for char in text)


def _is_hidden(char: str) -> bool:
    # Persian spelling and emoji need the joiners, and XML forbids the two non-characters.
    hidden = unicodedata.category(char) in ("Cc", "Cf", "Cs", "Zl", "Zp")
    return (hidden and char not in _JOINERS) or char in "\ufffe\uffff"
