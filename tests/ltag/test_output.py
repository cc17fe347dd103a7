"""CoNLL-U, judged by the official validator."""

import conllu
import pytest
import universal
from hypothesis import given, settings
from hypothesis import strategies as st

import ltag
from ltag.judging import own_suites
from ltag.output import as_conllu

FOREIGN = """
tree 'a |  b' { S(NP!:Arg0 V<> NP_1!:obj:X NP_2!:root NP_3!:obl:a:b NP_4!:subject) }
tree noun { NP(Noun<>) }
word v: 'a |  b'
guess "[a-uy]": noun
split "ab": "a" "b"
split "x": "y"
"""


def written(grammar, sentences, most=1):
    results = [grammar.parse(sentence) for sentence in sentences]
    return "".join(as_conllu(r, r[:most], n, grammar) for n, r in enumerate(results, 1))


def test_the_validator_can_refuse():
    assert "unknown-upos" in universal.faults("# sent_id = 1\n1\ta\ta\t_\t_\t_\t0\troot\t_\t_\n\n")


@pytest.mark.parametrize(("name", "step"), [("en", 3), ("de", 12)])
def test_the_sentences_of_the_suites_are_valid(request, name, step):
    grammar = request.getfixturevalue(name)
    rows = [row for suite in own_suites(grammar) for row in suite.expectations if not row.start]
    text = written(grammar, [row.sentence for row in rows[::step]], most=3)
    assert universal.faults(text) == ""
    assert "# rank = 2" in text
    assert "# status = no-parse" in text
    parsed = [s for s in conllu.parse(text) if s.metadata["status"] == "parsed"]
    assert [word["form"] for s in parsed for word in s if word["upos"] == "X"] == []


def test_fused_words_next_to_punctuation(de):
    text = written(de, ["„Im Haus schläft er.“", "Er geht zur(Tür", "(im)"])
    assert universal.faults(text) == ""
    assert "\tzur\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n" in text


@pytest.mark.parametrize(
    ("sentence", "most", "status"),
    [("Dogs barks 3.", 1, "no-parse"), ("Dogs bite 3.", 0, "parsed")],
)
def test_with_no_parse_to_show_there_is_a_placeholder(en, sentence, most, status):
    text = written(en, [sentence], most)
    (block,) = conllu.parse(text)
    assert universal.faults(text) == ""
    assert (block.metadata["status"], block.metadata["tree"]) == (status, "placeholder")
    assert [(w["upos"], w["head"], w["deprel"]) for w in block] == [
        ("X", 0, "root"),
        ("X", 1, "dep"),
        ("NUM", 1, "dep"),
        ("PUNCT", 1, "dep"),
    ]


def test_relations_that_ud_lacks_are_kept_beside_it():
    text = written(ltag.loads(FOREIGN), ["x v ab c d."])
    assert universal.faults(text) == ""
    words = conllu.parse(text)[0].filter(id=lambda i: isinstance(i, int))
    assert [(w["upos"], w["deprel"], (w["misc"] or {}).get("Relation")) for w in words] == [
        ("NOUN", "dep", "Arg0"),
        ("X", "root", None),
        ("NOUN", "obj", "obj:X"),
        ("NOUN", "dep", "root"),
        ("NOUN", "obl:a", "obl:a:b"),
        ("NOUN", "dep", "subject"),
        ("PUNCT", "punct", None),
    ]


ODD = st.text(
    st.sampled_from("ab_#|=-.\t \xa0\u2028\x85\x1c\u200b\u0301e\u212b😀")
    | st.characters(exclude_categories=["Cs"], exclude_characters="\ufffd"),
    max_size=8,
)
ANYTHING = ltag.loads(
    'tree one { S(W<>) }; tree more { S(S* W<>:dep) }; guess ".*": one, more; split "ab": "a" "b"'
)


@settings(max_examples=40)
@given(st.lists(ODD | st.lists(ODD, max_size=3), min_size=10, max_size=10))
def test_odd_characters_in_texts_and_in_given_words(sentences):
    assert universal.faults(written(ANYTHING, sentences)) == ""


def test_a_text_with_no_words_has_no_block(en):
    assert written(en, [" "]) == ""


@pytest.mark.parametrize("options", [[], ["--jobs", 1]])
def test_the_fused_words_of_the_input_come_out_again(run, tmp_path, options):
    rows = [("1-2", "Dogsbark", "_"), (1, "Dogs", 2), (2, "bark", 0), (3, "!", 2)]
    gold = "".join(f"{i}\t{form}\t_\t_\t_\t_\t{head}\t_\t_\t_\n" for i, form, head in rows) + "\n"
    (tmp_path / "in.conllu").write_text(gold)
    found = run("parse", "-g", "en", "--format", "conllu", "-i", tmp_path / "in.conllu", *options)
    assert universal.faults(found.stdout) == ""
    assert universal.scores(gold, found.stdout)["UAS"] == (3, 3, 3)
