import json

import pytest

from grammar_de import find_groups


def divisions(text, grammar):
    """Each division as the paper writes it."""
    return {
        " ".join(f"{u.role}({u.first},{u.last},{u.o_value})" for u in division.units)
        for division in find_groups(text, grammar).divisions
    }


@pytest.mark.parametrize(
    "text",
    ["nahe so sehr gründlich vergifteten Wäldern", "nahe so sehr schön bemalten Häusern"],
)
def test_the_six_descriptions_of_example_2(de, text):
    found = find_groups(text, de)
    assert {(group.first, group.last) for group in found.groups} == {(n, 6) for n in range(1, 7)}
    assert found.divisions == ()


def test_both_analyses_of_examples_11_and_12(de):
    assert divisions("Er entsinnt sich des Beifalls wegen des Gesanges.", de) == {
        "O(1,1,0) O(4,8,2)",
        "O(1,1,0) O(4,5,2) A(6,8,4)",
        "O(1,1,0) A(4,6,4) O(7,8,2)",
    }
    assert divisions("Er entledigt sich des Freundes des Boxens wegen des Messers", de) >= {
        "O(1,1,0) O(4,10,2)",
        "O(1,1,0) A(4,8,4) O(9,10,2)",
    }


@pytest.mark.parametrize(
    "text",
    [
        "weil der Mann mit der Frau des Morgens in der Küche auf den Bediensteten wartete",
        "dass der Lehrer mit der Tochter des Abends in der Schule auf den Schüler hoffte",
    ],
)
def test_the_eight_divisions_of_example_15(de, text):
    ending = " O(12,14,4)"
    assert {d.removesuffix(ending) for d in divisions(text, de) if d.endswith(ending)} == {
        "O(2,3,0) A(4,6,4) A(7,8,2) A(9,11,5)",
        "O(2,6,0) A(7,8,2) A(9,11,5)",
        "O(2,8,0) A(9,11,5)",
        "O(2,11,0)",
        "O(2,3,0) A(4,8,4) A(9,11,5)",
        "O(2,3,0) A(4,11,4)",
        "O(2,3,0) A(4,6,4) A(7,11,2)",
        "O(2,6,0) A(7,11,2)",
    }


def test_the_finite_verb_among_the_homographs_of_example_16(de):
    found = find_groups("Er liebe bestimmte nahe Wälder", de)
    assert {(division.verb, division.plan) for division in found.divisions} == {(2, "0 1")}


def test_json_counts_written_words(run):
    result = run("de", "groups", "--format", "json", "Er hat im Haus gewohnt.")
    found = json.loads(result.stdout)
    assert {"from": 3, "to": 4, "class": 5, "rule": "R2"} in found["groups"]
    assert found["analyses"][0] == {
        "verb": 2,
        "plan": "0 5",
        "units": [
            {"role": "O", "from": 1, "to": 1, "class": 0},
            {"role": "O", "from": 3, "to": 4, "class": 5},
        ],
    }


def test_text_names_an_unknown_word_and_keeps_the_groups(run):
    result = run("de", "groups", "der Hund §")
    assert "unknown word '§'" in result.stdout
    assert "NG(1,2,0)" in result.stdout and "no analysis as a clause" in result.stdout


def test_an_extraposed_clause_is_no_part_of_the_plan(de):
    found = divisions("Er hat in dem Haus des Mannes geschlafen, der hier wohnt.", de)
    assert found == {"O(1,1,0) A(3,7,5)"}
