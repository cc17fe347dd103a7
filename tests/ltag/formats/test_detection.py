import pytest
from foreign import (
    COUNTS,
    HEAD,
    SAMPLES,
    SENTENCES,
    TULIPAC,
    XMG,
    counts,
    line,
    lisp,
    tree,
    word,
    write,
    xmg,
    xtag,
)

import ltag
from ltag.formats.detection import Found, detect

FRAMES = '<grammar><entry name="f"><family>F</family><tree id="f"/><frame/></entry></grammar>'


@pytest.mark.parametrize(
    ("kind", "path"),
    [
        *(("xmg", name) for name in ("", *XMG)),
        *(("tulipac", name) for name in ("", *TULIPAC)),
        *(("xtag", name) for name in ("", "english.gram", "grammar/lex.trees")),
    ],
)
def test_a_grammar_is_found_from_its_folder_or_a_file(tmp_path, kind, path):
    assert counts(ltag.load(write(tmp_path, SAMPLES[kind]) / path), *SENTENCES) == COUNTS


@pytest.mark.parametrize(
    "names", [("morph.xml", "grammar.xml", "lemma.xml"), ("a", "b.txt", "c.XML")]
)
def test_xmg_files_are_told_apart_by_content(load, names):
    assert counts(load(dict(zip(names, XMG.values(), strict=True))), *SENTENCES) == COUNTS


@pytest.mark.parametrize("text", [TULIPAC["grammar.tag"], "word dogs: t tree t: S { N+ }"])
def test_tulipac_is_told_by_content(tmp_path, text):
    assert detect(write(tmp_path, {"g.txt": text}) / "g.txt").format == "tulipac"


def test_our_own_format_is_not_taken_for_tulipac(tmp_path):
    write(tmp_path, {"g.txt": '# tree t: a clause\ntree t { S("a") }\nfamily tree-like: t'})
    assert ltag.load(tmp_path / "g.txt").parse("a").count == 1


def test_other_files_beside_an_xmg_grammar_do_no_harm(load):
    others = {"frames.xml": FRAMES, "more.mac": "x", "build.xml": "<project/>", "sub/a.xml": "<"}
    assert counts(load(XMG | others), *SENTENCES) == COUNTS


def test_each_of_two_grammars_in_a_folder_gets_the_lexicon_named_like_it(tmp_path):
    for title, noun in ("one", "dogs"), ("two", "cats"):
        write(tmp_path, {f"{title}-{n}": text.replace("dogs", noun) for n, text in XMG.items()})
    for name in XMG:
        assert counts(ltag.load(tmp_path / f"two-{name}"), "dogs bark", "cats bark") == [0, 1]
    with pytest.raises(ltag.GrammarError, match=r"one of one-grammar\.xml, two-grammar\.xml"):
        ltag.load(tmp_path)


def test_a_folder_without_a_grammar_is_refused(refusal):
    assert "holds no grammar" in refusal({"lemma.xml": XMG["lemma.xml"], "notes.txt": "x"})


@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("ä", "a\u0308").rstrip().encode(),
    ],
    ids=["windows", "utf-16", "decomposed"],
)
def test_the_way_of_saving_makes_no_difference(load, kind, save):
    assert counts(load({n: save(text) for n, text in SAMPLES[kind].items()}), *SENTENCES) == COUNTS


@pytest.mark.parametrize("kind", SAMPLES)
def test_the_cache_keeps_counts_and_warnings(load, monkeypatch, kind):
    first = load(SAMPLES[kind])
    monkeypatch.delattr(Found, "read")
    assert (counts(load({}), *SENTENCES), load({}).warnings) == (COUNTS, first.warnings)


@pytest.mark.parametrize("kind", SAMPLES)
def test_the_cache_notices_an_edited_file(load, kind):
    assert counts(load(SAMPLES[kind]), "dogs oft bark") == [0]
    edited = {name: text.replace("often", "oft") for name, text in SAMPLES[kind].items()}
    assert counts(load(edited), "dogs oft bark") == [1]


def test_the_cache_notices_an_added_and_a_removed_xmg_file(load, tmp_path):
    more = xmg([], word("cats", "n", "noun"))
    assert counts(load(XMG), "cats bark") == [0]
    assert counts(load({"l": more["lemma.xml"], "m": more["morph.xml"]}), "cats bark") == [1]
    (tmp_path / "source/m").unlink()
    assert counts(load({}), "cats bark") == [0]


def test_the_cache_notices_an_added_xtag_file(load):
    files = xtag({"syntax/syntax-coded.flat": line("bark/V", "Tnew")})
    assert counts(load(files), "barks") == [0]
    new = tree("new", lisp("S", lisp("V", HEAD)))
    assert counts(load({"grammar/Tnew.trees": new}), "barks") == [1]
