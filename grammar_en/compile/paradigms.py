"""What the paradigms of morphology.ltag predict, so that a lexeme need state only the rest."""

import re

from grammar_en.compile.inflections import Cells

SPELLING = [
    (r"([^aeiou])y\+s$", r"\1ies"),
    (r"(s|x|z|ch|sh)\+s$", r"\1es"),
    (r"([^aeiou])y\+e", r"\1ie"),
    (r"e\+e", "e"),
    (r"ie\+ing$", "ying"),
    (r"([^eoy])e\+ing$", r"\1ing"),
]


def attach(stem: str, suffix: str) -> str:
    """
    >>> attach("carry", "s"), attach("bake", "ed"), attach("die", "ing")
    ('carries', 'baked', 'dying')
    """
    joined = f"{stem}+{suffix}"
    for pattern, replacement in SPELLING:
        joined = re.sub(pattern, replacement, joined)
    return joined.replace("+", "")


def inflect(lemma: str, word_class: str, given: Cells) -> Cells:
    """The inflected cells of a lexeme: those that are given, and the others by rule."""
    stems = given.get("stem", (lemma,))

    def cell(name: str, bases: tuple[str, ...], suffix: str) -> Cells:
        return {name: given.get(name, tuple(attach(base, suffix) for base in bases))}

    if word_class == "noun":
        return cell("pl", (lemma,), "s")
    if word_class == "verb":
        past = cell("past", stems, "ed")
        participle = cell("ppart", past["past"], "")
        return cell("third", (lemma,), "s") | past | participle | cell("ger", stems, "ing")
    return cell("comparative", stems, "er") | cell("superlative", stems, "est")


def unpredictable(lemma: str, word_class: str, cells: Cells) -> Cells:
    """The fewest cells from which `inflect` gives all of these.

    >>> unpredictable("big", "adjective", {"comparative": ("bigger",), "superlative": ("biggest",)})
    {'stem': ('bigg',)}
    """

    def completed(start: Cells) -> Cells:
        given = dict(start)
        for name, forms in cells.items():
            if set(inflect(lemma, word_class, given)[name]) != set(forms):
                given[name] = forms
        return given

    return min(completed({}), completed({"stem": (lemma + lemma[-1],)}), key=len)
