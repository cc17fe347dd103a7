"""What users stored with a release opens whole. The files in stored/ are never changed.

A new version of a format gets a new folder beside the old one.
"""

from pathlib import Path

import pytest

import ltag
from grammar_de import roles

FIRST = Path(__file__).parent / "stored" / "1"


def test_a_grammar_with_its_suites_gives_the_saved_run(run, tmp_path):
    grammar, saved = FIRST / "grammar.ltag", FIRST / "saved.run"
    result = run("test", "-g", grammar, "--compare", saved, "--save", tmp_path / "again.run")
    assert result.exit_code == 0
    assert "in all 11/11" in " ".join(result.stdout.split())
    assert (tmp_path / "again.run").read_bytes() == saved.read_bytes()


def test_a_saved_run_shows_what_a_grammar_has_lost(run, tmp_path):
    for file in FIRST.glob("*"):
        (tmp_path / file.name).write_bytes(file.read_bytes().replace(b" mouse(pl=mice)", b""))
    result = run("test", "-g", tmp_path / "grammar.ltag", "--compare", FIRST / "saved.run")
    assert result.exit_code == 1 and "lost" in result.stdout


def test_a_pairing(run):
    arguments = "--pairing", FIRST / "pairing.pairs", "--from", "signs", "--to", "words"
    assert run("translate", *arguments, "BITE DOG").stdout == "dog bites\n"


@pytest.mark.parametrize(
    ("name", "count", "score"), [("counts.npz", 5, -11.46), ("network.npz", 1, -5.52)]
)
def test_a_model(name, count, score):
    grammar = ltag.load(FIRST / "toy.ltag").with_model(FIRST / name)
    result = grammar.parse("dogs see cats of owls in parks", robust=True)
    assert (result.count, result[0].score) == (count, pytest.approx(score, abs=0.02))
    assert {"nmod(3,5)", "obl(2,7)"} <= set(map(str, result[0].dependencies))


def test_role_counts(de):
    assigner = roles.Assigner(roles.load(FIRST / "roles.tsv.gz"), grammar=de)
    found = assigner.triple("Zeitung", "lesen", "Frau")
    assert (found.subject, found.decision.evidence[1].total) == ("Frau", 3)
