"""The pairing of English and German."""

import json
from random import Random

import pytest
from battery_sentences import English, German
from hypothesis import given, settings
from hypothesis import strategies as st

import ltag
from ltag.derivation import derive
from ltag.grammar import engine_of
from ltag.judging import own_suites
from ltag.nodes import preorder
from ltag.translation.examples import failures
from ltag.translation.translator import pairing_of

BATTERY = [
    "Beißen Hunde?",
    "Wer beißt Briefträger?",
    "Wen beißen Hunde?",
    "Wem gehört dieser Hund?",
    "Hunde, die bellen, beißen.",
    "Wenn ein Hund bellt, beißt er.",
    "Der Student des Englischen mit langen Haaren beißt den Hund.",
    "Der Briefträger gibt dem Hund jeden Tag einen Knochen.",
    "Der Hund beißt den Briefträger auf der Straße.",
    "Der Hund scheint zu beißen.",
    "Der Hund will, dass der Briefträger ihm einen Knochen gibt.",
    "Der Briefträger verspricht dem Hund, einen Knochen zu bringen.",
    "Der Hund hat den Knochen schon gefressen.",
    "Der Hund muss den Knochen gefressen haben.",
]


@pytest.fixture(scope="module")
def to_german():
    return ltag.load_translator("en", "de")


@pytest.fixture(scope="module")
def to_english(to_german):
    return to_german.reversed()


def texts(translator, sentence, n=1):
    result = translator.translate(sentence, n=n)
    assert result, f"{sentence} {result.message}"
    return [translation.text for translation in result]


def test_the_examples_of_the_pairing(to_german):
    outcomes = list(failures(to_german))
    assert [outcome for outcome in outcomes if outcome] == []
    assert len(outcomes) > 100


def test_the_battery_there_and_back(to_german, to_english):
    english = [row.sentence for row in own_suites(to_german.source)[0].expectations]
    assert [texts(to_german, sentence)[0] for sentence in english] == BATTERY
    back = [texts(to_english, sentence, 10) for sentence in BATTERY]
    assert [own for own, found in zip(english, back, strict=True) if own not in found] == []


def assert_all_parse(translator, sentence):
    """Each translation parses, and the operations accept the derivation that it was built as."""
    result = translator.translate(sentence, n=3)
    assert result, f"{sentence} {result.message}"
    start = engine_of(translator.target).goal(None)[1]
    for translation in result:
        outcome = translator.target.parse(translation.text)
        assert outcome, f"{sentence} {translation.text}"
        assert derive(translation.target, start).words == outcome.tokens


@settings(max_examples=12)
@given(st.integers(0, 2**32))
def test_every_german_translation_parses(to_german, seed):
    assert_all_parse(to_german, English(Random(seed).choice).sentence())


@settings(max_examples=12)
@given(st.integers(0, 2**32))
def test_every_english_translation_parses(to_english, seed):
    assert_all_parse(to_english, German(Random(seed).choice).sentence())


@pytest.mark.parametrize(
    "sentence",
    [
        "Who has the cat seen in the garden?",
        "Which bone did the postman promise the dog to bring?",
        "The girl who the dog belongs to must have waited for us.",
        "Does the teacher seem to want the children to sing?",
        "If the dogs have slept, they will not bite the old postman.",
        "She gave the book to my brother yesterday.",
    ],
)
def test_there_and_back_has_the_original(to_german, to_english, sentence):
    assert sentence in texts(to_english, texts(to_german, sentence)[0], 20)


def test_the_neutral_order_is_first_and_others_follow(to_german):
    first, *others = texts(to_german, "The dog bites the man.", 10)
    assert first == "Der Hund beißt den Mann."
    assert "Den Mann beißt der Hund." in others


@pytest.mark.parametrize(
    ("german", "english"),
    [
        ("Den Hund beißt der Briefträger.", "The postman bites the dog."),
        ("Dem Hund gibt der Student einen Knochen.", "The student gives the dog a bone."),
        ("Die Katze sehen die Kinder.", "The children see the cat."),
        ("Diesen Knochen muss der Hund gefressen haben.", "The dog must have eaten this bone."),
    ],
)
def test_an_object_in_front_is_not_the_subject(to_english, german, english):
    assert texts(to_english, german) == [english]


def test_a_pronoun_has_each_gender_and_that_of_its_noun_first(to_german):
    found = texts(to_german, "If a cat sleeps it dreams.", 12)
    wanted = [f"Wenn eine Katze schläft, träumt {pronoun}." for pronoun in ("sie", "es", "er")]
    assert [text for text in found if text in wanted] == wanted


@pytest.mark.parametrize(
    ("german", "english"),
    [
        ("Das Buch liegt auf dem Tisch.", "The book lies on the table."),
        ("Die Arbeit liegt dem Studenten.", "The work suits the student."),
        ("Ein Problem liegt vor.", "A problem exists."),
        ("Der Garten liegt dem Wald an.", "The garden adjoins the forest."),
        ("Der Brief liegt bei.", "The letter is enclosed."),
        ("Die Frau liegt danieder.", "The woman is ill."),
        ("Der Student liegt dem Lehrer an.", "The student entreats the teacher."),
    ],
)
def test_the_feature_packet_of_liegen_picks_the_verb(to_english, german, english):
    assert texts(to_english, german) == [english]


def test_a_word_without_a_partner_is_named(to_german, to_english):
    assert to_german.translate("The dog bites the zebra.").message == (
        "no partner for the word 'zebra'"
    )
    assert "'Zebra'" in to_english.translate("Der Hund beißt das Zebra.").message


def test_a_tree_without_a_partner_is_named(to_german, to_english):
    result = to_english.translate("Je älter der Hund wird, desto müder wird er.")
    assert (result.status, len(result)) == ("no-translation", 0)
    assert "no partner for the tree S-proportional" in result.message
    assert "of 'and' in this place" in to_german.translate("Did the dog bark and bite?").message


def test_a_long_sentence_is_built_once_and_not_in_every_order(to_german):
    english = "Dogs " + "want to try to " * 4 + "bite the old postman."
    translation = to_german.translate(english)[0]
    lemmas = [step.entry.lemma for step in preorder(translation.target) if step.entry]
    assert (lemmas.count("wollen"), lemmas.count("versuchen")) == (4, 4)


def test_the_lexicon_has_over_700_english_words(to_german):
    pairing, english = pairing_of(to_german)
    assert len({word.text for pair in pairing.words for word in pair.halves[english].words}) > 700


def test_the_command(run):
    lines = "Dogs bark\nThe zebra barks.\nDogs barks.\nWho do dogs bite?\n"
    result = run("translate", "--from", "en", "--to", "de", stdin=lines)
    assert (result.stdout, result.exit_code) == ("Hunde bellen.\n\n\nWen beißen Hunde?\n", 1)
    assert "sentence 2: no-translation: no partner for the word 'zebra'" in result.stderr
    assert "sentence 3: no-parse" in result.stderr
    back = run("translate", "--from", "de", "--to", "en", "--format", "json", "Bellt er?")
    assert json.loads(back.stdout)["translations"][0]["text"] == "Does he bark?"


def test_other_spellings_are_translated(to_german, to_english):
    assert to_english.translate("Der Baer hoert Voegel.")[0].text == "The bear hears birds."
    assert to_german.translate("The dog’s bone falls.")[0].text == (
        to_german.translate("The dog's bone falls.")[0].text
    )
