import ltag


def family(text, name="F"):
    return {tree.name: str(tree) for tree in ltag.loads(text).families[name]}


def test_fragments_merge_by_node_name_and_alternatives_multiply():
    assert family("""
        fragment clause { S_r(NP_0! VP(V<>)) }
        fragment object(n) {
          VP(V NP_$n)
          either { NP_$n! }
          or { name "W$n{}"; S_q(NP_w! S_r); NP_$n(ε) }
          or { name "N$n{}"; NP_r(NP_f* S_r); NP_$n(ε) }
        }
        family F { name "nx0V"; use clause, object(1) }
    """) == {
        "αnx0V": "(S NP↓ (VP V◇ NP↓))",
        "αW1nx0V": "(S NP↓ (S NP↓ (VP V◇ (NP ε))))",
        "βN1nx0V": "(NP NP* (S NP↓ (VP V◇ (NP ε))))",
    }


def test_free_order_under_precedence():
    assert family("family F { S({A! B! C!} V<>); A < C }") == {
        "αF-1": "(S A↓ B↓ C↓ V◇)",
        "αF-2": "(S A↓ C↓ B↓ V◇)",
        "αF-3": "(S B↓ A↓ C↓ V◇)",
    }


def test_precedence_lifts_to_sisters_and_spares_trees_without_the_node():
    trees = family("family F { S(X(V<>)); maybe { S(A!) }; A < V }")
    assert list(trees.values()) == ["(S (X V◇))", "(S A↓ (X V◇))"]


def test_switches_keep_one_gap_to_a_tree():
    trees = family("""
        fragment argument(n) { either { when gap=!$n; A_$n! } or { when gap=$n; A_$n(ε) } }
        family F { S(A_1 V<> A_2); use argument(1), argument(2) }
    """)
    assert list(trees.values()) == ["(S A↓ V◇ A↓)", "(S A↓ V◇ (A ε))", "(S (A ε) V◇ A↓)"]


def test_features_follow_their_nodes_into_each_order_and_variables_cross_fragments():
    grammar = ltag.loads("""
        features agreeing(c=nom) = [case=$c ?num]
        fragment subject { S(A![...agreeing]) }
        family F { use subject; S(B![case=acc]); ?num = sg; weight -1; weight -0.5 }
    """)
    assert len(grammar.families["F"]) == 2
    for tree in grammar.families["F"]:
        assert (str(tree.top("A")), str(tree.top("B"))) == ("[case=nom num=sg]", "[case=acc]")
        assert tree.weight == -1.5


def test_a_selective_constraint_may_name_a_family():
    grammar = ltag.loads("""
        tree host { S@SA(F)("x") }
        family F { S@NA({"a" S*}) }
        tree other { S("b" S*) }
    """)
    assert [grammar.parse(text).count for text in ("a x", "x a", "b x")] == [1, 1, 0]


def test_both_spellings_of_the_marks():
    assert str(ltag.read_tree("S(A↓ V◇ S* ε)")) == str(ltag.read_tree('S(A! V<> S* "")'))
