"""Any text as LaTeX that pdflatex sets with no further package."""

from __future__ import annotations

import unicodedata

FALLBACK = (
    r"\providecommand\ltagchar[2]{\ifdefined\Umathchar"
    r'\iffontchar\font"#1 #2\else\textlangle U+#1\textrangle\fi'
    r"\else\textlangle U+#1\textrangle\fi}"
)
"""Defines the macro for characters that have none: the glyph if the font has it, or its number."""

_GREEK = (
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu "
    "νnu ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta "
    "ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega"
)
_SIGNS = "↓downarrow ↑uparrow →rightarrow ←leftarrow ◇diamond ∅emptyset ±pm ×times ¬neg"
_LETTERS = (
    "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi §S £pounds €texteuro …dots –textendash —textemdash "
    "‘textquoteleft ’textquoteright “textquotedblleft ”textquotedblright ¿textquestiondown "
    "¡textexclamdown °textdegree \\textbackslash ^textasciicircum ~textasciitilde <textless "
    ">textgreater |textbar `textasciigrave"
)
_MACROS = {
    **{entry[0]: rf"\ensuremath{{\{entry[1:]}}}" for entry in f"{_GREEK} {_SIGNS}".split()},
    **{entry[0]: rf"\{entry[1:]}{{}}" for entry in _LETTERS.split()},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),
    **{char: "\\" + char for char in "{}%_#&$ "},
    # Braces keep these from forming ligatures, or from being read as an argument of \\.
    **{char: f"{{{char}}}" for char in "[]*-',"},
    '"': r"\texttt{\char34}",
    "„": r"{,\kern-.1em,}",
    "−": r"\ensuremath{-}",
    "\u00a0": "~",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)


def escape(text: str) -> str:
    r"""LaTeX that prints the text.

    >>> print(escape("βä_1"))
    \ensuremath{\beta}\"{a}\_1
    """
    return "".join(map(_character, unicodedata.normalize("NFC", text)))


def _character(char: str) -> str:
    if char in _MACROS:
        return _MACROS[char]
    if char.isascii():
        return char
    parts = unicodedata.normalize("NFD", char)
    base, mark = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and mark in _ACCENTS:
        return rf"\{_ACCENTS[mark]}{{{base}}}"
    return rf"\ltagchar{{{ord(char):04X}}}{{{char}}}"
