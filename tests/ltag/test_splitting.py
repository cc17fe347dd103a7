"""Each case is a text with a bar where a sentence ends."""

import gzip
import json
from itertools import islice, repeat

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ltag
from ltag.splitting import split_sentences

SMALL = ltag.loads(r"""
tree word { S(W<>) }
word then, cat, sleeps, "approx.": word
token "[0-9]\."
abbreviation "etc"
abbreviation "fig" before "[0-9]"
""")


def check(grammar, case):
    assert " | ".join(split_sentences(grammar, [case.replace(" | ", " ")])) == case


@pytest.mark.parametrize(
    "case",
    [
        "Er kam am 3. Mai. | Sie blieb.",
        "Im 19. Jahrhundert war das anders.",
        "Es waren 3. | Dann kamen mehr.",
        "Er kam am 3. | Dann ging er.",
        "Er kam am 3. | Im Haus war niemand.",
        "Sie siegte zum 100. Mal.",
        "Der 2. Deutsche Kongress tagt.",
        "Es geschah 1990. | Kinder spielten.",
        "Vom 1.5. bis zum 3./4. Juni ist zu.",
        "1. Die Regel gilt. | 2. Sie hat Ausnahmen.",
        "Das sagte Prof. Dr. Weil gestern.",
        "Er mag Obst, z. B. Äpfel, u.a. Boskop, bzw. Birnen.",
        "Vgl. Die Zeit.",
        "Es gibt Äpfel, Birnen usw. | Die Preise steigen.",
        "Es kostet 3 Mio. Euro.",
        "Das steht in Art. 5 und in Nr. 7.",
        "Das ist seine Art. | Kinder mögen ihn.",
        "J. S. Bach und Hans A. Klein wohnen in der Hauptstr. 5.",
        "Es herrschte Karl IV. | Er baute viel.",
        "Damals war Karl IV. Kaiser.",
        "„Komm her!“ rief er. | „Warum?“, fragte sie.",
        "Er sagte: „Ich gehe. | Du bleibst.“ | Dann ging er.",
        "»Geh!« | Sie ging.",
        "`` Ich gehe. '' | `` Du bleibst. ''",
        'Er geht . | " Sie bleibt . " | Es regnet .',
        "Das (wirklich!) Gute bleibt.",
        "Er kam (das ist wahr. Ich sah ihn) zu spät.",
        "Er kam. | (Das ist wahr. | Ich sah ihn.) | Sie ging.",
        "Er kam (zu spät!) | Dann ging er.",
        "Es sind 5 %. | Kinder fehlen (alle). | Eltern auch.",
        "Na ja... mal sehen… | Gut!!! | Wirklich?! | – Ja.",
        "Das Essen war gut. :-) | Wir kommen wieder.",
        "das essen war gut. | wir kommen wieder.",
        "Es ist ein xyzä. gutes Haus.",
        "Es kostet 3.50 Euro auf example.org. | 20 Leute kamen.",
    ],
)
def test_german(de, case):
    check(de, case)


@pytest.mark.parametrize(
    "case",
    [
        "Mr. Green met J. A. Brown in the U.S. | They talked.",
        "The U.S. Senate has No. 5. | He said no. | Dogs bark.",
        '"Who barks?" he asked. | "Dogs." | He left.',
    ],
)
def test_english(en, case):
    check(en, case)


@pytest.mark.parametrize(
    "case",
    [
        "a approx. Tom b etc. Tom c 3. Tom d other. | Tom e 33. | Tom",
        "a approx. | Then b etc. | Then c 3. | Then",
        "Fig. 3 a fig. | Tom",
        "שלום. | עולם",
    ],
)
def test_the_facts_come_from_the_grammar(case):
    check(SMALL, case)


def test_lines_are_joined_and_a_blank_one_ends_the_paragraph():
    lines = ["", "A title", " \t", "One  cat", "sleeps. Two", "", "", "* * *"]
    assert list(split_sentences(SMALL, lines)) == ["A title", "One cat sleeps.", "Two", "* * *"]


@pytest.mark.parametrize(("line", "words"), [("A cat sleeps.", 3), ("no stop", 1000), ("*", 1000)])
def test_endless_text_is_streamed(line, words):
    first = islice(split_sentences(SMALL, repeat(line)), 3)
    assert [len(sentence.split()) for sentence in first] == [words] * 3


def test_a_bracket_that_is_never_closed_holds_only_a_few_sentences_together():
    assert list(split_sentences(SMALL, ["A (cat.", *["One cat."] * 20]))[-5:] == ["One cat."] * 5


@given(st.lists(st.text("aA3 .!\"'()„“:-…_²", max_size=30), max_size=4))
def test_no_text_is_lost(lines):
    found = list(split_sentences(SMALL, lines))
    assert all(found)
    assert " ".join(found).split() == " ".join(lines).split()


def texts(result):
    return [json.loads(line)["text"] for line in result.stdout.splitlines()]


def test_parse_splits_an_argument_a_file_and_standard_input(run, tmp_path):
    text, expected = "Mr. Smith\nsleeps. Dogs bark.", ["Mr. Smith sleeps.", "Dogs bark."]
    (tmp_path / "in.txt.gz").write_bytes(gzip.compress(text.encode()))
    command = "parse", "-g", "en", "--split", "--format", "json"
    assert texts(run(*command, text)) == texts(run(*command, stdin=text)) == expected
    assert texts(run(*command, "-i", tmp_path / "in.txt.gz", "--jobs", 1)) == expected
    (tmp_path / "in.conllu").write_text("1\tA.\n2\tThe\n")
    kept = run(*command, "-i", tmp_path / "in.conllu")
    assert (texts(kept), "--split is not used" in kept.stderr) == (["A. The"], True)


def test_mine_splits(run):
    mined = run("mine", "-g", "en", "--split", "--format", "json", stdin="Dogs bark. Dogs barks.")
    assert '"Dogs barks."' in mined.stdout


def test_the_other_commands_split(run):
    groups = run("de", "groups", "--split", "--format", "json", "Er schläft. Sie liest.")
    assert texts(groups) == ["Er schläft.", "Sie liest."]
    assert run("explain", "-g", "en", "--split", "Dogs bark. Cats sleep.").exit_code == 0
