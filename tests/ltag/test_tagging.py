"""`tag` rules: what they give, their faults, and their way through the cache and `convert`."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

import ltag
from ltag.grammar import definition_of
from ltag.tagging import tagger_of

BASE = """
tree noun { NP[?case ?num](N<>[?case ?num]) }
tree name { NP(N2<>) }
family clause {
  S(NP![case=nom]:nsubj:pass V<> NP_1![case=acc]:obj)
  maybe { name "{}p"; S(NP_1 Prt<>:compound:prt) }
}
tree hello { S(Intj("hello") NP!:vocative) }
paradigm verb { particle Prt none [] attached [] detached []; third = lemma + "s" [] }
word sheep: noun [case=nom|acc num=sg|pl]
word die: noun [num=sg gen=f] | [num=pl gen=m|f|n]
word Rex: name [agr.num=sg]
word see, up+look as verb: clause
"""


def tagged(rules, sentence):
    grammar = ltag.loads(BASE + rules)
    result = grammar.parse(sentence)
    return tagger_of(grammar).words(result.tokens, result[0])


def feats(rules, sentence):
    return [dict(word.feats) for word in tagged(rules, sentence)]


def test_features_are_those_of_the_derived_tree():
    rules = "tag N { [case=acc] -> Case=Acc; [case=nom] -> Case=Nom }"
    assert feats(rules, "sheep sees sheep") == [{"Case": "Nom"}, {}, {"Case": "Acc"}]


def test_the_first_rule_settles_an_open_value_and_what_goes_with_it():
    gender = "[gen=m] -> Gender=Masc; [gen=f] -> Gender=Fem"
    for number, expected in [("sg", "Fem"), ("pl", "Masc")]:
        rules = f"tag N {{ [num={number}] -> Number=First; [num=sg|pl] -> Number=Other; {gender} }}"
        assert feats(rules, "die sees Rex")[0] == {"Gender": expected, "Number": "First"}


@pytest.mark.parametrize(
    ("conditions", "expected"),
    [
        ("N", "sheep"),
        ("N*", "sheep Rex"),
        ("V|N2", "sees Rex"),
        ("*", "sheep sees Rex ."),
        ("* :nsubj|:punct", "sheep ."),
        ("* :nsubj:pass", "sheep"),
        ("* :obj:pass", ""),
        ("* [num=sg]", "sheep"),
        ("* [num=sg] | [agr.num=sg]", "sheep Rex"),
        ("N* [case=!nom]", "Rex"),
        ('* lemma "see"', "sees"),
        ('* form "s.*" form ".*p"', "sheep"),
        ('* upos "VERB|AUX"', "sees"),
    ],
)
def test_conditions(conditions, expected):
    words = tagged(f"tag V -> VERB\ntag {conditions} -> Foreign=Yes", "sheep sees Rex.")
    assert [word.form for word in words if word.feats] == expected.split()


def test_features_are_sorted_and_can_be_withheld():
    rules = "tag V -> Case=_ NumType=Ord Number=Sing 'Number[psor]'=Sing Gender=Neut|Masc"
    assert list(feats(rules + "\ntag V -> Case=Nom", "Rex sees Rex")[1].items()) == [
        ("Gender", "Masc,Neut"),
        ("Number", "Sing"),
        ("Number[psor]", "Sing"),
        ("NumType", "Ord"),
    ]


def test_lemmas_and_default_parts_of_speech():
    rules = r'tag N form "(.*)p" -> lemma "\1x"; tag N* -> lemma "other"'
    assert [w.lemma for w in tagged(rules, "Sheep looks Rex up")] == [
        "sheex",
        "look",
        "other",
        "up",
    ]
    assert tagged("", "Rex uplooks Rex")[1].lemma == "uplook"
    assert [(w.lemma, w.upos) for w in tagged("", "Hello Rex!")] == [
        ("hello", "INTJ"),
        ("Rex", "X"),
        ("!", "PUNCT"),
    ]


def test_a_derivation_of_trees_that_the_grammar_lacks():
    grammar = ltag.loads(BASE + "tag N [case=nom] -> NOUN Case=Nom")
    pieces = ltag.Grammar.from_trees(
        [ltag.read_tree('S(N! X:dep("wug"))', name="")], {"sheep": ltag.read_tree("N<>", name="n")}
    )
    root = pieces.parse("sheep wug")[0].derivation
    root = replace(root, children=(replace(root.children[0], entry=grammar.lookup("sheep")[0]),))
    parse = SimpleNamespace(
        derivation=root,
        derived=ltag.derivation.derive(root, ltag.FeatureStructure()),
        dependencies=[("root", 0, 1), ("dep", 1, 2)],
    )
    assert tagger_of(grammar).words(["sheep", "wug"], parse) == [
        ("sheep", "sheep", "NOUN", {"Case": "Nom"}, 0, "root"),
        ("wug", "wug", "X", {}, 1, "dep"),
    ]


@pytest.mark.parametrize(
    ("rule", "column", "cause"),
    [
        ("tag Prtt -> ADP", 5, "undefined node category 'Prtt'; did you mean 'Prt'"),
        ("tag N -> Noun", 10, "'Noun' is no universal part of speech; did you mean 'NOUN'"),
        ("tag N -> case=nom", 10, "expected a UD feature"),
        ("tag N -> NOUN VERB", 15, "gives the upos twice"),
        ('tag N tree "a" -> X', 7, "can test the form, lemma or upos"),
        ('tag N upos "Verb" -> X', 12, "no universal part of speech matches"),
        ('tag N form "(" -> X', 12, "bad regular expression"),
        (r'tag N form "a" -> lemma "\1"', 25, "cannot be made from the form"),
        ('tag N -> form "a"', 10, "only the lemma is given as a string"),
        ("tag N [?num] -> X", 7, "cannot hold variables"),
        ("tag N :obj :nsubj -> X", 12, "one list of relations"),
        ("tag N :?role -> X", 7, "not a variable"),
        ("tag N [num=sg]", 15, "'->'"),
    ],
)
def test_a_faulty_rule_is_located(rule, column, cause):
    with pytest.raises(ltag.GrammarError) as raised:
        ltag.loads(f"{rule}\n{BASE}")
    assert cause in raised.value.cause
    assert (raised.value.place.line, raised.value.place.column) == (1, column)


def test_check_finds_every_faulty_rule(tmp_path, run):
    (tmp_path / "g.ltag").write_text("tag N {\n  -> Noun\n}\ntag Q -> X\ntag V -> \n" + BASE)
    said = run("check", "-g", tmp_path / "g.ltag").stdout
    assert [f"g.ltag:{line}:" in said for line in (2, 4, 5)] == [True] * 3


def test_the_keywords_are_still_names(tmp_path, run):
    (tmp_path / "g.ltag").write_text(
        "start tag\ntree model {\ntag (abbreviation<>[[tag=a] tag=a form=-] [form=-])"
        "\n}\nwords: model {\ntag abbreviation model\n}\ntag abbreviation -> X\n"
    )
    assert ltag.load(tmp_path / "g.ltag").parse("tag").count == 1
    assert run("check", "-g", tmp_path / "g.ltag").exit_code == 0


def test_rules_survive_the_cache_an_edit_and_converting(tmp_path, run):
    rules = (
        'tag N*|V :obj|:nsubj:pass form "(\\w)\\"" { [num=sg] | [agr.num=pl] '
        '-> NOUN lemma "\\1" }\n'
        "tag * -> 'Number[psor]'=Sing|Plur Case=_\n"
        'abbreviation "Dr|e\\.g" before "."; abbreviation "etc"\n'
    )
    path, expected = tmp_path / "g.ltag", definition_of(ltag.loads(BASE + rules))
    path.write_text(BASE + "tag N -> X")
    ltag.load(path)
    path.write_text(BASE + rules)
    run("convert", "-g", path, "--to", "ltag", "-o", tmp_path / "out.ltag")
    for name in (path, tmp_path / "out.ltag"):
        found = definition_of(ltag.load(name))
        assert list(found.tags) == expected.tags
        assert list(found.abbreviations) == [("Dr|e\\.g", "."), ("etc", "")]
    assert "tag rules" in run("convert", "-g", path, "--to", "xmg", "-o", tmp_path / "x").stderr
