"""`--robust` with no model: every sentence gets one connected tree."""

import json
from itertools import product

import pytest
import toy
import universal
from hypothesis import given, settings
from hypothesis import strategies as st
from random_grammars import WORDS, RandomGrammar

import ltag
import viz


@pytest.fixture(scope="module")
def grammar():
    return ltag.loads(toy.GRAMMAR)


def assert_one_tree(result):
    [parse] = result[:1]
    arcs, reached = parse.dependencies, {0}
    assert [arc.dependent for arc in arcs] == list(range(1, len(result.tokens) + 1))
    assert [arc.relation for arc in arcs if not arc.head] == ["root"]
    for _ in arcs:
        reached |= {arc.dependent for arc in arcs if arc.head in reached}
    assert len(reached) == len(arcs) + 1


def test_the_fewest_pieces_are_joined(grammar):
    result = grammar.parse("owls of towns dogs see cats in !", robust=True)
    assert (result.status, result.count, bool(result), result.pruned) == (
        "partial",
        0,
        False,
        False,
    )
    assert result.message == (
        "no complete S can be made of these words; joined 4 pieces: NP 1-3, S 4-6, P 7, X 8"
    )
    [parse] = result
    assert str(parse.derived).startswith("(PIECES (NP (NP (N owls)) (PP")
    assert " ".join(map(str, parse.dependencies)) == (
        "root(0,1) case(3,2) nmod(1,3) nsubj(5,4) dep(1,5) obj(5,6) dep(1,7) punct(1,8)"
    )
    assert "PIECES" in viz.svg(parse.derived) and "pieces" in viz.svg(parse.derivation)


def test_a_sentence_with_a_parse_is_as_without(grammar):
    text = "dogs see cats of owls in parks"
    strict, robust = grammar.parse(text), grammar.parse(text, robust=True)
    assert (robust.status, robust.count, robust.pruned) == ("parsed", 5, False)
    assert [str(parse.derived) for parse in robust] == [str(parse.derived) for parse in strict]


def test_at_the_time_limit_there_is_still_a_tree(grammar):
    result = grammar.parse("dogs see cats" + " in parks" * 20, robust=True, timeout=1e-9)
    assert (result.status, result.pruned) == ("partial", True)
    cause = "not finished after 1e-09 seconds; --timeout raises the limit"
    assert result.message.startswith(f"{cause}; joined")
    assert_one_tree(result)


def test_no_words_have_no_tree(grammar):
    assert grammar.parse("", robust=True).status == "no-parse"


@settings(max_examples=25)
@given(st.randoms(use_true_random=True))
def test_any_words_of_any_grammar_get_a_tree(random):
    grammar = ltag.loads(RandomGrammar(random).text)
    for words in [*product(WORDS, repeat=3), "abxba"]:
        try:
            result = grammar.parse(list(words), robust=True)
        except ltag.GrammarError as error:
            assert "infinitely many" in error.cause
            return
        assert result.status == ("parsed" if grammar.parse(list(words)) else "partial")
        assert_one_tree(result)


def test_the_command_in_every_format(run):
    text = 'The dog the dog barks <b>&"x.\nDogs bark.\n'

    def shown(name):
        result = run("parse", "-g", "en", "--robust", "--format", name, stdin=text)
        assert result.exit_code == 1
        return result.stdout

    first, second = map(json.loads, shown("json").splitlines())
    assert (first["status"], len(first["parses"]), second["status"]) == ("partial", 1, "parsed")
    assert universal.faults(shown("conllu")) == "" and "# status = partial" in shown("conllu")
    assert shown("brackets").startswith("(PIECES (NP") and "partial: unknown" in shown("text")
