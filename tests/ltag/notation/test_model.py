"""The declaration that names a grammar's trained model."""

import pytest

import ltag
from ltag.grammar import definition_of

TREES = "tree clause { S(V<>) }\nword rains: clause\n"


def declared(path):
    definition = definition_of(ltag.load(path))
    return definition.model, definition.advisers


@pytest.fixture
def main(tmp_path):
    return tmp_path / "grammar.ltag"


def test_a_grammar_has_no_model_unless_it_names_one(main):
    main.write_text(TREES)
    assert declared(main) == (None, ())


def test_the_model_follows_edits_through_the_cache(main, tmp_path):
    for line, expected in [
        ('model "a.npz"', (tmp_path / "a.npz", ())),
        ('model "b.npz" with roles,\n  de.other', (tmp_path / "b.npz", ("roles", "de.other"))),
        ("", (None, ())),
    ]:
        main.write_text(f"{line}\n{TREES}")
        assert declared(main) == declared(main) == expected


@pytest.mark.parametrize(
    ("lines", "model", "advisers"),
    [
        ('include "base/a.ltag"', "base/a.npz", ("roles",)),
        ('include "base/a.ltag"; model "own.npz"', "own.npz", ()),
        ('model "own.npz"; include "base/a.ltag"', "own.npz", ()),
        ('include "base/a.ltag"; include "base/b.ltag"', "base/b.npz", ()),
    ],
)
def test_a_later_or_including_file_replaces_the_model(main, tmp_path, lines, model, advisers):
    (tmp_path / "base").mkdir()
    (tmp_path / "base/a.ltag").write_text('model "a.npz" with roles')
    (tmp_path / "base/b.ltag").write_text('model "b.npz"')
    main.write_text(f"{lines}\n{TREES}")
    assert declared(main) == (tmp_path / model, advisers)


def test_the_keywords_are_still_names(main, run):
    main.write_text(
        'start model\nmodel "m.npz" with model, with\n'
        "tree with {\nmodel (with<>[model=with])\n}\n"
        "class model: with\nwords: model {\nmodel with\n}\n"
    )
    assert declared(main)[1] == ("model", "with")
    assert ltag.load(main).parse("with").count == 1
    assert run("check", "-g", main).exit_code == 0


@pytest.mark.parametrize(("target", "name"), [("ltag", "out.ltag"), ("xmg", "out")])
def test_converting_leaves_the_model_out_with_a_warning(main, tmp_path, run, target, name):
    main.write_text(f'model "m.npz" with roles\n{TREES}')
    result = run("convert", "-g", main, "--to", target, "-o", tmp_path / name)
    assert "model (m.npz)" in result.stderr
    assert declared(tmp_path / name) == (None, ())
