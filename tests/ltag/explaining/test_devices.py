"""Explanations in small grammars that use each device of the formalism."""

from collections import Counter
from random import Random

import pytest
from random_grammars import WORDS, RandomGrammar

import ltag
from ltag.explaining import discriminants, explain, narrow

GRAMMAR = ltag.loads("""
tree noun { NP[?num](N<>[?num]) }
tree plain { S(NP![?num] VP(V<>[?num])) }
tree prepositional { S(NP_0! VP(V<> P<> NP_1!)) }
tree idiom { S(NP! VP(V<> "the" "bucket")) }
tree needy { S(NP! VP@OA(V<>)) }
tree picky { S(NP! VP@SA(adverb)(V<>)) }
tree adverb { VP_r(VP* Ad<>) }
tree auxiliary { VP_r(Aux<> VP*) }
tree wrapping { NP_r[?num]("both" NP*[?num num=pl] "alike") }
word dog: noun [num=sg]
word barks: plain [num=sg]
word relies: prepositional P=on|upon
word kicks: idiom
word sleeping: needy
word snores: picky
word is: auxiliary
""")


@pytest.mark.parametrize(
    ("sentence", "cause"),
    [
        ("dog relies dog", 'prepositional[relies] lacks its P "on"|"upon" after "relies"'),
        ("dog kicks bucket", 'idiom[kicks] lacks "the" after "kicks"'),
        ("dog sleeping", 'needy[sleeping] lacks an obligatory adjunction to VP "sleeping"'),
        ("dog is snores", 'auxiliary[is] is not among the trees that may adjoin to "snores"'),
        ("both dog alike barks", '"both * alike" needs num=pl, but "dog" has num=sg'),
    ],
)
def test_the_cause_is_named(sentence, cause):
    assert explain(GRAMMAR, GRAMMAR.parse(sentence))[1].strip() == cause


def test_empty_trees_are_told_apart():
    grammar = ltag.loads('tree s { S(NP! "go") }; tree pro { NP(ε) }; tree gap { NP(N(ε)) }')
    assert {choice.text for choice in discriminants(grammar.parse("go"))} == {
        f"{name} is used, empty, at the beginning" for name in ("pro", "gap")
    }


def test_readings_without_a_discriminant_are_said_to_have_none():
    grammar = ltag.loads('tree s { S(S_1("go")) }; tree now { S@NA(S_f* "now") }')
    assert explain(grammar, grammar.parse("go now")) == [
        "2 readings, which differ only in the nodes at which trees attach"
    ]


def test_a_choice_that_is_made_twice_counts_its_reading_once():
    grammar = ltag.loads('tree s { S(S_1("go")) }; tree silent { S@NA(S_f*) }')
    result = grammar.parse("go")
    assert (result.count, [choice.readings for choice in discriminants(result)]) == (4, [3])


def readings(result):
    return Counter(str(parse.derivation) for parse in result)


@pytest.mark.parametrize("sets", [0, 1])
@pytest.mark.parametrize("seed", range(80, 110))
def test_random_grammars_are_explained_and_narrowed(seed, sets):
    random = Random(seed)
    grammar = ltag.loads(RandomGrammar(random, sets).text)
    for length in (1, 1, 2, 2, 3):
        try:
            result = grammar.parse(" ".join(random.choices(WORDS, k=length)))
        except ltag.GrammarError as error:
            assert "infinitely many" in str(error)
            continue
        assert 0 < len(explain(grammar, result)) <= 38
        for choice in discriminants(result) if result.count < 30 else ():
            yes, no = (narrow(result, {choice.key: wanted}) for wanted in (True, False))
            assert (yes.count, readings(yes) + readings(no)) == (choice.readings, readings(result))
