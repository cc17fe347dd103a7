"""Faults are planted in a small grammar, which parses the whole corpus without them."""

import json
import random
from pathlib import Path

import pytest

import ltag
from ltag.mining.blame import suspects
from ltag.mining.corpus import Corpus
from ltag.mining.observing import observe, read_outcomes

GRAMMAR = """
tree noun { NP(D! N<>) }
tree determiner { D<> }
tree adjective { N(A<> N*) }
tree adverb { VP(VP* Adv<>) }
tree fronted { S(Adv<> S*) }
tree intransitive { S(NP! VP(V<>)) }
tree transitive { S(NP_0! VP(V<> NP_1!)) }
paradigm verb { present = lemma + "s" [tense=now]; past = lemma + "ed" [tense=then] }
word the, a, every: determiner
word dog, cat, fox, hen, cow, owl: noun
word old, red, shy, big: adjective
word today, often, here, twice: adverb, fronted
word bark, jump, yawn as verb: intransitive
word kick, help, follow as verb: transitive
guess "[a-z]+ling": noun
"""


def sentences(number):
    choose = random.Random(1).choice

    def phrase():
        adjective = choose(["", "", choose(["old", "red", "shy", "big"])])
        guessed = "".join(choose("bdgkmp") + choose("aeiou") for _ in range(2)) + "ling"
        noun = choose(["dog", "cat", "fox", "hen", "cow", "owl", guessed])
        return f"{choose(['the', 'a', 'every'])} {adjective} {noun}"

    for _ in range(number):
        tense, adverb = choose(["s", "ed"]), choose(["today", "often", "here", "twice"])
        alone = choose(["bark", "jump", "yawn"]) + tense
        with_object = f"{choose(['kick', 'help', 'follow'])}{tense} {phrase()}"
        clause = f"{phrase()} {choose([alone, with_object])}"
        yield " ".join(choose([clause] * 4 + [f"{clause} {adverb}", f"{adverb} {clause}"]).split())


CORPUS = list(sentences(300))
FORM = ("word dog, cat,", "word cat: determiner\nword dog,")
LEMMA = ("word kick, help,", "word help as verb: intransitive\nword kick,")
FAMILY = ("S(NP! VP(V<>))", "S(VP(V<>) NP!)")
ORDER = ("adverb, fronted", "adverb")
GUESS = ('ling": noun', 'ling": adjective')
UNKNOWN = ("cow, owl", "cow")


@pytest.fixture
def mine(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("corpus.txt").write_text("\n".join(CORPUS))

    def invoke(faults, *arguments, stdin=None):
        grammar = GRAMMAR
        for fault in faults:
            grammar = grammar.replace(*fault)
        Path("g.ltag").write_text(grammar)
        return run("mine", "-g", "g.ltag", *arguments, stdin=stdin)

    return invoke


def report(mine, *faults):
    return json.loads(mine(faults, "-i", "corpus.txt", "--format", "json").stdout)


def test_a_sound_grammar_has_no_suspects(mine):
    result = mine([], "-i", "corpus.txt")
    assert (result.exit_code, result.stdout) == (0, "300 sentences: 300 parsed (100.0%)\n")
    assert mine([], stdin="").stdout == "0 sentences\n"


@pytest.mark.parametrize(
    ("fault", "pattern"),
    [
        (FORM, "cat"),
        (LEMMA, "lemma:help"),
        (FAMILY, "family:intransitive"),
        (ORDER, "<start> family:adverb"),
        (GUESS, "guessed:<A>"),
        (UNKNOWN, "unknown:owl"),
    ],
)
def test_a_fault_is_found_at_its_own_level_and_nothing_else(mine, fault, pattern):
    found = report(mine, fault)
    [suspect] = found["suspects"]
    assert (suspect["pattern"], suspect["parsed"]) == (pattern, 0)
    assert suspect["failed"] == found["failed"] and suspect["suspicion"] > 0.9


def test_several_faults_at_once(mine):
    found = report(mine, FORM, LEMMA, ORDER, UNKNOWN)["suspects"]
    patterns = {suspect["pattern"] for suspect in found[:4]}
    assert patterns == {"cat", "lemma:help", "<start> family:adverb", "unknown:owl"}
    assert all(suspect["suspicion"] < 0.5 for suspect in found[4:])


def test_chance_makes_no_strong_suspect():
    grammar, corpus, chance = ltag.loads(GRAMMAR), Corpus(), random.Random(2)
    for sentence in CORPUS:
        seen = observe(grammar, sentence)
        corpus.add(seen._replace(status="no-parse") if chance.random() < 0.2 else seen)
    assert all(suspect.blame < 4 for suspect in suspects(corpus, 0) if suspect.suspicion > 0.5)


def test_text_has_counts_and_the_shortest_sentences(mine):
    text = "the old cat barks\na cat barks\na cat barks\nthe big old cat yawns\nthe old dog barks\n"
    result = mine([FORM], "--examples", "2", "-n", "1", "--max-words", "4", stdin=text)
    assert result.stdout.splitlines() == [
        "5 sentences: 1 parsed (20.0%), 3 failed (60.0%), 1 skipped (20.0%)",
        "",
        "rank  suspicion   blame  failed  parsed  pattern",
        "   1       0.75     3.0       3       0  cat",
        "        a cat barks",
        "        the old cat barks",
    ]
    assert result.exit_code == 1


def test_time_outs_are_kept_apart(mine):
    arguments = "--timeout", "1e-9", "--format", "json", "--examples", "1"
    found = json.loads(mine([], *arguments, stdin="a big dog barks\na dog barks").stdout)
    assert (found["timeout"], found["failed"], found["suspects"]) == (2, 0, [])
    assert found["unfinished"] == {"timeout": ["a dog barks"], "refused": []}


def test_workers_and_saved_results_give_the_same_report(mine, run):
    faults = [LEMMA, ORDER, UNKNOWN]
    expected = mine(faults, "-i", "corpus.txt").stdout
    saved = run("parse", "-g", "g.ltag", "-i", "corpus.txt", "--format", "json", "-n", "0").stdout
    Path("run.jsonl").write_text(saved)
    assert mine(faults, "-i", "corpus.txt", "--jobs", "2").stdout == expected
    assert mine(faults, "--results", "-", stdin=saved).stdout == expected
    assert mine(faults, "-i", "run.jsonl").stdout == expected


def test_saved_results_are_believed_and_partial_is_a_failure(mine):
    line = json.dumps({"text": "a dog barks", "tokens": ["a", "dog", "barks"], "status": "partial"})
    assert mine([], "--results", "-", stdin=line).stdout.startswith("1 sentence: 1 failed")


def test_a_derivation_too_deep_for_json_is_passed_over():
    line = '{"text": "a", "tokens": ["a"], "status": "parsed", "parses": ' + "[" * 100_000
    assert list(read_outcomes([line], "run")) == [("a", ["a"], "parsed")]


@pytest.mark.parametrize(
    "line", ["a dog", "[]", '{"text": "a", "tokens": [1], "status": "parsed"}']
)
def test_other_lines_are_no_results(mine, line):
    result = mine([], "--results", "-", stdin=f"\n{line}")
    assert result.exit_code == 2
    assert result.stderr.startswith("standard input:2:1: expected a line of `ltag parse")
