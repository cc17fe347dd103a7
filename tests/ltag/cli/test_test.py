import pytest

STREET = "The dog bites the postman on the street."


def run_suite(run, tmp_path, text):
    (tmp_path / "suite.tsv").write_text(text, encoding="utf-8")
    return run("test", "-g", "en", tmp_path / "suite.tsv")


def test_the_battery_comes_first_with_both_counts_and_pictures(run, tmp_path):
    result = run("test", "-g", "en", "--svg", tmp_path)
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert lines[:2] == ["ltag XTAG sentence", "1 ok 1 9 Do dogs bite?"]
    assert lines[15].endswith(" 854 analyses in all")
    assert lines[16] == "battery.tsv: 14 of 14 right"
    assert result.exit_code == 0
    assert len(list(tmp_path.glob("*.svg"))) == 2 * int(lines[15].split()[0])


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("sentence\nDogs barks.", "no complete S"),
        ("ok\tsentence\n0\tDogs bark.", "should have no parse, but has (S"),
        (f"sentence\tmost\n{STREET}\t1", "more than 1 parses"),
        (f"sentence\tcount\n{STREET}\t3", "should have 3 parses"),
        (f"sentence\tfirst\n{STREET}\tobj(3,5) nmod(5,8)", "the best parse lacks nmod(5,8)"),
        (f"sentence\talso\n{STREET}\tobl(3,8) nmod(5,8)", "no parse has obl(3,8) nmod(5,8)"),
        (f"sentence\treading\n{STREET}\tobj(3,2)", "no parse has obj(3,2)"),
    ],
)
def test_each_demand_can_fail(run, tmp_path, text, fault):
    result = run_suite(run, tmp_path, text)
    assert f"suite.tsv:2:1: {fault}" in result.stdout
    assert result.exit_code == 1


def test_columns_in_any_order_with_notes_and_a_start_category(run, tmp_path):
    text = "# format 1\nNote\tSTART\tOK\tSentence\nx\tNP\t1\tthe dog\n\n\t\t0\tthe dog\n"
    assert "2 of 2 right" in run_suite(run, tmp_path, text).stdout


def test_an_example_must_use_its_tree(run, tmp_path):
    (tmp_path / "g.ltag").write_text('tree a { S("a") }; tree b { S("b"); accept "a" }')
    result = run("test", "-g", tmp_path)
    assert (result.exit_code, "no parse uses b" in result.stdout) == (1, True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Dogs bark.", "1:1: expected a header"),
        ("sentence", "1:1: the suite has no sentences"),
        ("sentence\tfrist\nx", "did you mean 'first'"),
        ("sentence\tok\nx\tyes", "2:3: 'ok' must be 1 or 0"),
        ("sentence\tmost\nx\tmany", "2:3: 'most' must be a whole number"),
        ("sentence\tfirst\nx\tnsubj 1 2", "2:3: 'nsubj 1 2' is not a dependency"),
        ("sentence\nx\ty", "2:1: this row has 2 cells"),
        ("sentence\tstart\nx\tQ", "2:1: no initial tree"),
        ("# format 2\nsentence\nx", "this is format 2"),
    ],
)
def test_a_faulty_suite_exits_with_2(run, tmp_path, text, message):
    result = run_suite(run, tmp_path, text)
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr
