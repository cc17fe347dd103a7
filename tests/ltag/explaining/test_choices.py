"""Discriminants, checked against the listed readings."""

import pytest

import ltag
from ltag.explaining import discriminants, narrow

CHAIN = ltag.loads("""
tree noun { NP(N<>) }
tree verb { S(NP_0! VP(V<> NP_1!)) }
family preposition { PP(P<> NP!); either { NP_r(NP_f* PP) } or { VP_r(VP_f* PP) } }
word john, mary, dogs, cats, hats: noun
word sees: verb
word with, near, on: preposition
""")
SENTENCE = "john sees mary with dogs near cats on hats"


def readings(result):
    return {str(parse.derivation) for parse in result}


def test_each_choice_splits_the_readings_as_it_says_and_in_its_own_way():
    result = CHAIN.parse(SENTENCE)
    splits = []
    for choice in discriminants(result):
        yes, no = (readings(narrow(result, {choice.key: wanted})) for wanted in (True, False))
        assert (len(yes), yes | no, yes & no) == (choice.readings, readings(result), set())
        assert 0 < choice.readings < result.count
        splits.append(frozenset(yes))
    assert len(splits) == len(set(splits)) > 3


def test_choices_lead_to_every_single_reading():
    whole = CHAIN.parse(SENTENCE)
    reached, pending = set(), [{}]
    for chosen in pending:
        result = narrow(whole, chosen)
        if result.count == 1:
            reached |= readings(result)
        else:
            key = discriminants(result)[0].key
            pending += [chosen | {key: True}, chosen | {key: False}]
    assert (reached, len(reached)) == (readings(whole), 14)


def test_a_forest_too_large_to_list_is_narrowed():
    result = CHAIN.parse("john sees mary" + " with dogs" * 20)
    choice = discriminants(result)[0]
    assert narrow(result, {choice.key: True}).count == choice.readings > 10**9


def test_choices_that_exclude_each_other_leave_no_parse():
    result = CHAIN.parse("john sees mary with dogs")
    narrowed = narrow(result, {choice.key: True for choice in discriminants(result)})
    assert (narrowed.status, narrowed.count) == ("no-parse", 0)


def test_an_unknown_key_is_an_error():
    with pytest.raises(ltag.InputError, match="not one of this sentence's"):
        narrow(CHAIN.parse(SENTENCE), {"nonsense": True})


def test_the_command_names_both_attachments(run):
    result = run("explain", "-g", "en", "The dog bites the postman on the street.")
    assert (result.exit_code, result.stdout.splitlines()[2:]) == (
        0,
        [
            '  1  "on the street" adjoins to VP "bites the postman"',
            '  1  "on the street" adjoins to NP "the postman"',
        ],
    )
