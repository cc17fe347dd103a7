import json
import os
import subprocess
import sys
from itertools import product
from math import comb
from pathlib import Path

import pytest
from charts import ATTACHMENT

import ltag
from ltag.output import as_json
from ltag.parser import Parser
from ltag.tokens import Tokenizer

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"


def strings(alphabet, most):
    return [words for size in range(most + 1) for words in product(alphabet, repeat=size)]


def test_counting_language():
    grammar = ltag.load(EXAMPLES / "counting.ltag")
    for counts in product(range(4), repeat=4):
        words = [letter for letter, size in zip("abcd", counts, strict=True) for _ in range(size)]
        assert grammar.parse(words).count == (len(set(counts)) == 1)
    assert [words for words in strings("abcd", 4) if grammar.parse(words)] == [(), tuple("abcd")]


def test_copy_language():
    grammar = ltag.load(EXAMPLES / "copy.ltag")
    for words in strings("ab", 8):
        assert grammar.parse(words).count == (words[: len(words) // 2] * 2 == words)


def test_cross_serial_dependencies():
    grammar = ltag.load(EXAMPLES / "cross-serial.ltag")
    verb_for = {"Hans": "hälfe", "Huus": "lönd"}
    for nouns in strings(verb_for, 3)[1:]:
        for verbs in product(verb_for.values(), repeat=len(nouns)):
            result = grammar.parse(["mer", *nouns, *verbs])
            assert result.count == (verbs == tuple(verb_for[noun] for noun in nouns))
            for parse in result:
                objects = [(h, d) for name, h, d in parse.dependencies if name == "obj"]
                assert objects == [(n + len(nouns), n) for n in range(2, len(nouns) + 2)]


@pytest.mark.parametrize("phrases", [0, 1, 2, 6, 40])
def test_counts_are_catalan_numbers(phrases):
    result = ltag.loads(ATTACHMENT).parse("n v n" + " p n" * phrases)
    assert result.count == comb(2 * phrases + 2, phrases + 1) // (phrases + 2)


def test_listing_is_lazy_best_first_and_without_repeats():
    result = ltag.loads(ATTACHMENT).parse("n v n" + " p n" * 40)
    parses = result[:60]
    assert [parse.score for parse in parses] == [-20] + [-20.5] * 40 + [-21] * 19
    assert len({str(parse.derivation) for parse in parses}) == 60


def test_modifiers_on_both_sides_of_a_node_need_no_gap():
    definition = ltag.grammar.definition_of(ltag.loads(ATTACHMENT))
    tokenizer = Tokenizer(definition)
    tokens = tokenizer.read(tokenizer.split("n a a v n p n p n"))
    chart = Parser(definition).chart(tokens)
    chart.fill()
    assert any(item.end - item.start == 9 for item in chart.constituents("S"))
    assert not chart.has_gaps()


def test_the_order_of_ties_is_the_same_in_every_process(tmp_path):
    (tmp_path / "g.ltag").write_text(ATTACHMENT)
    parses = "ltag.load('g.ltag').parse('n a v n p n p n p n')"
    code = f"import ltag; print(*(parse.derivation for parse in {parses}))"
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", code], cwd=tmp_path, env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "123"
    }
    assert len(outputs) == 1


def test_nothing_recurses_as_deep_as_the_sentence():
    grammar = ltag.loads('tree more { S("a" S!) }; tree last { S("b") }')
    result = grammar.parse("a " * 1500 + "b")
    assert str(result[0].derived).count("(S") == 1501
    assert result[0].dependencies[-1] == ("dep", 1500, 1501)
    assert as_json(result, result[:1]).count('"tree"') == 1501
    assert len(result[0].derivation.to_networkx()) == 1501
    assert json.loads(as_json(result, []))["count"] == 1


@pytest.mark.parametrize(
    ("culprit", "message"),
    [
        ("S(S*)", "'loop' can be used again and again"),
        ("S(S!)", "'loop' can be used again and again"),
        ("S(X(ε) S*)", "'loop' can be used again and again"),
        ("S bot[n=[n=?x]](S*[n=?x])", "features grow without end .*'loop'"),
        ("S[n=[l=?x r=?x]](S![n=?x])", "features grow without end .*'loop'"),
    ],
)
def test_infinitely_many_derivations_are_reported(culprit, message):
    grammar = ltag.loads(f'tree word {{ S bot[n=z]("a") }}\ntree loop {{ {culprit} }}')
    with pytest.raises(ltag.GrammarError, match=f"<grammar>:2:6: infinitely many .*{message}"):
        grammar.parse("a")


def test_wordless_trees_that_features_stop_are_no_fault():
    grammar = ltag.loads('tree word { S bot[n=0]("a") }; tree once { S bot[n=1](S*[n=0]) }')
    assert grammar.parse("a").count == 2


def test_timeout():
    result = ltag.loads(ATTACHMENT).parse("n v n" + " p n" * 200, timeout=1e-9)
    assert (result.status, result.count, list(result)) == ("timeout", 0, [])
    assert "not finished" in result.message


def test_a_tree_may_depend_on_the_word_after_it():
    grammar = ltag.loads("""
        tree list { S("a" E! S!) }
        tree last { S("a" E!) }
        tree comma { E(",") }
        tree absorbed { E(ε); before "," }
    """)
    assert [grammar.parse(text).count for text in ("a", "a ,", "a , a", "a a")] == [1, 1, 1, 0]


def test_sets_of_atoms_have_no_bound():
    low, high = ("|".join(f"v{n}" for n in own) for own in (range(300), range(299, 600)))
    grammar = ltag.loads(f"""
        tree pair {{ S(X_1![?f] X_2![?f] X_3![?f]) }}
        tree low {{ X[f={low}]("a") }}; tree high {{ X[f={high}]("b") }}
        tree other {{ X[f=!v299]("c") }}
    """)
    assert [grammar.parse(text).count for text in ("a b a", "a c a", "a b c")] == [1, 1, 0]


@pytest.mark.parametrize(
    ("modifier", "good", "bad"),
    [
        ('X("m" X(X* E!))', "m x , y", "m , x y"),
        ('X(X(E! X*) "m")', ", m y", "x m y"),
        ('X("m" X@NA(X* E!))', "m x , y", "m , x y"),
    ],
)
def test_an_empty_tree_beyond_a_foot_depends_on_the_word_after_itself(modifier, good, bad):
    grammar = ltag.loads(f"""
        tree whole {{ S@NA(X! Y!) }}
        tree modifier {{ {modifier} }}
        tree absorbed {{ E(ε); before "," }}
        tree x {{ X("x") }}; tree comma {{ X(",") }}; tree both {{ X("," "x") }}
        tree y {{ Y("y") }}; tree later {{ Y("," "y") }}
    """)
    assert [grammar.parse(text).count for text in (good, bad)] == [1, 0]
