"""Sorted lines that are kept as one text, which takes far less memory than a list."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable

_PAGE = 1024
_AS_IT_IS = "surrogatepass"


class SortedLines:
    """`text` is UTF-8. Its lines begin at `start`, and each has a line end before and after it."""

    def __init__(self, text: bytes, start: int) -> None:
        self._text = text
        self._pages: list[int] = []
        """Where the line end before each page's first line is."""
        place = start - 1
        while 0 <= place < len(text) - 1:
            self._pages.append(place)
            place = text.find(b"\n", place + _PAGE)
        self._firsts = [text[place : text.find(b"\n", place + 1)] for place in self._pages]
        self._pages.append(len(text) - 1)

    @classmethod
    def of(cls, lines: Iterable[str]) -> SortedLines:
        """Keep lines that are sorted already."""
        return cls(_encoded("\n".join(["", *lines, ""])), 1)

    def first_after(self, prefix: str) -> str | None:
        """The rest of the first line that begins with this, if one does."""
        text, wanted = self._text, _encoded(f"\n{prefix}")
        page = bisect_left(self._firsts, wanted)
        high = min(self._pages[page] + len(wanted), len(text) - 1)
        first = text.find(wanted, self._pages[page and page - 1], high)
        if first < 0:
            return None
        start = first + len(wanted)
        return text[start : text.find(b"\n", start)].decode(errors=_AS_IT_IS)

    def after(self, prefix: str) -> list[str]:
        """The rest of each line that begins with this."""
        text, wanted = self._text, _encoded(f"\n{prefix}")
        # No UTF-8 has the byte 0xFF, so with it the prefix is above all the lines that it begins.
        low = self._pages[max(0, bisect_left(self._firsts, wanted) - 1)]
        high = self._pages[bisect_left(self._firsts, wanted + b"\xff")]
        first = text.find(wanted, low, high)
        if first < 0:
            return []
        end = text.find(b"\n", text.rfind(wanted, first, high) + 1)
        return text[first:end].decode(errors=_AS_IT_IS).split(f"\n{prefix}")[1:]


def _encoded(text: str) -> bytes:
    return text.encode(errors=_AS_IT_IS)
