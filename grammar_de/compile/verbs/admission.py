"""Which verbs of the dictionary enter the lexicon without being listed."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Set

from grammar_de.compile.verbs.conjugation import Conjugator
from grammar_de.compile.verbs.verb import INSEPARABLE, Verb

_INFINITIVE = re.compile("[a-zäöüß]+(en|eln|ern|tun)")
_SWISS = re.compile("(ie|ei|äu|sto|grü|bü|sü)ss")
_FEWEST_VERBS = 3
"""A particle that separates from so many verbs is taken to separate from any."""


def admit(
    forms: Mapping[str, set[str]], counts: Counter[str], conjugator: Conjugator
) -> Iterator[Verb]:
    """The verbs in use whose forms the dictionary confirms, in their present spelling."""
    seen = Counter(separate(infinitive, found).particle for infinitive, found in forms.items())
    particles = {
        particle
        for particle, verbs in seen.items()
        if particle and verbs >= _FEWEST_VERBS and not re.fullmatch(INSEPARABLE, particle)
    }
    for infinitive, found in sorted(forms.items()):
        noun = re.sub("e?n$", "ung", infinitive.replace("eln", "len")).capitalize()
        in_use = counts[infinitive] or noun in conjugator.sources.lemmas
        if not in_use or not _INFINITIVE.fullmatch(infinitive):
            continue
        verb = separate(infinitive, found)
        if not verb.particle:
            verb = _after_particle(infinitive, particles, forms.keys()) or verb
        if not _is_misspelt(verb, forms.keys()) and conjugator.is_attested(verb.base):
            weak = bool(verb.particle) and verb.base in conjugator.corrections["weak_with_particle"]
            yield verb._replace(weak=weak)


def separate(infinitive: str, forms: set[str]) -> Verb:
    """The particle is what precedes *zu* in a form such as *vorzuschlagen*."""
    for cut in range(len(infinitive) - 3, 1, -1):
        particle, base = infinitive[:cut], infinitive[cut:]
        if f"{particle}zu{base}" in forms:
            return Verb(particle, base)
    return Verb("", infinitive)


def _after_particle(infinitive: str, particles: Set[str], verbs: Set[str]) -> Verb | None:
    """The longest known particle that leaves a known verb."""
    for cut in range(len(infinitive) - 3, 1, -1):
        if infinitive[:cut] in particles and infinitive[cut:] in verbs:
            return Verb(infinitive[:cut], infinitive[cut:])
    return None


def _is_misspelt(verb: Verb, verbs: Set[str]) -> bool:
    """The dictionary also has *giessen* for *gießen*, and *meßen* for *messen*."""
    doubled = verb.infinitive.replace("ß", "ss")
    old = doubled != verb.infinitive and doubled in verbs and not _SWISS.search(doubled)
    return bool(_SWISS.search(verb.base)) or (old and not re.search("(fu|ma|spa|ru)ße", verb.base))
