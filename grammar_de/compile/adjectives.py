"""The adjectives, with their comparison and government, and the nouns that decline like them."""

import re
from collections.abc import Iterator

from grammar_de.compile.numerals import ordinals
from grammar_de.compile.sources import Sources, paradigms
from ltag.lexicography.labels import Labels
from ltag.lexicography.paradigms import complete
from ltag.lexicography.writer import Cells, Word

_ENDINGS = ("e", "en", "er", "es", "em")
_GUESSABLE = re.compile(r".*(ig|lich|isch|bar|sam|haft|los|voll|iv|al|ell|ös|är|[ai]bel|oid)")
_VERBAL = re.compile(r".{3,}(e[lr]?nd|iert)|(.*ge|be|ver|zer|er|ent).{3,}(t|en)")


def compile_adjectives(sources: Sources) -> Iterator[Word]:
    labels = sources.lists["adjectives"]
    special = {
        "attributive": "attributive_adjective",
        "invariable": "invariable_adjective",
        "predicative": "ungraded_adjective",
        "attributive with superlative": "adjective",
    }
    lacking = {"predicative": ["stem"], "attributive with superlative": ["positive", "comparative"]}
    for label, paradigm in special.items():
        for lemma in labels[label]:
            cells: Cells = dict.fromkeys(lacking.get(label, ()), ())
            yield Word(lemma, _uses(lemma, labels), paradigm, cells)
    taken = labels["excluded"].union(ordinals(), *(labels[label] for label in special))
    listed = {entry.partition("/")[0] for entry in labels.words()}
    candidates = listed | set(_declinable(sources))
    stems = candidates | taken | sources.participles
    for lemma in candidates - taken:
        inflected = lemma.endswith("e") and lemma[:-1] in stems
        if lemma in listed or (not inflected and _is_admitted(lemma, sources)):
            yield _inflected(lemma, lemma in listed, sources)
    for lemma in sources.participles - listed:
        if any(sources.counts.words[lemma + end] for end in ("ere", "eren", "ste", "sten", "este")):
            yield Word(lemma, ("adjective",), "graded_participle")


def compile_adjectival_nouns(adjectives: set[str], sources: Sources) -> Iterator[Word]:
    """Those that no adjective or participle gives."""
    known = adjectives.union(ordinals(), sources.lists["adjectives"]["excluded"])
    for lemma in sources.wiktionary.adjectival:
        stem = lemma[:-1].lower()
        if known.isdisjoint((stem, stem + "e")) and stem not in sources.participles:
            yield Word(lemma, ("adjectival_noun [sem=human infl=[gen=m|f]]",), "adjectival_noun")


def _declinable(sources: Sources) -> Iterator[str]:
    """The lemmas with adjective endings that no verb has, in the table or in the corpora."""
    table, words = sources.lemmas, sources.counts.words
    for form, lemma in table.items():
        if form.endswith(("em", "es", "er")) and form.islower() and form.isalpha():
            # The table gives some adjectives the lemma of their verb: wachem, wachen.
            of_verb = form.endswith("em") and lemma in (form[:-2] + "en", form[:-2] + "n")
            lemma = form[:-2] if of_verb else lemma.lower()
            stem = _stem(lemma)
            endings = sum(stem + end in table or stem + end in words for end in ("em", "es", "er"))
            if form[:-2] == stem and len(lemma) > 2 and endings > 1:
                yield lemma
    for word, count in words.items():
        lemma = re.sub("e[mnrs]?$", "", word)
        if lemma != word and word.islower() and word.isalpha() and _GUESSABLE.fullmatch(lemma):
            known = table.get(word, "").lower()
            if known == lemma or (not known and count > 1 and len(lemma) > 6):
                yield lemma


def _stem(lemma: str) -> str:
    stem = re.sub("(?<=[bkpt])el$|(?<=ed)el$", "l", lemma)
    stem = re.sub("(?<=teu|sau)er$", "r", stem)
    return re.sub("hoch$", "hoh", stem).removesuffix("e")


def _is_admitted(lemma: str, sources: Sources) -> bool:
    stem, words = _stem(lemma), sources.counts.words
    if lemma in sources.participles or _is_graded_form(lemma, sources):
        return False
    # A spelling from Switzerland or before 1996 is found through `respell`.
    for variant in {lemma.replace("ss", "ß"), lemma.replace("ß", "ss")} - {lemma}:
        if words[variant + "en"] > words[lemma + "en"]:
            return False
    if any(words[stem + ending] for ending in _ENDINGS):
        return True
    if _GUESSABLE.fullmatch(lemma):
        return words[lemma] > 0 or len(lemma) <= 8
    return stem + "ere" in sources.lemmas and len(lemma) <= 10 and not _VERBAL.fullmatch(lemma)


def _is_graded_form(lemma: str, sources: Sources) -> bool:
    """Whether the table has made a lemma of a comparative or superlative."""
    plain = re.sub("(er|e?st)$", "", lemma)
    return plain != lemma and len(plain) > 3 and plain + "em" in sources.lemmas


def _inflected(lemma: str, listed: bool, sources: Sources) -> Word:
    labels = sources.lists["adjectives"]
    wanted = _irregular_cells(lemma, labels)
    stem = _stem(lemma)
    graded = listed or stem + "ere" in sources.lemmas or sources.counts.words[stem + "ere"] > 0
    name = "adjective" if graded else "ungraded_adjective"
    return Word(lemma, _uses(lemma, labels), name, complete(paradigms()[name], lemma, wanted, {}))


def _irregular_cells(lemma: str, labels: Labels) -> Cells:
    cells: Cells = {"positive": (lemma, lemma + "e")} if lemma in labels["optional e"] else {}
    for entry in sorted(labels["irregular head"]) + sorted(labels["irregular"]):
        head, *parts = entry.split("/")
        if lemma == head or (lemma.endswith(head) and entry in labels["irregular head"]):
            for name, part in zip(("stem", "comparative", "superlative"), parts, strict=True):
                cells[name] = tuple(lemma.removesuffix(head) + form for form in part.split("|"))
    stems = [lemma] if lemma in labels["optional umlaut"] else []
    if stems or lemma in labels["umlaut"]:
        mutated = re.sub("[aou](?=[^aou]*$)", lambda m: "äöü"["aou".index(m[0])], lemma)
        forms = [paradigms()["adjective"].inflect(stem, {}) for stem in (mutated, *stems)]
        cells |= {name: tuple(f[name][0] for f in forms) for name in ("comparative", "superlative")}
    if lemma in labels["est"]:
        cells["superlative"] = (lemma + "est",)
    if lemma in labels["est or st"]:
        cells["superlative"] = (lemma + "est", lemma + "st")
    return cells


def _uses(lemma: str, labels: Labels) -> tuple[str, ...]:
    uses = ["quantifying_adjective" if lemma in labels["determiner"] else "adjective"]
    for label in labels.of(lemma):
        match label.split():
            case ["pronominal"]:
                uses.append("pronominal_adjective")
            case ["clause"]:
                uses.append("adjective_with_clause")
            case ["dat" | "gen" | "acc" as case]:
                uses.append(f"adjective_with({case})")
            case [preposition, "dat" | "acc" as case]:
                uses.append(f"adjective_with_preposition({preposition}, {case})")
    return tuple(uses)
