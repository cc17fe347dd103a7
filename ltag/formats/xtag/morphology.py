"""The list of word forms, each with its lemmas and tags."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from ltag.errors import GrammarError, Place
from ltag.formats.sources import Sources
from ltag.formats.xtag.equations import Equation, Templates

Reading = tuple[Equation, ...]

_BARE_FORM = "INF"
_BARE_READINGS = ("@IND", "@BASE", "@SBJNCT")
"""The template of the bare form has no agreement, so XTAG's own parser puts these in its place."""


class Morphology:
    """`forms` holds, for a lemma and a part of speech of the lexicon, its forms' readings.

    `categories` gives the lexicon's parts of speech for each that the morphology uses.
    """

    def __init__(
        self, templates: Templates, categories: Mapping[str, Sequence[str]], sources: Sources
    ) -> None:
        self.forms: dict[tuple[str, str], dict[str, tuple[Reading, ...]]] = {}
        self._templates, self._categories, self._sources = templates, categories, sources
        self._readings: dict[tuple[str, ...], tuple[Reading, ...]] = {}

    def read(self, path: Path) -> None:
        """Add the forms of a file."""
        for place in self._sources.lines(path):
            if place.text.startswith(";;"):
                continue
            form, *rest = place.text.split(None, 1)
            for analysis in "".join(rest).split("#"):
                if len(analysis.split()) < 2:
                    cause = "a line has a word form, and then a lemma and a part of speech"
                    raise GrammarError(cause, place)
                lemma, pos, *tags = analysis.split()
                for category in self._categories.get(pos, [pos]):
                    forms = self.forms.setdefault((lemma, category), {})
                    forms[form] = forms.get(form, ()) + self._tagged(tuple(tags), place)

    def inflections(self, lemma: str, pos: str) -> list[tuple[tuple[str, ...], Reading]]:
        """The forms that a co-anchor may have, by reading. An unlisted one stands as it is."""
        found: dict[Reading, dict[str, None]] = {}
        for form, readings in self.forms.get((lemma, pos), {lemma: ((),)}).items():
            for reading in readings:
                found.setdefault(reading, {})[form] = None
        return [(tuple(forms), reading) for reading, forms in found.items()]

    def _tagged(self, tags: tuple[str, ...], place: Place) -> tuple[Reading, ...]:
        if tags not in self._readings:
            templates = self._templates
            is_bare = _BARE_FORM in tags and all(map(templates.find, _BARE_READINGS))
            names = [f"@{tag}" for tag in tags if not (is_bare and tag == _BARE_FORM)]
            names = [name for name in names if templates.find(name)]
            self._readings[tags] = tuple(
                tuple(e for name in (*names, *extra) for e in templates.equations(name, place))
                for extra in ([[name] for name in _BARE_READINGS] if is_bare else [[]])
            )
        return self._readings[tags]
