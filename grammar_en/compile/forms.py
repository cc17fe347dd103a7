"""The inflected forms of a lemma: the table's, cleaned, and corrected by lists/forms.txt."""

from grammar_en.compile.paradigms import inflect
from grammar_en.compile.sources import Sources
from ltag.lexicography.writer import Cells


class Forms:
    def __init__(self, sources: Sources) -> None:
        self._table = sources.table
        self._corrections: dict[tuple[str, str], Cells] = {}
        for word_class, names in (
            ("noun", ("pl",)),
            ("verb", ("third", "past", "ppart", "ger")),
            ("adjective", ("comparative", "superlative")),
        ):
            for name in names:
                for item in sources.lists["forms"][name]:
                    lemma, _, forms = item.partition("=")
                    cells = self._corrections.setdefault((lemma, word_class), {})
                    cells[name] = tuple(forms.split("|"))

    def cells(self, lemma: str, word_class: str) -> Cells:
        """Empty for an adverb, and for an adjective that has no -er and -est."""
        cells = dict(self._table.get((lemma, word_class), {}))
        if word_class == "noun":
            # The table repeats the lemma as a plural to say that a noun can be uncountable.
            plurals = tuple(form for form in cells.pop("pl", ()) if form != lemma)
            if plurals:
                cells["pl"] = plurals
            elif lemma.endswith("man") and (lemma, word_class) not in self._table:
                cells["pl"] = (f"{lemma[:-3]}men",)
        elif word_class == "verb":
            # Its participle column may hold only the variant that it prefers (*learnt*).
            pasts = cells.get("past", ())
            if "ppart" in cells and set(cells["ppart"]) < set(pasts):
                del cells["ppart"]
        cells |= self._corrections.get((lemma, word_class), {})
        if word_class == "adverb" or (word_class == "adjective" and not cells):
            return {}
        return inflect(lemma, word_class, cells)

    def inflected(self, lemma: str, word_class: str) -> set[str]:
        """The spellings other than the lemma's own."""
        return {form for forms in self.cells(lemma, word_class).values() for form in forms} - {
            lemma
        }
