import json

import conllu
import pytest
from lxml import etree

AMBIGUOUS = "The dog bites the postman on the street."


def objects(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_json_has_the_fixed_fields(run):
    result = run("parse", "-g", "en", "--format", "json", "Dogs bark.")
    [found] = objects(result)
    [parse] = found["parses"]
    assert (result.exit_code, found["status"], found["count"]) == (0, "parsed", 1)
    assert (found["text"], found["tokens"]) == ("Dogs bark.", ["Dogs", "bark", "."])
    assert parse["dependencies"] == [["nsubj", 2, 1], ["root", 0, 2], ["punct", 2, 3]]
    assert parse["derived"] == "(S (S (NP (N Dogs)) (VP (V bark))) (Punct .))"
    subject = parse["derivation"]["children"][1]
    assert (subject["tree"], subject["operation"], subject["address"]) == (
        "αNXN",
        "substitution",
        "1",
    )
    assert found["seconds"] > 0 and parse["score"] == 0


def test_one_result_for_each_line_in_order(run):
    lines = f"Dogs barks.\n\n{AMBIGUOUS}\nDogs § bark\n"
    result = run("parse", "-g", "en", "--format", "json", "-n", "0", stdin=lines)
    assert [(o["status"], o["count"], o["parses"], o.get("message")) for o in objects(result)] == [
        ("no-parse", 0, [], "no complete S can be made of these words"),
        ("parsed", 2, [], None),
        ("no-parse", 0, [], "unknown word '§'"),
    ]
    assert result.exit_code == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_as_editors_save_them(run, tmp_path, encoding):
    (tmp_path / "in").write_bytes("Zoe\u0308 sleeps.  \r\nDogs bark.\r".encode(encoding))
    result = run("parse", "-g", "en", "--format", "json", "-i", tmp_path / "in")
    assert [found["text"] for found in objects(result)] == ["Zoë sleeps.", "Dogs bark."]


def test_conllu_out_and_in_again(run, tmp_path):
    written = run("parse", "-g", "en", "--format", "conllu", stdin="Dogs bark.\nDogs barks.").stdout
    good, bad = conllu.parse(written)
    assert [(t["lemma"], t["head"], t["deprel"]) for t in good] == [
        ("dog", 2, "nsubj"),
        ("bark", 0, "root"),
        (".", 2, "punct"),
    ]
    assert good[1]["misc"] == {"SpaceAfter": "No", "Tree": "αnx0V"}
    assert bad.metadata["status"] == "no-parse"
    (tmp_path / "in.conllu").write_text(written + "1-2\tx\n1\tDogs.\n2\tbark\n", encoding="utf-8")
    found = objects(run("parse", "-g", "en", "--format", "json", "-i", tmp_path / "in.conllu"))
    assert [o["tokens"] for o in found[::2]] == [["Dogs", "bark", "."], ["Dogs.", "bark"]]


def test_text_and_brackets(run):
    text = run("parse", "-g", "en", "The wug sleeps in the garden by the house.").stdout
    assert "2 parses (-n shows more); not in the lexicon, and guessed: wug" in text
    assert "nsubj(sleeps-3, wug-2)" in text
    result = run("parse", "-g", "en", "--format", "brackets", "--start", "NP", stdin="a dogs\nhim")
    assert result.stdout == "\n(NP (Pron him))\n"
    assert "sentence 1: no-parse" in result.stderr


def test_svg_of_each_printed_parse(run, tmp_path):
    run("parse", "-g", "en", "-n", "5", "--svg", tmp_path / "new", AMBIGUOUS)
    stem = "01-the-dog-bites-the-postman-on-the-street"
    files = sorted((tmp_path / "new").iterdir())
    assert [file.name for file in files] == [
        f"{stem}-{rank}-{kind}.svg" for rank in (1, 2) for kind in ("derivation", "derived")
    ]
    assert all("postman" in "".join(etree.parse(file).getroot().itertext()) for file in files)


def test_timeout(run):
    result = run("parse", "-g", "en", "--format", "json", "--timeout", "1e-9", AMBIGUOUS)
    assert (objects(result)[0]["status"], result.exit_code) == ("timeout", 1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-g", "xx", "a"], "'xx' is no file, no folder and no installed grammar"),
        (["-g", "bad.ltag", "a"], "bad.ltag:1:12: the foot's category"),
        (["-g", "loop.ltag", "a"], "loop.ltag:1:6: infinitely many derivations"),
        (["-g", ".", "a"], "needs a grammar.ltag"),
        (["-g", "en", "-i", "missing"], "cannot read 'missing'"),
        (["-g", "en", "-i", "latin"], "latin:1:3: byte 0x8F is not UTF-8"),
        (["-g", "en", "-i", "bad.conllu"], "bad.conllu:1:1: expected the ID 1"),
        (["-g", "en", "--start", "Z", "a"], "start category 'Z'"),
        (["-g", "en", "--svg", "latin/x", "Dogs bark."], "cannot write"),
        (["-g", "en", "-n", "-1", "a"], "Invalid value"),
    ],
)
def test_faults_exit_with_2(run, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.ltag").write_text("tree t { S(X* V<>) }")
    (tmp_path / "loop.ltag").write_text('tree t { S(S*) }; tree a { S("a") }')
    (tmp_path / "latin").write_bytes(b"Zo\x8f sleeps.")
    (tmp_path / "bad.conllu").write_text("Dogs bark.")
    result = run("parse", *arguments)
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr
