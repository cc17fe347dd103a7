"""Each warning, on a grammar that has the fault and on a twin that does not."""

import pytest

BASE = """\
tree noun { NP[?num](N<>[?num]) }
tree verb { S(NP![?num] VP(V<>[?num])) }
word dogs: noun [num=pl]
word bark: verb [num=pl]
"""

# The kind, a text with a hole, what makes it faulty and sound, the line in the text, some words.
CASES = [
    ("lone-feature", "word cat: noun [%s=sg]", "nmu", "num", 1, "did you mean 'num'"),
    ("lone-feature", 'tree t {\nS("a"\nNP![%s=pl])\n}', "agr.num", "num", 3, "'agr'"),
    (
        "lone-variable",
        "tree t { S[num=?number](\nNP![?num] NP![?num num=%s]) }",
        "pl",
        "?number",
        1,
        "?number",
    ),
    (
        "lone-variable",
        'fragment f { S[num=?a] }\ntree t { use f; S("a"[num=%s]) }',
        "pl",
        "?a",
        1,
        "?a",
    ),
    ("unselected", "tree t { S(V<>) }\n%s", "", "word go: t", 1, "no word selects"),
    ("unselected", "tree t { S(V<>) }\n%s", "class c: t", 'guess "x+": t', 1, "'t'"),
    (
        "unselected",
        "family f { S(V<>); maybe { S(V P<>) } }\nword go: f%s",
        "",
        ", f P=up",
        1,
        "V, P",
    ),
    ("unselected", "tree t {\nS(V<>[num=sg]) }\nword go: t [num=%s]", "pl", "sg", 1, "clash"),
    ("unfillable", 'tree t { S("a"\n%s!) }', "NPP", "NP", 2, "did you mean 'NP'"),
    ("unfillable", 'tree t { S("a" NP![num=%s]) }', "sg", "pl", 1, "NP[num=sg]"),
    ("unfillable", 'tree t { X("a" X!) }\n%s', "", 'tree u { X("b") }', 1, "again"),
    ("unfillable", "fragment f(x) {\nS($x!)\n}\ntree t { use f(%s) }", "PP", "NP", 2, "PP"),
    ("unmet-adjunction", 'tree t { S(\nX@OA("a")) }\n%s', "", 'tree b { X("b" X*) }', 2, "@OA"),
    (
        "unmet-adjunction",
        'tree t { S(X@OA@SA(b)("a")) }\ntree b { %s("b" %s*) }',
        "VP",
        "X",
        1,
        "@OA",
    ),
    (
        "unmet-adjunction",
        'tree t { S top[f=a] bot[f=b]("a") }\n%s',
        "",
        'tree b { S("b" S*) }',
        1,
        "<f>",
    ),
    (
        "unmet-adjunction",
        'tree t { X top[f=a] bot[f=b]("a") }\ntree b { X("b" X*[f=%s]) }',
        "c",
        "b",
        1,
        "fits",
    ),
    (
        "unmet-adjunction",
        'tree t { X top[f=a] bot[f=b]("a") }\ntree b { X bot[f=%s]("b" X*[f=?f f=?f]) }',
        "?f",
        "a",
        1,
        "fits",
    ),
    (
        "clash",
        'tree t { S(\nX@NA top[num=sg] bot[num=%s]("a")) }',
        "pl",
        "sg",
        2,
        "sg does not unify with pl",
    ),
    (
        "clash",
        'tree t { S@NA top[num=sg] bot[?num](\nS* top[?num] bot[num=%s] "a") }',
        "pl",
        "sg",
        1,
        "<num>",
    ),
    ("link", "tree t { S(%s VP(NP_t~i(ε))) }", 'X(NP_w!~i "a")', 'X(NP_w!~i) "a"', 1, "c-command"),
    ("link", 'tree t { S(\nNP_w!~i\nVP("a" %s_t~i(ε))) }', "PP", "NP", 2, "differ in category"),
    ("link", 'tree t { S(NP_w!~i VP("a" NP_t(ε~%s))) }', "i X~j(ε)", "i", 1, "no other end"),
    (
        "duplicate",
        "tree t { NP_r[num=?n](%s<>[num=?n]) }\nword it: t [num=pl]",
        "N",
        "Pro",
        1,
        "'noun'",
    ),
    ("duplicate", 'family f { S(X("a")); either { X@NA } or { %s } }', "X@NA", "S@NA", 1, "αf-1"),
]


@pytest.mark.parametrize(("kind", "text", "faulty", "sound", "line", "words"), CASES)
def test_a_fault_is_found_and_its_twin_is_clean(findings, kind, text, faulty, sound, line, words):
    (found,) = findings(BASE + text.replace("%s", faulty))
    assert (found.severity, found.kind) == ("warning", kind)
    assert found.place.line - BASE.count("\n") == line
    assert words in found.cause
    assert findings(BASE + text.replace("%s", sound)) == []


def test_a_fault_in_a_fragment_is_reported_once_in_its_own_file(findings):
    family = 'family f { use gap; either { S(A("a") PP) } or { S(B("b") PP) } }'
    (found,) = findings(f'include "parts.ltag"\n{family}', parts="\nfragment gap { S(PP!) }")
    assert (found.place.file.endswith("parts.ltag"), found.place.line) == (True, 2)
    assert "'αf-1', 'αf-2'" in found.cause


def test_a_variable_that_only_holds_a_constraint_is_no_fault(findings):
    rule = "?rule = [?num ?other [num=pl] | [other=pl]]"
    assert findings(BASE + f"tree t {{ S(NP_0![?num] NP_1![num=?other]); {rule} }}") == []


def test_a_selective_constraint_tells_twins_apart(findings):
    twins = 'tree a { S("x" S*) }\ntree b { S("x" S*) }\n'
    assert findings(twins + 'tree t { S@SA(a)("y") }') == []


def test_any_word_of_a_paradigm_with_particles_may_take_one(findings):
    text = "family f { S(V<>); maybe { S(V Prt<>) } }\nword go as verb: f\n"
    text += "paradigm verb { base = lemma []\n%s }"
    assert findings(text % "particle Prt none [] attached [] detached []") == []
    assert [found.kind for found in findings(text % "")] == ["unselected"]
