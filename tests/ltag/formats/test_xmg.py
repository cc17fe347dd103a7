import pytest
from foreign import (
    COUNTS,
    SENTENCES,
    XMG,
    anchor,
    counts,
    entry,
    fs,
    lemma,
    morph,
    node,
    pairs,
    word,
    write,
    xmg,
)

V = node("anchor", "v", name="V")
GO = word("go", "v", "verb")
NOUN = entry("noun", node("std", "np", node("anchor", "n", f="?f"), f="?f"))
NOUNS = [word(atom, "n", "noun", f=atom) for atom in "abc"]


def lex(text):
    return node("lex", None, lex=text)


def clause(*children, **features):
    return entry("verb", node("std", "s", *children, **features))


def site(**features):
    return node("subst", "np", **features)


def modifier(cat, root=None, foot=None, kind="nadj"):
    """A tree that puts its anchor, of category m, before a node."""
    children = node("anchor", "m"), node("foot", cat, **foot or {})
    return entry("mod", node(kind, cat, *children, **root or {}))


def equation(name, side, **features):
    return f'<equation node_id="{name}" type="{side}">{fs(**features)}</equation>'


def filtered(**features):
    return f"<filter>{fs(**features)}</filter>"


def coanchor(name, *words):
    texts = "".join(f"<lex>{text}</lex>" for text in words)
    return f'<coanchor node_id="{name}" cat="p">{texts}</coanchor>'


M = word("m", "m", "mod")
AB = '<vAlt coref="@x"><sym value="a"/><sym value="b"/></vAlt>'
BC = '<vAlt coref="@x"><sym value="b"/><sym value="c"/></vAlt>'


@pytest.mark.parametrize(("kind", "count"), [("std", 1), (None, 1), ("nadj", 0), ("subst", 1)])
def test_adjunction_at_an_inner_node(load, kind, count):
    grammar = load(xmg([clause(node(kind, "vp", V)), modifier("vp")], GO, M))
    assert counts(grammar, "go", "m go", "m m go") == [1, count, 0]


@pytest.mark.parametrize(
    ("kinds", "expected"), [(("anchor", "nadjcoanc"), [1, 0]), (("nadjanc", "coanchor"), [0, 1])]
)
def test_adjunction_at_anchors(load, kinds, expected):
    verb = clause(node(kinds[0], "v"), node(kinds[1], "v", name="P"))
    grammar = load(xmg([verb, modifier("v")], word("go", "v", "verb", coanchor("P", "up")), M))
    assert counts(grammar, "m go up", "go m up") == expected


def test_nothing_adjoins_at_a_foot_or_a_site(load):
    grammar = load(xmg([clause(site(), V), NOUN, modifier("np", kind="std")], GO, M, *NOUNS))
    assert counts(grammar, "m a go", "m m a go") == [1, 1]


def test_a_clash_of_top_and_bottom_demands_adjunction(load):
    verb = clause(node("std", "vp", V, top={"f": "+"}, bot={"f": "-"}))
    for root, foot, count in ("+", "-", 1), ("-", "-", 0), ("+", "+", 0):
        mod = modifier("vp", {"top": {"f": root}}, {"bot": {"f": foot}})
        assert counts(load(xmg([verb, mod], GO, M)), "go", "m go") == [0, count]


@pytest.mark.parametrize(
    ("features", "count"),
    [
        ({"f": "a"}, 0),
        ({"f": "b"}, 0),
        ({"f": "?x"}, 0),
        ({"f": "a|b"}, 1),
        ({"f": AB}, 0),
        ({"f": "a", "bot": {"f": "b"}}, 1),
        ({"f": "b", "top": {"f": "a"}}, 1),
        ({"top": {"f": "a"}}, 1),
    ],
)
def test_an_unmarked_feature_is_copied_to_each_side_that_lacks_it(load, features, count):
    mod = modifier("vp", {"top": {"f": "a"}}, {"bot": {"f": "b"}})
    assert counts(load(xmg([clause(node("std", "vp", V, **features)), mod], GO, M)), "m go") == [
        count
    ]


