from pathlib import Path

import pytest
from lxml import etree, html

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
        ("sentence\tstart\nx\tZ", "2:1: no initial tree"),
        ("# format 2\nsentence\nx", "this is format 2"),
    ],
)
def test_a_faulty_suite_exits_with_2(run, tmp_path, text, message):
    result = run_suite(run, tmp_path, text)
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


GRAMMAR = """
tree leaf { S("a") }
tree pair { S(S! S!) }
tree idle { S("z") }
"""
LIST = "## Pairs\na a\na a a\n*a a a a\n## Others\nb\n*c\n?a\n"
MARKUP = '<b>&"'


@pytest.fixture
def check(run, tmp_path, monkeypatch):
    """Run `ltag test` on a small grammar and a plain list, in a folder of their own."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, grammar=GRAMMAR, suite=LIST):
        Path("g.ltag").write_text(grammar, encoding="utf-8")
        Path("list.txt").write_text(suite, encoding="utf-8")
        return run("test", "-g", "g.ltag", "list.txt", *arguments)

    return invoke


def test_figures_by_phenomenon_and_unused_trees(check):
    result = check()
    text = " ".join(result.stdout.split())
    assert "list.txt: 3 of 5 right, and 1 doubtful" in text
    assert "list.txt 3/5 2/3 67% 1/2 50% 1.5 2 " in text
    assert "Pairs 2/3 2/2 100% 1/1 100% 1.5 2 " in text
    assert "Others 1/2 0/1 0% 0/1 0% - - " in text
    assert text.endswith("no sentence used 1 of 3 trees: idle")
    assert result.exit_code == 1


def test_a_comparison_fails_on_changes_and_not_on_known_failures(check):
    assert check("--save", "run").exit_code == 1
    first = Path("run").read_bytes()
    assert check("--compare", "run", "--save", "run").exit_code == 0
    assert Path("run").read_bytes() == first
    result = check("--compare", "run", grammar='tree leaf { S("a") }; tree b { S("b") }')
    assert "lost     a a  [1 → 0 parses; now wrong]\n      - (pair leaf" in result.stdout
    assert "gained   b  [0 → 1 parses; now right]\n      + b[b]" in result.stdout
    assert "1 gained, 3 lost, 0 changed, 2 unchanged\nreadings: 1 gained, 8 lost" in result.stdout
    assert result.exit_code == 1


def test_a_timeout_loses_no_readings(check):
    suite = "a " * 30
    check("--save", "run", suite=suite)
    result = check("--compare", "run", "--timeout", "1e-9", "--junit", "j.xml", suite=suite)
    assert "→ timeout; now wrong]" in result.stdout
    assert "readings: 0 gained, 0 lost" in result.stdout
    assert etree.parse("j.xml").getroot().get("errors") == "1"


def test_junit(check):
    check("--junit", "out/j.xml", suite=LIST + "b\n")
    (suite,) = etree.parse("out/j.xml").getroot()
    assert [suite.get(name) for name in ("tests", "failures", "skipped")] == ["7", "3", "1"]
    failed = [(case.get("name"), case.get("line")) for case in suite.xpath("*[failure]")]
    assert failed == [("*a a a a", "4"), ("b", "6"), ("b (2)", "9")]


def test_the_page_has_its_trees_and_needs_nothing(check):
    check("--html", "r.html", "-n", "3")
    page = html.parse("r.html")
    assert len(page.xpath("//section//svg")) == 2 * (1 + 2 + 3 + 1)
    assert len(page.xpath("//details[@class='fail']")) == 2
    assert page.xpath("//script | //link | //@src | //@href[not(starts-with(., '#'))]") == []


def test_users_text_stays_text(check):
    grammar = GRAMMAR + 'tree amp { "<b>&"; S("&") }'
    suite = f"## {MARKUP}\n{MARKUP}\n*&\na\x01\n"
    check("--save", "run", suite=suite + f"a {MARKUP}")
    outputs = ("--html", "r.html", "--junit", "j.xml", "--compare", "run")
    assert f"FAIL     0  {MARKUP}" in check(*outputs, grammar=grammar, suite=suite).stdout
    page = html.parse("r.html")
    assert page.xpath("//b") == []
    assert MARKUP in page.xpath("//th/text()")
    assert MARKUP in page.xpath("//bdi/text()")
    assert etree.parse("j.xml").xpath("//testcase/@name") == [MARKUP, "*&", r"a\x01"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--save", "list.txt"], "also reads or writes it"),
        (["--html", "g.ltag"], "also reads or writes it"),
        (["--html", "x", "--junit", "x"], "also reads or writes it"),
        (["--save", "notes"], "is no saved run, so --save does not replace it"),
        (["--compare", "notes"], "notes:1:1: this is no saved run"),
        (["--compare", "missing"], "cannot read 'missing'"),
    ],
)
def test_wrong_files_are_refused_before_the_run(check, arguments, message):
    Path("notes").write_text("mine\n")
    result = check(*arguments)
    assert (result.exit_code, result.stdout, message in result.stderr) == (2, "", True)
    assert Path("notes").read_text() == "mine\n"


@pytest.mark.parametrize("option", ["--html", "--junit", "--save"])
def test_no_report_replaces_a_grammar_file_without_trees(check, option):
    Path("notes.ltag").write_text("# No trees here.\n")
    result = check(option, "notes.ltag", grammar='include "notes.ltag"' + GRAMMAR)
    assert (result.exit_code, "also reads or writes it" in result.stderr) == (2, True)
    assert Path("notes.ltag").read_text() == "# No trees here.\n"
