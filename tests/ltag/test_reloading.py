"""After an edit, a grammar is what compiling it afresh would give."""

import os

import pytest

import ltag
from ltag import serialization
from ltag.grammar import definition_of
from ltag.reloading import LiveGrammar

FILES = {
    "grammar.ltag": """
include "words.ltag"
feature num = sg|pl
features agreeing = [?num]
fragment subject { S(NP![...agreeing] VP(V<>[...agreeing])) }
family intransitive { use subject }
family adverb { VP_r(VP_f* Ad<>) }
tree noun { NP[?num](N<>[?num]) }
tree picky { S(VP@SA(adverb)(V<>)) }
class plural: noun [num=pl]
""",
    "words.ltag": "word dogs: plural\nword bark: intransitive [num=pl] NP[num=pl]\n",
}


def save(path, text):
    path.write_text(text, encoding="utf-8")
    os.utime(path, ns=(0, path.stat().st_mtime_ns + len(text)))


@pytest.fixture
def live(tmp_path):
    for name, text in FILES.items():
        save(tmp_path / name, text)
    return LiveGrammar(tmp_path)


def edit(folder, name, old, new):
    assert old in FILES[name]
    save(folder / name, FILES[name].replace(old, new))


def compiled(grammar):
    return serialization.dumps(definition_of(grammar))


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("grammar.ltag", "N<>[?num]", "N<>[?num] Ad!"),
        ("grammar.ltag", "= [?num]", "= [?num ?per]"),
        ("grammar.ltag", "VP(V<>[...agreeing])", "VP(V<>)"),
        ("grammar.ltag", "noun [num=pl]", "noun [num=sg]"),
        ("grammar.ltag", "VP_f* Ad<>", "{VP_f* Ad<>}"),
        ("grammar.ltag", "feature num", "\n\nfeature num"),
        ("grammar.ltag", 'include "words.ltag"', ""),
        ("words.ltag", "dogs", "dogs, cats"),
        ("grammar.ltag", "class plural", "word cat: noun\nclass plural"),
        ("grammar.ltag", "include", "word cat: noun\ninclude"),
    ],
)
def test_an_edit_gives_what_a_fresh_compilation_gives(live, tmp_path, monkeypatch, name, old, new):
    before = compiled(live.grammar)
    edit(tmp_path, name, old, new)
    assert (live.refresh(), live.error) == (True, None)
    from_stale_cache = ltag.load(tmp_path)
    monkeypatch.setenv("LTAG_CACHE", str(tmp_path / "other"))
    fresh = compiled(ltag.load(tmp_path))
    assert compiled(live.grammar) == compiled(from_stale_cache) == fresh != before


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("tree noun {", "tree noun { (", "did not expect"),
        ("family intransitive", "family other", "undefined class, family or tree 'intransitive'"),
        ("S(NP![", "S(XP![", "no tree of 'intransitive' has a node 'NP'"),
        ("sg|pl", "sg|du", "undefined value 'pl'"),
        ('"words.ltag"', '"more.ltag"', "cannot read"),
    ],
)
def test_a_faulty_edit_keeps_the_last_good_grammar(live, tmp_path, old, new, message):
    edit(tmp_path, "grammar.ltag", old, new)
    assert live.refresh()
    assert message in str(live.error)
    assert (live.grammar.parse("dogs bark").count, live.refresh()) == (1, False)
    edit(tmp_path, "grammar.ltag", old, old)
    assert (live.refresh(), live.error) == (True, None)


def test_what_did_not_change_is_not_compiled_again(live, tmp_path):
    before = definition_of(live.grammar)
    edit(tmp_path, "grammar.ltag", "N<>[?num]", "N<>")
    live.refresh()
    after = definition_of(live.grammar)
    assert after.lexicon is before.lexicon
    assert after.trees["αintransitive"] is before.trees["αintransitive"]
    assert after.trees["noun"] is not before.trees["noun"]


def test_a_missing_include_is_noticed_when_it_appears(live, tmp_path):
    edit(tmp_path, "grammar.ltag", '"words.ltag"', '"more.ltag"')
    live.refresh()
    save(tmp_path / "more.ltag", "word cats: plural")
    assert (live.refresh(), live.error, len(live.grammar.lookup("cats"))) == (True, None, 1)


TREES = "tree one { S(A<>) }\ntree other { S(B<>) }\n"
WORDS = 'include "words.ltag"\n'
ORDERING = "family ordering { S(A<>); A < C }\n"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (WORDS + "feature num = sg|pl", WORDS + "feature num = sg|du"),
        (WORDS + "word a: other", "word a: other\n" + WORDS),
        (ORDERING + "tree third { S(A<> C!) }", ORDERING + "tree third { S(A<> D!) }"),
    ],
    ids=["values of a word list", "place of a word list", "node that a kept tree orders"],
)
def test_an_edit_reaches_the_parts_whose_text_is_the_same(tmp_path, monkeypatch, old, new):
    def outcome():
        try:
            return compiled(ltag.load(tmp_path))
        except ltag.GrammarError as error:
            return str(error)

    save(tmp_path / "words.ltag", "word a: one [num=pl]")
    save(tmp_path / "grammar.ltag", TREES + old)
    before = outcome()
    save(tmp_path / "grammar.ltag", TREES + new)
    from_stale_cache = outcome()
    monkeypatch.setenv("LTAG_CACHE", str(tmp_path / "other"))
    assert from_stale_cache == outcome() != before
