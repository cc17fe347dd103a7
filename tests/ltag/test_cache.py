import pytest

import ltag
from ltag import serialization
from ltag.grammar import definition_of
from ltag.notation import reader


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("LTAG_CACHE", str(tmp_path / "cache"))
    (tmp_path / "grammar.ltag").write_text('include "words.ltag"\ntree t { S(V<>) }')
    (tmp_path / "words.ltag").write_text('include "grammar.ltag"\nword a: t')
    assert ltag.load(tmp_path).parse("a")
    return tmp_path


def test_a_second_load_compiles_nothing(folder, monkeypatch):
    monkeypatch.delattr(reader, "read_grammar")
    assert ltag.load(folder).parse("a")


def test_a_change_in_an_included_file_is_seen(folder):
    (folder / "words.ltag").write_text("word b: t")
    assert [ltag.load(folder).parse(word).count for word in "ab"] == [0, 1]


@pytest.mark.parametrize(
    "damage",
    [lambda d: b"", lambda d: d[:-9], lambda d: d.replace(b'"a', b'"b'), lambda d: b"1\n"],
)
def test_a_damaged_cache_is_rebuilt(folder, damage):
    [file] = (folder / "cache").iterdir()
    whole = file.read_bytes()
    file.write_bytes(damage(whole))
    assert ltag.load(folder).parse("a")
    assert file.read_bytes() == whole


def test_a_cache_that_cannot_be_written_is_no_fault(folder, monkeypatch):
    monkeypatch.setenv("LTAG_CACHE", str(folder / "words.ltag" / "cache"))
    assert ltag.load(folder).parse("a")


def test_a_grammar_survives_the_round_trip(en):
    data = serialization.dumps(definition_of(en))
    copy = ltag.Grammar(serialization.loads(data))
    assert serialization.dumps(definition_of(copy)) == data
    sentence = "Who does the wug seem to belong to?"
    assert copy.parse(sentence)[0].dependencies == en.parse(sentence)[0].dependencies
