"""The participles that the verb lexicon gives, which must not be listed again as adjectives."""

import re
from pathlib import Path

from ltag.lexicography.paradigms import read_paradigms

_BLOCK = re.compile(r"^words as (\w+):[^{]*\{([^}]*)\}", re.MULTILINE)
_LEXEME = re.compile(r"(?:(\w+)\+)?(\w+)(?:\(([^)]*)\))?")


def read_participles(grammar: Path) -> set[str]:
    """The past and present participles of `lexicon/verbs.ltag` in a grammar's folder."""
    morphology = grammar / "morphology"
    paradigms = read_paradigms(morphology / "adjectives.ltag", morphology / "verbs.ltag")
    text = (grammar / "lexicon" / "verbs.ltag").read_text(encoding="utf-8")
    found = set()
    for paradigm, block in _BLOCK.findall(text):
        for particle, base, cells in _LEXEME.findall(block):
            pairs = (cell.split("=") for cell in cells.split())
            forms = paradigms[paradigm].inflect(base, {name: f.split("|") for name, f in pairs})
            found |= {particle + form for form in (*forms["pp"], *forms["present_participle"])}
    return found
