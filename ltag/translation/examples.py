"""Running the examples of a pairing."""

from __future__ import annotations

from collections.abc import Iterator

from ltag.translation.translator import Translator, pairing_of


def failures(translator: Translator) -> Iterator[str]:
    """For each example and each of its directions, what is wrong with it, or an empty string."""
    pairing, first = pairing_of(translator)
    translators = {first: translator, 1 - first: translator.reversed()}
    for sentences, sources, place in pairing.examples:
        for source in sources:
            given, wanted = sentences[source], sentences[1 - source]
            result = translators[source].translate(given)
            if not result:
                yield f"{place}: '{given}' has no translation: {result.message}"
            elif result[0].text != wanted:
                yield f"{place}: '{given}' gives '{result[0].text}', and not '{wanted}'"
            else:
                yield ""
