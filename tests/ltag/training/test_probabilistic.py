"""`ltag train` without networks: the probabilistic TAG, from a treebank and by EM."""

import json
import math
import pickle
import re
import zipfile
from random import Random

import pytest
import toy

import ltag
from ltag.grammar import engine_of


@pytest.fixture
def train(run, folder, tmp_path):
    def invoke(*arguments, output=tmp_path / "model.npz"):
        return run("train", "-g", folder / "toy.ltag", "-o", output, *arguments), output

    return invoke


@pytest.fixture
def model(train, folder):
    result, path = train("--treebank", folder / "toy.conllu")
    assert result.exit_code == 0, result.output
    assert (
        "80 of 80 sentences have a parse; 80 have one like their tree, with 100.0%" in result.stderr
    )
    return path


def test_a_treebank_teaches_the_attachment(model):
    plain, random = ltag.loads(toy.GRAMMAR), Random(1)
    trained = plain.with_model(model)
    sentences = [toy.sentence(random, 2) for _ in range(20)]
    assert all(toy.is_intended(words, trained.parse(words)[0]) for words in sentences)
    assert not all(toy.is_intended(words, plain.parse(words)[0]) for words in sentences)
    assert [trained.parse(w).count for w in sentences] == [plain.parse(w).count for w in sentences]


def test_parses_come_best_first_and_their_shares_add_up(model):
    result = ltag.loads(toy.GRAMMAR).with_model(model).parse("dogs see cats of owls in parks")
    scores = [parse.score for parse in result]
    assert len(set(scores)) == 5 and scores == sorted(scores, reverse=True)
    assert sum(parse.probability for parse in result) == pytest.approx(1)


def test_the_choices_at_each_site_add_up_to_one(model):
    grammar = ltag.loads(toy.GRAMMAR + "tree unseen { NP_r(A<> NP_f*) }").with_model(model)
    probabilities, trees = engine_of(grammar).ranker.probabilities, grammar.trees.values()
    for tree in trees:
        for index, node in enumerate(tree.nodes):
            adjoins = node.takes_adjunction
            if adjoins or node.kind is ltag.Kind.SUBSTITUTION:
                fit = [t for t in trees if (t.root.label, t.is_auxiliary) == (node.label, adjoins)]
                shares = [
                    math.exp(probabilities.at(tree, index, t)) for t in fit + [None] * adjoins
                ]
                assert min(shares) > 0 and sum(shares) == pytest.approx(1), (tree.name, node.name)


def test_em_learns_from_unambiguous_sentences(train, tmp_path):
    """Only the subject shows what *of* does; the object's phrase then follows it."""
    lines = [f"{a} of {b} see {a}" for a in toy.NOUNS for b in toy.NOUNS[:3]]
    lines += [f"{a} chase {a} of {b}" for a in toy.NOUNS for b in toy.NOUNS[:2]]
    (text := tmp_path / "text.txt").write_text("\n".join([*lines, "see see see"]))
    result, path = train("--text", text, "--iterations", 5)
    assert "iteration 1: 30 of 31 sentences have a parse" in result.stderr
    likelihoods = list(map(float, re.findall(r"log-likelihood (\S+)", result.stderr)))
    assert len(likelihoods) == 4 and likelihoods == sorted(set(likelihoods))
    best = ltag.loads(toy.GRAMMAR).with_model(path).parse("mice see towns of parks")[0]
    assert best.dependencies[4] == ("nmod", 3, 5) and best.probability > 0.8


def test_workers_write_the_same_file(train, folder, model, tmp_path):
    _, other = train("--treebank", folder / "toy.conllu", "-j", 2, output=tmp_path / "other.npz")
    assert other.read_bytes() == model.read_bytes()


def test_a_grammar_names_its_model_and_the_options_overrule_it(run, model, tmp_path):
    (file := tmp_path / "with.ltag").write_text(f'{toy.GRAMMAR}model "{model.name}"\n')

    def scores(*options):
        result = run("parse", "-g", file, "dogs see cats of owls", "-n2", "--format=json", *options)
        return [parse["score"] for parse in json.loads(result.stdout)["parses"]]

    assert scores("--no-model") == [0, 0]
    assert scores() == scores("--model", model) != [0, 0]


def test_nothing_but_a_model_is_replaced(train, folder):
    result, _ = train("--treebank", folder / "toy.conllu", output=folder / "toy.ltag")
    assert result.exit_code == 2 and "is no model, so it is not replaced" in result.stderr
    assert (folder / "toy.ltag").read_text() == toy.GRAMMAR


@pytest.mark.parametrize(
    ("text", "cause"), [("see see\n", "no sentence of the text has a parse"), ("", "no sentence")]
)
def test_nothing_to_learn(train, tmp_path, text, cause):
    (tmp_path / "text.txt").write_text(text)
    result, path = train("--text", tmp_path / "text.txt")
    assert result.exit_code == 2 and cause in result.stderr and not path.exists()


