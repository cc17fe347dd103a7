import pickle
from collections import Counter
from math import comb, prod

import pytest
from charts import ATTACHMENT, parsed_sentences, ranked
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracle import signature
from random_grammars import RandomGrammar

import ltag
from ltag.nodes import preorder
from ltag.results import forest_of


def uses(derivation, name):
    return sum(step.tree.name == name for step in preorder(derivation))


def listed(pairs):
    return Counter((signature(derivation), round(score, 6)) for derivation, score in pairs)


@settings(max_examples=40)
@given(st.randoms(use_true_random=True))
def test_restriction_and_sums_are_those_of_the_listed_derivations(random):
    grammar = ltag.loads(RandomGrammar(random).text)
    results = [result for result in parsed_sentences(grammar) if result.count > 1]
    assume(results)
    factor_of = {name: random.randrange(2, 10**12) for name in grammar.trees}
    for forest in map(forest_of, results):
        every, edges, name = ranked(forest), forest.edges(), random.choice(list(grammar.trees))
        marked = {n for n, edge in enumerate(edges) if edge.tree and edge.tree.name == name}
        for wanted in (True, False):
            fitting = [pair for pair in every if bool(uses(pair[0], name)) == wanted]
            assert listed(ranked(forest.restricted(marked, wanted))) == listed(fitting)

        factors = [factor_of[edge.tree.name] if edge.tree else 1 for edge in edges]
        products = [prod(factor_of[s.tree.name] for s in preorder(d)) for d, _ in every]
        assert forest.total(factors) == sum(products)
        assert forest.total(factors, 1009) == sum(products) % 1009
        through = forest.marginals(factors)
        times = [uses(derivation, name) for derivation, _ in every]
        assert sum(through[n] for n in marked) == sum(map(prod, zip(times, products, strict=True)))


@pytest.mark.parametrize("phrases", [28, 29, 30, 31, 47, 120])
def test_counts_stay_exact_past_what_a_float_holds(phrases):
    result = ltag.loads(ATTACHMENT).parse("n v n" + " p n" * phrases)
    assert result.count == comb(2 * phrases + 2, phrases + 1) // (phrases + 2)


def test_a_count_may_be_too_large_for_any_float():
    choices = "; ".join(f'tree x{n} {{ X("a") }}' for n in range(40))
    grammar = ltag.loads(f'tree more {{ S(X! S!) }}; tree last {{ S("b") }}; {choices}')
    result = grammar.parse("a " * 200 + "b")
    assert result.count == 40**200
    assert str(result[0].derivation) != str(result[1].derivation)


def test_a_closed_category_keeps_its_best_analysis_alone():
    forest = forest_of(ltag.loads(ATTACHMENT).parse("n v n p n p n"))
    closed = forest.closed({"NP"})
    # Of the five, two differ only inside the object.
    assert (forest.count, closed.count) == (5, 4)
    assert listed(ranked(closed)) < listed(ranked(forest))


def test_a_rank_that_there_is_not_is_refused():
    forest = forest_of(ltag.loads(ATTACHMENT).parse("n v n p n"))
    for rank, item in [(2, -1), (-1, -1), (0, 0), (0, 10**6)]:
        with pytest.raises(IndexError):
            forest.score(rank, item)


def test_a_result_travels_with_its_forest():
    result = ltag.loads(ATTACHMENT).parse("n a v n p n p n")
    again = pickle.loads(pickle.dumps(result))
    described = [[(str(p.derived), p.score, p.probability) for p in r] for r in (result, again)]
    assert described[0] == described[1] and len(described[0]) == result.count > 5
