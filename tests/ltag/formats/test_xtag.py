import pytest
from foreign import FOOT, HEAD, NA, SUBST, counts, line, lisp, tree, xtag

LEXICON, TEMPLATES = "syntax/syntax-coded.flat", "syntax/templates.lex"
FORMS, TREES = "morphology/trunc_morph.flat", "grammar/lex.trees"
V, SUBJECT = lisp("V", HEAD), lisp("NP_0", SUBST)


@pytest.fixture
def verb(load):
    """Load the base grammar with the verb `go`, which selects one more tree."""

    def grammar(nodes, *equations, anchors="go/V", template="", tags="", more=None):
        files = {
            "grammar/Tnew.trees": tree("αnew", lisp("S_r", *nodes), *equations),
            LEXICON: line(anchors, "Tnew", "#own" if template else ""),
            TEMPLATES: f"#own {template}!\n" if template else "",
            FORMS: f"go \t\tgo\tV {tags}\n",
        }
        for name, text in (more or {}).items():
            files[name] = files.get(name, "") + text
        return load(xtag(files))

    return grammar


def test_names_families_and_comments(load):
    grammar = load(xtag())
    assert (sorted(grammar.trees), list(grammar.families)) == (
        ["αNXN", "αnx0V", "βARBvx"],
        ["Tnx0V"],
    )
    assert grammar.trees["αNXN"].description == 'A "tree" :-) with (brackets'
    assert grammar.warnings == ()


@pytest.mark.parametrize(
    ("keys", "count"),
    [(NA, 0), (NA + " :constraint-type :NA", 0), (':constraints "" :constraint-type :DUMMY', 1)],
)
def test_null_adjunction(verb, keys, count):
    grammar = verb([lisp("VP", keys, ":connector :LINE :display-feature? T :substp NIL", V)])
    assert counts(grammar, "go", "often go") == [1, count]


def test_a_clash_demands_adjunction(verb):
    grammar = verb([lisp("VP", V)], "VP.t:<f> = +", "VP.b:<f> = -")
    assert counts(grammar, "go", "often go") == [0, 1]


def test_unflagged_leaves_are_empty_or_words(verb):
    grammar = verb([lisp("NP", lisp("PRO")), lisp("ε"), lisp("ε_v"), V, lisp("by")])
    assert counts(grammar, "go by", "go", "PRO go by") == [1, 0, 0]


def test_the_foot_and_not_the_name_makes_a_tree_auxiliary(load):
    grammar = load(
        xtag({TREES: tree("αa", lisp("S_r", V, lisp("S_1", FOOT))) + tree("βi", lisp("S", V))})
    )
    assert [grammar.trees[name].is_auxiliary for name in ("αa", "βi")] == [True, False]


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        (["NP_0:<agr num> = sing"], [1, 0]),
        (["  NP_0.t : < agr  num >=plur/dual "], [0, 1]),
        (["NP_0:<agr num> = sing / plur"], [1, 1]),
        (["NP_0:<agr num> = nil"], [0, 0]),
        (["NP_0.t:<agr> = V.t:<x>", "V.b:<x num> = plur"], [0, 1]),
        (["PP.t:<agr num> = plur", "NP_0:<agr> = PP.b:<agr>"], [1, 1]),
    ],
)
def test_equations(verb, equations, expected):
    assert counts(verb([SUBJECT, V], *equations), "dog go", "dogs go") == expected


def test_no_side_means_the_top(verb):
    grammar = verb([lisp("VP", V)], "VP:<f> = +", "VP.b:<f> = -")
    assert (counts(grammar, "often go"), grammar.warnings) == ([1], ())


def test_a_contradicting_equation_is_left_out_with_its_line(verb):
    [warning] = verb([V], "V.t:<f> = +", "V.t:<f> = -").warnings
    assert "Tnew.trees:4: V.t:<f> = - is left out" in warning


