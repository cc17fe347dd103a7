import pytest

import ltag

GRAMMAR = ltag.loads(r"""
tree noun { S(N<>) }
family verb { S(V<>); maybe { S(V Prt<>) } }
paradigm noun {
  spell "y" + "s" -> "ies" after "[^aeiou]"
  sg = lemma [num=sg]
  pl = lemma + "s" [num=pl]
}
paradigm verb {
  particle Prt none [p=none] attached [p=attached] detached [p=detached form=fin]
  capital [noun=+] else [noun=-]
  stem = lemma - "en"|"n"
  third = stem + "t" [form=fin per=3 num=sg]
  second = stem + "t" [form=fin per=2 num=pl]
  participle = "ge" + stem + "t" [form=pp]
}
word fly, boy, man(pl=men), fish(pl=fish|fishes), news(pl=-), "Mr.", Maß as noun: noun
word sagen, ab+holen(participle=geholt) as verb: verb gloss "to do"
word is(lemma=be): noun
split "im": "in" "dem"
respell "ss" -> "ß"
compound + "s": noun
never guess "and"
guess "[a-z]+[^s]" as noun: noun weight -1
""")


def readings(word):
    return [(entry.lemma, str(entry.features)) for entry in GRAMMAR.lookup(word)]


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("flies", [("fly", "[num=pl]")]),
        ("boys", [("boy", "[num=pl]")]),
        ("men", [("man", "[num=pl]")]),
        ("fish", [("fish", "[num=pl|sg]")]),
        ("fishes", [("fish", "[num=pl]")]),
        ("is", [("be", "[]")]),
        ("Mass", [("Maß", "[num=sg]")]),
        ("gesagt", [("sagen", "[form=pp noun=- p=none]")]),
        ("Gesagt", [("sagen", "[form=pp noun=+ p=none]")]),
        ("abgeholt", [("abholen", "[form=pp noun=- p=attached]")]),
    ],
)
def test_listed_forms(word, expected):
    assert readings(word) == expected
    assert not GRAMMAR.lookup(word)[0].guessed


def test_forms_that_look_alike_are_one_entry():
    [entry] = GRAMMAR.lookup("sagt")
    assert entry.gloss == "to do"
    assert entry.features.unify(ltag.read_features("[per=2]"))["num"].atoms == {"pl"}
    assert GRAMMAR.parse("sagt").count == 1


def test_a_detached_particle_is_a_coanchor():
    counts = [GRAMMAR.parse(text).count for text in ("holt ab", "abholt", "holt", "abholt ab")]
    assert counts == [1, 1, 0, 0]


@pytest.mark.parametrize("word", ["flys", "mans", "newss", "and", "ZZZ"])
def test_wrong_forms_and_reserved_words_are_not_guessed(word):
    assert GRAMMAR.lookup(word) == []
    assert GRAMMAR.parse(word).message == f"unknown word '{word}'"


def test_guesses_and_compounds_are_marked():
    assert readings("wugs") == [("wug", "[num=pl]")]
    assert readings("fishmen") == [("fishman", "[num=pl]")]
    result = GRAMMAR.parse("wugs")
    assert (result.count, result.guessed, result[0].score) == (1, ("wugs",), -1)


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("boy,fly.", ["boy", ",", "fly", "."]),
        ("(Mr. boy) ?", ["(", "Mr.", "boy", ")", "?"]),
        ("Im 3.5 o'clock x-ray", ["In", "dem", "3.5", "o'clock", "x-ray"]),
        ("a\u00a0u\u0308", ["a", "ü"]),
    ],
)
def test_tokens(text, tokens):
    assert list(GRAMMAR.parse(text).tokens) == tokens


def test_a_first_capital_and_an_unknown_final_stop_are_passed_over():
    parse = GRAMMAR.parse("Boys.")[0]
    assert str(parse.derived) == "(S (N Boys))"
    assert parse.dependencies == (("root", 0, 1), ("punct", 1, 2))


def test_a_word_after_a_stop_may_owe_it_its_capital():
    grammar = ltag.loads("""
        tree two { S(V<> Mark<> V_2<>) }
        word go: two Mark="."|"?"|"!"|"," V_2="stay"
    """)
    assert [grammar.parse(f"Go{mark} Stay").count for mark in ".?!,"] == [1, 1, 1, 0]


def test_an_entry_that_another_covers_adds_no_derivation():
    grammar = ltag.loads("""
        tree v { S(V<>) }
        tree w { S(W<>) }
        family f: v, w
        word a: v [n=sg], f, v S[n=pl]
        word b: v [n=sg] S[m=x], v [n=pl]
    """)
    assert [grammar.parse(word).count for word in "ab"] == [2, 2]


def test_combining_marks_and_token_patterns_stay_in_their_word():
    grammar = ltag.loads(r'tree v { S(V<>) }; token "[0-9]+\."')
    assert grammar.parse("कुत्ता 3. Mai 4.").tokens == ("कुत्ता", "3.", "Mai", "4", ".")


def test_a_compound_keeps_its_spelling_in_the_lemma():
    grammar = ltag.loads(
        'tree n { S(N<>) }; paradigm noun { sg = lemma [num=sg] }; respell "ss" -> "ß"\n'
        'compound + "s": noun\nword Mass, Maß, Band as noun: n'
    )
    assert [entry.lemma for entry in grammar.lookup("Massband")] == ["Massband"]


def test_a_word_in_capitals_is_looked_up_without_them():
    grammar = ltag.loads("tree n { S(N<>) }; word loud, Name, the: n")
    found = [[entry.lemma for entry in grammar.lookup(word)] for word in ("LOUD", "NAME", "THE")]
    assert found == [["loud"], ["Name"], []]
