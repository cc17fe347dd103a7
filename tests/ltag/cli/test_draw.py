import pytest


@pytest.mark.parametrize("name", ["αW1nx0Vnx1", "alphaW1nx0Vnx1", "W1nx0Vnx1", "Tnx0Vnx1"])
def test_trees_and_families_by_any_spelling(run, tmp_path, name):
    assert run("draw", "-g", "en", name, "-o", tmp_path / "a" / "t.svg").exit_code == 0
    assert "αW1nx0Vnx1" in (tmp_path / "a" / "t.svg").read_text(encoding="utf-8")


def test_without_a_file_it_prints_text(run):
    assert "agr" not in run("draw", "-g", "en", "βDnx").stdout
    assert "agr" in run("draw", "-g", "en", "βDnx", "--features").stdout


def test_an_unknown_name_gets_a_suggestion(run):
    result = run("draw", "-g", "en", "Tnx0Vnx")
    assert (result.exit_code, "did you mean 'Tnx0Vnx1'" in result.stderr) == (2, True)
