import pytest

from ltag import (
    Address,
    OperationError,
    UnificationError,
    adjoin,
    anchor,
    finalize,
    read_features,
    read_tree,
    substitute,
)

CLAUSE = read_tree("S(NP![?agr] VP top[?agr mode=ind] bot[agr=?a ?mode](V<>[agr=?a ?mode]))", "αV")
NOUN = read_tree("NP[?agr](N<>[?agr])", "αN")
AUXILIARY = read_tree("VP bot[?agr mode=ind](V<>[?agr] VP*[mode=base])", "βV")
SINGULAR, PLURAL = read_features("[agr.num=sg]"), read_features("[agr.num=pl]")


def dogs_bark(verb):
    return substitute(
        anchor(CLAUSE, "bark", read_features(verb)), "1", anchor(NOUN, "dogs", PLURAL)
    )


def test_a_derivation_by_hand():
    tree = finalize(adjoin(dogs_bark("[mode=base]"), "VP", anchor(AUXILIARY, "do", PLURAL)))
    assert str(tree) == "(S (NP (N dogs)) (VP (V do) (VP (V bark))))"
    assert str(tree.top("2")) == str(tree.bottom("2")) == "[agr=[num=pl] mode=ind]"
    assert tree.top("2.2")["mode"].atoms == {"base"}


def test_arguments_are_left_as_they_were():
    host, auxiliary = dogs_bark("[mode=base]"), anchor(AUXILIARY, "do")

    def state():
        return [(str(t), t.top("0"), t.bottom("1"), t.top("2")) for t in (host, auxiliary, CLAUSE)]

    before = state()
    finalize(adjoin(host, "2", auxiliary))
    assert state() == before


def test_a_clash_of_top_and_bottom_shows_at_the_end():
    with pytest.raises(UnificationError) as caught:
        finalize(dogs_bark("[mode=base]"))
    assert str(caught.value) == "at node VP (address 2), <mode>: ind does not unify with base"
    assert (caught.value.node, caught.value.address) == ("VP", (2,))


def test_a_clash_in_substitution_and_in_adjunction():
    with pytest.raises(UnificationError, match=r"NP \(address 1\), <agr num>: sg .* pl"):
        substitute(read_tree("S(NP![agr.num=sg])"), "1", anchor(NOUN, "dogs", PLURAL))
    with pytest.raises(UnificationError, match=r"VP \(address 2\), <mode>: ind .* base"):
        adjoin(dogs_bark("[mode=ind]"), "2", AUXILIARY)


def test_two_uses_of_one_tree_share_nothing():
    tree = read_tree("S(NP![agr.num=sg] NP![agr.num=pl])")
    tree = substitute(substitute(tree, "1", NOUN), "2", NOUN)
    assert (tree.bottom("1.1"), tree.bottom("2.1")) == (SINGULAR, PLURAL)


def test_links_survive_adjunction_and_stay_apart():
    question = read_tree('S(NP~i("who") S("bites" NP~i(ε)))')
    bridge = read_tree('S(X~i("think") S* X~i(ε))')
    tree = adjoin(adjoin(question, "2", bridge), "1", read_tree('NP(NP* "else")'))
    assert str(tree) == "(S (NP (NP who) else) (S (X think) (S bites (NP ε)) (X ε)))"
    assert tree.links == ((Address("1"), Address("2.2.2")), (Address("2.1"), Address("2.3")))


def test_adjunction_at_an_anchor_and_at_a_root_that_has_a_foot():
    modifier = read_tree('N(A("big") N*)')
    stack = adjoin(modifier, "0", read_tree('N(N* "there")'))
    assert str(anchor(adjoin(NOUN, "N", stack), "dog")) == "(NP (N (N (A big) (N dog)) there))"


def test_obligatory_and_selective_adjunction():
    host, one = read_tree('S@OA@SA(one)("x")'), read_tree('S("y" S*)', "one")
    assert str(finalize(adjoin(host, "0", one))) == "(S y (S x))"
    with pytest.raises(OperationError, match="still needs an adjunction"):
        finalize(host)
    with pytest.raises(OperationError, match=r"'two' cannot adjoin .* OA\(one\)"):
        adjoin(host, "0", read_tree('S("y" S*)', "two"))


@pytest.mark.parametrize(
    ("operation", "message"),
    [
        (lambda: substitute(CLAUSE, "2", NOUN), "is not a substitution site"),
        (lambda: substitute(CLAUSE, "1", AUXILIARY), "has a foot"),
        (lambda: substitute(CLAUSE, "1", CLAUSE), "the root of 'αV' is S"),
        (lambda: substitute(CLAUSE, "1.4", NOUN), "no node at address 1.4"),
        (lambda: substitute(CLAUSE, "NPP", NOUN), "did you mean 'NP'"),
        (lambda: adjoin(CLAUSE, "2", NOUN), "has no foot"),
        (lambda: adjoin(CLAUSE, "0", AUXILIARY), "does not match node S"),
        (lambda: adjoin(AUXILIARY, "2", AUXILIARY), "a foot node"),
        (lambda: adjoin(AUXILIARY, "VP", AUXILIARY), "several nodes 'VP'; give one of 0, 2"),
        (lambda: adjoin(read_tree('VP@NA("x")'), "0", AUXILIARY), "it is NA"),
        (lambda: adjoin(adjoin(CLAUSE, "2", AUXILIARY), "2.2", AUXILIARY), "it is NA"),
        (lambda: anchor(read_tree("S(V<> P<>)"), "x"), "which has V, P"),
        (lambda: anchor(CLAUSE, "x", coanchors={"NP": "y"}), "is not an open anchor"),
        (lambda: finalize(CLAUSE), "is an open substitution node"),
    ],
)
def test_impossible_operations_say_why(operation, message):
    with pytest.raises(OperationError, match=message):
        operation()