@pytest.mark.parametrize(
    ("equations", "count"),
    [
        (["S_r.b:<mode> = imp"], 1),
        (["S_r.b:<mode> = inf"], 0),
        (["S_r.t:<punct term> = comma"], 0),
        (["S_r.b:<wh> = +", "S_r.b:<invlink> = +"], 1),
        (["S_r.b:<wh> = +", "S_r.b:<invlink> = -"], 0),
    ],
)
def test_the_start_condition(verb, equations, count):
    assert counts(verb([V], *equations), "go") == [count]


@pytest.mark.parametrize(
    ("template", "expected"),
    [
        ("NP_0.t:<agr num> = plur", [0, 1]),
        ("S_1.t:<mode> = inf, NP_0:<agr num> = sing", [1, 0]),
        ("NP_0.t:<agr> = V.b:<agr>", [1, 0]),
        ("V.b:<agr num> = plur", [0, 0]),
        ("NP_0.t:<agr pers> = @1st", [0, 1]),
        ("@pl", [0, 0]),
        ("NP_0.t:<agr> = <agr>", [1, 0]),
    ],
)
def test_the_templates_of_an_entry(verb, template, expected):
    grammar = verb([SUBJECT, V], template=template, tags="3sg")
    assert counts(grammar, "dog go", "dogs go") == expected


@pytest.mark.parametrize(("tags", "count"), [("pl", 1), ("3sg", 0), ("3SG", 0), ("PASSIVE pl", 1)])
def test_tags_name_templates(verb, tags, count):
    assert counts(verb([V], "V.t:<agr num> = plur", tags=tags), "go") == [count]


def test_tags_go_to_the_anchors_bottom(verb):
    more = {TREES: tree("βv", lisp("V_r", lisp("Ad", HEAD), lisp("V", FOOT)))}
    grammar = verb(
        [V], "V.t:<mode> = ind", tags="PROG", more=more | {LEXICON: line("often/Ad", "βv")}
    )
    assert counts(grammar, "go", "often go") == [0, 1]


@pytest.mark.parametrize(
    ("mode", "number", "count"),
    [("ind", "plur", 1), ("ind", "sing", 0), ("base", "sing", 1), ("sbjnct", "sing", 1)],
)
def test_the_bare_form_has_three_readings(verb, mode, number, count):
    grammar = verb([V], f"V.t:<mode> = {mode}", f"V.t:<agr num> = {number}", tags="INF")
    assert counts(grammar, "go") == [count]


def test_anchors_are_matched_by_name(verb):
    nodes = [lisp("P_2", HEAD), V, lisp("P_1", HEAD)]
    assert counts(verb(nodes, anchors="go/V up/P1 on/P2"), "on go up", "up go on") == [1, 0]


def test_a_coanchor_may_be_inflected_and_gives_its_features(verb):
    grammar = verb([V, lisp("N", HEAD)], "N.t:<agr num> = plur", anchors="go/V dog/N")
    assert counts(grammar, "go dogs", "go dog") == [1, 0]


def test_the_tag_of_a_coanchor_may_link_two_paths(verb):
    more = {TEMPLATES: "@link <f> = <g>!\n", FORMS: "up \t\tup\tPart link\n"}
    for value, count in ("a", 1), ("b", 0):
        equations = "PL.t:<f> = a", f"PL.t:<g> = {value}"
        grammar = verb([V, lisp("PL", HEAD)], *equations, anchors="go/V up/PL", more=more)
        assert counts(grammar, "go up") == [count]


def test_an_entry_may_be_empty(verb):
    for anchors in "go/V ε/Conj", "ε/Conj go/V":
        assert counts(verb([lisp("Conj", HEAD), V], anchors=anchors), "go") == [1]


def test_wordless_and_unmatched_entries_select_nothing(verb):
    grammar = verb([V], anchors="ε_P/V", more={LEXICON: line("often/Ad", "Tnew")})
    assert counts(grammar, "go", "often") == [0, 0]


@pytest.fixture
def idiom():
    return {
        "grammar/Tnew.trees": tree("αnew", lisp("S", lisp("N", HEAD), V)),
        LEXICON: line("dog/N go/V", "Tnew", index="go"),
        FORMS: "go \t\tgo\tV\n",
    }


