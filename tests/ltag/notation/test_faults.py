"""Each fault is marked by a caret before the spot that the error must point at."""

import pytest

import ltag

TREE = "tree t { S(V<>) }\n"
FAULTS = [
    ("tree t { S(NP! VP(V<>) ^}", "did not expect '}'"),
    ("tree t {\n  S^(NP! VP(V<>)\n}", "this '(' is still open at '}' in line 3"),
    ("tree t ^{ S(V<>)", "this '{' is still open at the end of the file"),
    ('tree t { S(^"a) }', "this string is not closed"),
    ("^tre t { S(V<>) }", "did not expect 'tre'"),
    ("tree t { S[a=^](V<>) }", "did not expect ']'"),
    ("tree t { S(V<> ^%) }", "did not expect '%'"),
    ("tree t { S(V<> ^VP*) }", "the foot's category VP differs from the root's S"),
    ("tree t { S(S* V<> ^S*) }", "two feet"),
    ("tree t { S(^NP V<>) }", "the leaf NP needs a mark"),
    ('tree t { S(^NP!("a")) }', "cannot have daughters"),
    ("tree t { S(^NP!@OA V<>) }", "nothing can adjoin"),
    ("tree t { ^S@NA@OA(V<>) }", "obligatory and forbidden"),
    ("tree t { S(^NP! bot[a=b] V<>) }", "top features only"),
    ("tree t { S@SA(^nope)(V<>) }", "undefined tree or family 'nope'"),
    ("tree t { S@SA(^t)(V<>) }", "'t' has no foot"),
    ("tree t { S(^NP!:obj>W V<>) }", "undefined node 'W'"),
    ("tree t { S(V<>); ^X(Y!) }", "X is not connected"),
    ("tree t { S(V<>); ^V! }", "V is already"),
    ("tree t { S(A(V<>) B(X!)); B(^V) }", "V has two mothers"),
    ("tree t { S(A! ^B!); B < A }", "cannot stand in any order"),
    ("tree t { S(A! B!); ^A < C }", "undefined node 'C'"),
    ("tree ^t { S({A! B!}) }", "describes 2 trees"),
    ("tree t { S(X(A!) X(B!)); ^X[a=b] }", "'X' could mean several nodes"),
    ("tree t { S[a=b ^a=c](V<>) }", "<a>: b does not unify with c"),
    ("tree t { S[a=b](V<>); ^S[a=c] }", "<a>: b does not unify with c"),
    ("tree t { S ^[a=?x] | [a=b](V<>) }", "alternatives cannot hold variables"),
    ("tree t { S[...^nope](V<>) }", "undefined features 'nope'"),
    ("tree t { S(V<>); weight ^much }", "'much' is not a number"),
    ("feature n = sg|pl\ntree t { S[n=^pll](V<>) }", "undefined value 'pll' of feature 'n'"),
    (TREE + "tree ^t { S(N<>) }", "'t' is already defined at <grammar>:1:6"),
    (TREE + "family ^t { S(N<>) }", "'t' is already defined"),
    ('family f { name "x"; S(V<>) }\nfamily ^g { name "x"; S(N<>) }', "'αx' is also defined"),
    (TREE + "fragment f { use ^nope }", "undefined fragment 'nope'"),
    ("fragment f { use ^f }\ntree t { use f }", "'f' uses itself"),
    ("fragment f(a) { S(V<>) }\ntree t { use ^f }", "takes (a), but gets 0"),
    ("fragment f(a) { S(^$b<>) }\ntree t { use f(V) }", "undefined parameter '$b'"),
    ("family ^f { S(V<>); when a=b; when a=c }", "has no trees"),
    ("family f { S(V<>); when a=b; maybe ^{ when a=c } }", "no tree of 'f' takes this branch"),
    (TREE + "family f: t, ^tt", "undefined tree or earlier family 'tt'; did you mean 't'?"),
    (TREE + "word a: ^nope", "undefined class, family or tree 'nope'"),
    (TREE + "class unused: ^nope", "undefined class, family or tree 'nope'"),
    ("tree t { S(NP!) }\nword a: ^t", "has no anchor"),
    ("tree t { S(V<> P<>) }\nword a: ^t", "give the words of all but one"),
    (TREE + "word a: ^t NP[a=b]", "no tree of 't' has a node 'NP'"),
    (TREE + "word a: t [a=b] ^[a=c]", "<a>: b does not unify with c"),
    (TREE + "word a: t ^[a=?x] S[b=?x]", "a variable is shared only within"),
    (TREE + "word a as ^nope: t", "undefined paradigm 'nope'"),
    (TREE + "paradigm p { x = lemma [] }\nword ^a(y=b) as p: t", "undefined cell 'y'"),
    (TREE + "paradigm p { x = lemma [a=b] }\nword a as p: ^t [a=c]", "no form of paradigm 'p'"),
    (TREE + "paradigm p { x = lemma []; ^x = lemma [] }", "already has a cell 'x'"),
    (TREE + "paradigm p { x = ^y [] }", "undefined cell 'y'"),
    (TREE + "paradigm p { ^x = x [] }", "made from itself"),
    (TREE + "paradigm p from ^p { }", "inherits from itself"),
    (TREE + 'guess ^"[a": t', "bad regular expression"),
    (TREE + "start ^Q", "no initial tree has the root 'Q'"),
    (TREE + "start S\nstart ^S", "one 'start'"),
    (TREE + 'accept "a" first ^"nsubj(1)"', "is not a dependency"),
    (TREE + 'include ^"missing.ltag"', "cannot read 'missing.ltag'"),
    ("^format 2\nsomething new", "this is format 2"),
    ("^", "the grammar has no trees"),
]


@pytest.mark.parametrize(("marked", "message"), FAULTS)
def test_a_fault_is_located(marked, message):
    before = marked[: marked.index("^")]
    with pytest.raises(ltag.GrammarError) as caught:
        ltag.loads(marked.replace("^", ""))
    place = caught.value.place
    assert message in caught.value.cause
    assert (place.line, place.column) == (before.count("\n") + 1, len(before) - before.rfind("\n"))


def test_the_message_shows_the_line_with_a_caret():
    with pytest.raises(ltag.GrammarError) as caught:
        ltag.loads("# a tree\ntree t { S(V<> VP*) }")
    place, line, caret = str(caught.value).split("\n")
    assert place.startswith("<grammar>:2:16: ")
    assert line[caret.index("^") :] == "VP*) }"


def test_deep_nesting_is_a_grammar_error():
    with pytest.raises(ltag.GrammarError, match="nested too deeply"):
        ltag.loads("tree t { " + "S(" * 2000 + '"a"' + ")" * 2000 + " }")


def test_a_pattern_that_repeats_too_often_is_a_grammar_error():
    with pytest.raises(ltag.GrammarError, match=r":2:.*bad regular expression"):
        ltag.loads('tree t { S("a") }\ntoken "a{99999999999999999999}"')


def test_a_count_that_python_cannot_read_is_a_grammar_error():
    with pytest.raises(ltag.GrammarError, match="is not a count"):
        ltag.loads('tree t { S("a") }; accept "a" count ' + "9" * 5000)
