"""Synchronous TAG with small grammars, and the faults of a pairing's text."""

import json
import re
import shutil
from pathlib import Path

import pytest
from lxml import etree

import ltag
import viz
from ltag.nodes import preorder

EXAMPLES = Path(__file__).parents[3] / "docs/examples"
ENGLISH, LOGIC = EXAMPLES / "quantifiers.ltag", EXAMPLES / "logic.ltag"
NARROW = "∀ x [ dog (x) ] ∃ y [ postman (y) ] bite (x, y)"
WIDE = "∃ y [ postman (y) ] ∀ x [ dog (x) ] bite (x, y)"

# The verb is second in one language and last in the other, which has cases and no articles.
SECOND = """
paradigm noun { sg = lemma [num=sg]; pl = lemma + "s" [num=pl] }
paradigm verb { pl = lemma [num=pl]; sg = lemma + "s" [num=sg] }
tree noun { NP[?num](D! N<>[?num]) }
tree article { D<> }
family clause { S(NP_0![?num] VP(V<>[?num] NP_1!)); maybe { name "{}-again"; VP(NP_1 "again") } }
tree report { S(NP_0![?num] V<>[?num] S_f*) }
tree adverb { VP(VP_f* Ad<>) }
word the: article
word dog, cat, hen as noun: noun
word see as verb: clause gloss "to perceive", clause gloss "to visit" weight -1
word think as verb: report
word often, here: adverb
"""
LAST = """
paradigm noun {
  a = lemma [case=nom num=sg]; b = lemma + "m" [case=acc num=sg]
  c = lemma + "i" [case=nom num=pl]; d = lemma + "os" [case=acc num=pl]
}
paradigm verb { sg = lemma + "t" [num=sg]; pl = lemma + "nt" [num=pl] }
tree noun { N<> }
tree clause { S(N_0![case=nom ?num] VP(N_1![case=acc] V<>[?num])) }
tree report { S(N_0![case=nom ?num] S_1! V<>[?num]) }
tree adverb { VP(Ad<> VP_f*) }
word kano, kato(d=-) as noun: noun
word vida, vizita as verb: clause
word pensa as verb: report
word ofte, hie: adverb
"""
PAIRING = """format 1
grammar a "second.ltag"
grammar b "last.ltag"
alone article { a { trees article; word the } }
pair noun: noun {
  a { trees noun; N[?num]; with article in D }
  b { trees noun; N[?num] }
}
pair clause: clause {
  a { trees αclause; subject in NP_0; object in NP_1; adverb at VP; governor at S }
  b { trees clause; subject in N_0; object in N_1; adverb at VP }
  example "the dog sees the cat" = "kano katom vidat"
}
pair report: clause {
  a { trees report; subject in NP_0; said in S_f }
  b { trees report; subject in N_0; said in S_1 }
}
pair adverb: adverb { a { trees adverb }; b { trees adverb } }
words noun { dog = kano, cat = kato }
words clause { see gloss "to perceive" = vida, see gloss "to visit" = vizita }
words report { think = pensa }
words adverb { often = ofte, here = hie }
"""


@pytest.fixture
def load(tmp_path):
    """Load the pairing, with one piece of its text replaced."""
    (tmp_path / "second.ltag").write_text(SECOND, "utf-8")
    (tmp_path / "last.ltag").write_text(LAST, "utf-8")

    def loaded(old="", new=""):
        assert old in PAIRING
        (tmp_path / "own.pairs").write_text(PAIRING.replace(old, new, 1), "utf-8")
        return ltag.load_translator("a", "b", pairing=tmp_path / "own.pairs")

    return loaded


def texts(translator, sentence, n=1):
    return [translation.text for translation in translator.translate(sentence, n=n)]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("the dogs see the cat", "kanoi katom vidant"),
        ("the cat sees the dogs often here", "kato hie ofte kanoos vidat"),
        ("the cats think the dog sees the cat", "katoi kano katom vidat pensant"),
        (
            "the dog thinks the cats think the dog sees the cat",
            "kano katoi kano katom vidat pensant pensat",
        ),
    ],
)
def test_one_description_serves_both_directions(load, first, second):
    translator = load()
    assert texts(translator, first) == [second]
    assert texts(translator.reversed(), second) == [first]


def test_each_sense_has_its_partner_in_the_order_of_the_parses(load):
    assert texts(load(), "the dog sees the cat", 5) == ["kano katom vidat", "kano katom vizitat"]


def test_links_join_the_steps_of_paired_words(load):
    translation = load().translate("the cats think the dog sees the dog")[0]
    source, target = preorder(translation.source), preorder(translation.target)
    assert sorted((*source[i].words, *target[j].words) for i, j in translation.links) == [
        ("cats", "katoi"),
        ("dog", "kano"),
        ("dog", "kanom"),
        ("sees", "vidat"),
        ("think", "pensant"),
    ]


