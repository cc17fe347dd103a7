"""`ltag evaluate`, held against the official scorer."""

import json
from random import Random

import pytest
import universal

from ltag import scoring, treebank

OFFICIAL = {
    "tokens": "Tokens",
    "sentences": "Sentences",
    "words": "Words",
    "upos": "UPOS",
    "features": "UFeats",
    "lemmas": "Lemmas",
    "uas": "UAS",
    "las": "LAS",
}


def block(*rows, status=None):
    """Rows of ID, FORM, LEMMA, UPOS, FEATS, HEAD and DEPREL."""
    lines = [f"# status = {status}"] * bool(status)
    for row in rows:
        fields = [*row.split(), *"_____"][:7]
        lines.append("\t".join([*fields[:4], "_", *fields[4:], "_", "_"]))
    return "\n".join(lines) + "\n\n"


GOLD = block(
    "1 Dogs dog NOUN Number=Plur 2 nsubj:pass",
    "2 bite bite VERB Mood=Ind|Number=Plur|Person=3|Tense=Pres|VerbForm=Fin 0 root",
    "3 cats _ NOUN Number=Plur|Typo=Yes 2 obj",
) + block("1 Dogs dog NOUN Number=Plur 2 nsubj", "2 barks bark VERB _ 0 root")
SYSTEM = block(
    "1 Dogs dog NOUN Number=Plur 2 nsubj",
    "2 bite bite VERB Mood=Ind|Number=Plur|Person=3|Tense=Pres|VerbForm=Fin 0 root",
    "3 cats cat PROPN Number=Plur 2 nsubj",
    status="parsed",
) + block("1 Dogs Dogs NOUN Number=Sing 0 root", "2 barks bark VERB _ 1 dep", status="partial")