def test_a_category_may_stand_in_top_and_bot(load):
    subject = node("subst", None, top={"cat": "np"}, bot={"cat": "np"})
    assert counts(load(xmg([clause(subject, V), NOUN], GO, *NOUNS)), "a go", "go") == [1, 0]


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("?x", "?x", [1, 0, 1]),
        ("?x", "?y", [1, 1, 1]),
        ("a|b", "a|b", [1, 1, 0]),
        (AB, "?x", [1, 0, 0]),
        (AB, '<vAlt coref="@x"/>', [1, 0, 0]),
        ('<vAlt coref="@x"/>', AB, [1, 0, 0]),
        ('<fs coref="@x"/>', '<fs coref="@x"/>', [1, 0, 1]),
        ("<fs/>", "<vAlt/>", [1, 1, 1]),
    ],
)
def test_variables_sets_and_corefs(load, first, second, expected):
    grammar = load(xmg([clause(site(f=first), V, site(f=second)), NOUN], GO, *NOUNS))
    assert counts(grammar, "a go a", "a go b", "c go c") == expected


def test_sets_intersect_and_count_once(load):
    words = word("ab", "n", "noun", f="a|b"), word("cd", "n", "noun", f="c|d")
    grammar = load(xmg([clause(site(f="a|b|3"), V), NOUN], GO, *words))
    assert counts(grammar, "ab go", "cd go") == [1, 0]


def test_a_shared_structure_is_spelled_out_once(load):
    whole = f'<fs coref="@s">{pairs(f="a|b")}</fs>'
    verb = clause(site(top='<fs coref="@s"/>'), V, site(top=whole))
    grammar = load(xmg([verb, NOUN], GO, *NOUNS))
    assert counts(grammar, "b go b", "a go b", "c go c") == [1, 0, 0]


@pytest.mark.parametrize(
    ("features", "text"),
    [
        ({"lex": "up", "cat": "p"}, "go up"),
        ({"cat": "up"}, "go up"),
        ({}, "go"),
        ({"phon": "e"}, "go"),
        ({"phon": "up"}, "go"),
        ({"cat": "np", "phon": "e"}, "go np"),
        ({"cat": "?x"}, "go"),
    ],
)
def test_the_word_of_a_lex_leaf(load, features, text):
    grammar = load(xmg([clause(V, node("lex", **{"cat": None} | features))], GO))
    sentences = "go", "go up", "go p", "go np", "go e"
    assert counts(grammar, *sentences) == [int(sentence == text) for sentence in sentences]


@pytest.mark.parametrize("kind", ["std", "nadj"])
def test_a_childless_node_is_a_site_or_with_the_switch_empty(load, run, tmp_path, kind):
    files = xmg([clause(node(kind, "np"), V), NOUN], GO, *NOUNS)
    assert counts(load(files), "a go", "go") == [1, 0]
    assert counts(load(files, empty_leaves=True), "a go", "go") == [0, 1]
    assert run("parse", "-g", tmp_path / "source", "--empty-leaves", "go").exit_code == 0


def test_a_set_of_categories_counts_as_its_first_member(load):
    trees = [clause(node("subst", "pp|np"), V), NOUN, entry("pp", node("std", "pp", V))]
    grammar = load(xmg(trees, GO, word("in", "v", "pp"), *NOUNS))
    assert counts(grammar, "in go", "a go") == [1, 0]
    assert "pp|np only the first counts" in grammar.warnings[0]


def test_a_grammar_without_anchors_needs_no_lexicon(load):
    more = entry("more", node("nadj", "s", lex("a"), node("std", "s", node("foot", "s"), lex("b"))))
    grammar = load(xmg([clause(lex("c")), more]))
    assert counts(grammar, "c", "a c b", "a a c b b", "a c") == [1, 1, 1, 0]
    assert grammar.warnings == ()


def test_a_tree_without_an_anchor_is_left_out_beside_a_lexicon(load):
    grammar = load(xmg([clause(V), entry("bare", node("std", "s", lex("x")))], GO))
    assert counts(grammar, "go", "x") == [1, 0]
    assert "'bare_0' is left out" in grammar.warnings[0]


def test_a_missing_lexicon_is_a_warning(load):
    assert "there is no lemma file" in load(xmg([clause(V)])).warnings[0]


def test_the_default_start_is_s_or_else_v(load):
    trees = [NOUN, entry("verb", node("std", "v", site(), V))]
    grammar = load(xmg(trees, GO, *NOUNS))
    assert (counts(grammar, "a go", "a"), grammar.parse("a", start="np").count) == ([1, 0], 1)


