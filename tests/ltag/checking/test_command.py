import pytest

from ltag.checking import check

TULIPAC = """\
tree verb:
  S { %s! V+ }
tree noun:
  NP { N+ }
word dogs: noun
word bark: verb
"""


@pytest.mark.parametrize("name", ["de", "en"])
def test_our_grammars_are_clean(request, name):
    request.getfixturevalue(name)
    assert [str(finding) for finding in check(name)] == []


@pytest.mark.parametrize(
    ("text", "status", "strict", "output"),
    [
        ('tree t { S("a") }', 0, 0, "no errors, no warnings\n"),
        ("tree t { S(V<>) }", 0, 1, "g.ltag:1: warning: 't': no word selects this tree"),
        ("tree t { S(V<>)) }\nword a: tt", 2, 2, "2 errors, no warnings\n"),
    ],
)
def test_exit_status(run, tmp_path, text, status, strict, output):
    (path := tmp_path / "g.ltag").write_text(text)
    result = run("check", "-g", path)
    assert (result.exit_code, output in result.output) == (status, True)
    assert run("check", "-g", path, "--strict").exit_code == strict


def test_a_grammar_that_cannot_be_read(run, tmp_path):
    (tmp_path / "g.ltag").write_bytes(b"tree \x81")
    for name, words in [("g.ltag", "not UTF-8"), ("absent", "is no file")]:
        result = run("check", "-g", tmp_path / name)
        assert (result.exit_code, words in result.output) == (2, True)


def test_another_format_gets_the_same_checks(findings):
    assert findings(TULIPAC % "NP", ".tag") == []
    (found,) = findings(TULIPAC % "PP", ".tag")
    assert (found.kind, found.place.line) == ("unfillable", 2)
    (found,) = findings(TULIPAC % "NP![case=nom] NP", ".tag")
    assert (found.kind, found.place.line) == ("lone-feature", 2)


def test_another_format_gives_its_readers_faults(findings):
    assert [found.severity for found in findings(TULIPAC % "{", ".tag")] == ["error"]
    (found,) = findings(TULIPAC % "NP" + "word 'hot dogs': noun", ".tag")
    assert (found.kind, found.place.line) == ("reader", 7)