@pytest.fixture
def evaluate(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def invoke(gold, system, *options):
        names = {"gold.conllu": gold, **({} if system is None else {"system.conllu": system})}
        for name, text in names.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        return run("evaluate", *names, *options)

    return invoke


def counts(scores):
    return {name: (s["correct"], s["gold"], s["system"]) for name, s in scores.items()}


def official(gold, system):
    found = universal.scores(gold, system)
    return {ours: found[theirs] for ours, theirs in OFFICIAL.items()}


def test_the_figures_of_a_small_file(evaluate):
    found = json.loads(evaluate(GOLD, SYSTEM, "--format", "json").stdout)
    assert counts(found["metrics"]) == official(GOLD, SYSTEM)
    assert [found["metrics"][name]["f1"] for name in ("uas", "las", "lemmas")] == [0.6, 0.4, 0.8]
    assert counts(found["labels"]) == {
        "nsubj": (1, 2, 2),
        "root": (1, 2, 2),
        "obj": (0, 1, 0),
        "dep": (0, 0, 1),
    }
    assert (found["sentences"], found["strict"], found["sentences_per_second"]) == (2, 0.5, None)
    assert found["statuses"]["parsed"] == {"sentences": 1, "words": 3, "las": 2 / 3}
    assert {
        kind: [tuple(c.values()) for c in own] for kind, own in found["confusions"].items()
    } == {
        "relations": [("nsubj", "root", 1), ("obj", "nsubj", 1), ("root", "dep", 1)],
        "upos": [("NOUN", "PROPN", 1)],
        "features": [("Number=Plur", "Number=Sing", 1)],
    }


def test_the_text_report(evaluate):
    result = evaluate(GOLD, SYSTEM.replace("2\tnsubj", "3\tnsubj", 1))
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert (result.exit_code, lines[0]) == (0, "2 sentences, 50.0% with a strict parse")
    assert {"LAS 20.00 20.00 20.00 5 5", "nsubj → wrong head 1", "NOUN → PROPN 1"} <= set(lines)
    assert evaluate(GOLD, GOLD).stdout.startswith("2 sentences\n")


def random_file(random, text):
    """Any division of a text into sentences, tokens and fused words, with any trees."""
    blocks = []
    while text:
        rows, words = [], []
        for _ in range(random.randint(1, 6)):
            size = random.choice([1, 1, 1, 2, 3])
            form, text = text[:size], text[size:]
            if form and random.random() < 0.3:
                parts = random.choices(["a", "b", "A", "ab"], k=random.randint(2, 3))
                rows.append(f"{len(words) + 1}-{len(words) + len(parts)} {form}")
            else:
                parts = [form] * bool(form)
            rows += range(len(words), len(words) + len(parts))
            words += parts
        order = random.sample(range(1, len(words) + 1), len(words))
        heads = {word: random.choice(order[:at] or [0]) for at, word in enumerate(order)}
        for at, row in enumerate(rows):
            if isinstance(row, int):
                tags = [
                    random.choice(values.split())
                    for values in ("a b _", "X NOUN", "_ Case=Nom Case=Nom|Typo=Yes Case=Acc,Nom")
                ]
                relation = random.choice(["obl", "obl:arg", "obj"])
                rows[at] = f"{row + 1} {words[row]} {' '.join(tags)} {heads[row + 1]} {relation}"
        blocks.append(block(*rows))
    return "".join(blocks)


def test_it_agrees_with_the_official_scorer_however_the_text_is_divided():
    random = Random(0)
    for _ in range(300):
        text = "".join(random.choices("ab", k=random.randint(1, 20)))
        files = random_file(random, text), random_file(random, text)
        found = scoring.evaluate(*(treebank.from_lines(f.split("\n"), "") for f in files))
        assert found.metrics == official(*files)


def test_parsing_gives_the_figures_of_the_written_file(evaluate, run):
    parsed = json.loads(evaluate(GOLD, None, "-g", "en", "--format", "json").stdout)
    written = run("parse", "-g", "en", "-i", "gold.conllu", "--format", "conllu").stdout
    assert counts(parsed["metrics"]) == official(GOLD, written)
    assert (parsed["strict"], parsed["metrics"]["las"]["correct"]) == (0.5, 3)
    assert parsed["sentences_per_second"] > 0
    scored = json.loads(evaluate(GOLD, written, "--format", "json").stdout)
    assert scored == {**parsed, "sentences_per_second": None}
    in_workers = json.loads(evaluate(GOLD, None, "-g", "en", "--format", "json", "-j", 1).stdout)
    assert scored == {**in_workers, "sentences_per_second": None}


def test_only_the_first_parse_of_a_sentence_counts(evaluate):
    second = "# rank = 2\n" + SYSTEM.split("\n\n")[1] + "\n\n"
    assert evaluate(GOLD, SYSTEM + second).stdout == evaluate(GOLD, SYSTEM).stdout


FUSED = block("1-2 im", "1 in in ADP _ 0 root", "2 dem der DET _ 1 det")
APART = block("1 in in ADP _ 0 root", "2 dem der DET _ 1 det")


def test_the_same_words_are_scored_even_if_only_one_file_fuses_them(evaluate):
    metrics = json.loads(evaluate(FUSED, APART, "--format", "json").stdout)["metrics"]
    assert (metrics["las"]["correct"], "tokens" in metrics) == (2, False)


@pytest.mark.parametrize(
    ("gold", "system", "options", "error"),
    [
        (GOLD, None, [], "either a SYSTEM file or -g"),
        (GOLD, SYSTEM, ["-g", "en"], "either a SYSTEM file or -g"),
        (GOLD, "", [], "'system.conllu' has no sentences"),
        (GOLD, None, ["absent.conllu"], "cannot read 'absent.conllu'"),
        ("Dogs bark.", None, ["-g", "en"], "gold.conllu:1:1: expected 10 columns"),
        (
            GOLD,
            SYSTEM.replace("barks", "bites"),
            [],
            "system.conllu:7:1: the texts differ: this file has 'ites' "
            "where gold.conllu:5 has 'arks'",
        ),
        (FUSED + GOLD, APART + GOLD.replace("barks", "x"), [], "system.conllu:8:1: the texts"),
        (GOLD + FUSED, GOLD, [], "this file has ended where gold.conllu:8 has 'im'"),
    ],
)
def test_what_cannot_be_scored_is_refused(evaluate, gold, system, options, error):
    result = evaluate(gold, system, *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert error in result.stderr
