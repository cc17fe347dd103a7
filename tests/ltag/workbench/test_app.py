import socket
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest
from lxml import etree

import ltag
from ltag.derivation import stage
from ltag.nodes import Kind, preorder
from ltag.reloading import LiveGrammar
from ltag.workbench.app import create_app

AMBIGUOUS = "dogs bite cats in parks"


@pytest.fixture
def get(app):
    def get(route, status=200, **query):
        response = app.test_client().get(f"/api/{route}", query_string=query)
        assert response.status_code == status, response.text
        return response.json if response.is_json else response

    return get


def test_nodes_know_the_trees_they_come_from(get):
    reading = get("reading", s="dogs often bite cats")
    names = [step["tree"] for step in reading["steps"]]
    origins = {at: [names[n] for n in node["origins"]] for at, node in reading["nodes"].items()}
    assert origins["1"] == ["noun", "αtransitive"]
    assert origins["2"] == origins["2.2"] == ["often", "αtransitive"]
    assert (origins["2.1.1"], origins["2.2.1.1"]) == (["often"], ["αtransitive"])
    assert reading["nodes"]["1"]["top"] == "[num=pl]"


@pytest.mark.parametrize(
    "sentence",
    ["Who do dogs think that cats bite?", "The big old dog often bites him on the street."],
)
def test_every_stage_has_the_words_of_its_steps(en, sentence):
    for parse in en.parse(sentence)[:3]:
        steps = preorder(parse.derivation)
        for taken in range(1, len(steps) + 1):
            tree, origins = stage(parse.derivation, taken)
            pairs = zip(tree.nodes, origins, strict=True)
            words = [(origin, node.label) for node, origin in pairs if node.kind is Kind.WORD]
            assert sorted(words) == sorted(((n,), w) for n in range(taken) for w in steps[n].words)
        assert str(tree) == str(parse.derived)


def test_choices_narrow_and_stale_ones_are_dropped(get):
    whole = get("parse", s=AMBIGUOUS)
    key, text = whole["discriminants"][0]["key"], whole["discriminants"][0]["text"]
    narrowed = get("parse", s=AMBIGUOUS, choice=["yes:gone", f"yes:{key}"])
    assert (whole["count"], narrowed["count"], narrowed["total"]) == ("2", "1", "2")
    assert narrowed["choices"] == [{"key": key, "wanted": True, "text": text}]
    yes, no = (get("reading", s=AMBIGUOUS, choice=f"{answer}:{key}") for answer in ("yes", "no"))
    assert yes["derived"] != no["derived"]


def test_a_failure_is_explained(get):
    outcome = get("parse", s="dogs bites cats")
    explanation = " ".join(outcome["explanation"])
    assert outcome["status"] == "no-parse"
    assert "sg" in explanation and "pl" in explanation


def test_downloads(get):
    image = get("download/derived.svg", s="dogs bite cats", features=1)
    assert "dogs-bite-cats-1-derived.svg" in image.headers["Content-Disposition"]
    assert "num" in "".join(etree.fromstring(image.data).itertext())
    assert "num" not in get("download/derived.svg", s="dogs bite cats").text
    assert "cats" not in get("download/derived.svg", s="dogs bite cats", step=1).text
    assert r"\begin{forest}" in get("download/derivation.tex", s="dogs bite cats").text
    assert r"\documentclass" in get("download/trees.tex", name="transitive").text


def test_families_and_lexicon(get):
    assert [family["name"] for family in get("contents")["families"]] == ["transitive"]
    assert get("trees", name="transitive")["lemmas"] == ["bite", "bites"]
    found = get("lexicon", word="bite")
    assert [entry["features"] for entry in found["entries"]] == ["[num=pl]"]
    assert [row["lemma"] for row in found["lemmas"]] == ["bite", "bites"]


def test_suites(get):
    assert [suite["size"] for suite in get("suites")["suites"]] == [3]
    verdicts = [get("verdicts", suite=0, first=first)["verdicts"][0] for first in range(3)]
    assert [verdict["faults"] for verdict in verdicts] == [[], ["unknown word 'birds'"], []]


@pytest.mark.parametrize(
    ("route", "query", "message"),
    [
        ("parse", {"s": "dogs", "start": "XP"}, "start category 'XP'"),
        ("parse", {"s": "dogs", "choice": "perhaps"}, "'yes:' or 'no:'"),
        ("reading", {"s": AMBIGUOUS, "reading": 3}, "no reading 3"),
        ("reading", {"s": AMBIGUOUS, "step": 0}, "whole number from 1"),
        ("reading", {"s": "birds"}, "unknown word"),
        ("trees", {"name": "transitiv"}, "did you mean 'transitive'"),
        ("verdicts", {"suite": 7}, "no suite"),
    ],
)
def test_bad_input_gets_a_message(get, route, query, message):
    assert message in get(route, 400, **query)["error"]


def test_a_faulty_edit_keeps_the_last_good_grammar(get, file):
    good, before = file.read_text(), get("status")
    assert get("parse", s="birds bite cats")["status"] == "no-parse"
    file.write_text(good + "tree broken { S(")
    assert "pets.ltag:" in get("status")["error"]
    assert get("parse", s="dogs bite cats")["status"] == "parsed"
    file.write_text(good + "word birds: noun [num=pl]")
    assert get("parse", s="birds bite cats")["status"] == "parsed"
    assert get("lexicon", word="bir")["lemmas"] == [{"lemma": "birds", "selects": ["noun"]}]
    assert get("status")["error"] is None
    assert get("status")["version"] != before["version"]


def test_a_slow_parse_blocks_nothing_and_shares_no_grammar(get, monkeypatch):
    began, may_end, parse, used = Event(), Event(), ltag.Grammar.parse, []

    def slow(grammar, sentence, **options):
        used.append(grammar)
        if sentence == AMBIGUOUS:
            began.set()
            assert may_end.wait(60)
        return parse(grammar, sentence, **options)

    monkeypatch.setattr(ltag.Grammar, "parse", slow)
    with ThreadPoolExecutor() as threads:
        waiting = threads.submit(get, "parse", s=AMBIGUOUS)
        assert began.wait(60)
        assert get("parse", s="dogs bite cats")["count"] == "1"
        assert not waiting.done()
        may_end.set()
        assert waiting.result()["count"] == "2"
    assert used[0] is not used[1]


def test_timeout(file):
    client = create_app(LiveGrammar(str(file)), "pets", timeout=1e-9).test_client()
    outcome = client.get("/api/parse", query_string={"s": AMBIGUOUS + " in parks" * 20}).json
    assert outcome["status"] == "timeout"


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "127.0.0.1:8000"}, 200),
        ({"Host": "localhost:9000"}, 200),
        ({"Host": "elsewhere.test"}, 400),
        ({"Host": "localhost.elsewhere.test:8000"}, 400),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
    ],
)
def test_only_its_own_page_is_answered(app, headers, status):
    response = app.test_client().get("/api/status", headers=headers)
    assert response.status_code == status
    assert "default-src 'none'" in response.headers["Content-Security-Policy"]


def test_no_file_outside_its_own_is_served(app, file):
    paths = ["/static/../app.py", "/static/%2e%2e/app.py", f"/static/{file}", "/pets.ltag"]
    responses = [app.test_client().get(path, follow_redirects=True) for path in paths]
    assert [response.status_code for response in responses] == [404] * 4


def test_a_busy_port_is_a_clear_error(run, file):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = run("serve", "-g", file, "--port", port)
    assert result.exit_code == 2
    assert f"port {port} is in use" in result.stderr
