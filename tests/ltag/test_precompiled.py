"""An installed grammar comes compiled, wherever it lies, and others start from it."""

import shutil

import pytest

import ltag
from buildtools.grammars import precompile
from ltag import registry, serialization
from ltag.grammar import definition_of
from ltag.notation import reader, words
from ltag.notation.metagrammar import Metagrammar
from ltag.reloading import LiveGrammar

FILES = {
    "grammar.ltag": """suite "own.tsv"
model "models/own.npz"
tree clause { S(NP![?num] VP(V<>[?num])) }
tree noun { NP[?num](N<>[?num]) }
class plural: noun [num=pl]
include "lists/words.ltag"
""",
    "lists/words.ltag": "word dogs: plural\nword bark: clause [num=pl]\nword cats: plural\n",
}


@pytest.fixture
def home(tmp_path, monkeypatch):
    """The folder of the installed grammar `toy`, which was built somewhere else."""
    (tmp_path / "built/lists").mkdir(parents=True)
    for name, text in FILES.items():
        (tmp_path / "built" / name).write_text(text)
    precompile(tmp_path / "built")
    home = (tmp_path / "built").rename(tmp_path / "grammar_toy")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(registry, "installed", lambda: {"toy": "grammar_toy"})
    monkeypatch.setenv("LTAG_CACHE", str(tmp_path / "cache"))
    return home


def calls(monkeypatch, owner, name, argument):
    """The list that gets one argument of each call of a function."""
    seen, function = [], getattr(owner, name)

    def noting(*arguments):
        seen.append(str(arguments[argument]))
        return function(*arguments)

    monkeypatch.setattr(owner, name, noting)
    return seen


def compiled(grammar):
    return serialization.dumps(definition_of(ltag.load(grammar)))


def afresh(home, grammar):
    (home / "grammar.compiled").unlink()
    shutil.rmtree(home.parent / "cache", ignore_errors=True)
    return compiled(grammar)


def test_the_first_load_compiles_nothing(home, monkeypatch):
    monkeypatch.delattr(reader, "read_grammar")
    assert ltag.load("toy").with_model(None).parse("dogs bark")
    assert not (home.parent / "cache").exists()


def test_its_places_and_paths_are_those_of_its_new_home(home):
    assert b"built" not in (home / "grammar.compiled").read_bytes()
    assert set(LiveGrammar("toy").files) == {home / name for name in FILES}
    assert compiled("toy") == afresh(home, "toy")


def test_an_edit_is_seen_and_only_that_is_compiled(home, monkeypatch):
    live, expanded = LiveGrammar("toy"), calls(monkeypatch, Metagrammar, "expand", 1)
    (home / "lists/words.ltag").write_text("word wugs: plural")
    assert live.refresh()
    assert live.grammar.lookup("wugs") == ltag.load("toy").lookup("wugs") != []
    assert expanded == []


def test_a_damaged_one_is_passed_over(home):
    file = home / "grammar.compiled"
    file.write_bytes(file.read_bytes().replace(b"dogs", b"hogs"))
    assert ltag.load("toy").lookup("dogs")


def test_one_beside_a_users_grammar_is_not_read(home, monkeypatch):
    copy = shutil.copytree(home, home.parent / "copy")
    expanded = calls(monkeypatch, Metagrammar, "expand", 1)
    ltag.load(copy)
    assert expanded == ["clause", "noun"]


def test_lower_limits_still_hold(home):
    with ltag.limited(max_nesting=2), pytest.raises(ltag.GrammarError, match="max-nesting"):
        ltag.load("toy")


ADDED = "tree mine { S(X<>) }\nclass own: mine\nword x: own\nword wugs: plural\n"


@pytest.mark.parametrize("text", [f'include "toy"\n{ADDED}', f'{ADDED}include "toy"\n'])
@pytest.mark.parametrize("earlier", [False, True], ids=["new file", "new include"])
def test_a_grammar_that_includes_it_compiles_only_its_own(home, monkeypatch, text, earlier):
    own = home.parent / "own.ltag"
    if earlier:
        own.write_text("tree other { S(X<>) }")
        ltag.load(own)
    own.write_text(text)
    expanded = calls(monkeypatch, Metagrammar, "expand", 1)
    read = calls(monkeypatch, words, "_lexeme", 0)
    first = compiled(own)
    assert (expanded, read) == (["mine"], ["x", "wugs"])
    assert first == afresh(home, own)


def test_what_an_including_grammar_declares_reaches_the_included_one(home):
    own = home.parent / "own.ltag"
    own.write_text('include "toy"\nfeature num = sg|du')
    with pytest.raises(ltag.GrammarError, match="undefined value 'pl'") as caught:
        ltag.load(own)
    assert caught.value.place.file == str(home / "grammar.ltag")
