import pytest

from ltag.tagging import tagger_of

CASES = [
    (
        "Der Hund sieht den Mann.",
        "den",
        "der DET Case=Acc|Definite=Def|Gender=Masc|Number=Sing|PronType=Art",
    ),
    ("Sie hilft der Frau.", "Frau", "Frau NOUN Case=Dat|Gender=Fem|Number=Sing"),
    (
        "Er hilft den schlafenden Kindern.",
        "schlafenden",
        "schlafend ADJ Case=Dat|Degree=Pos|Gender=Neut|Number=Plur",
    ),
    (
        "Ein größerer Hund bellt.",
        "größerer",
        "groß ADJ Case=Nom|Degree=Cmp|Gender=Masc|Number=Sing",
    ),
    (
        "Ich sagte nichts.",
        "sagte",
        "sagen VERB Mood=Ind|Number=Sing|Person=1|Tense=Past|VerbForm=Fin",
    ),
    (
        "Das Buch wurde gelesen.",
        "wurde",
        "werden AUX Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin|Voice=Pass",
    ),
    ("Das Buch wurde gelesen.", "gelesen", "lesen VERB VerbForm=Part"),
    (
        "Er schlägt ein Spiel vor.",
        "schlägt",
        "schlagen VERB Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin",
    ),
    ("Er schlägt ein Spiel vor.", "vor", "vor ADP "),
    ("Ich schäme mich.", "mich", "ich PRON Case=Acc|Number=Sing|Person=1|PronType=Prs|Reflex=Yes"),
    (
        "Unser Hund bellt nicht.",
        "Unser",
        "unser DET Case=Nom|Gender=Masc|Number=Sing|Number[psor]=Plur"
        "|Person=1|Poss=Yes|PronType=Prs",
    ),
    ("Unser Hund bellt nicht.", "nicht", "nicht PART Polarity=Neg"),
    ("Er wohnt in Berlin.", "Berlin", "Berlin PROPN Case=Dat|Gender=Neut|Number=Sing"),
    ("Er weiß, daß sie schläft.", "daß", "daß SCONJ "),
    ("Er wartet darauf.", "darauf", "darauf ADV PronType=Dem"),
    ("Drei Hunde bellen.", "Drei", "drei NUM NumType=Card"),
]


@pytest.mark.parametrize(("sentence", "form", "expected"), CASES)
def test_lemma_part_of_speech_and_features(de, sentence, form, expected):
    result = de.parse(sentence)
    word = tagger_of(de).words(result.tokens, result[0])[result.tokens.index(form)]
    feats = "|".join(f"{name}={value}" for name, value in word.feats.items())
    assert f"{word.lemma} {word.upos} {feats}" == expected
