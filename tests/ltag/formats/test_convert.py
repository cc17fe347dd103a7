from itertools import product

import pytest
from foreign import COUNTS, SAMPLES, SENTENCES, XMG, counts, entry, node, word, write, xmg

import ltag

NOUNS = """
tree n { NP[?f](N<>[?f]) }
word a: n [f=a]; word b: n [f=b]
"""
MODIFIER = "tree m { VP(M<> VP*) }; word m: m\n"

# Each device has a grammar and the counts of some sentences.
KEPT = {
    "complement": ("tree t { S(NP![f=!a] V<>) }; word v: t", {"a v": 0, "b v": 1}),
    "variable": (
        "tree t { S(NP![f=?x=a|c] V<> NP![f=?x]) }; word v: t",
        {"a v a": 1, "a v b": 0, "b v b": 0},
    ),
    "whole side": ("tree t { S(NP![...?x] V<>[...?x]) }; word v: t [f=a]", {"a v": 1, "b v": 0}),
    "nesting": (
        "features g(x) = [g.h=$x]\ntree t { S(V<>[...g(1)]) }\n"
        "word v: t [g=[h=1]]; word w: t [g.h=2]",
        {"v": 1, "w": 0},
    ),
    "rows in a tree": (
        "tree t { S(NP![f=?x] V<>[?x ?y [x=a y=b] | [x=b y=a]] NP![f=?y]) }; word v: t",
        {"a v b": 1, "b v a": 1, "a v a": 0},
    ),
    "rows in a word": (
        "tree t { S(NP![f=?x] V<>[?x ?y] NP![f=?y]) }; tree u { S(V<>) }\n"
        "word v: t [x=a y=b] | [x=b y=a], u [x=a y=b] | [x=b y=a]",
        {"a v b": 1, "a v a": 0, "v": 1},
    ),
    "rows for a node": (
        "tree t { S(NP![f=?x] VP[?x ?y](V<>) NP![f=?y]) }; word v: t VP[x=a y=b] | [x=b y=a]",
        {"a v b": 1, "b v a": 1, "a v a": 0},
    ),
    "leaves": ('tree t { S(ε_PRO V<> "up" X(ε)) }; word v: t', {"v up": 1, "v": 0}),
    "null adjunction": (MODIFIER + "tree t { S(VP@NA(V<>)) }; word v: t", {"v": 1, "m v": 0}),
    "obligatory": (
        MODIFIER + "tree t { S(VP@OA(V<>)) }; word v: t",
        {"v": 0, "m v": 1, "m m v": 1},
    ),
    "co-anchors": (
        'family f { S(V<>); maybe { S(V P<>) } }; word v: f P="up"|"on"; word w: f',
        {"v up": 1, "v on": 1, "v": 0, "w": 1, "w up": 0},
    ),
    "features for a node that some trees lack": (
        "family f { S(V<>); maybe { S(V NP_1!) } }; word v: f NP_1[f=a]",
        {"v": 1, "v a": 1, "v b": 0},
    ),
    "variables among the nodes of a use": (
        "tree t { S(NP_0! V<> NP_1!) }; word v: t NP_0[f=?x] NP_1[f=?x]; word w: t",
        {"a v a": 1, "b v b": 1, "a v b": 0, "a w b": 1},
    ),
    "metagrammar": (
        "fragment o(x=a) { S({NP![f=$x] V<>}) }\n"
        'family f { name "x{}"; either { use o; when k=1 } or { use o(b) } }\n'
        "family g: f; class c(x): g [g=$x]; words: c(1) { v w }",
        {"a v": 1, "w b": 1, "v": 0},
    ),
    "no anchor": ('tree t { S(NP! "x") }', {"a x": 1, "x": 0}),
    "start": ("start NP [f=a]", {"a": 1, "b": 0}),
    "a feature named cat": (
        "start S [cat=x]; tree t { S[?cat](V<>[?cat]) }; word v: t [cat=x]; word w: t [cat=y]",
        {"v": 1, "w": 0},
    ),
    "features named top and lex": (
        "tree t { S(V<>['top'=x lex=y]) }; word v: t ['top'=x]; word w: t ['top'=y]",
        {"v": 1, "w": 0},
    ),
    "paradigms": (
        'paradigm p { spell "y" + "s" -> "ies" after "[^e]"; stem = lemma - "en"\n'
        '  one = stem + "s"|"z" [f=a]; two = "ge" + stem [f=b] }\n'
        "paradigm q from p { two = stem [f=b] }\n"
        "tree t { S(NP![?f] V<>[?f]) }\n"
        "word tryen, go(one=-, two=went|gone) as p: t; word do as q: t",
        {"a tries": 1, "a tryz": 1, "b getry": 1, "a gos": 0, "b gone": 1, "b do": 1, "a do": 0},
    ),
    "particles and capitals": (
        "paradigm p { one = lemma []; particle Prt none [p=n] attached [p=a] detached [p=d]\n"
        "  capital [c=+] else [c=-] }\n"
        "family f { either { S(NP! V<>[p=a c=-]) } or { S(NP! V<>[p=d] Prt<>) } }\n"
        "word up+go as p: f",
        {"a upgo": 1, "a Upgo": 0, "a go up": 1, "a Go up": 1, "a go": 0},
    ),
    "joined readings": ("tree t { S(V<>) }; word v: t [f=a], t [f=b], t", {"v": 1}),
    "separate readings": (
        "separate readings; tree t { S(V<>) }; word v: t [f=a], t [f=b], t; word V, w: t",
        {"v": 3, "V": 1, "W": 1},
    ),
    "quoted names": (
        r"""tree 'tree' { S('N\''_1! 'A_leaf'<>['a.b'="x y"] 'a\\b'!) }
        tree 'it\'s' { 'N\''(N<>) }; tree 'a b' { 'a\\b'(N<>) }
        word v: 'tree'; word "\"x\"": 'it\'s'; word "a\\", "c+d", "#", "(": 'a b'""",
        {'"x" v a\\': 1, '"x" v #': 1, '"x" v (': 1, "v": 0},
    ),
    "ranks and relations": (
        'tree t { "A tree."; weight -1; S@weight(-0.5)(NP_0!~i:nsubj>V V<> NP_1~i(ε)) }\n'
        'feature f = a|b; word v: t weight 2 gloss "to v"\n'
        'accept "a v" first "nsubj(2,1)" count 1; reject "v"; accept "a" as NP',
        {"a v": 1},
    ),
}
LOST = {
    "selective adjunction": (
        MODIFIER + "tree k { VP(M<> VP*) }; word k: k; tree t { S(VP@OA@SA(m)(V<>)) }; word v: t",
        {"m v": 1, "k v": 0, "v": 0},
    ),
    "'before'": (
        'tree t { S(NP! V<>) }; tree k { NP(K<>); before "v" }; word v, w: t; word k: k',
        {"k v": 1, "k w": 0},
    ),
    "guesses": ('tree t { S(V<>) }; guess "[x-z]+": t; never guess "y"', {"x": 1, "y": 0}),
    "compounds": (
        "paradigm p { one = lemma [] }; tree t { S(V<>) }\n"
        'word hand, werk as p: t\ncompound + "s": p',
        {"handswerk": 1, "werkx": 0},
    ),
    "respellings": ('tree t { S(V<>) }; word maß: t; respell "ss" -> "ß"', {"mass": 1}),
    "splits": ('tree t { S(NP! V<>) }; word v: t; split "av": "a" "v" [g=+]', {"av": 1}),
    "token patterns": ('tree t { S(V<>) }; word v: t; token "[0-9]+\\."', {"v": 1}),
    "'phrase' conditions": ("tree t { S(V<>) }; word v: t; phrase NP [f=a]", {"v": 1}),
}


