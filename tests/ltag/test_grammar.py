import pytest

import ltag


def test_a_derivation_tells_trees_words_operations_and_addresses(en):
    derivation = en.parse("Who does this dog belong to")[0].derivation
    assert (
        str(derivation)
        == "(αW1nx0VPnx1[belong to] αNXPron[Who]@1 βVs[does]@2 (αNXN[dog]@2.1 βDnx[this]@0))"
    )
    assert (derivation.positions, derivation.operation) == ((5, 6), None)
    graph = derivation.to_networkx()
    assert [operation for _, _, operation in graph.out_edges(0, "operation")] == [
        "substitution",
        "adjunction",
        "substitution",
    ]


def test_the_derived_tree_has_its_features_resolved(en):
    derived = en.parse("Sheep sleep")[0].derived
    assert derived.bottom("1.1")["agr"]["num"].atoms == {"pl"}


def test_results_behave_like_sequences(en):
    result = en.parse("The dog bites the postman on the street.")
    assert [str(parse.derived) for parse in result] == [str(result[i].derived) for i in (0, -1)]
    assert len(result[:5]) == 2
    with pytest.raises(IndexError, match="has 2 parses"):
        result[2]
    with pytest.raises(IndexError, match="no complete S"):
        en.parse("Dogs barks.")[0]


def test_another_start_category(en):
    counts = [en.parse("him", start=start).count for start in (None, "NP", "NP[case=nom]")]
    assert counts == [0, 1, 0]
    with pytest.raises(ltag.InputError, match="no initial tree has the start category 'XP'"):
        en.parse("him", start="XP")
    with pytest.raises(ltag.InputError, match="no tree has the feature 'cse'; did you mean 'case'"):
        en.parse("him", start="NP[cse=nom]")


def test_an_installed_grammar_can_be_included():
    grammar = ltag.loads('include "en"\nword bark as verb: intransitive')
    assert grammar.parse("Dogs bark.").count == 1


def test_objects_draw_themselves_in_a_notebook(en):
    parse = en.parse("Dogs bark.")[0]
    for item in (parse, parse.derivation, en.trees["αNXN"], en.families["TARBs"]):
        assert "<svg" in item._repr_svg_()


def test_from_trees_refuses_what_it_would_lose():
    noun = ltag.read_tree("S(N<>)")
    with pytest.raises(ltag.GrammarError, match="two trees are named 'tree'"):
        ltag.Grammar.from_trees([noun, ltag.read_tree('S("a")')])
    with pytest.raises(ltag.GrammarError, match="needs one anchor"):
        ltag.Grammar.from_trees(words={"a": ltag.read_tree('S("a")')})


def test_a_long_row_of_ambiguous_words_that_share_a_feature_has_a_derived_tree():
    grammar = ltag.loads("""
        tree first { S[?case](N<>[?case]) }
        tree next { S_r[?case](S_f*[?case] N<>[?case]) }
        word x: first, next [[case=a f=1 g=1] | [case=a f=2 g=2]
            | [case=b f=3 g=3] | [case=c f=4 g=4]]
        word y: next [case=a|b]
    """)
    derived = grammar.parse("x " * 40 + "y")[0].derived
    last_x = derived.bottom((1, 2))
    assert [last_x[name].atoms for name in ("case", "f")] == [{"a", "b"}, {"1", "2", "3"}]


def test_a_start_symbol_may_name_a_feature_that_only_an_entry_gives_to_a_node():
    grammar = ltag.loads("tree noun { NP(N<>) }; word it: noun NP[definite=+]")
    counts = [grammar.parse("it", start=f"NP[definite={sign}]").count for sign in "+-"]
    assert counts == [1, 0]
