from pathlib import Path

import pytest

from ltag.grammar import definition_of
from ltag.judging import judge, own_suites
from ltag.nodes import preorder

SHARED = Path(__file__).parents[3] / "shared" / "suites"


def test_every_suite_and_example_is_right(de):
    verdicts = [judge(de, row) for suite in own_suites(de) for row in suite.expectations]
    assert [(v.expectation.sentence, v.faults) for v in verdicts if v.faults] == []


@pytest.mark.skipif(not SHARED.exists(), reason="needs the shared suites")
def test_the_papers_suites_are_the_shared_ones(de):
    papers, case = definition_of(de).suites[:2]
    assert papers.read_bytes() == (SHARED / "papers-de.tsv").read_bytes()
    assert case.read_bytes() == (SHARED / "case-de.tsv").read_bytes()


def test_each_of_masas_rules_is_a_family_with_an_example(de):
    rules = [f"R{number}" for number in range(1, 16)] + [f"RR{number}" for number in range(1, 6)]
    illustrated = {example.uses for example in definition_of(de).examples}
    assert set(rules) <= de.families.keys() & illustrated


@pytest.mark.parametrize(
    "sentence",
    ["Die Frau schläft.", "Die Kinder lachen.", "Sie lacht.", "Der Mann half der Frau."],
)
def test_unresolved_morphology_is_one_derivation(de, sentence):
    assert de.parse(sentence).count == 1


@pytest.mark.parametrize(
    ("sentence", "glosses"),
    [
        ("Das Buch liegt auf dem Tisch.", {"to lie, to be located"}),
        ("Die Mathematik liegt dem Studenten.", {"to suit, to appeal to"}),
        ("Der Garten liegt an dem Haus an.", {"to border on, to be adjacent to"}),
        ("Der Sohn liegt dem Vater an.", {"to entreat"}),
        ("Das Buch liegt bei.", {"to be enclosed"}),
        ("Der Vater liegt danieder.", {"to be lying ill"}),
        ("Ein Irrtum liegt vor.", {"to exist"}),
        ("Eine Anzahl von Fehlern liegt vor.", {"to exist"}),
        ("Der Quarxel liegt vor.", {"to exist"}),
        ("Der Quarxel liegt danieder.", {"to be lying ill"}),
        ("Der Tisch liegt danieder.", set()),
        ("Der Vater liegt bei.", set()),
    ],
)
def test_the_feature_packet_chooses_the_sense_of_liegen(de, sentence, glosses):
    steps = [step for parse in de.parse(sentence) for step in preorder(parse.derivation)]
    assert {step.entry.gloss for step in steps if step.entry and step.entry.gloss} == glosses


@pytest.mark.parametrize(
    ("sentence", "guessed"),
    [
        ("Der grosse Baer schlaeft.", ()),
        ("er weiß, daß sie schläft", ()),
        ("Die Hundefutterdose rostet.", ("Hundefutterdose",)),
        ("Die Flurbung glorbiert den Hund.", ("Flurbung", "glorbiert")),
    ],
)
def test_other_spellings_and_unlisted_words(de, sentence, guessed):
    result = de.parse(sentence)
    assert (result.status, result.guessed) == ("parsed", guessed)


@pytest.mark.parametrize(
    "sentence", ["Das Hundefutterdose rostet.", "Das Flurbung rostet.", "Der Hund schlafte."]
)
def test_guessing_lets_no_ill_formed_phrase_through(de, sentence):
    assert not de.parse(sentence)


def test_a_fused_preposition_is_two_tokens(de, run):
    assert de.parse("Im Haus schläft er.").tokens[:3] == ("In", "dem", "Haus")
    lines = run("parse", "-g", "de", "--format", "conllu", "Er geht zur Tür.").stdout.splitlines()
    assert [line.split("\t")[:2] for line in lines[6:9]] == [
        ["3-4", "zur"],
        ["3", "zu"],
        ["4", "der"],
    ]
