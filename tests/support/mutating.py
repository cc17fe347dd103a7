"""Small slips in a file: a piece dropped, doubled, moved or replaced, a line lost, an early end."""

import re

_ODD = [
    *"(){}[]<>|!*?$@~:;,=#'\"\\/.-+\t\n\r\0 ε²٣\u2028\ufeff",
    *['""', "''", "-1", "0", "1e999", "9" * 5000, "...", "?x", "$x", "()", "[]", "{}", "\\1", "(?"],
]


def mutate(text, dice):
    """The text after one to three slips."""
    for _ in range(dice.choice([1, 1, 1, 2, 3])):
        text = _slip(text or " ", dice)
    return text


def _slip(text, dice):
    pattern = dice.choice([r"\w+|.", r"\w+|.", r'"[^"\n]*"|\w+|.', r"[^\n]*\n|[^\n]+"])
    pieces = re.findall(pattern, text, re.DOTALL)
    at = dice.choice([n for n, piece in enumerate(pieces) if piece != " "] or [0])
    own, other = pieces[at], dice.choice(pieces)
    # Another name for a name gets past the syntax, to the checks behind it.
    alike = dice.choice(
        [p for p in pieces if p[0].isalnum() == own[0].isalnum() and p != " "] or [""]
    )
    if dice.random() < 0.03:
        return "".join(pieces[:at])
    odd = dice.choice(_ODD)
    pieces[at] = dice.choice(["", own * 2, other, alike, alike, alike, odd, own + odd, own + other])
    return "".join(pieces)