@pytest.fixture
def convert(run, tmp_path):
    """Convert a file or folder, and give the path of the result and the messages."""

    def converted(source, target):
        path = tmp_path / f"{source.name}.{target}"
        result = run("convert", "-g", source, "--to", target, "-o", path)
        assert result.exit_code == 0, result.stderr
        return path, result.stderr

    return converted


def own(tmp_path, text):
    return write(tmp_path / "source", {"grammar.ltag": NOUNS + text})


@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.parametrize("targets", list(product(["ltag", "xmg"], repeat=2)), ids="-".join)
def test_the_other_formats_keep_their_counts(convert, tmp_path, kind, targets):
    path = write(tmp_path / "source", SAMPLES[kind])
    for target in targets:
        path, _ = convert(path, target)
        assert counts(ltag.load(path), *SENTENCES) == COUNTS


@pytest.mark.parametrize("device", KEPT)
def test_a_device_survives_both_formats(convert, tmp_path, device):
    text, expected = KEPT[device]
    source = own(tmp_path, text)
    xml, _ = convert(source, "xmg")
    for path in source, convert(source, "ltag")[0], xml, convert(xml, "ltag")[0]:
        assert counts(ltag.load(path), *expected) == list(expected.values()), path.name


@pytest.mark.parametrize("device", LOST)
def test_a_device_that_xmg_lacks_is_named_there_and_kept_in_ltag(convert, tmp_path, device):
    text, expected = LOST[device]
    source = own(tmp_path, text)
    for path in source, convert(source, "ltag")[0]:
        assert {s: ltag.load(path).parse(s).count for s in expected} == expected
    assert f"XMG cannot express {device} (" in convert(source, "xmg")[1]


