import pytest

from ltag.tagging import tagger_of

CASES = [
    ("The dogs bark.", "The", "the DET Definite=Def|PronType=Art"),
    ("The sheep sleeps.", "sheep", "sheep NOUN Number=Sing"),
    ("The sheep sleep.", "sheep", "sheep NOUN Number=Plur"),
    ("We barked.", "barked", "bark VERB Mood=Ind|Number=Plur|Person=1|Tense=Past|VerbForm=Fin"),
    ("John has barked.", "barked", "bark VERB Tense=Past|VerbForm=Part"),
    ("John has barked.", "John", "John PROPN Number=Sing"),
    ("Dogs can bark.", "can", "can AUX VerbForm=Fin"),
    ("Dogs bite it.", "it", "it PRON Case=Acc|Gender=Neut|Number=Sing|Person=3|PronType=Prs"),
    ("The dog that barks sleeps.", "that", "that PRON PronType=Rel"),
    ("He says that dogs bark.", "that", "that SCONJ "),
    ("My older dog wants to sleep.", "older", "old ADJ Degree=Cmp"),
    ("My older dog wants to sleep.", "to", "to PART "),
]


@pytest.mark.parametrize(("sentence", "form", "expected"), CASES)
def test_lemma_part_of_speech_and_features(en, sentence, form, expected):
    result = en.parse(sentence)
    word = tagger_of(en).words(result.tokens, result[0])[result.tokens.index(form)]
    feats = "|".join(f"{name}={value}" for name, value in word.feats.items())
    assert f"{word.lemma} {word.upos} {feats}" == expected
