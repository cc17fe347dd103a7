from itertools import product
from pathlib import Path

import pytest

import ltag
from ltag.grammar import definition_of
from ltag.judging import judge, own_suites

SHARED = Path(__file__).parents[3] / "shared" / "suites" / "battery-en.tsv"


def test_every_suite_and_example_is_right(en):
    verdicts = [judge(en, row) for suite in own_suites(en) for row in suite.expectations]
    assert [(v.expectation.sentence, v.faults) for v in verdicts if v.faults] == []


def test_no_two_parses_of_the_battery_have_the_same_derived_tree(en):
    for row in own_suites(en)[0].expectations:
        trees = [str(parse.derived) for parse in en.parse(row.sentence)]
        assert len(set(trees)) == len(trees) > 0


@pytest.mark.skipif(not SHARED.exists(), reason="needs the shared suites")
def test_the_battery_is_the_shared_one(en):
    assert definition_of(en).suites[0].read_bytes() == SHARED.read_bytes()


def test_every_declaration_has_a_description_and_an_example(en):
    members = {tree.name for family in en.families.values() for tree in family}
    declared = {**en.families, **{n: tree for n, tree in en.trees.items() if n not in members}}
    illustrated = {example.uses for example in definition_of(en).examples}
    assert [n for n, item in declared.items() if not item.description or n not in illustrated] == []


def test_xtags_names(en):
    assert {"Tnx0V", "Tnx0Vnx1", "Tnx0Vs1"} <= en.families.keys()
    assert {"αW1nx0Vnx1", "βN0nx0Vnx1", "βNnx0Vnx1", "βDnx", "βVvx"} <= en.trees.keys()


def test_exactly_the_right_auxiliary_chains(en):
    auxiliaries = ["", "must", "does", "has", "have", "is", "be", "been"]
    chains = {
        " ".join(filter(None, words))
        for words in product(auxiliaries, auxiliaries, ["eat", "eats", "ate", "eaten", "eating"])
    }
    assert {chain for chain in chains if en.parse(f"She {chain} the bone.")} == {
        *("eats", "ate", "must eat", "does eat", "has eaten", "is eating"),
        *("must have eaten", "must be eating", "has been eating"),
    }


def test_a_new_word_needs_one_line(tmp_path):
    main = Path(ltag.load("en").trees["αNXN"].place.file).parents[1] / "grammar.ltag"
    text = f'include "{main.as_posix()}"\nword grok(stem=grokk) as verb: that_clause'
    result = ltag.loads(text).parse("She grokked that dogs bark.")
    assert (result.count, result.guessed) == (1, ())