def test_ranks_relations_and_examples_are_kept_in_ltag_and_named_for_xmg(convert, run, tmp_path):
    source = own(tmp_path, KEPT["ranks and relations"][0])
    copy, _ = convert(source, "ltag")
    first, second = (ltag.load(path).parse("a v")[0] for path in (source, copy))
    assert (second.score, second.dependencies) == (1, first.dependencies)
    assert run("test", "-g", copy).exit_code == 0
    messages = convert(source, "xmg")[1]
    kinds = "weights", "dependency relations", "links", "glosses", "descriptions", "examples"
    assert [kind for kind in kinds if f"express {kind} (" not in messages] == []


@pytest.mark.parametrize(
    "name",
    [
        "N'",
        "A_leaf",
        "tree",
        "top",
        "none",
        "ε",
        "a b",
        'a"b',
        "a\\",
        "$x",
        "a.b",
        "-",
        "3",
        "a+b",
        "#",
        "ä",
        "a(b)",
    ],
)
@pytest.mark.parametrize("target", ["ltag", "xmg"])
def test_odd_names_survive(convert, tmp_path, name, target):
    form, features = name.replace(" ", ""), {name if name != "top" else "f": name}
    coanchor = '<coanchor node_id="P-1.x"><lex>"up"</lex></coanchor>'
    leaves = (
        node("subst", name, **features),
        node("anchor", name),
        node("coanchor", name, name="P-1.x"),
    )
    files = xmg(
        [
            entry("verb", node("std", "s", *leaves, node("lex", None, lex=form)), name=name),
            entry(name, node("anchor", name, bot=features), name="noun"),
        ],
        word("go", name, "verb", coanchor),
        word(form, name, name),
        word("bad", name, name, **dict.fromkeys(features, "other")),
    )
    source = write(tmp_path / "source", files)
    for path in source, convert(source, target)[0]:
        assert counts(ltag.load(path), f'{form} go "up" {form}', f'bad go "up" {form}') == [1, 0]


def test_an_xml_name_gives_three_files(run, tmp_path):
    source = write(tmp_path / "source", XMG)
    assert run("convert", "-g", source, "--to", "xmg", "-o", source / "new.xml").exit_code == 0
    assert {"new-lemma.xml", "new-morph.xml"} < {path.name for path in source.iterdir()}
    for name in "new.xml", "grammar.xml":
        assert counts(ltag.load(source / name), *SENTENCES) == COUNTS


@pytest.mark.parametrize(
    ("files", "target", "output"),
    [
        (XMG, "xmg", ""),
        (dict(zip(["trees.xml", "lemma.xml", "morph.xml"], XMG.values(), strict=True)), "xmg", ""),
        (
            {"grammar.ltag": 'include "w.ltag"\ntree t { S(V<>) }', "w.ltag": "word v: t"},
            "ltag",
            "w.ltag",
        ),
    ],
)
def test_no_file_of_the_grammar_is_overwritten(run, tmp_path, files, target, output):
    result = run("convert", "-g", write(tmp_path, files), "--to", target, "-o", tmp_path / output)
    assert (result.exit_code, "the grammar's own files" in result.stderr) == (2, True)
    assert {path.name: path.read_text("utf-8") for path in tmp_path.iterdir()} == files


def test_a_clitic_is_found_behind_a_respelled_apostrophe():
    text = """tree t { S(N! G<>) }; tree n { N<> }; word dog, "it's": n; word "'s": t\n"""
    grammar = ltag.loads(text + """respell "’" -> "'" """)
    assert [grammar.parse(word).tokens for word in ("dog’s", "it’s")] == [("dog", "’s"), ("it’s",)]
    assert grammar.parse("dog’s").count == 1
    assert ltag.loads(text).parse("dog’s").tokens == ("dog’s",)


def test_an_unlisted_word_is_split_before_a_listed_clitic():
    trees = """tree t { S(N! G<>) }; tree n { N<> }; word dog, it: n; word "it's": n\n"""
    grammar = ltag.loads(trees + """word "'s": t""")
    assert [grammar.parse(text).tokens for text in ("dog's", "it's", "dog'd")] == [
        ("dog", "'s"),
        ("it's",),
        ("dog'd",),
    ]
    assert grammar.parse("dog's").count == 1
    assert ltag.loads(trees).parse("dog's").tokens == ("dog's",)
