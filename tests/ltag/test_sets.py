"""Tree sets, from the notation to the output. The chart's own test is against the oracle."""

import json

import pytest
from lxml import etree

import ltag
import viz
from ltag import GrammarError, OperationError, UnificationError, attach, read_tree
from ltag.checking import check
from ltag.derivation import stage
from ltag.explaining import explain

GRAMMAR = """
tree clause { S(NP_0!:nsubj VP(V<> NP_1!:obj)) }
tree noun { NP[?wh ?num](N<>[?wh ?num]) }
tree near { VP_r(VP_f* PP:obl(P:case("near") NP_1![wh=-])) }
tree then { S_r(Ad:advmod("then") S_f*) }
tree stranded {
  { S_q(NP_w![wh=+ ?num]~i S_f*)
    NP_r@NA(NP_h![wh=- ?num] PP:nmod(P<>:case NP_t@NA~i(ε))) }
  S_f >> NP_r
}
word saw: clause
word we, pictures: noun [wh=- num=pl]
word picture: noun [wh=- num=sg]
word what: noun [wh=+ num=pl]
word of: stranded
"""
SENTENCE = "what we saw pictures of"


@pytest.fixture(scope="module")
def grammar():
    return ltag.loads(GRAMMAR)


@pytest.fixture
def file(tmp_path):
    (tmp_path / "sets.ltag").write_text(GRAMMAR, "utf-8")
    return tmp_path / "sets.ltag"


def test_a_set_is_one_step_of_the_derivation(grammar):
    (parse,) = grammar.parse(SENTENCE)
    assert str(parse.derivation) == (
        "(clause[saw] (stranded[of]@0,2.2 noun[what]@1.1 noun[pictures]@2.1) noun[we]@1)"
    )
    step = parse.derivation.children[0]
    assert (step.operation, step.addresses, step.entry.lemma) == ("set", ((), (2, 2)), "of")
    assert {"nmod(4,1)", "case(1,5)", "obj(3,4)"} <= set(map(str, parse.dependencies))
    assert len(parse.derived.links) == 1
    assert str(stage(parse.derivation, 2).tree) == (
        "(S NP↓ (S NP↓ (VP (V saw) (NP NP↓ (PP (P of) (NP ε))))))"
    )


@pytest.mark.parametrize(
    ("sentence", "cause"),
    [
        (
            "what we saw picture of",
            "stranded/1 at S needs num=pl, but stranded/2 at NP_1 has num=sg",
        ),
        ("we saw pictures of", "stranded/2 at NP_1 has no stranded/1 in the same elementary tree"),
        (
            "what then we saw pictures of",
            "stranded/1 has no stranded/2 in the same elementary tree",
        ),
        (
            "what we saw pictures near pictures of",
            "stranded/2 at NP_1 has no stranded/1 in the same elementary tree",
        ),
    ],
)
def test_what_is_wrong_between_members_is_explained(grammar, sentence, cause):
    result = grammar.parse(sentence)
    assert not result
    assert any(cause in line for line in explain(grammar, result))


def test_dominance_decides_between_sites():
    text = 'tree s { S(A_1("x") B(A_2("y"))) }; tree set { { B_r("b" B_f*) A_r("a" A_f*) }%s }'
    free, bound = ltag.loads(text % ""), ltag.loads(text % "; B_f >> A_r")
    assert [free.parse(words).count for words in ("a x b y", "x b a y")] == [1, 1]
    assert [bound.parse(words).count for words in ("a x b y", "x b a y")] == [0, 1]
    assert "set/1 at B must dominate set/2 at A_1" in "".join(
        explain(bound, bound.parse("a x b y"))
    )


def test_a_member_can_adjoin_at_the_root_of_an_auxiliary_host():
    grammar = ltag.loads("""
        tree s { S("x") }; tree b { S_r(A("y") S_f*) }
        tree set { { S_r@NA("p" S_f*) A_r@NA(A_f* "q") } }""")
    assert [str(parse.derivation) for parse in grammar.parse("p y q x")] == [
        "(s[x] (b[y]@0 set[p q]@0,1))"
    ]
    assert not grammar.parse("y q x") and not grammar.parse("p y x")


def test_two_uses_of_one_set_pair_up_in_every_way():
    grammar = ltag.loads('tree s { S(A! A! B! B!) }; tree set { { A("a") B("b") } }')
    assert grammar.parse("a a b b").count == 2


def test_a_set_that_two_families_list_counts_once_for_each_entry():
    grammar = ltag.loads("""
        tree s { S(A! B! C!) }; tree c { C<> }; tree set { { A<> B("b") } }
        family one: set; family two: set, c
        word a: one; word c: two""")
    assert grammar.parse("a b c").count == 1


