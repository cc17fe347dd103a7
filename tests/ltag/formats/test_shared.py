"""Other people's grammars, which are beside the repository and not in it."""

import csv
from pathlib import Path

import pytest

import ltag

GRAMMARS = Path(__file__).resolve().parents[4] / "shared" / "grammars"

pytestmark = pytest.mark.skipif(not GRAMMARS.is_dir(), reason="../shared is absent")


def rows(path):
    lines = path.read_text("utf-8").splitlines()
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.mark.parametrize(
    "path", sorted(GRAMMARS.glob("*/expected.tsv")), ids=lambda p: p.parent.name
)
def test_every_count_is_exact(path):
    grammar = ltag.load(path.parent)
    expected = [(row["sentence"], int(row["derivations"])) for row in rows(path)]
    assert expected
    assert [(sentence, grammar.parse(sentence).count) for sentence, _ in expected] == expected


def test_the_xtag_release_parses_the_battery():
    grammar = ltag.load(GRAMMARS / "xtag-english")
    sentences = [row["sentence"] for row in rows(GRAMMARS / "xtag-english" / "lem-results.tsv")]
    assert len([name for name in grammar.trees if "-ε" not in name]) == 1226
    assert sum(grammar.parse(sentence).count > 0 for sentence in sentences) >= 13
