"""A word that looks like markup stays text on its way through each command."""

import json
import re

import conllu
import pytest
from lxml import etree, html

WORD = '<b>&"\\{%_#'
QUOTED = json.dumps(WORD)
GRAMMAR = f"""
tree noun {{ {QUOTED}; NP(N<>[mark={QUOTED}]) }}
tree clause {{ S(NP!:nsubj V<>) }}
tree unused {{ X({QUOTED}) }}
word {QUOTED}: noun gloss {QUOTED}
word "../(x)": noun
word barks: clause
"""
PAIRING = f"""
grammar one "a.ltag"
grammar other "a.ltag"
pair noun: phrase {{ one {{ trees noun }}; other {{ trees noun }} }}
pair clause: clause {{
  one {{ trees clause; subject in NP }}
  other {{ trees clause; subject in NP }}
}}
words noun {{ {QUOTED} = {QUOTED} }}
words clause {{ barks = barks }}
"""
SENTENCE = f"{WORD} barks"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"a.ltag": GRAMMAR, "a.pairs": PAIRING}.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def texts(picture):
    return ["".join(text.itertext()) for text in etree.parse(picture).iter("{*}text")]


def test_in_parses(run):
    def output(name):
        return run("parse", "-g", "a.ltag", "--format", name, SENTENCE).stdout

    assert json.loads(output("json"))["tokens"] == [WORD, "barks"]
    [sentence] = conllu.parse(output("conllu"))
    assert (sentence.metadata["text"], sentence[0]["form"]) == (SENTENCE, WORD)
    assert output("brackets") == f"(S (NP (N {WORD})) (V barks))\n"


def test_in_pictures_and_their_names(run, folder):
    lines = f"{SENTENCE}\n../(x) barks\n"
    assert run("parse", "-g", "a.ltag", "--svg", "out", "--features", stdin=lines).exit_code == 0
    pictures = sorted(folder.rglob("*.svg"))
    names = [picture.relative_to(folder).as_posix() for picture in pictures]
    assert len(names) == 4
    assert all(re.fullmatch(r"out/[a-z0-9_-]+\.svg", name) for name in names)
    assert all(any(WORD in text for text in texts(picture)) for picture in pictures[:2])


def test_in_the_picture_of_a_translation(run, folder):
    pairing = "--pairing", "a.pairs", "--from", "one", "--to", "other"
    assert run("translate", *pairing, "--svg", "out", SENTENCE).stdout == f"{SENTENCE}\n"
    [picture] = (folder / "out").iterdir()
    assert sum(WORD in text for text in texts(picture)) >= 2


def test_in_reports(run, folder):
    (folder / "suite").write_text(f"## {WORD}\n{SENTENCE}\n*{SENTENCE}\n{WORD}\n")
    run("test", "-g", "a.ltag", "suite", "--html", "page", "--junit", "junit", "--save", "saved")
    page = html.parse(folder / "page").getroot()
    assert SENTENCE in page.text_content()
    assert not [element for element in page.iter("b") if element.text_content().startswith("&")]
    cases = etree.parse(folder / "junit").iter("testcase")
    assert [WORD in case.get("name") for case in cases] == [True] * 3
    assert run("test", "-g", "a.ltag", "suite", "--compare", "saved").exit_code == 0
