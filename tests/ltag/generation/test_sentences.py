from itertools import islice, product
from random import Random

import pytest
from random_grammars import WORDS, RandomGrammar

import ltag
from ltag.generation import GenerationError, all_sentences, enumeration, random_sentences
from ltag.generation import sentences as sentences_module
from ltag.nodes import preorder

SMALL = """
tree noun { NP[?num](N<>[?num]) }
tree adverb { VP[?num](Ad<> VP*[?num]) }
tree unused { S(X<>) }
tree stray { Y("stray") }
family verbs {
  S(NP![?num] VP[?num](V<>[?num sep=?s]))
  either { ?s = no } or { name "particle"; ?s = yes; VP(V Prt<>) }
}
paradigm verb {
  particle Prt none [sep=no] attached [sep=no] detached [sep=yes]
  plural = lemma [num=pl]
  singular = lemma + "s" [num=sg]
}
word dogs: noun [num=pl]
word Rex: noun [num=sg]
word often: adverb
word bark, out+run(singular=-) as verb: verbs
"""


@pytest.fixture(scope="module")
def small():
    return ltag.loads(SMALL)


def trees_of(result):
    return {step.tree.name for parse in result for step in preorder(parse.derivation)}


def brute_force(grammar, words, length):
    strings = (s for size in range(1, length + 1) for s in product(sorted(words), repeat=size))
    return {" ".join(s): result for s in strings if (result := grammar.parse(s))}


def found(generate, grammar, most=None, **arguments):
    try:
        return list(islice(generate(grammar, **arguments), most))
    except GenerationError:
        return []


@pytest.mark.parametrize("seed", range(40))
def test_random_grammars_give_what_the_parser_accepts(seed, monkeypatch):
    monkeypatch.setattr(sentences_module, "_MOST_ATTEMPTS", 40)
    grammar = ltag.loads(RandomGrammar(Random(seed)).text)
    try:
        accepted = brute_force(grammar, WORDS, 4)
    except ltag.GrammarError:
        # Infinitely many derivations: the parser refuses, and the generator must still end.
        everything = found(all_sentences, grammar, max_length=4)
        assert set(found(random_sentences, grammar, 5, max_length=4)) <= set(everything)
        return
    assert found(all_sentences, grammar, max_length=4) == list(accepted)
    assert set(found(random_sentences, grammar, 5, max_length=4, seed=seed)) <= set(accepted)
    few = {text: result for text, result in accepted.items() if len(text.split()) <= 3}
    through = [text for text, result in few.items() if "b0" in trees_of(result)]
    assert found(all_sentences, grammar, max_length=3, tree="b0") == through
    assert set(found(random_sentences, grammar, 3, max_length=3, tree="b0")) <= set(through)


def test_paradigms_and_particles_against_brute_force(small):
    words = ["dogs", "Rex", "often", "bark", "barks", "out", "run", "runs", "outrun", "outruns"]
    expected = list(brute_force(small, words, 3))
    assert "dogs run out" in expected and "dogs outrun" in expected
    assert list(all_sentences(small, max_length=3)) == expected
    assert set(random_sentences(small, max_length=3)) == set(expected)
    for word in ("out", "often", "barks"):
        having = [text for text in expected if word in text.split()]
        assert list(all_sentences(small, max_length=3, word=word)) == having
        assert set(islice(random_sentences(small, max_length=3, word=word), len(having))) == set(
            having
        )


@pytest.mark.parametrize(("name", "count"), [("en", 40), ("de", 8)])
def test_everything_generated_parses(en, de, name, count):
    grammar = {"en": en, "de": de}[name]
    results = [grammar.parse(s) for s in islice(random_sentences(grammar, max_length=8), count)]
    assert len(results) == count
    assert [r.text for r in results if not r or r.guessed or len(r.tokens) > 8] == []


@pytest.mark.parametrize("tree", ["αW1nx0Vnx1", "βPUs", "βVs"])
def test_through_a_tree(en, tree):
    sentences = list(islice(random_sentences(en, tree=tree, max_length=6), 5))
    assert [tree in trees_of(en.parse(text)) for text in sentences] == [True] * 5


def test_a_guessed_word(en):
    sentences = list(islice(random_sentences(en, word="blorfs"), 3))
    assert [en.parse(text).guessed for text in sentences] == [("blorfs",)] * 3


def test_the_seed_decides(small):
    def draw(seed):
        return list(islice(random_sentences(small, seed=seed), 6))

    assert draw(1) == draw(1) != draw(2)


def test_before_fused_words_and_punctuation():
    grammar = ltag.loads("""
        tree s { S(P<> D! END! X! ".") }; tree d { D<> }
        tree end { END(ε); before "x" }; tree x { X("x") }; tree y { X("y") }
        word in: s; word dem: d [fused=+]; word an: s [fused=-]
        split "im": "in" "dem" [fused=+]; split "am": "an" "dem" [fused=+]
    """)
    assert list(all_sentences(grammar, max_length=5)) == ["an dem x.", "im x."]


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        ('tree a { S("a" S!) }', {}, "no S can be completed"),
        ('tree a { S("a" "b" "c") }', {"max_length": 2}, "it takes at least 3"),
        ('tree a { S("a" X![f=x]) }; tree b { X[f=y]("b") }', {}, "no S of at most 5 words"),
        (SMALL, {"tree": "unused"}, "'unused' can be part of no complete S"),
        (SMALL, {"word": "stray"}, "'stray' can be part of no complete S"),
        (
            "tree a { S[f=?x](S![f=[g=?x]]) }; tree b { S[f=a](X![f=a]) }; tree x { X[f=b](ε) }",
            {"start": "S[f=b]"},
            "gave up|found no",
        ),
    ],
)
@pytest.mark.parametrize("generate", [all_sentences, random_sentences])
def test_no_sentence_is_a_message(generate, text, arguments, message, monkeypatch):
    monkeypatch.setattr(sentences_module, "_MOST_ATTEMPTS", 50)
    monkeypatch.setattr(enumeration, "MOST_STEPS", 500)
    with pytest.raises(GenerationError, match=message):
        next(generate(ltag.loads(text), **{"max_length": 5, **arguments}))


def test_command(run, tmp_path):
    (tmp_path / "grammar.ltag").write_text(SMALL, encoding="utf-8")

    def generate(*arguments):
        result = run("generate", "-g", tmp_path, *arguments)
        return result.exit_code, result.stdout, result.stderr

    assert generate("--all", "--max-length", 1, "--start", "NP") == (0, "Rex\ndogs\n", "")
    assert len(generate("-n", 4, "--seed", 3)[1].splitlines()) == 4
    assert generate("--start", "NP[num=sg]")[1:] == (
        "Rex\n",
        "warning: found only 1 of 10 different sentences\n",
    )
    assert generate("--max-length", 1)[:2] == (1, "")
    assert generate("--word", "cats") == (2, "", "unknown word 'cats'\n")
    assert "did you mean 'verbs'" in generate("--tree", "verb")[2]
    assert generate("--all")[0] == generate("--tree", "noun", "--word", "dogs")[0] == 2
