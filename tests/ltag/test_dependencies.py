import pytest

import ltag


def arcs(trees, sentence):
    text = "\n".join(f"tree t{number} {{ {tree} }}" for number, tree in enumerate(trees))
    [parse] = ltag.loads(text).parse(sentence)
    return " ".join(map(str, parse.dependencies))


CLAUSE = 'S("s":subj VP(V("v") "o":obj))'


@pytest.mark.parametrize(
    ("trees", "sentence", "expected"),
    [
        ([CLAUSE, 'VP("a":aux VP*)'], "s a v o", "subj(3,1) aux(3,2) root(0,3) obj(3,4)"),
        ([CLAUSE, 'VP("r" VP*:xcomp)'], "s r v o", "subj(2,1) root(0,2) xcomp(2,3) obj(3,4)"),
        (['S(X~i("w") "v" P:obl("p":case X~i(ε)))'], "w v p", "obl(2,1) root(0,2) case(1,3)"),
        (['S("v" P:obl("p":case X(ε)))'], "v p", "root(0,1) obl(1,2)"),
        (['S(M("a":x M("b":y)) "v")'], "a b v", "x(3,1) y(3,2) root(0,3)"),
        (['S(X!:?role "v")', 'X[role="a:b"]("x")'], "x v", "a:b(2,1) root(0,2)"),
        (['S("o":obj>V W(V("v")))', 'W(W*:c "r")'], "o v r", "obj(2,1) c(3,2) root(0,3)"),
        (['S(X! V("v"))', 'X("x")', 'V("m" V*)'], "x m v", "dep(3,1) dep(3,2) root(0,3)"),
        (['S(X!:head "v":cop)', 'X:obj("x")'], "x v", "root(0,1) cop(1,2)"),
        (['S(X[?id]:a("x") W[?id]>?id("v":b) "h")'], "x v h", "a(3,1) b(1,2) root(0,3)"),
        (['S~i("a" X~i(ε))'], "a", "root(0,1)"),
    ],
)
def test_heads(trees, sentence, expected):
    assert arcs(trees, sentence) == expected
