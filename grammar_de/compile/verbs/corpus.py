"""How often each verb occurs in plain text."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping

_BOUNDARY = re.compile(r'[,.;:!?()„“"]| und | oder ')


def count_verbs(lines: Iterable[str], forms: Mapping[str, set[str]]) -> Counter[str]:
    """Occurrences by infinitive. The last word of a clause may be its first verb's particle.

    A bare stem or one with -e is too often another word (*gut*, *heute*), and counts for nothing.
    """
    lemmas = {
        form: lemma
        for lemma, found in sorted(forms.items())
        for form in found
        if form not in (lemma[:-1], lemma[:-2])
    }
    counts: Counter[str] = Counter()
    for line in lines:
        for clause in _BOUNDARY.split(line):
            words = clause.split()
            verbs = [lemmas[word] for word in words if word in lemmas]
            if verbs and words[-1] + verbs[0] in forms:
                verbs[0] = words[-1] + verbs[0]
            counts.update(verbs)
    return counts
