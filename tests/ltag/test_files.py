"""Text as people save it gives the same as a clean file."""

import gzip
import io
import json
import os
import subprocess
import sys
import unicodedata

import click
import pytest
from commands import all_commands

import ltag
from ltag import files
from ltag.errors import GrammarError, InputError
from ltag.treebank import read_treebank

GRAMMAR = """tree noun { NP(N<>) }
tree clause { S(NP!:nsubj VP(V<>)) }
word Bären, Vögel: noun
word grüßen: clause
"""
TULIPAC = "tree t: S { V+ }\nword 'grüßen': t\n"
TEXT = "Bären grüßen\nVögel grüßen\n"
SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "blanks": lambda text: ("\n" + text.replace("\n", " \t\n\u200b\n")).encode(),
    "spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "unseen": lambda text: text.replace("ßen", "\xadße\u200cn").encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
}
saved = pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)


@pytest.fixture
def grammar(tmp_path):
    (path := tmp_path / "g.ltag").write_bytes(GRAMMAR.encode())
    return path


def parsed(output):
    rows = map(json.loads, output.splitlines())
    return [" ".join(row["tokens"]) for row in rows if row["count"] == 1]


def lines(data, encoding=None):
    with files.assuming(encoding):
        return list(files.read_lines(io.BytesIO(data), "f"))


@saved
def test_sentences_and_grammars(run, tmp_path, save):
    (grammar := tmp_path / "own").write_bytes(save(GRAMMAR))
    result = run("parse", "-g", grammar, "--format", "json", stdin=save(TEXT))
    assert (parsed(result.stdout), result.exit_code) == (TEXT.splitlines(), 0)
    (grammar := tmp_path / "tulipac").write_bytes(save(TULIPAC))
    assert ltag.load(grammar).parse("grüßen").count == 1


@saved
def test_xml_whose_declaration_is_out_of_date(run, tmp_path, grammar, save):
    assert run("convert", "-g", grammar, "--to", "xmg", "-o", tmp_path / "x").exit_code == 0
    for path in (tmp_path / "x").iterdir():
        path.write_bytes(save(path.read_text("utf-8")))
    assert ltag.load(tmp_path / "x").parse("Bären grüßen").count == 1


@pytest.mark.parametrize(
    "line", ["„Gruß“ – für 5 €", "weiß…", "Miloš’ Café", "ÜBER § 5", "São Tomé", "3 m² groß"]
)
def test_windows_1252_needs_no_flag(line):
    assert lines(line.encode("cp1252")) == [line]


@pytest.mark.parametrize("encoding", ["mac-roman", "cp850"])
@pytest.mark.parametrize(
    "word", ["Bären", "schön", "für", "groß", "Straße", "Übel", "Äpfel", "Außen"]
)
def test_another_code_page_is_not_guessed(word, encoding):
    data = f"a\nso {word}\n".encode(encoding)
    with pytest.raises(InputError, match=f"f:2:.*--encoding.*{encoding} for '{word}'"):
        lines(data)
    assert lines(data, encoding) == ["a", f"so {word}"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"B\xc3\xa4r\nB\xe4r", "f:2:2: byte 0xE4 is not UTF-8, but line 1 is"),
        (b"B\xe4r\nB\xc3\xa4r", "f:2:2: this line is UTF-8, but line 1 is not"),
        (b"B\xc3\xa4r B\xe4r", "f:1:6: byte 0xE4 is not UTF-8, but the rest of the line is"),
    ],
)
def test_mixed_encodings(data, message):
    with pytest.raises(InputError, match=f"{message}.*--encoding windows-1252"):
        lines(data)
    assert " ".join(lines(data, "windows-1252")) == "Bär Bär"


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"B\xe4r", "utf-8", "f:1:2: byte 0xE4 is not utf-8"),
        (b"a", "hex", "cannot read the encoding 'hex'"),
        (b"a", "klingon", "cannot read the encoding 'klingon'"),
        (b"PK\x03\x04", None, "f:1:1: this is no text file"),
        ("ab".encode("utf-16")[:-1], None, "the UTF-16 text is damaged"),
    ],
)
def test_what_cannot_be_read(data, encoding, message):
    with pytest.raises(InputError, match=message):
        lines(data, encoding)


def test_the_flag_reaches_workers_and_the_cache(run, grammar):
    grammar.write_bytes(GRAMMAR.encode("mac-roman"))
    arguments = "parse", "-g", grammar, "--format", "json"
    result = run(*arguments, "--encoding", "mac-roman", "-j", 1, stdin=TEXT.encode())
    assert parsed(result.stdout) == TEXT.splitlines()
    assert "g.ltag:3:7: byte 0x8A" in run(*arguments, "x").stderr


def test_joiners_stay_where_they_spell():
    assert files.tidy("می\u200cرود Auf\u200clage") == "می\u200cرود Auflage"


def test_words_of_conllu_stay_as_they_are(run, grammar, tmp_path):
    (path := tmp_path / "in.CONLLU").write_bytes("1\tBä\xadren\n2\tgrüßen \n".encode("cp1252"))
    output = run("parse", "-g", grammar, "-i", path, "--format", "conllu").stdout
    assert "# text = Bä\xadren grüßen\n# status = parsed" in output
    path.write_bytes(output.replace("\n", "\t \r\n").encode("utf-16"))
    assert [each.forms for each in read_treebank(path)] == [["Bä\xadren", "grüßen"]]


def test_conllu_spells_the_text_of_its_words(run, grammar):
    output = run("parse", "-g", grammar, "Bä\xadren\xa0grü\u200bßen.", "--format", "conllu").stdout
    assert "# text = Bären grüßen.\n" in output


@pytest.mark.parametrize(
    ("text", "place"),
    [("word “Mr.”: t", "1:6"), ("tree t { S(„a“) }", "1:12"), ('tree t { S("a”) }', "1:12")],
)
def test_curly_quotes_in_a_grammar(text, place):
    with pytest.raises(GrammarError, match=f"{place}: a word processor's quotation mark"):
        ltag.loads(text)


def test_the_c_locale_odd_paths_and_a_closed_pipe(tmp_path):
    (folder := tmp_path / "für mich").mkdir()
    (folder / unicodedata.normalize("NFD", "die Wörter.ltag")).write_bytes(GRAMMAR.encode())
    (folder / "grammar.ltag").write_bytes('include "die Wörter.ltag"'.encode())
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    env = {**os.environ, **locale, "LTAG_CACHE": str(folder)}
    command = [sys.executable, "-c", "from ltag.cli import main; main()", "parse", "-g", folder]
    done = subprocess.run([*command, "--svg", folder, "Bären grüßen"], env=env, capture_output=True)
    assert (done.returncode, done.stdout.decode().split("\n")[0]) == (0, "Bären grüßen")
    assert (folder / "01-bären-grüßen-1-derived.svg").exists()
    reading, writing = os.pipe()
    os.close(reading)
    pipes = {"input": TEXT.encode(), "stdout": writing, "stderr": subprocess.PIPE}
    done = subprocess.run([*command, "-j", "1"], env=env, **pipes)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, b"")


def test_every_command_takes_an_encoding():
    commands = [each for each in all_commands().values() if not isinstance(each, click.Group)]
    assert all("encoding" in [option.name for option in each.params] for each in commands)
