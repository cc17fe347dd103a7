from itertools import product
from math import inf

import pytest
from charts import ranked
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from random_grammars import WORDS, RandomGrammar

import ltag
from ltag.grammar import engine_of
from ltag.parser import PENALTY, Edit, Prices, Retracer
from ltag.parsing import tokens_of

AGREEMENT = """
tree noun { NP[?num ?gen ?case](D![?num ?gen ?case] N<>[?num ?gen]) }
tree determiner { D<> }
tree verb { S(NP_0![?num case=nom] VP(V<>[?num] NP_1![case=acc])) }
tree phrase { NP_r[?num ?case](NP_f*[?num ?case] P<> NP_1![case=dat]) }
word der: determiner [num=sg gen=m case=nom]
word den: determiner [num=sg gen=m case=acc]
word dem: determiner [num=sg gen=m case=dat]
word das: determiner [num=sg gen=n case=nom|acc]
word hund: noun [num=sg gen=m]
word kind: noun [num=sg gen=n]
word sieht: verb [num=sg]
word sehen: verb [num=pl]
word mit: phrase
"""
PRICES = Prices({"case": 1, "gen": 1.25, "num": 1.5}, 0.25, 2, 3, 3, 3, ceiling=6)
DEAR = Prices({}, 99, 99, 99, 99, 99, ceiling=3)


def cheapest(grammar, sentence, prices):
    engine = engine_of(grammar)
    chart = engine.parser.priced_chart(tokens_of(engine, sentence), engine.goal(None), prices)
    chart.fill()
    return chart.cheapest()


def token(grammar, word):
    return tokens_of(engine_of(grammar), [word])[0]


def faults(forest):
    return [found.fault for found in Retracer(forest).faults()]


@pytest.mark.parametrize(
    ("sentence", "features", "price"),
    [
        ("der hund sieht den hund", [], 0),
        ("der hund sieht der hund", ["case"], 1),
        ("das hund sehen den hund", ["gen", "num"], 2.75),
        # Each of these three lies inside the phrase that has the next.
        ("der hund sieht der hund mit den kind", ["case", "case", "gen"], 3.25),
        ("den hund sehen den hund", ["case", "num"], 1.75),
    ],
)
def test_the_cheapest_derivation_has_each_clash_once(sentence, features, price):
    forest = cheapest(ltag.loads(AGREEMENT), sentence, PRICES)
    assert sorted(c.path[-1] for fault in faults(forest) for c in fault.clashes) == features
    assert forest.score() == -PENALTY * price == -PENALTY * sum(f.price for f in faults(forest))


def test_nothing_is_found_above_the_ceiling():
    grammar, sentence = ltag.loads(AGREEMENT), "das hund sehen den hund"
    assert cheapest(grammar, sentence, PRICES._replace(ceiling=2.7)).count == 0
    assert cheapest(grammar, sentence, PRICES._replace(ceiling=2.75)).count == 1


def test_missing_parts_have_their_price():
    forest = cheapest(ltag.loads(AGREEMENT), "hund sieht hund", PRICES)
    assert [fault.kind for fault in faults(forest)] == ["omission", "omission"]


def test_words_are_replaced_inserted_and_dropped_along_with_clashes():
    grammar = ltag.loads(AGREEMENT)
    edits = [
        Edit(0, 0, token(grammar, "der"), 0.5),
        Edit(1, 3, token(grammar, "sieht"), 0.5),
        Edit(3, 4, token(grammar, "den"), 0.5),
        Edit(4, 5, token(grammar, "kind"), 0.5),
    ]
    prices = PRICES._replace(edits=edits)
    forest = cheapest(grammar, "hund sieht sieht der hund mit den hund", prices)
    assert sorted(edits.index(f.edit) for f in faults(forest) if f.edit) == [0, 1, 2]
    assert [c.path for fault in faults(forest) for c in fault.clashes] == [("case",)]
    [(derivation, score)] = ranked(forest)
    assert score == -PENALTY * 2.5 and derivation.words == ("sieht",)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"omission": 0}, "above 0"), ({"edits": [Edit(2, 9, None, 1)]}, "outside the sentence")],
)
def test_senseless_prices_are_refused(change, message):
    with pytest.raises(ValueError, match=message):
        cheapest(ltag.loads(AGREEMENT), "der hund", PRICES._replace(**change))


@settings(max_examples=60)
@given(st.randoms(use_true_random=True))
def test_the_price_of_replacements_is_the_distance_to_the_nearest_sentence(random):
    text = RandomGrammar(random, sets=random.randrange(2)).text
    assume("before" not in text)
    grammar, sentences = ltag.loads(text), list(product(WORDS, repeat=3))
    good = [words for words in sentences if grammar.parse(words)]
    assume(good)
    other = {word: token(grammar, WORDS.replace(word, "")) for word in WORDS}
    for words in sentences:
        edits = [Edit(n, n + 1, other[word], 1) for n, word in enumerate(words)]
        forest = cheapest(grammar, words, DEAR._replace(edits=edits))
        found = sum(fault.price for fault in faults(forest)) if forest.count else inf
        assert found == min(sum(map(str.__ne__, words, near)) for near in good), text
