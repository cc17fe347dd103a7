"""`de case` against the declension tables of a school grammar."""

import json
from itertools import product

import pytest

from grammar_de import find_case

CASES = ("nom", "gen", "dat", "acc")
# Each row has the four cases; the rows are masculine, feminine, neuter and plural.
STRONG = ("er en em en", "e er er e", "es en em es", "e er en e")
WEAK = ("e en en en", "e en en e", "e en en e", "en en en en")
MIXED = ("er en en en", "e en en e", "es en en es", "en en en en")
DETERMINERS = {
    "der": (("der des dem den", "die der der die", "das des dem das", "die der den die"), WEAK),
    "dies": (("er es em en", "e er er e", "es es em es", "e er en e"), WEAK),
    "kein": (("- es em en", "e er er e", "- es em -", "e er en e"), MIXED),
    "": (("- - - -",) * 4, STRONG),
}
NOUNS = [
    (0, "Tisch Tisches|Tischs Tisch|Tische Tisch", "Tische Tische Tischen Tische"),
    (0, "Student Studenten Studenten Studenten", "Studenten Studenten Studenten Studenten"),
    (0, "Vogel Vogels Vogel Vogel", "Vögel Vögel Vögeln Vögel"),
    (1, "Lampe Lampe Lampe Lampe", "Lampen Lampen Lampen Lampen"),
    (2, "Haus Hauses Haus|Hause Haus", "Häuser Häuser Häusern Häuser"),
]


def paradigm(gender, singular, plural):
    """The readings of every phrase that the tables give."""
    phrases = {}
    for stem, (determiners, endings) in DETERMINERS.items():
        for row, number, forms in ((gender, "sg", singular), (3, "pl", plural)):
            cells = (table.split() for table in (determiners[row], endings[row], forms))
            for case, ending, adjective, nouns in zip(CASES, *cells, strict=True):
                determiner = ending if stem == "der" else stem + ending.strip("-")
                for noun in nouns.split("|"):
                    key = determiner, "klein" + adjective, noun
                    phrases.setdefault(key, set()).add(f"{case}.{number}")
    return phrases


@pytest.mark.parametrize(("gender", "singular", "plural"), NOUNS, ids=lambda v: str(v)[:7])
def test_every_combination_has_exactly_its_readings(de, gender, singular, plural):
    expected = paradigm(gender, singular, plural)
    determiners, _, nouns = (sorted(set(words)) for words in zip(*expected, strict=True))
    adjectives = ["klein" + ending for ending in ("e", "en", "er", "es", "em")]
    wrong = {}
    for words in product(determiners, adjectives, nouns):
        found = set(find_case(" ".join(words), de).readings)
        if found != expected.get(words, set()):
            wrong[words] = found
    assert wrong == {}


def test_clues_run_from_the_noun_backwards(de):
    found = find_case("bei den kleinen Wagen", de)
    assert [(clue.word, clue.removed) for clue in found.clues] == [
        ("Wagen", ("gen.sg",)),
        ("kleinen", ("nom.sg",)),
        ("den", ("dat.sg", "nom.pl", "gen.pl", "acc.pl")),
        ("bei", ("acc.sg",)),
    ]
    assert (found.readings, found.outside) == (("dat.pl",), False)


@pytest.mark.parametrize(
    ("text", "culprits"),
    [
        ("das kleine Herr", ("das", "Herr")),
        ("der kleiner Herr", ("der", "kleiner", "Herr")),
        ("für dem Mann", ("für", "dem", "Mann")),
        ("kleine Herr", ("kleine", "Herr")),
        ("der kleine schläft", ("schläft",)),
    ],
)
def test_an_ill_formed_phrase_names_the_words_that_disagree(de, text, culprits):
    found = find_case(text, de)
    assert (found.readings, found.disagreeing) == ((), culprits)


def test_the_phrase_is_never_a_complex(de):
    assert find_case("der Hund des Mannes", de).readings == ()


def test_the_command(run):
    result = run("de", "case", "--format", "json", stdin="den Wagen\ndem Frau\n")
    good, bad = map(json.loads, result.stdout.splitlines())
    assert (good["readings"], good["outside"]) == (["acc.sg", "dat.pl"], True)
    assert (bad["readings"], bad["disagreeing"], result.exit_code) == ([], ["dem", "Frau"], 1)
    assert "the deciding clue lies outside the phrase" in run("de", "case", "den Wagen").stdout