def test_attaching_by_hand():
    host = read_tree('S(NP_0![num=sg] VP("saw" NP_1![num=pl]))', "host")
    both = read_tree('{ VP_r(VP_f* "too") NP top[num=pl]("them") }; VP_f >> NP', "both")
    assert str(attach(host, ["VP", "NP_1"], both)) == "(S NP↓ (VP (VP saw (NP them)) too))"
    for arguments, message in [
        ((host, ["VP", "NP_0"], both), "'both/1' must dominate 'both/2'"),
        ((host, ["VP"], both), "needs a list of 2 nodes"),
        ((host, ["VP", "VP"], both), "cannot take two members"),
        ((host, ["VP", "NP_1"], host), "is no set"),
    ]:
        with pytest.raises(OperationError, match=message):
            attach(*arguments)
    with pytest.raises(UnificationError):
        attach(host, ["NP_0", "NP_1"], read_tree('{ NP_a[?num]("a") NP_b[?num]("b") }'))
    for operation in (ltag.substitute, ltag.adjoin):
        with pytest.raises(OperationError, match="is a set"):
            operation(host, "NP_0", both)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ('{ A("a") }', "a set needs two trees"),
        ('{ A("a") B("b") }; A >> B', "A cannot dominate another tree"),
        ('{ A(A_f* C("c")) B("b") }; A_f >> C', "A_f and C are in one tree"),
        ('A(A_f* C("c")); A_f >> C', "are in one tree"),
        ('A(A_f* C("c")); A >> C', "are in one tree"),
        ('{ A(A_f* "a") B(B_f*) }; A_f >> B; B_f >> A', "would be below itself"),
        ('{ A(A_f* "a") B("b") }; A_f >> D', "undefined node 'D'"),
        ('{ A("a") B("b") }; A < B', "have no order"),
        ('{ A("a") B("b") }; C("c")', "C is not connected"),
        ('{ A(B*) B_r("b") }', "the foot's category"),
        ('{ A("a") B("b") }; before "."', "only an initial tree"),
    ],
)
def test_faulty_sets(body, message):
    with pytest.raises(GrammarError, match=message) as caught:
        ltag.loads(f'tree s {{ S("s") }}\ntree t {{ {body} }}')
    assert caught.value.place.line == 2


def test_a_family_of_sets_from_fragments():
    grammar = ltag.loads("""
        tree s { S(A! B!) }
        fragment pair { {A B} }
        family F { use pair; A("a"); either { B("b") } or { name "{}c"; B("c") } }""")
    assert [(tree.name, str(tree)) for tree in grammar.families["F"]] == [
        ("σF", "{(A a) (B b)}"),
        ("σFc", "{(A a) (B c)}"),
    ]


def test_check_finds_a_filler_that_is_not_above_its_gap(file):
    assert check(file) == []
    file.write_text(GRAMMAR.replace("S_f >> NP_r", ""), "utf-8")
    (found,) = check(file)
    assert (found.kind, "takes a constraint with '>>'" in found.cause) == ("link", True)


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ('{ S_r("a" S_f*) C("c") }', "none has an inner node S and a site C"),
        ('{ B_r("a" B_f*) A("c") }; B_f >> A', "in the order that '>>' asks for"),
        ('{ S_r("a" S_f*) A[f=y]("c") }', "x does not unify with y"),
    ],
)
def test_check_finds_a_set_that_fits_nowhere(file, members, cause):
    host = 'tree s { S(A![f=x] B("b")) }; tree a { A[f=x]("a") }'
    file.write_text(f"{host}\ntree set {{ {members} }}", "utf-8")
    (found,) = check(file)
    assert (found.kind, found.place.line, cause in found.cause) == ("homeless-set", 2, True)


def test_pictures(grammar):
    image = etree.fromstring(viz.svg(grammar.trees["stranded"]))
    kinds = [element.get("class") for element in image.iter()]
    assert [kinds.count(kind) for kind in ("brace", "dominance", "link")] == [2, 1, 1]
    assert viz.text(grammar.trees["stranded"]).endswith("S_f* >> NP_r")
    derivation = viz.text(grammar.parse(SENTENCE)[0].derivation)
    assert derivation.count("stranded") == 1 and "stranded (0,2.2)" in derivation
    assert "dashed, ->" in viz.tikz(grammar.trees["stranded"])
    assert "dir=forward" in viz.dot(grammar.trees["stranded"])


def test_json_and_conllu(run, file):
    (parse,) = json.loads(run("parse", "-g", file, "--format=json", SENTENCE).stdout)["parses"]
    step = parse["derivation"]["children"][0]
    assert (step["operation"], step["addresses"], step["positions"]) == ("set", ["0", "2.2"], [5])
    assert "5\tof\tof\t" in run("parse", "-g", file, "--format=conllu", SENTENCE).stdout


def test_sets_survive_the_cache_and_conversion(run, file, tmp_path):
    run("convert", "-g", file, "--to", "ltag", "-o", tmp_path / "again.ltag")
    loaded = [ltag.load(path) for path in (file, file, tmp_path / "again.ltag")]
    assert len({viz.svg(grammar.trees["stranded"]) for grammar in loaded}) == 1
    assert [grammar.parse(SENTENCE).count for grammar in loaded] == [1, 1, 1]


def test_what_cannot_take_sets_says_so(run, file, tmp_path):
    converted = run("convert", "-g", file, "--to", "xmg", "-o", tmp_path / "xmg")
    assert "cannot express tree sets (stranded)" in converted.stderr
    assert ltag.load(tmp_path / "xmg").parse("we saw pictures")
    generated = run("generate", "-g", file, "--all", "--max-length", "3")
    assert "'stranded'" in generated.stderr and "we saw pictures" in generated.stdout
    assert "tree sets" in run("generate", "-g", file, "--tree", "stranded").stderr


def test_the_shell_attaches_a_set(run, file):
    lines = [":begin clause saw", ":attach S,NP_1 stranded of", ":substitute NP_w noun what"]
    lines += [":substitute NP_0 noun we", ":substitute NP_h noun pictures", ":finish"]
    assert f"a complete S: {SENTENCE}" in run("shell", "-g", file, stdin="\n".join(lines)).stdout
