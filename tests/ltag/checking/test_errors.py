"""All errors in one run, and none that only follows from another."""

import pytest

SOUND = """\
feature num = sg|pl
fragment subject {
  S(NP![?num] VP)
}
family intransitive {
  use subject
  VP(V<>[?num])
  S[mode=ind]
}
tree noun { NP[?num](N<>[?num]) }
paradigm plain {
  base = lemma [num=pl]
}
class animal: noun
words as plain: animal {
  dogs
  tree house
}
word bark: intransitive [num=pl]
word it: noun [num=sg]; word runs: αintransitive
start S [mode=ind]
"""


def spoil(*changes):
    text = SOUND
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    return text


def lines(found):
    return [finding.place.line for finding in found if finding.severity == "error"]


def test_the_sound_grammar_is_clean(findings):
    assert findings(SOUND) == []


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("] VP)", "] VP))", 3, "did not expect ')'"),
        ("] VP)", "] VP", 3, "'(' is still open"),
        ("VP)\n}", "VP)\n", 2, "'{' is still open at the end of the declaration"),
        ("VP)\n}", "VP)\n}}", 4, "did not expect '}'"),
        ("use subject", "use subject }", 7, "did not expect"),
        ("house\n}", "house\n", 15, "'{' is still open"),
        ("tree noun", "tre noun", 10, "did not expect 'tre'"),
        ("use subject", "use subjcet", 6, "did you mean 'subject'"),
        ("as plain", "as plane", 15, "did you mean 'plain'"),
        ("animal: noun", "animal: nuon", 14, "did you mean 'noun'"),
        ("[num=sg]", "[num=sgg]", 20, "did you mean 'sg'"),
        (": αintransitive", ": αintransitiv", 20, "did you mean 'αintransitive'"),
        ("V<>[?num]", "V[?num]", 7, "needs a mark"),
        ("start S", "start Q", 21, "no initial tree"),
        ("class animal", 'tree noun { X("x") }; class animal', 14, "already defined"),
        ("feature num", 'include "absent.ltag"; feature num', 1, "cannot read"),
        ("feature num", "format 9\nfeature num", 1, "format 9"),
    ],
)
def test_one_fault_is_one_finding(findings, old, new, line, words):
    (found,) = findings(spoil((old, new)))
    assert (found.severity, found.place.line) == ("error", line)
    assert words in found.cause


def test_brackets_and_names_are_reported_together(findings):
    text = spoil(
        ("] VP)", "] VP"),
        ("(N<>[?num])", "(N<>[?num]])"),
        ("[num=pl]\n}", "[num=plu]\n}"),
        ("bark: intransitive [num=pl]", "bark: intransitiv [num=p], nuon"),
    )
    found = findings(text)
    assert lines(found) == [3, 10, 12, 19, 19, 19]
    assert [f.place.text for f in found] == [text.split("\n")[n - 1] for n in lines(found)]


def test_several_brackets_in_one_declaration(findings):
    assert lines(findings(spoil(("V<>[?num])", "V<>[?num]"), ("S[mode=ind]", "S[mode=ind]]")))) == [
        7,
        8,
    ]


def test_errors_that_only_compiling_finds(findings):
    text = spoil(("V<>[?num]", "V[?num]"), ("dogs", "dogs(bas=x)"), ("house", "house(pl=y)"))
    assert lines(findings(text)) == [7, 16, 17]


def test_errors_in_several_files(findings):
    found = findings(
        'include "more.ltag"\ntree a { S("a" }\nword x: b', more="\ntree b { S(V<>)) }"
    )
    assert [(f.place.file.rpartition("/")[2], f.place.line) for f in found] == [
        ("grammar.ltag", 2),
        ("more.ltag", 2),
    ]


def test_warnings_that_hold_in_spite_of_errors(findings):
    text = SOUND + 'word x: nuon\ntree t { S@NA top[num=sg] bot[num=pl mdoe=ind]("a") }'
    assert sorted(found.kind for found in findings(text)) == ["clash", "error", "lone-feature"]


@pytest.mark.parametrize("text", ["", "# nothing", "}", "tree", '"', "include", "word a: b"])
def test_scraps_are_errors(findings, text):
    assert [found.severity for found in findings(text)] == ["error"]


def test_no_lost_bracket_goes_unnoticed_or_is_blamed_twice(findings):
    for position in [n for n, character in enumerate(SOUND) if character in "()[]{}"]:
        found = findings(SOUND[:position] + " " + SOUND[position + 1 :])
        assert len(lines(found)) == 1, (position, found)


def test_a_lost_bracket_is_blamed_though_the_next_lines_pass_for_daughters(findings):
    (found,) = findings('family f {\n  S(A("a")\n  maybe { name "x"; S@NA }\n}')
    assert (found.place.line, found.place.column) == (2, 4)
    assert "'(' is still open" in found.cause