def test_semantics_and_frames_are_skipped_with_one_notice(load):
    label = '<semantics><literal><label><sym value="l0"/></label></literal></semantics>'
    frame = (
        f'<frame><fs coref="@e"><ctype><type val="t"/></ctype>{pairs(self="?e", r=AB)}</fs></frame>'
    )
    root = node("std", "s", site(f="l0"), V, site(f='<vAlt coref="@x"/>'))
    grammar = load(xmg([entry("verb", root, label + frame), NOUN], GO, *NOUNS))
    assert counts(grammar, "c go a", "c go c") == [1, 0]
    assert [text.split(": ")[1] for text in grammar.warnings] == [
        "semantics and frames are skipped"
    ]


@pytest.mark.parametrize(
    ("part", "expected"),
    [
        ("", [2, 2]),
        (filtered(voice="active"), [1, 1]),
        (filtered(voice="middle"), [0, 0]),
        (filtered(other="x"), [2, 2]),
        (filtered(arg="a"), [2, 1]),
        (filtered(arg="?x", voice="?x"), [1, 1]),
        (f'<sem><semclass name="c"><args>{pairs(arg="b")}</args></semclass></sem>', [1, 2]),
        (equation("Subject", "top", f="a"), [1, 0]),
        (equation("Subject", "top"), [1, 1]),
        (equation("Nowhere", "top", f="a"), [0, 0]),
        (equation("anchor", "bot", f="a"), [0, 0]),
        (equation("V", "top", g="a") + equation("V", "bot", g="b"), [0, 0]),
        (filtered(arg="?x", voice="active") + equation("Subject", "top", f="b"), [0, 1]),
        (filtered(arg="?x", voice="active", other=BC), [0, 1]),
        (coanchor("Nowhere", "up"), [0, 0]),
    ],
)
def test_filters_and_equations(load, part, expected):
    trees = [
        entry("verb", node("std", "s", site(name="Subject", f="?x"), V), voice="active", arg="?x"),
        entry("verb", node("std", "s", site(), V), name="second", voice="passive"),
    ]
    grammar = load(
        xmg([*trees, NOUN], word("go", "v", "verb", part), word("be", "v", "verb"), *NOUNS)
    )
    assert counts(grammar, "a go", "b go", "c be") == [*expected, 2]


def test_a_filter_can_give_a_lex_leaf_its_word(load):
    verb = entry("verb", node("std", "s", V, lex("?p")), prep="?p")
    grammar = load(xmg([verb], word("go", "v", "verb", filtered(prep="up"))))
    assert counts(grammar, "go up", "go") == [1, 0]


def test_a_coanchor_is_its_first_word_and_has_no_morphology(load):
    verb = clause(V, node("coanchor", "n", name="P", f="c"))
    words = [word(v, "v", "verb", coanchor("P", *p)) for v, p in [("go", "ab"), ("be", ["up"])]]
    grammar = load(xmg([verb, NOUN], *words, word("do", "v", "verb"), *NOUNS))
    assert counts(grammar, "go a", "go b", "be up", "go up", "do up", "do") == [1, 0, 1, 0, 0, 0]


def test_each_lemma_anchor_and_reading_counts(load):
    twice = lemma("go", "v", anchor("verb"), anchor("verb")), morph("go", "go", "v", f="a")
    assert counts(load(xmg([clause(V)], twice, GO)), "go") == [3 * 2]


def test_two_references_in_one_morph_count_twice(load):
    both = '<morph lex="go">' + '<lemmaref name="go" cat="v"/>' * 2 + "</morph>"
    assert counts(load(xmg([clause(V)], (GO[0], both))), "go") == [2]


def test_name_and_category_must_fit_and_unknown_ones_are_warnings(load):
    stray = "", morph("went", "go", "n") + morph("gone", "Go", "v")
    grammar = load(xmg([clause(V)], GO, stray, word("x", "n", "verb"), word("y", "v", "void")))
    assert counts(grammar, "go", "GO", "went", "gone", "x", "y") == [1, 0, 0, 0, 0, 0]
    assert [text.split("/")[-1] for text in grammar.warnings] == [
        "lemma.xml:4: there is no family 'void'",
        "morph.xml:3: there is no lemma 'go' of category n",
        "morph.xml:4: there is no lemma 'Go' of category v",
    ]


def test_a_family_name_loses_its_odd_characters(load):
    assert counts(load(xmg([clause(V)], word("go", "v", "v.erb"))), "go") == [1]


def test_the_features_of_a_form_go_to_the_bottom_only(load):
    verb = clause(node("anchor", "v", top={"f": "a"}))
    grammar = load(xmg([verb, modifier("v")], word("go", "v", "verb", f="b"), M))
    assert counts(grammar, "go", "m go") == [0, 1]


