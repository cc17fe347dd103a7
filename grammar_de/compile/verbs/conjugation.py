"""The paradigm of a verb, and the cells that the paradigm does not predict."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from grammar_de.compile.verbs.sources import Parts, Sources
from grammar_de.compile.verbs.verb import INSEPARABLE, Verb
from ltag.lexicography.labels import Labels
from ltag.lexicography.paradigms import complete
from ltag.lexicography.writer import Cells
from ltag.morphology import Paradigm

_PREFIXED = re.compile(f"({INSEPARABLE})(.{{3,}})")


@dataclass(frozen=True)
class Conjugator:
    sources: Sources
    paradigms: Mapping[str, Paradigm]
    corrections: Labels
    """Verbs under labels such as `pp=gesandt|gesendet`, `weak` and `without_ge`."""

    def classify(self, verb: Verb) -> tuple[str, Cells]:
        """The paradigm and the irregular cells of the verb without its particle."""
        base = verb.base
        prefix, parts = self._parts(base)
        without_ge = (
            bool(prefix)
            or base in self.corrections["without_ge"]
            or not parts.pp.startswith("ge")
            or (base.startswith("ge") and not parts.pp.startswith("gege"))
        )
        name = "verb_eln" if base.endswith(("eln", "ern")) else "verb"
        name += "_without_ge" if without_ge else ""
        if verb.weak or base in self.corrections["weak"]:
            return name, {}
        wanted = _irregular(base.removeprefix(prefix), parts)
        wanted = _prefixed(prefix, base.removeprefix(prefix), wanted) | self._corrected(base)
        if "past" in wanted and not wanted["past"][0].endswith("te"):
            name = "strong_verb"
        return name, complete(self.paradigms[name], base, wanted, {})

    def is_attested(self, base: str) -> bool:
        """Whether the dictionary has the past tense and the participle that a verb would get."""
        name, cells = self.classify(Verb("", base))
        forms = self.paradigms[name].inflect(base, cells)
        known = self.sources.lemmas
        return all(any(form in known for form in forms[cell]) for cell in ("past", "pp"))

    def _parts(self, base: str) -> tuple[str, Parts]:
        """The principal parts, with a prefix taken off if the conjugator would separate it."""
        parts = self.sources.conjugate(base)
        particle = parts.third.partition(" ")[2].replace(" ", "")
        if not particle:
            return "", parts
        prefix, parts = self._parts(base.removeprefix(particle))
        return particle + prefix, parts

    def _corrected(self, base: str) -> Cells:
        """The listed cells of a verb, or else those of the verb after its prefix."""
        pairs = [label.split("=") for label in self.corrections.of(base) if "=" in label]
        cells = {cell: () if forms == "-" else tuple(forms.split("|")) for cell, forms in pairs}
        match = _PREFIXED.fullmatch(base)
        if cells or match is None:
            return cells
        return _prefixed(match[1], match[2], self._corrected(match[2]))


def _irregular(base: str, parts: Parts) -> Cells:
    """The cells in which a strong or mixed verb may differ from a weak one."""
    stem = base.removesuffix("n").removesuffix("e")
    if parts.past in (stem + "te", stem + "ete") and parts.pp.endswith("t"):
        return {}
    names = ("first", "third", "second", "past", "past_subjunctive", "pp")
    cells: Cells = {name: (getattr(parts, name),) for name in names}
    if parts.first == stem + "e":
        del cells["first"]
    else:
        cells["clipped"] = ()  # Ich weiß, never ich wiss.
    if parts.imperative not in (stem, stem + "e"):
        cells["imperative"] = (parts.imperative,) if parts.imperative else ()
    return cells


def _prefixed(prefix: str, root: str, cells: Cells) -> Cells:
    """The cells of a root behind an inseparable prefix, which replaces the participle's ge-."""
    if not prefix:
        return cells

    def bare(cell: str, form: str) -> str:
        own = root.startswith("ge") and not form.startswith("geg")
        return form.removeprefix("ge") if cell == "pp" and not own else form

    return {
        cell: tuple(prefix + bare(cell, form) for form in forms) for cell, forms in cells.items()
    }
