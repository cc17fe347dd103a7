"""Why a sentence has no parse."""

import pytest

import ltag
from ltag.explaining import explain


def cause(grammar, sentence):
    """The lines about the nearest derivation, without its rivals."""
    lines = explain(grammar, grammar.parse(sentence), timeout=120)
    end = lines.index("the largest pieces that were built:")
    return "\n".join(line for line in lines[:end] if not line.startswith("  (or"))


@pytest.mark.parametrize(
    ("sentence", "named"),
    [
        ("The dogs bites the postman.", "dogs bites num=pl num=sg NP_0 αnx0Vnx1"),
        ("The postman with the dogs bite the student.", "postman bite agr. NP_0"),
        ("Him bites the dog.", "Him case=nom case=acc"),
        ("The dog bites he.", "case=nom case=acc NP_1"),
        ("This dogs bark.", "This dogs sg pl"),
        ("The dog bite the postman.", "dog bite agr. NP_0"),
        ("The dog wants bite.", "wants mode=inf base"),
        ("Dog barks.", "Dog complete=+ complete=-"),
    ],
)
def test_english_twins(en, sentence, named):
    text = cause(en, sentence)
    assert [word for word in named.split() if word not in text] == [], text


@pytest.mark.parametrize(
    ("sentence", "named"),
    [
        ("Er rechnet mit den Vortrag.", '"mit" Vortrag case=dat case=acc'),
        ("Er hilft den Mann.", "Mann case=dat case=acc"),
        ("Wir hat geschlafen.", "Wir hat num=sg num=pl"),
        ("Er kauft einen neues Buch.", "einen Buch gen=m gen=n"),
        ("Der Hund, die bellt, schläft.", "Hund gen=m gen=f"),
        ("Er versucht lesen.", "versucht lesen form=zu"),
    ],
)
def test_german_twins(de, sentence, named):
    text = cause(de, sentence)
    assert [word for word in named.split() if word not in text] == [], text


@pytest.mark.parametrize(
    ("sentence", "named"),
    [
        ("The dog has eat the bone.", "mode=ppart mode=inf"),
        ("The dog bite the postman.", "num=sg num=pl per=1|2 per=3 mode=base"),
    ],
)
def test_a_fault_that_is_as_slight_is_named_too(en, sentence, named):
    text = "\n".join(explain(en, en.parse(sentence)))
    assert [word for word in named.split() if word not in text] == [], text


GRAMMAR = """
start S [mood=ind]
tree noun { NP[?num](N<>[?num]) }
tree intransitive { S[?mood](NP![?num] V<>[?num ?mood]) }
tree transitive { S[mood=ind](NP_0![?num] VP(V<>[?num] NP_1!)) }
tree around { VP_r(L<> VP_f*[kind=plain] "too") }
tree odd { S[mood=ind](NP! VP[kind=odd](V<>)) }
word dog, cat: noun [num=sg]
word dogs: noun [num=pl]
word barks: intransitive [num=sg mood=ind], noun [num=pl]
word bark: intransitive [num=sg mood=subj]
word sees: transitive [num=sg]
word hops: odd
word also: around
"""


@pytest.mark.parametrize(
    ("sentence", "line"),
    [
        ("dogs sees cat", '"sees cat" needs num=sg, but "dogs" has num=pl'),
        ("dog bark", "the start condition needs mood=ind, but the sentence has mood=subj"),
        ("dog sees", 'transitive[sees] lacks its NP_1 after "sees"'),
        ("dog also hops too", '"also * too" needs kind=plain, but "hops" has kind=odd'),
    ],
)
def test_each_kind_of_fault(sentence, line):
    assert cause(ltag.loads(GRAMMAR), sentence).split("\n")[1].strip() == line


def test_a_clash_that_leads_to_no_parse_is_not_blamed():
    grammar = ltag.loads(GRAMMAR)
    assert explain(grammar, grammar.parse("dogs barks cat dog cat")) == [
        "no S was found, even with a clash or a missing part forgiven",
        "the largest pieces that were built:",
        *(f'  NP "{word}"' for word in ("dogs", "barks", "cat", "dog", "cat")),
    ]


def test_an_unknown_word_gets_a_hint():
    grammar = ltag.loads(GRAMMAR)
    assert explain(grammar, grammar.parse("dog seess xyzzy")) == [
        "unknown word 'seess'; did you mean 'sees'?",
        "unknown word 'xyzzy'",
    ]


def test_explaining_leaves_the_grammar_as_strict_as_it_was():
    grammar = ltag.loads(GRAMMAR)
    cause(grammar, "dogs sees cat")
    assert (grammar.parse("dogs sees cat").count, grammar.parse("dog sees cat").count) == (0, 1)


@pytest.mark.parametrize("sentence", ["the " * 60, " ".join(f"zq{n}x" for n in range(60)), ""])
def test_the_command_prints_at_most_40_lines(run, sentence):
    result = run("explain", "-g", "en", sentence)
    assert (result.exit_code, 2 < len(result.stdout.splitlines()) <= 40) == (1, True)


@pytest.mark.parametrize(("typed", "meant"), [("Bar", "Bär"), ("кит", "кот"), ("кыты", "коты")])
def test_a_hint_uses_the_letters_of_the_grammar(typed, meant):
    grammar = ltag.loads(
        'tree s { S(N<>) }; paradigm p { one = lemma []; many = lemma + "ы" [] }\n'
        "word Bär: s; word кот as p: s"
    )
    (line,) = explain(grammar, grammar.parse(typed))
    assert line == f"unknown word '{typed}'; did you mean '{meant}'?"
