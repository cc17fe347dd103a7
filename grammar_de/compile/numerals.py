"""Cardinal and ordinal numbers, spelled out."""

from collections.abc import Iterator
from functools import cache

from ltag.lexicography.writer import Word

_SMALL = (
    "null eins zwei drei vier fünf sechs sieben acht neun zehn elf zwölf dreizehn vierzehn "
    "fünfzehn sechzehn siebzehn achtzehn neunzehn"
)
_TENS = "zwanzig dreißig vierzig fünfzig sechzig siebzig achtzig neunzig"
_IRREGULAR_ORDINALS = {1: "erst", 3: "dritt", 7: "siebt", 8: "acht"}


def spell(number: int) -> str:
    """A number below a million.

    >>> spell(21), spell(101), spell(7000)
    ('einundzwanzig', 'einhunderteins', 'siebentausend')
    """
    for unit, name in ((1000, "tausend"), (100, "hundert")):
        if number >= unit:
            count, rest = divmod(number, unit)
            return _factor(count) + name + (spell(rest) if rest else "")
    if number < 20:
        return _SMALL.split()[number]
    tens, rest = divmod(number, 10)
    return (_factor(rest) + "und" if rest else "") + _TENS.split()[tens - 2]


@cache
def ordinals() -> frozenset[str]:
    """The stems of the ordinals up to 99, and of the round ones above."""
    stems = {
        _IRREGULAR_ORDINALS.get(n) or spell(n) + ("t" if n < 20 else "st") for n in range(1, 100)
    }
    return frozenset({*stems, "siebent", "hundertst", "tausendst", "millionst"})


def compile_numerals() -> Iterator[Word]:
    thousands = [*range(1000, 100_000, 1000), *range(100_000, 1_000_000, 100_000)]
    cardinals = {spell(number) for number in (0, *range(2, 1000), *thousands)}
    cardinals |= {w[3:] for w in cardinals if w.startswith(("einhundert", "eintausend"))}
    cardinals |= {spell(number) + "einhalb" for number in range(2, 13)}
    for word in cardinals | {"anderthalb", "eineinhalb", "zwo"}:
        yield Word(word, ("numeral",))
    for word in ("zweier", "dreier"):
        yield Word(word, ("numeral [case=gen]",))
    for stem in ordinals():
        yield Word(stem, ("adjective",), "attributive_adjective")
    # Only a listed token keeps its full stop. A year before a stop stays a cardinal.
    decades = [tens + "er" for tens in _TENS.split()]
    for word in decades:
        yield Word(word, ("adjective",), "invariable_attribute")


def _factor(number: int) -> str:
    word = spell(number)
    return word[:-1] if word.endswith("eins") else word
