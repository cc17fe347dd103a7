"""The s-expressions in which XTAG stores its trees.

They are read by hand, since lark takes 2.9 s for the 2 MB of the English grammar, and this 0.4 s.
"""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from ltag import limits
from ltag.errors import GrammarError
from ltag.formats.sources import place_in
from ltag.formats.xtag.equations import check_paths

_TOKEN = re.compile(r'"(?:[^"\\]+|\\.)*+"|;[^\n]*|[()]|[^\s()";]+|"', re.DOTALL)


class Expression(NamedTuple):
    """A list with its `items`, or a string or symbol with its `text`, and where it begins."""

    position: int
    text: str = ""
    items: tuple[Expression, ...] = ()

    def properties(self) -> dict[str, Expression]:
        """The keys and values that follow the first item of a list. Keys are in lower case."""
        pairs = zip(self.items[1::2], self.items[2::2], strict=False)
        return {key.text.lower(): value for key, value in pairs}


def read_expressions(text: str, path: Path) -> list[Expression]:
    """The expressions at the top level of a file."""
    check_paths(text, path)
    items: list[Expression] = []
    outer: list[tuple[int, list[Expression]]] = []
    for match in _TOKEN.finditer(text):
        token, position = match[0], match.start()
        if token == "(":
            outer.append((position, items))
            items = []
            if len(outer) > limits.current().max_nesting:
                raise limits.too_deep(place_in(text, position, path))
        elif token == ")" and outer:
            inner = tuple(items)
            position, items = outer.pop()
            items.append(Expression(position, items=inner))
        elif token in ')"':
            cause = "this ')' closes nothing" if token == ")" else "this string is not closed"
            raise GrammarError(cause, place_in(text, position, path))
        elif token[0] == '"':
            items.append(Expression(position, re.sub(r"(?s)\\(.)", r"\1", token[1:-1])))
        elif token[0] != ";":
            items.append(Expression(position, token))
    if outer:
        cause = "this '(' is still open at the end of the file"
        raise GrammarError(cause, place_in(text, outer[-1][0], path))
    return items