@pytest.mark.parametrize(
    ("sentence", "status", "message"),
    [
        ("the hen sees the cat", "no-translation", "no partner for the word 'hen'"),
        ("the dog sees the cat again", "no-translation", "the tree αclause-again of 'sees again'"),
        ("the dog sees the cats", "no-translation", "no partner of the tree αclause of 'sees'"),
        ("the dog see the cat", "no-parse", "no complete S"),
        ("", "no-parse", "no complete S"),
    ],
)
def test_what_cannot_be_translated_says_why(load, sentence, status, message):
    result = load().translate(sentence)
    assert (result.status, list(result)) == (status, [])
    assert message in result.message


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("format 1", "format 2", 1, "this is format 2"),
        ("trees report;", "trees repot;", 15, "no tree or family 'repot'; did you mean 'report'"),
        ("subject in N_0;", "subject in N_5;", 11, "no tree of this side has a node 'N_5'"),
        ("N[?num] }", "N[nmu=?num] }", 7, "'b' has no feature 'nmu'"),
        ("dog = kano", "dog = kanu", 19, "'b' has no lemma 'kanu'"),
        ("dog = kano", "dog = vida", 19, "'vida' selects no tree of this pair"),
        ('"to visit"', '"to meet"', 20, "'see' has no gloss 'to meet'"),
        ("with article", "with artikle", 6, "undefined alone 'artikle'"),
        ("words adverb", "words adverbs", 22, "undefined pair 'adverbs'"),
        ("b { trees noun", "c { trees noun", 7, "undefined grammar 'c'; there are a and b"),
        ("; b { trees adverb }", "", 18, "needs a side in each grammar"),
        ("; word the", "", 4, "needs a 'word'"),
        ("a { trees adverb }", "a { hosted }", 18, "this side needs 'trees'"),
        ("trees αclause;", 'trees clause; only "(";', 10, "bad regular expression"),
        ("dog = kano", "dog kano", 19, "did not expect 'kano'"),
        ("dog = kano", "* = kano", 19, "'*' must stand on both sides"),
        ("last.ltag", "lost.ltag", 3, "lost.ltag' is no file"),
        ("format 1", 'include "more.pairs"', 1, "cannot read"),
        ("format 1", "start phrase", 1, "no pair is of the sort 'phrase'"),
    ],
)
def test_a_fault_has_its_place(load, old, new, line, cause):
    with pytest.raises(ltag.GrammarError) as raised:
        load(old, new)
    assert cause in raised.value.cause
    assert (Path(raised.value.place.file).name, raised.value.place.line) == ("own.pairs", line)


def test_a_file_adds_words_and_a_grammar_to_one_that_it_includes(load, tmp_path):
    load()
    (tmp_path / "more.ltag").write_text('include "last.ltag"\nword koko as noun: noun', "utf-8")
    text = 'grammar b "more.ltag"\ninclude "own.pairs"\nwords noun { hen = koko }'
    (tmp_path / "more.pairs").write_text(text, "utf-8")
    grammars = tmp_path / "second.ltag", tmp_path / "more.ltag"
    translator = ltag.load_translator(*grammars, pairing=tmp_path / "more.pairs")
    assert texts(translator, "the hen sees the cat") == ["koko katom vidat"]


def test_grammars_without_a_pairing_and_a_pairing_of_others(load, tmp_path):
    load()
    with pytest.raises(ltag.InputError, match="have no pairing"):
        ltag.load_translator(tmp_path / "second.ltag", tmp_path / "last.ltag")
    with pytest.raises(ltag.InputError, match="pairs 'a' and 'b', and not"):
        ltag.load_translator("a", LOGIC, pairing=tmp_path / "own.pairs")


def test_the_order_of_adjunction_is_the_scope():
    translator = ltag.load_translator(ENGLISH, LOGIC)
    assert texts(translator, "every dog bites some postman", 5) == [NARROW, WIDE]
    for formula in (NARROW, WIDE):
        assert texts(translator.reversed(), formula, 5) == ["every dog bites some postman"]


def test_the_picture_joins_the_paired_steps_and_is_that_of_the_manual():
    translation = ltag.load_translator(ENGLISH, LOGIC).translate("every dog bites some postman")[0]
    picture = viz.svg(translation)
    classes = [element.get("class") for element in etree.fromstring(picture).iter()]
    assert (classes.count("tree"), classes.count("pair")) == (2, 5)
    assert picture.rstrip() == (EXAMPLES / "logic.svg").read_text("utf-8").rstrip()
    assert "quantified_2" in viz.text(translation)


def test_the_command_lists_draws_and_reports(run, tmp_path):
    command = "translate", "--from", ENGLISH, "--to", LOGIC
    lines = "every dog bites some postman\ndog\nsome dog barks\n"
    result = run(*command, "-n", 3, "--svg", tmp_path, stdin=lines)
    assert result.stdout == f"{NARROW}\n{WIDE}\n\n\n∃ x [ dog (x) ] bark (x)\n\n"
    assert (result.exit_code, len(list(tmp_path.glob("*-translation.svg")))) == (1, 3)
    record = json.loads(run(*command, "--format", "json", "some dog barks").stdout)
    best = record["translations"][0]
    assert (record["status"], best["target"]["tree"]) == ("translated", "property")
    assert best["links"] == [[0, 0], [1, 1], [2, 2]]


def test_the_command_runs_the_examples(run, load, tmp_path):
    passed = run("translate", "--from", LOGIC, "--to", ENGLISH, "--examples")
    assert (passed.exit_code, passed.stdout[:6]) == (0, "5 of 5")
    load("kano katom vidat", "kano kato vidat")
    own = "--pairing", tmp_path / "own.pairs"
    failed = run("translate", "--from", "a", "--to", "b", *own, "--examples")
    assert failed.exit_code == 1
    assert "own.pairs:12:11: 'the dog sees the cat' gives 'kano katom vidat'" in failed.stdout


def test_the_pairings_in_the_manual_pass_their_examples(tmp_path):
    page = (EXAMPLES.parent / "pairings.md").read_text("utf-8")
    small, added = re.findall(r"^```pairs\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    for grammar in (ENGLISH, LOGIC):
        shutil.copy(grammar, tmp_path)
    for text, source, target in ((small, "english", "logic"), (added, "en", "de")):
        (tmp_path / "own.pairs").write_text(text, "utf-8")
        translator = ltag.load_translator(source, target, pairing=tmp_path / "own.pairs")
        first, second = re.search(r'example "(.*)" = "(.*)"', text).groups()
        assert texts(translator, first) == [second]
        assert texts(translator.reversed(), second) == [first]
