"""The words of each generated file."""

from collections.abc import Iterable

from grammar_de.compile.adjectives import compile_adjectival_nouns, compile_adjectives
from grammar_de.compile.adverbs import compile_adverbs
from grammar_de.compile.names import compile_names, compile_place_adjectives
from grammar_de.compile.nouns import compile_nouns, select_readings
from grammar_de.compile.numerals import compile_numerals
from grammar_de.compile.sources import Sources
from ltag.lexicography.writer import Word


def compile_lexicon(sources: Sources) -> dict[str, list[Word]]:
    readings = select_readings(sources)
    adjectives = list(compile_adjectives(sources))
    adjectival = list(compile_adjectival_nouns({word.lemma for word in adjectives}, sources))
    common = {form for reading in readings for form in reading.forms()}
    common |= {word.lemma + ending for word in adjectival for ending in ("", "n", "r")}
    return {
        "nouns": _distinct([*compile_nouns(readings, sources), *adjectival]),
        "names": list(compile_names(common, sources)),
        "adjectives": [*adjectives, *compile_place_adjectives(sources)],
        "adverbs": list(compile_adverbs(sources.lists["adverbs"])),
        "numerals": list(compile_numerals()),
    }


def _distinct(words: Iterable[Word]) -> list[Word]:
    return list({repr(word): word for word in words}.values())