def test_two_tokens_of_one_form_are_not_tied(load):
    verb = clause(site(f="a"), V, site(f="b"))
    assert counts(load(xmg([verb, NOUN], GO, word("x", "n", "noun", f="?v"))), "x go x") == [1]


def test_a_first_capital_and_a_final_stop_are_passed_over(load):
    assert load(XMG).parse("Dogs bark.").count == 1


def test_latin_1_is_read_as_declared(load):
    head = '<?xml version="1.0" encoding="ISO-8859-1"?>\n'
    files = {name: (head + text).encode("latin-1") for name, text in XMG.items()}
    assert counts(load(files), *SENTENCES) == COUNTS


def test_decomposed_letters_are_composed_in_the_text_of_elements(load):
    verb = entry("ga\u0308", node("std", "s", V, node("coanchor", "p", name="P")))
    grammar = load(xmg([verb], word("go", "v", "ga\u0308", coanchor("P", "fu\u0308r"))))
    assert grammar.parse("go für").count == 1


def test_a_dtd_is_not_loaded(load):
    files = {name: f'<!DOCTYPE grammar SYSTEM "tag.dtd,xml">\n{text}' for name, text in XMG.items()}
    files["grammar.xml"] = files["grammar.xml"].replace("grammar>", "mcgrammar>")
    assert counts(load(files | {"tag.dtd,xml": "<!ELEMENT broken"}), *SENTENCES) == COUNTS


@pytest.mark.parametrize("declaration", ['"noun"', 'SYSTEM "name.txt"'])
def test_entities_are_refused(refusal, declaration):
    text = f"<!DOCTYPE grammar [<!ENTITY e {declaration}>]>" + XMG["grammar.xml"]
    files = {"grammar.xml": text.replace(">noun<", ">&e;<"), "name.txt": "noun"}
    assert refusal(XMG | files).startswith("grammar.xml:1:1: entities are not read")


def test_an_undeclared_entity_in_an_attribute_is_not_dropped_in_silence(refusal):
    text = '<!DOCTYPE mcgrammar SYSTEM "m.dtd,xml">' + XMG["morph.xml"].replace("ä", "&auml;")
    assert refusal(XMG | {"morph.xml": text}).startswith("morph.xml:3:")


def test_a_tuple_is_refused_by_name(refusal):
    message = refusal(xmg([NOUN, f'<mcset id="pair">{clause(V)}</mcset>']))
    assert message.startswith("grammar.xml:5:1: 'pair' is a tuple of trees (mcset)")


@pytest.mark.parametrize("name", XMG)
@pytest.mark.parametrize("size", [0, 5, 15, 200, -5])
def test_a_truncated_file_is_named_with_its_last_line(refusal, name, size):
    text = XMG[name][:size]
    message = refusal(XMG | {name: text})
    assert message.startswith(f"{name}:{text.count(chr(10)) + 1}:")
    assert "the XML is damaged" in message


@pytest.mark.parametrize(
    ("name", "old", "new", "start"),
    [
        ("grammar.xml", '"subst"', '"sub"', "7:1: 'sub' is no node type"),
        ("grammar.xml", ' name="noun_0"', "", "2:1: <entry> needs the attribute 'name'"),
        ("grammar.xml", '<sym value="np"/>', "<sym/>", "3:1: <sym> needs the attribute 'value'"),
        ("grammar.xml", '<sym value="np"/>', "<atom/>", "3:1: a feature holds one"),
        ("morph.xml", 'name="num"', 'name=""', "2:1: a feature needs a name"),
        ("grammar.xml", "grammar>", "trees>", "1:1: the root is <trees>"),
        ("lemma.xml", "<mcgrammar>", "", "7:"),
        ("lemma.xml", "family[@name=noun]", "noun", "2:1: a tree_id has the form"),
        ("lemma.xml", '"top"', '"up"', "5:1: an equation's type is top or bot"),
        ("morph.xml", ' lex="Bär"', "", "3:1: <morph> needs the attribute 'lex'"),
    ],
)
def test_a_fault_has_its_file_line_and_cause(refusal, name, old, new, start):
    assert refusal(XMG | {name: XMG[name].replace(old, new)}).startswith(f"{name}:{start}")


def test_warnings_go_to_standard_error(run, tmp_path):
    write(tmp_path, xmg([clause(V)], GO, word("y", "v", "void")))
    result = run("parse", "-g", tmp_path, "go")
    assert (result.exit_code, "void" in result.stderr, "void" in result.stdout) == (0, True, False)
