import pytest
from foreign import TULIPAC, counts, write

import ltag

NOUNS = "tree n: NP[][f=?f] { N+[f=?f] }\nword a: n [f=a]\nword b: n [f=b]\n"


@pytest.fixture
def read(load):
    return lambda text: load({"grammar.tag": text})


@pytest.mark.parametrize(
    ("features", "expected"),
    [("[f=a]", [1, 1]), ("[f=b]", [1, 0]), ("[][f=a]", [1, 0]), ("[f=a][f=b]", [0, 1])],
)
def test_the_first_list_is_the_top_and_the_second_the_bottom(read, features, expected):
    grammar = read(
        f"tree t: S {{ VP{features} {{ V+ }} }} word go: t\n"
        "tree m: VP[f=a] { M+ VP*[f=b] } word m: m"
    )
    assert counts(grammar, "go", "m go") == expected


def test_lexical_features_go_to_the_anchors_bottom(read):
    grammar = read("tree t: S { V+[f=a] } word go: t [f=b] tree m: V { M+ V* } word m: m")
    assert counts(grammar, "go", "m go") == [0, 1]


def test_the_second_list_of_a_site_or_foot_is_ignored(read):
    grammar = read(
        NOUNS + "tree t: S { NP![f=a][f=b] V+ } word go: t\n"
        "tree m: NP { M+ NP*[f=a][f=b] } word m: m"
    )
    assert counts(grammar, "a go", "b go", "m a go", "m b go") == [1, 0, 1, 0]


def test_variables_are_local_to_a_tree(read):
    grammar = read(NOUNS + "tree t: S { NP![f=?f] NP![f=?f] NP![f=?g] V+ } word go: t")
    assert counts(grammar, "a a b go", "a b b go") == [1, 0]


def test_only_na_forbids_adjunction(read):
    rest = "{ V+ } } word go: t tree m: VP { M+ VP* } word m: m"
    assert counts(read("tree t: S { VP @NA " + rest), "go", "m go") == [1, 0]
    grammar = read("tree t: S { VP @OA " + rest)
    assert counts(grammar, "go", "m go") == [1, 1]
    assert "@OA is ignored" in grammar.warnings[0]


def test_features_after_an_inner_na_node_are_kept(read):
    grammar = read(NOUNS + "tree t: S { VP @NA { V+ } NP![f=a] } word go: t")
    assert counts(grammar, "go a", "go b") == [1, 0]


def test_the_start_is_a_capital_s(read):
    grammar = read("tree t: S { V+ } tree u: s { V+ } word go: t word be: u")
    assert counts(grammar, "go", "be") == [1, 0]


def test_an_unmarked_leaf_is_empty(read):
    assert counts(read(NOUNS + "tree t: S { NP V+ } word go: t"), "go", "a go") == [1, 0]


def test_quoted_names_have_no_escapes(read):
    grammar = read(
        r"""tree 'tree': S { "N'"+['word'='+'] } family trees: { "tree" }
        word 'a\': <trees> word "it's": 'tree' word '//': 'tree' word '3': 'tree' ['word'='-']"""
    )
    assert counts(grammar, "a\\", "it's", "//", "3") == [1, 1, 1, 0]


def test_the_features_of_a_lemma_and_its_words_are_unified(read):
    grammar = read(
        "tree t: S { V+[f=a, g=a] }\n"
        "lemma go: t [f=a] { word go word goes: [g=a] word went: [g=b] word gone: [f=b] }\n"
        "lemma be: t [f=b] { word is }"
    )
    assert counts(grammar, "go", "goes", "went", "gone", "is") == [1, 1, 0, 0, 0]
    assert grammar.lookup("goes")[0].lemma == "go"


def test_each_tree_of_a_family_counts_and_a_later_family_replaces(read):
    trees = "tree t: S { V+ } tree u: S { W+ } tree v: S { X+ } word go: <t> word be: t\n"
    grammar = read(trees + "family t: { t } family t: { u, v }")
    assert counts(grammar, "go", "be") == [2, 1]
    assert "replaces the earlier family 't'" in grammar.warnings[0]


def test_two_readings_count_twice(read):
    assert counts(read("tree t: S { V+ } word go: t [f=a] word go: t [f=b]"), "go") == [2]


def test_an_include_is_looked_for_in_the_working_directory_first(tmp_path, monkeypatch):
    main = '#include "words.tag"\ntree t: S { V+ }'
    write(tmp_path, {"g/main.tag": main, "g/words.tag": "word beside: t"})
    monkeypatch.chdir(tmp_path)
    assert counts(ltag.load("g"), "beside", "here") == [1, 0]
    write(tmp_path, {"words.tag": "word here: t"})
    assert counts(ltag.load("g"), "beside", "here") == [0, 1]


def test_files_that_include_each_other_are_read_once(tmp_path):
    files = {"a.tag": "#include 'b.tag' tree t: S { V+ }", "b.tag": "#include 'a.tag' word go: t"}
    grammar = ltag.load(write(tmp_path, files) / "a.tag")
    assert (counts(grammar, "go"), grammar.warnings) == ([1], ())
    with pytest.raises(ltag.GrammarError, match=r"name one of a\.tag, b\.tag"):
        ltag.load(tmp_path)


def test_an_include_in_a_comment_does_not_hide_the_main_file(load):
    text = "// Use it with #include 'grammar.tag'\n" + TULIPAC["grammar.tag"]
    assert counts(load({"grammar.tag": text}), "dogs bark") == [1]


def test_a_fault_in_an_included_file_names_that_file(refusal):
    files = {"a.tag": "#include 'b.tag'", "b.tag": "\nword go t"}
    assert refusal(files).startswith("b.tag:2:9: did not expect 't'; expected ':'")


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("tree u: S { V+", "2:15: did not expect the end of the file"),
        ("word 'go: t", "2:6: this is not closed"),
        ("/* open", "2:1: this is not closed"),
        ("word go: u", "2:10: undefined tree 'u'"),
        ("word go: <t>", "2:11: undefined family 't'"),
        ("family f: { t, u }", "2:16: undefined tree 'u'"),
        ("tree u: S { V+ V+ }", "2:6: tree 'u' has more than one anchor"),
        ("tree u: S { V+ X* }", "2:6: tree 'u': the foot's category X differs"),
        ("word go: t [f=a|b]", "2:16: did not expect '|'"),
        ("word go: t [f=a, f=b]", "2:18: 'f' already has another value"),
        ("#include 'absent.tag'", "2:10: cannot read"),
        (f"#include '{'x' * 300}'", "2:10: cannot read"),
        ("word 'B\x8ar': t", "2:8: byte 0x8A is not UTF-8"),
    ],
)
def test_a_fault_has_its_file_line_and_cause(refusal, text, start):
    data = f"tree t: S {{ V+ }}\n{text}".encode("latin-1")
    assert refusal({"g.tag": data}).startswith(f"g.tag:{start}")
