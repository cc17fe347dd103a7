"""Translation between English and German: `python -m benchmarks.translation`."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import median
from time import process_time

import ltag
from benchmarks.measure import LTAG, measure, report
from ltag.judging import own_suites
from ltag.translation.translator import pairing_of

_LISTED = 10


def main() -> None:
    """Print the figures. Times within the process are those of the processor."""
    to_german = ltag.load_translator("en", "de")
    to_english = to_german.reversed()
    to_english.translate("Es regnet.")  # This loads the German model.
    battery, recombined = (
        [row.sentence for row in suite.expectations if row.grammatical]
        for suite in own_suites(to_german.source)[:2]
    )
    for name, english in (("the battery", battery), ("its recombinations", recombined)):
        german = _timed(f"{name}, to German", to_german, english)
        _timed(f"{name}, back to English", to_english, list(german.values()))
        returned = sum(
            sentence in [each.text for each in to_english.translate(text, n=_LISTED)]
            for sentence, text in german.items()
        )
        report(f"  with the original among the first {_LISTED} on the way back", returned, "")
    for depth in (2, 4, 8, 16):
        sentence = "I think that " * depth + "the dog has eaten the bone."
        began = process_time()
        assert to_german.translate(sentence)
        report(f"{depth} that-clauses inside each other", process_time() - began, "s")
    pairing, side = pairing_of(to_german)
    for name, number in (("English", side), ("German", 1 - side)):
        lemmas = {word.text for pair in pairing.words for word in pair.halves[number].words}
        report(f"{name} words with a partner", len(lemmas), "")
    for source, target, sentence in (("en", "de", "Dogs bark."), ("de", "en", "Hunde bellen.")):
        run = measure(LTAG, "translate", "--from", source, "--to", target, sentence, runs=3)
        report(f'ltag translate "{sentence}" with a warm cache', run.seconds, "s")


def _timed(name: str, translator: ltag.Translator, sentences: Sequence[str]) -> dict[str, str]:
    """The best translation of each sentence that has one."""
    found, seconds = {}, []
    for sentence in sentences:
        began = process_time()
        result = translator.translate(sentence)
        seconds.append(process_time() - began)
        if result:
            found[sentence] = result[0].text
    report(f"{name}: translated, of {len(sentences)}", len(found), "")
    report("  the median sentence, parsing included", median(seconds), "s")
    report("  the slowest", max(seconds), "s", 1)
    return found


if __name__ == "__main__":
    main()
