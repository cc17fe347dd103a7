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
    ("She sang and he danced.", "and", "and CCONJ "),
    (
        "She sang, didn't she?",
        "did",
        "do AUX Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin",
    ),
    ("She can and will sing.", "will", "will AUX VerbForm=Fin"),
    ("She can.", "can", "can AUX VerbForm=Fin"),
    ("There is a dog.", "is", "be VERB Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin"),
    ("There is a dog.", "There", "there PRON PronType=Dem"),
    ("Open the door!", "Open", "open VERB Mood=Imp|VerbForm=Fin"),
    ("She will open the door.", "open", "open VERB VerbForm=Inf"),
    ("Don't laugh!", "n't", "not PART Polarity=Neg"),
    ("She was bitten.", "bitten", "bite VERB Tense=Past|VerbForm=Part|Voice=Pass"),
    ("The chasing of cats ended.", "chasing", "chasing NOUN Number=Sing"),
    ("She swims faster than me.", "faster", "fast ADV Degree=Cmp"),
    ("She has fewer dogs than me.", "fewer", "fewer ADJ Degree=Cmp"),
    ("She has fewer dogs than me.", "than", "than ADP "),
    ("She swims faster than I do.", "than", "than SCONJ "),
    ("Of course she sings.", "course", "course NOUN Number=Sing"),
    ("Yes, she sings.", "Yes", "yes INTJ Polarity=Pos"),
    ("The dog is mine.", "mine", "mine PRON Number=Sing|Person=1|Poss=Yes|PronType=Prs"),
    ("The third dog barks.", "third", "third ADJ Degree=Pos|NumType=Ord"),
    ("She has 12 dogs.", "12", "12 NUM NumForm=Digit|NumType=Card"),
]


@pytest.mark.parametrize(("sentence", "form", "expected"), CASES)
def test_lemma_part_of_speech_and_features(en, sentence, form, expected):
    result = en.parse(sentence)
    word = tagger_of(en).words(result.tokens, result[0])[result.tokens.index(form)]
    feats = "|".join(f"{name}={value}" for name, value in word.feats.items())
    assert f"{word.lemma} {word.upos} {feats}" == expected
