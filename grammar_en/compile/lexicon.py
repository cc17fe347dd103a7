"""Joins the parts: from the sources to the words of each generated file."""

from grammar_en.compile.admission import admit
from grammar_en.compile.forms import Forms
from grammar_en.compile.modifiers import adjective, adverb
from grammar_en.compile.names import names
from grammar_en.compile.nouns import noun
from grammar_en.compile.sources import Sources
from grammar_en.compile.verbs import verb
from ltag.lexicography.writer import Word


def compile_lexicon(sources: Sources) -> dict[str, list[Word]]:
    """The words of each file, by the stem of its name."""
    forms = Forms(sources)
    lemmas = admit(sources, forms)
    common_words = sources.lists["excluded"]["closed"] | {
        spelling
        for word_class, admitted in lemmas.items()
        for lemma in admitted
        for spelling in (lemma, *forms.inflected(lemma, word_class))
    }
    return {
        "nouns": [noun(lemma, sources, forms) for lemma in lemmas["noun"]],
        "verbs": [verb(lemma, sources, forms) for lemma in lemmas["verb"]],
        "adjectives": [adjective(lemma, sources, forms) for lemma in lemmas["adjective"]],
        "adverbs": [adverb(lemma, sources) for lemma in lemmas["adverb"]],
        "names": names(sources, common_words),
    }
