"""The commands and the ranking, with the model and the counts that `de` ships."""

import json

import numpy as np
import pytest

import ltag
from grammar_de.roles import collecting, counts, storage
from ltag import batch
from ltag.grammar import engine_of

CORPUS = [
    "Eine hohe Inflationsrate erwartet der Ökonom.",
    "Die Ökonomen erwarten eine hohe Inflationsrate.",
    "Die Gesellschaft erwartet in diesem Jahr einen Umsatz von 125 Millionen DM.",
    "In diesem Jahr erwartet die Ökonomin eine hohe Inflationsrate.",
    "Eine hohe Inflationsrate erwartet die Ökonomin.",
]
HER_FIRST = CORPUS[-1]


def clauses(result):
    return [json.loads(line)["clauses"] for line in result.stdout.splitlines()]


def test_what_is_trained_decides_her_first_sentence(run, tmp_path):
    file = tmp_path / "roles.gz"
    trained = run("de", "roles", "train", "-o", file, stdin="\n".join(CORPUS))
    assert trained.exit_code == 0
    assert trained.stdout.split()[:14] == [
        *("sentences", "5", "tuples", "5", "case-nominative", "1", "case-accusative", "1"),
        *("agreement", "1", "heuristic", "1", "default", "1"),
    ]
    options = "--counts", file, "--method", "de-lima", "--format", "json"
    [[found]] = clauses(run("de", "roles", "assign", HER_FIRST, *options))
    assert (found["subject"], found["positions"], found["level"]) == ("Ökonomin", [3, 4, 6], "P3")
    assert found["levels"][1] == {"level": "P2", "favouring": 0, "total": 4, "probability": 0}


def test_workers_write_the_same_file(run, tmp_path, monkeypatch):
    monkeypatch.setattr(collecting, "CHUNK", 2)
    (tmp_path / "text").write_text("\n".join(CORPUS), "utf-8")
    for name, options in (("here", ()), ("jobs", ("--jobs", 2))):
        assert (
            run(
                "de", "roles", "train", tmp_path / "text", "-o", tmp_path / name, *options
            ).exit_code
            == 0
        )
    assert (tmp_path / "here").read_bytes() == (tmp_path / "jobs").read_bytes()


def test_a_cluster_writes_the_same_file(run, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(collecting, "CHUNK", 2)
    train, text = ("de", "roles", "train", "-o"), "\n".join(CORPUS)
    run(*train, tmp_path / "here", stdin=text)
    with distributed.LocalCluster(
        n_workers=1,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
    ) as cluster:
        run(*train, tmp_path / "there", "--scheduler", cluster.scheduler_address, stdin=text)
    assert (tmp_path / "here").read_bytes() == (tmp_path / "there").read_bytes()


def test_tuples_are_collected_from_any_iterable():
    grammar = ltag.load("de")
    listed = collecting.tuples_of(grammar, CORPUS)
    assert len(listed) == len(CORPUS)
    assert collecting.tuples_of(grammar, iter(CORPUS)) == listed


def test_a_faulty_sentence_costs_no_other(monkeypatch):
    def fragile(grammar, sentences):
        return [1 / len(sentence) for sentence in sentences]

    monkeypatch.setattr(collecting, "tuples_of", fragile)
    warnings = []
    collector = collecting.Collector(batch.GrammarSpec("en"), batch.Placement(), warnings.append)
    assert list(collector.read(["a", "", "ab"])) == [3]
    assert (collector.tuples, collector.lost) == ({1: 1, 0.5: 1}, 1)
    assert [warning[:19] for warning in warnings] == ["sentence 2: refused"]


def test_text_without_tuples_leaves_old_counts_alone(run, tmp_path):
    storage.dump(counts.Counts(["head\tMaus\t1\t2"]), tmp_path / "old")
    result = run("de", "roles", "train", "-o", tmp_path / "old", stdin="Es regnet.")
    assert (result.exit_code, len(storage.load(tmp_path / "old").rows)) == (1, 1)


def test_her_errors_are_avoided_from_plain_text(run):
    text = """Der Wagen gehört Bill.
    Der Tennisspieler trainiert das ganze Jahr.
    Morgen trainiert der Tennisspieler.
    Er weist die Kritik der Prinzessin, seine Ohren seien zu groß, zurück.
    Der Mexikanische Verband für Menschenrechte beschuldigt die Behörden.
    Alle Architekten sollen Hand in Hand arbeiten."""
    result = run("de", "roles", "assign", "--format", "json", stdin=text)
    triples = [[" ".join(clause["triple"]) for clause in own] for own in clauses(result)]
    assert triples == [[], [], [], ["er zurückweisen Kritik"], ["Verband beschuldigen Behörde"], []]
    assert result.exit_code == 1


def test_a_triple_is_shown_with_its_levels(run):
    lines = run("de", "roles", "assign", "Bücher", "liest", "Frau").stdout.splitlines()
    assert lines[1].startswith("  lesen: subject Frau, object Buch, at level P")
    assert [line.split()[0] for line in lines[3:-1]] == [
        "P3",
        "P2",
        "head",
        "sort",
        "noun",
        "P1",
        "P0",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["assign", "Frau", "lesen"], "one sentence in quotes"),
        (["assign", "--triples", "Frau lesen"], "triple 1: expected a noun, a verb and a noun"),
        (["assign", "--counts", "missing.gz", "Es regnet."], "cannot read 'missing.gz'"),
        (["train", "missing.txt", "-o", "new.gz"], "cannot read 'missing.txt'"),
    ],
)
def test_wrong_usage(run, arguments, message):
    result = run("de", "roles", *arguments)
    assert (result.exit_code, message in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("text", "subject", "object_"),
    [
        (HER_FIRST, 6, 3),
        ("Die Ökonomin erwartet eine hohe Inflationsrate.", 2, 6),
        ("Das Brot isst das Kind.", 5, 2),
        ("Das Kind isst das Brot.", 2, 5),
        ("Die Briefe haben die Frauen geschrieben.", 5, 2),
        ("Das ist die Zeitung, die die Frau liest.", 8, 6),
    ],
)
def test_the_best_parse_has_the_plausible_subject(de, text, subject, object_):
    roles = {word: relation for relation, _, word in de.parse(text)[0].dependencies}
    assert (roles[subject], roles[object_]) == ("nsubj", "obj")


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("Das Brot isst das Kind.", [[2, 3], [5, 3]]),
        ("Das Brot isst der Mann.", []),
        ("Das Brot essen die Kinder.", []),
        ("Sie isst es.", []),
    ],
)
def test_the_adviser_changes_only_the_two_ambiguous_arcs(de, text, arcs):
    engine = engine_of(de)
    analysis = engine.analyse(engine.tokenizer.read(engine.tokenizer.split(text)))
    for name in ("arcs", "subtypes"):
        before, after = getattr(analysis.first_estimate, name), getattr(analysis.estimate, name)
        assert np.argwhere((before != after).any(-1)).tolist() == arcs
        assert np.allclose(before.sum(-1), after.sum(-1), atol=1e-5)
