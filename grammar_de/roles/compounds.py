"""The heads of compounds, as de Lima proposes in her section 4.2: *Tennisspieler* is a *Spieler*.

Only a noun that was counted is of use as a head, so heads are sought among those.
"""

from __future__ import annotations

from collections.abc import Callable

from grammar_de.roles.words import NAME, UNCLASSED, Noun
from ltag.lexicon import upper_initial

Known = Callable[[str], tuple[Noun, int] | None]
"""The noun of a lemma and how often it was seen, if it was."""

_SHORTEST_PART, _LONGEST_HEAD = 3, 40
_WITHOUT_UMLAUT = str.maketrans("äöüÄÖÜ", "aouAOU")


def head_of(noun: Noun, known: Known) -> str:
    """The commonest noun of the same gender and sort in which this one ends, or else itself.

    A feminine in *-in* goes with its masculine, whose case is far more often unambiguous.
    """
    if noun.is_pronoun or noun.sort.startswith(NAME):
        return noun.lemma
    forms = [noun]
    if noun.lemma.endswith("in") and noun.genders == "f" and "human" in noun.sort:
        stem = noun.lemma.removesuffix("in")
        stems = (stem, stem.translate(_WITHOUT_UMLAUT))
        forms += [Noun(own + end, noun.sort, "m") for own in stems for end in ("", "e")]
    heads = [
        (form is not noun, found[1], found[0].lemma)
        for form in forms
        for ending in _endings(form.lemma)
        if (found := known(ending)) and _is_kin(form, found[0])
    ]
    return max(heads)[2] if heads else noun.lemma


def _endings(lemma: str) -> list[str]:
    cuts = range(max(_SHORTEST_PART, len(lemma) - _LONGEST_HEAD), len(lemma) - _SHORTEST_PART + 1)
    return [lemma, *(upper_initial(lemma[cut:]) for cut in cuts), lemma.rpartition("-")[2]]


def _is_kin(compound: Noun, head: Noun) -> bool:
    if head.is_pronoun or head.sort.startswith(NAME):
        return False
    sorts = set(compound.sort.split("|")), set(head.sort.split("|"))
    same_sort = UNCLASSED in sorts[0] | sorts[1] or not sorts[0].isdisjoint(sorts[1])
    return same_sort and not set(compound.genders or "fmn").isdisjoint(head.genders or "fmn")
