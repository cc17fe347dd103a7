"""Other ways to type a German text give the same analyses."""

import pytest

from grammar_de.case import find_case
from grammar_de.groups import find_groups

PLAIN = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"})


@pytest.mark.parametrize(
    ("phrase", "readings"),
    [
        ("den Äpfeln", ("dat.pl",)),
        ("für die großen Küchentüren", ("acc.pl",)),
        ("auf den Straßen", ("dat.pl",)),
        ("für die Wasserschäden", ("acc.pl",)),
        ("mit der Quirligität", ("dat.sg",)),
    ],
)
def test_case_without_umlauts(de, phrase, readings):
    assert find_case(phrase, de).readings == readings
    assert find_case(phrase.translate(PLAIN), de).readings == readings


def test_groups_without_umlauts(de):
    text = "Der König hört die Vögel über dem Fluß."
    clean, plain = find_groups(text, de), find_groups(text.translate(PLAIN), de)
    assert clean.divisions
    assert plain.divisions == clean.divisions


def test_a_listed_word_is_not_respelled(de):
    assert {entry.lemma for entry in de.lookup("Masse")} == {"Masse"}
    assert {entry.lemma for entry in de.lookup("Strassen")} == {"Strassen", "Straße"}


@pytest.mark.parametrize("marks", ["„“", "“”", "»«", "«»", "‚‘", "‘’", "›‹"])
def test_quotation_marks(de, marks):
    assert de.parse(f"Der {marks[0]}Hund{marks[1]} bellt.").count == 1


@pytest.mark.parametrize("mark", "’´`")
def test_apostrophes(de, mark):
    for text in ("Wie geht's?", "Er kennt Hans' Hund."):
        assert de.parse(text.replace("'", mark)).count == de.parse(text).count > 0
