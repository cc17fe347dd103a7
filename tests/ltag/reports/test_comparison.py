import re

import pytest

import ltag
from ltag.errors import InputError
from ltag.expectations import Expectation
from ltag.nodes import preorder
from ltag.reports import saved
from ltag.reports.comparison import compare
from ltag.reports.running import run_suite
from ltag.suites import Suite

PAIRS = 'tree leaf { S("a") }\ntree pair { S(S! S!) }\n'
TRIPLES = PAIRS + "tree triple { S(S! S! S!) }\n"


def outcomes(text, *sentences, keep=saved.LISTED, name="s"):
    suite = Suite(name, tuple(map(Expectation, sentences)))
    return run_suite(ltag.loads(text), suite, keep=keep)


def records(*arguments, **options):
    return saved.records([outcomes(*arguments, **options)])


def test_the_trees_of_the_forest_are_those_of_the_listed_parses(en):
    sentences = ["The dog bites the postman on the street.", "Who do dogs bite?", "Dogs barks."]
    for outcome in run_suite(en, Suite("s", tuple(map(Expectation, sentences))), keep=99).outcomes:
        steps = [step for parse in outcome.parses for step in preorder(parse.derivation)]
        assert outcome.trees == {step.tree.name for step in steps}


def test_trees_are_found_without_listing():
    (outcome,) = outcomes(TRIPLES + 'tree b { S("b") }', "a " * 25, keep=0).outcomes
    assert (outcome.count > 10**12, outcome.trees) == (True, {"leaf", "pair", "triple"})


def test_a_run_reads_back(tmp_path):
    run = records(PAIRS, "a", "a  a\na", "a " * 8, "# <b>\\", "", "a")
    (tmp_path / "run").write_text(saved.dumps(run), encoding="utf-16", newline="\r\n")
    assert saved.load(tmp_path / "run") == run
    assert not compare(run, run).failed


def test_readings_gained_and_lost():
    old, new = records(PAIRS, "a", "a a a"), records(TRIPLES, "a", "a a a")
    (change,) = compare(old, new).changes
    assert change.gained == ["(triple leaf[a]@1 leaf[a]@2 leaf[a]@3)"]
    assert (change.kind, change.lost, change.totals) == ("changed", [], (1, 0))
    assert compare(new, old).summary[1] == "readings: 0 gained, 1 lost"


def test_sentences_are_matched_wherever_they_stand():
    old = records(PAIRS, "a", "a a", "a", "b")
    comparison = compare(old, records(PAIRS, "a a a", "b", "a a", "a", name="renamed"))
    assert [record.sentence for record in comparison.added] == ["a a a"]
    assert [record.sentence for record in comparison.removed] == ["a"]
    assert (comparison.unchanged, comparison.failed) == (3, False)
    assert compare(old, records(PAIRS, "c")).failed


def test_beyond_the_saved_readings_a_checksum_tells():
    old = records(PAIRS, "a " * 8)
    comparison = compare(old, records(PAIRS.replace("pair", "couple"), "a " * 8))
    assert comparison.summary[1] == "readings: at least 1 gained, at least 1 lost"
    assert (comparison.changes[0].gained, comparison.changes[0].lost) == ([], [])


def test_weights_change_the_ranking_and_not_the_readings():
    light, heavy = (TRIPLES.replace("S! S! S!)", f"S! S! S!); weight {w}") for w in (-1, 1))
    (change,) = compare(records(light, "a " * 8), records(heavy, "a " * 8)).changes
    assert (change.totals, change.reranked, change.exact) == ((0, 0), True, True)


@pytest.mark.parametrize(
    ("pattern", "replacement", "message"),
    [
        ("format 1", "format 2", "1:1: this is format 2, and this ltag reads format 1"),
        ("# format 1", "", "this is no saved run"),
        ("suite s", "", "expected 'suite'"),
        ("sentence a a a", "", "expected 'sentence'"),
        ("verdict", "verdikt", "8:1: a saved run has no line 'verdikt'; did you mean 'verdict'?"),
        ("parses 2", "parses two", "9:1: 'parses' must be a whole number"),
        ("verdict right", "", "6:1: this sentence has no line 'verdict'"),
        ("verdict right", "parses 2", "two lines 'parses'"),
        ("  reading .*", "", "has 'parses 2', but lists 1"),
    ],
)
def test_a_faulty_saved_run(tmp_path, pattern, replacement, message):
    text = re.sub(pattern, replacement, saved.dumps(records(PAIRS, "a a a")))
    (tmp_path / "run").write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as caught:
        saved.load(tmp_path / "run")
    assert message in str(caught.value)
