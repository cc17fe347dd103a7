"""The conventions, read off the terminal text."""

from textwrap import dedent

import viz
from ltag import read_tree
from ltag.derivation import Derivation
from ltag.nodes import Address
from ltag.operations import anchor
from ltag.trees import Family


def shown(source, name="α", features=True):
    return viz.text(read_tree(source, name=name), features=features)


def test_marks_constraints_and_links():
    tree = "S(NP_w!~x S_r@OA(NP_1@NA~x(ε) V<> S*))"
    assert shown(tree).split()[0] == "α"
    assert {"NP_w,i↓", "S_r@OA", "NP_1,i@NA", "ε", "V◇", "S*"} <= set(shown(tree).split())


def test_an_anchor_with_its_word_has_no_diamond():
    assert viz.text(anchor(read_tree("N<>", name="α"), "dog")).split() == ["α", "N", "│", "dog"]


def test_a_derived_tree_keeps_only_its_indices():
    picture = shown('S_r@NA(NP_0~x:nsubj("who") NP_1~x(ε))', name="")
    assert [part for part in picture.split() if part[0].isalpha()] == [
        *("S", "NP_i", "NP_i", "who", "ε")
    ]


def test_an_index_is_not_a_letter_that_serves_as_a_subscript():
    assert "NP_i,j↓" in shown("S(NP_i!~x V<>~x)")


def test_features_and_relations_can_be_switched_off():
    tree = "S(NP![case=nom]:nsubj V<>)"
    assert "[case nom]" in shown(tree) and ":nsubj" in shown(tree)
    assert "nom" not in shown(tree, features=False) and "nsubj" not in shown(tree, features=False)


def test_top_stands_over_bottom():
    assert shown("V<> top[a=x] bot[a=y]").splitlines()[2:] == ["t [a x]", "b [a y]"]


def test_equal_sides_are_one_matrix():
    assert shown("V<> top[a=x] bot[a=x]").splitlines()[2:] == ["[a x]"]


def test_a_tag_that_only_joins_top_and_bottom_is_dropped_and_the_rest_renumbered():
    picture = shown("S top[a=?x b=?y] bot[a=?x b=?y](V<> top[b=?y])")
    assert picture.count("[b [1]]") == 2
    assert "[2]" not in picture and "a" not in picture


def test_a_correlated_set_is_a_table():
    *_, head, _, first, second = shown("S(NP![per=3 num=sg]|[per=2 num=pl])").splitlines()
    assert [head.split(), first.split(), second.split()] == [
        *(["[1]", "[2]"], ["pl", "2"], ["sg", "3"])
    ]


def test_a_derivation_has_its_sisters_in_sentence_order():
    noun = Derivation(read_tree("NP(N<>)", name="αN"), ("dogs",), (1,), Address("1"))
    adverb = Derivation(read_tree("VP(A<> VP*)", name="βA"), ("often",), (2,), Address("2"))
    verb = read_tree("S(NP! VP(V<>))", name="αV")
    derivation = Derivation(verb, ("bark",), (3,), None, (adverb, noun))
    assert viz.text(derivation) + "\n" == dedent("""\
              αV
             bark
          ┌───┴───┐
          ┆       │
        αN (1)  βA (2)
         dogs   often
        """)
    image = viz.svg(derivation)
    assert image.index('data-step="2"') < image.index(">dogs<") < image.index('data-step="1"')
    assert image.count("stroke-dasharray") == 1
    assert viz.tikz(derivation).count("dashed") == viz.dot(derivation).count("dashed") == 1


def test_a_family_wraps():
    trees = tuple(read_tree("S(NP_0! VP(V<> NP_1!))", name=f"α{n}") for n in range(120))
    picture = viz.text(Family("Tmany", trees))
    assert max(map(len, picture.splitlines())) <= 100
    assert [part for part in picture.split() if part[0] == "α"] == [tree.name for tree in trees]