def with_header(model, path, **changes):
    with zipfile.ZipFile(model) as old, zipfile.ZipFile(path, "w") as new:
        new.writestr("header.json", json.dumps(json.loads(old.read("header.json")) | changes))


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda model, path: path.write_bytes(model.read_bytes()[:200]), "is damaged"),
        (lambda model, path: path.write_text("start S"), "is no model"),
        (lambda model, path: None, "cannot read"),
        (lambda model, path: with_header(model, path, version=2), "has version 2"),
        (lambda model, path: with_header(model, path, counts={"trees": 3}), "is damaged"),
        (lambda model, path: with_header(model, path, settings={"floor": "x"}), "is damaged"),
        (lambda model, path: with_header(model, path, settings={"floor": -1}), "cannot be -1"),
        (lambda model, path: with_header(model, path, settings={"sure": math.nan}), "'sure'"),
        (lambda model, path: with_header(model, path, settings={"trust": math.inf}), "'trust'"),
        (lambda model, path: with_header(model, path, labels={"noun": 3}), "a list of names"),
        (
            lambda model, path: with_header(model, path, counts={"words": {"a": {"b": -1}}}),
            "of 'a'",
        ),
        (lambda model, path: zipfile.ZipFile(path, "w").close(), "it lacks 'header.json'"),
    ],
)
def test_a_faulty_model_is_named(run, folder, model, tmp_path, spoil, cause):
    spoil(model, path := tmp_path / "bad.npz")
    result = run("parse", "-g", folder / "toy.ltag", "--model", path, "dogs see cats")
    assert result.exit_code == 2 and cause in result.stderr and "bad.npz" in result.stderr


def test_examples_go_by_the_weights_and_suites_by_the_model(run, model, tmp_path):
    sentence, by_weight, by_model = "dogs see cats of owls", "obl(2,5)", "nmod(3,5)"
    (tmp_path / "s.tsv").write_text(f"sentence\tfirst\n{sentence}\t{by_model}\n")
    (file := tmp_path / "with.ltag").write_text(
        toy.GRAMMAR.replace("tree attribute {", "tree attribute { weight -0.1;")
        + f'model "{model.name}"\nsuite "s.tsv"\naccept "{sentence}" first "{by_weight}"\n'
    )
    result = run("test", "-g", file)
    assert result.exit_code == 0 and "2/2" in result.stdout, result.output


def test_a_ranked_result_can_be_pickled(model):
    result = ltag.loads(toy.GRAMMAR).with_model(model).parse("dogs see cats of owls in parks")
    before = pickle.loads(pickle.dumps(result))
    wanted = [(str(parse.derived), parse.score, parse.probability) for parse in result]
    for copy in (before, pickle.loads(pickle.dumps(result))):
        assert [(str(parse.derived), parse.score, parse.probability) for parse in copy] == wanted


def test_only_the_best_parses_of_our_own_output_are_learned(run, train, folder, tmp_path):
    def learned(text, most):
        options = "-g", folder / "toy.ltag", "--format=conllu", "-n", most
        (own := tmp_path / "own.conllu").write_text(run("parse", *options, stdin=text).stdout)
        return train("--treebank", own)

    sentence = "dogs see cats of owls in parks\n"
    wanted = learned(sentence, 1)[1].read_bytes()
    result, path = learned(sentence + "see see\n", 5)
    assert "1 of 1 sentences" in result.stderr and path.read_bytes() == wanted
    result, _ = learned(sentence, 0)
    assert result.exit_code == 2 and "own.conllu' holds no sentence with a tree" in result.stderr


def test_training_that_runs_out_of_time_says_so(train, folder):
    result, _ = train("--treebank", folder / "toy.conllu", "--timeout", 1e-9)
    assert result.exit_code == 2 and "has a parse within 1e-09 seconds" in result.stderr


def test_the_model_of_another_grammar_gets_a_warning(run, folder, model):
    assert "another grammar" in run("parse", "-g", "en", "--model", model, "Dogs bark.").stderr
    assert not run("parse", "-g", folder / "toy.ltag", "--model", model, "dogs see cats").stderr


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f'{toy.GRAMMAR}model "model.npz"', None),
        (f'{toy.GRAMMAR}model "gone.npz"', "cannot read the model"),
        (f'{toy.GRAMMAR}model "model.npz" with rols', "did you mean 'roles'"),
        ('tree one { S("a") }\nmodel "model.npz"', "lacks most of the trees"),
    ],
)
def test_a_check_looks_at_the_model(run, model, text, cause):
    (file := model.parent / "with.ltag").write_text(text)
    result = run("check", "-g", file)
    found = [line for line in result.stdout.splitlines() if line.endswith("[model]")]
    assert result.exit_code == 0 and [cause in line for line in found] == [True] * bool(cause)
