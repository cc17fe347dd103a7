"""The width of text in Times and the fonts that share its metrics."""

from __future__ import annotations

import unicodedata
from functools import lru_cache

FONTS = "'Times New Roman', 'Liberation Serif', Tinos, Times, 'Nimbus Roman', serif"

# Characters by their width in thousandths of the font size, rounded up.
_ROMAN = {
    200: "|",
    250: " ,.",
    278: "/:;\\ijlt",
    333: "!'()-I[]`fr",
    389: "Js",
    410: '"',
    444: "?acez",
    470: "^",
    480: "{}",
    500: "#$*0123456789_bdghknopquvxy",
    550: "~",
    556: "FPS",
    570: "+<=>",
    611: "ELTZ",
    667: "BCR",
    722: "ADGHKNOQUVXYw",
    780: "&m",
    840: "%",
    890: "M",
    930: "@",
    950: "W",
}
_ITALIC = {
    250: " ,.",
    278: "/\\fijlt",
    280: "|",
    333: "!'()-:;I`",
    389: "[]rsz",
    400: "{}",
    420: '"',
    430: "^",
    444: "Jcekvxy",
    500: "#$*0123456789?S_abdghnopqu",
    550: "~",
    556: "LTYZ",
    611: "ABEFPRVX",
    667: "CKNw",
    680: "+<=>",
    722: "DGHOQUm",
    780: "&",
    840: "%MW",
    920: "@",
}
_EITHER = {530: "αβεδγß", 660: "ζηθικλμνξοπρςστυφχψω↓−", 800: "◇"}
_UNKNOWN = 1100
_WIDE = 1300

_WIDTHS = [
    {char: width for table in (_EITHER, face) for width, chars in table.items() for char in chars}
    for face in (_ROMAN, _ITALIC)
]


@lru_cache(maxsize=4096)
def text_width(text: str, size: float, italic: bool = False) -> float:
    """The width in pixels. It errs on the wide side where another font may have to step in."""
    known = _WIDTHS[italic]
    total = 0
    for char in text:
        base = unicodedata.normalize("NFD", char)[0]
        if base in known:
            total += known[base]
        elif not unicodedata.combining(char):
            total += _WIDE if unicodedata.east_asian_width(char) in "WF" else _UNKNOWN
    return total * size / 1000
