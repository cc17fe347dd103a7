"""The four formats, and the programs that read them."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from lxml import etree
from wcwidth import wcswidth

import ltag
import viz
from ltag import read_tree
from ltag.derivation import Derivation
from ltag.errors import InputError
from ltag.nodes import Address, Kind, Node
from ltag.trees import Family, Tree

WRITERS = [viz.svg, viz.text, viz.tikz, viz.dot]
SOURCE = (
    "S(NP_w~i[wh=+](D! N!) S_r@NA(NP_0![per=3 num=sg]|[per=2 num=pl]:nsubj"
    ' VP top[agr=?a] bot[mode=?m](V<>[agr=?a mode=?m] NP_1~i(ε) "word")))'
)
MARKUP = '<b>&"\\{%_#,=]\\N$^~'


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"needs {program}")


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


def flat(*words, name="α"):
    return Tree(name, Node("S", tuple(Node(word, kind=Kind.WORD) for word in words)))


@pytest.fixture
def tree():
    return read_tree(SOURCE, name="αW")


@pytest.fixture
def family(tree):
    return Family("T&_", (tree, flat(MARKUP, "漢字", "Grüße\x00", "[", "*", "", name=MARKUP)))


def test_svg_has_a_title_a_background_and_addresses(tree):
    root = etree.fromstring(viz.svg(tree))
    assert root.get("viewBox") == f"0 0 {root.get('width')} {root.get('height')}"
    assert root.findtext("{*}title") == "αW"
    assert root.find("{*}rect").get("fill") == "white"
    assert root.xpath("//@data-address") == [str(address) for address in tree.addresses]
    assert len(root.xpath("//*[@class='link']")) == 1
    assert root.xpath("//*[text()='word']/@font-style") == ["italic"]


def test_a_large_family_fits_a_page(tree):
    root = etree.fromstring(viz.svg(Family("T", (tree,) * 100), features=False))
    assert len(root.xpath("//@data-tree")) == 100
    assert int(root.get("width")) < 1200


def test_markup_stays_text_in_svg():
    root = etree.fromstring(viz.svg(flat(MARKUP, "a\x00\ud800\uffff")))
    assert [text.text for text in root.iter("{*}text")][2:] == [MARKUP, r"a\x00\ud800\uffff"]


@pytest.mark.parametrize("write", WRITERS)
def test_control_characters_are_spelled_out(write):
    picture = write(flat("a\x1b[2J\r\u202e", name="\x07"))
    assert picture.replace("\n", "").replace("\t", "").isprintable()
    assert "x1b" in picture


def test_wide_characters_take_two_columns():
    *_, fan, words = viz.text(flat("漢字漢字", "e\u0301", "x")).splitlines()
    assert wcswidth(words[: words.index("x")]) == fan.index("┐")


@pytest.mark.parametrize("write", WRITERS)
def test_depth_is_no_limit(write):
    node = Node("end", kind=Kind.WORD, links=(1,))
    leaf = flat("x")
    step = Derivation(leaf, ("x",), (1,), Address("1"))
    for depth in range(3000):
        node = Node("S", (node,), links=(1,) if depth == 2999 else ())
        if depth < 1100:
            step = Derivation(leaf, (), (), Address("1"), (step,))
    assert "end" in write(Tree("", node))
    assert write(step)


@pytest.mark.parametrize("write", WRITERS)
def test_an_empty_family_has_its_name(write):
    assert "Tnone" in write(Family("Tnone", ()))


def test_other_things_are_refused():
    with pytest.raises(TypeError, match="not str"):
        viz.svg("S(V<>)")


def test_save_goes_by_the_suffix(tree, tmp_path):
    starts = {
        "SVG": "<svg",
        "txt": " ",
        "tex": "\\documentclass",
        "dot": "digraph",
        "gv": "digraph",
    }
    for suffix, start in starts.items():
        viz.save(tree, str(tmp_path / f"tree.{suffix}"))
        assert (tmp_path / f"tree.{suffix}").read_text("utf-8").startswith(start)
    with pytest.raises(InputError, match=r"\.svg, \.txt, \.tex, \.dot, \.gv"):
        viz.save(tree, tmp_path / "tree.png")
    assert not (tmp_path / "tree.png").exists()


def test_text_loads_no_library_and_output_does_not_depend_on_hashing():
    script = f"""if True:
        import sys, ltag, viz
        tree = ltag.read_tree({SOURCE!a}, name="a")
        viz.text(tree)
        assert not {{"lxml", "graphviz", "wcwidth"}} & set(sys.modules)
        print(ascii([write(tree) for write in (viz.svg, viz.text, viz.tikz, viz.dot)]))"""
    first, second = (
        run(sys.executable, "-c", script, env={**os.environ, "PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert first == second


@needs("rsvg-convert")
def test_librsvg_renders_the_svg(family, tmp_path):
    run("rsvg-convert", "-o", tmp_path / "family.png", input=viz.svg(family), encoding="utf-8")


@needs("dot")
def test_graphviz_keeps_words_as_text_and_in_order(family):
    graph = json.loads(run("dot", "-Tjson", input=viz.dot(family), encoding="utf-8"))
    places = {
        part["text"]: part["pt"][0]
        for node in graph["objects"]
        for part in node.get("_ldraw_", ())
        if part["op"] == "T" and "nodes" not in node
    }
    assert places[MARKUP] < places["漢字"] < places["Grüße\\x00"]


@needs("pdflatex")
@needs("kpsewhich")
def test_pdflatex_compiles_the_document(family, tmp_path):
    for file in ("forest.sty", "standalone.cls"):
        if subprocess.run(["kpsewhich", file], capture_output=True).returncode:
            pytest.skip(f"needs {file}")
    viz.save(family, tmp_path / "family.tex")
    run("pdflatex", "-interaction=batchmode", "-halt-on-error", "family.tex", cwd=tmp_path)
    assert "Missing character" not in (tmp_path / "family.log").read_text("latin-1")


@pytest.mark.parametrize("suffix", [".svg", ".txt", ".tex", ".dot"])
def test_a_translation_is_drawn_with_both_its_derivations(tmp_path, suffix):
    source, target = (
        ltag.loads(f'tree {name} {{ S("a") }}').parse("a")[0].derivation
        for name in ("sourcetree", "targettree")
    )
    viz.save(ltag.Translation("a", 0.0, source, target, ((0, 0),)), path := tmp_path / f"t{suffix}")
    assert re.findall(r"(source|target)tree", path.read_text("utf-8")) == ["source", "target"]