def test_the_index_need_not_be_the_first_entry(load, idiom):
    assert counts(load(xtag(idiom)), "dog go", "dog barks") == [1, 1]


def test_a_first_entry_that_is_not_the_index_needs_no_morphology(load, idiom):
    idiom[LEXICON] = line("ad/N go/V", "Tnew", index="go")
    assert counts(load(xtag(idiom)), "ad go") == [1]


def test_lines_and_their_trees_are_alternatives(load):
    trees = "".join(tree(name, lisp("S", V)) for name in ("αa", "αb", "αc"))
    lines = line("bark/V", "αa αb") + line("bark/V", "αc").rstrip() + "<<EXAMPLES>>Bark!\n"
    assert counts(load(xtag({TREES: trees, LEXICON: lines})), "barks") == [3]


def test_an_underscore_in_a_file_name_stands_for_a_capital(load):
    files = {
        "grammar/TV_p.trees": tree("αVP", lisp("S", V, lisp("to"))),
        "grammar/TVp.trees": tree("αVp", lisp("S", V, lisp("of"))),
        LEXICON: line("bark/V", "TVP"),
    }
    assert counts(load(xtag(files)), "barks to", "barks of") == [1, 0]


def test_defaults_apply_where_a_lemma_has_no_entry_for_that_part_of_speech(load):
    files = {TREES: tree("αN", lisp("S", lisp("N", HEAD))), LEXICON: line("dog/N", "αN")}
    assert counts(load(xtag(files)), "barks bark", "dogs bark", "dogs") == [1, 0, 1]


def test_an_unknown_word_is_guessed_to_be_a_noun(load):
    result = load(xtag()).parse("wugs bark")
    assert (result.count, result.guessed) == (1, ("wugs",))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        (TREES, '("αx" :COMMENTS "open', "this string is not closed"),
        (TREES, '("αx" :COMMENTS', "this '(' is still open"),
        (TREES, ")", "this ')' closes nothing"),
        (TREES, '("αx")', "the file ends where a tree should follow"),
        (TREES, '("αx") (S)', "expected a node"),
        (TREES, f'("αNXN") {lisp("S", V)}', "a tree 'αNXN' is also defined"),
        (TREES, f'("αx" :UNIFICATION-EQUATIONS "S:<f") {lisp("S", V)}', "is no equation"),
        (TREES, f'("αx" :UNIFICATION-EQUATIONS "S:<f> = <g>") {lisp("S", V)}', "is no equation"),
        (TREES, f'("αx") {lisp("S_a b", V)}', "the subscript 'a b'"),
        (TEMPLATES, "@sg <> = a!", "is no equation"),
        (LEXICON, "<<INDEX>>go<<ENTRY>>go<<PO", "a line of the lexicon has"),
        (LEXICON, line("go/1", "Tnx0V"), "a line of the lexicon has"),
        (LEXICON, line("go/V", "Tnx0V", "#absent"), "undefined template '#absent'"),
        (TEMPLATES, "@open <f> = a", "ends with !"),
        (TEMPLATES, "@sg @sg!", "uses itself"),
        (FORMS, "go \t\tgo", "a lemma and a part of speech"),
        ("syntax_morph.mapping", "D ->", "expected a line such as"),
    ],
)
def test_a_fault_has_its_file_line_and_cause(refusal, name, text, cause):
    message = refusal(xtag({name: text}))
    assert message.startswith(f"{name}:{xtag()[name].count(chr(10)) + 1}:")
    assert cause in message


@pytest.mark.parametrize("name", [LEXICON, TEMPLATES, FORMS, "english.gram"])
def test_a_missing_file_is_named_by_its_pattern(refusal, name):
    message = refusal({other: text for other, text in xtag().items() if other != name})
    assert " lacks " in message and f"*.{name.split('.')[1]}" in message


@pytest.mark.parametrize("name", [LEXICON, FORMS, "syntax/syndefaults.dat", "syntax_morph.mapping"])
def test_an_empty_list_is_a_fault(refusal, name):
    assert refusal(xtag() | {name: ""}) == f"{name}:1:1: the file is empty\n"
