import json
import subprocess
import sys
from pathlib import Path

import foreign
import pytest
from toy import GRAMMAR

import ltag
from ltag.limits import DEEPEST, Limits
from ltag.reloading import LiveGrammar
from ltag.workbench.app import create_app

DOCS = Path(__file__).parents[2] / "docs"
SHORT, LONG = "dogs see cats", "dogs see cats" + " in parks" * 8
CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (700 << 20, 700 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
from ltag.cli import main
main()
"""


def capped(*arguments, stdin=""):
    """The command line in a process that is killed if it takes much memory or processor time."""
    pytest.importorskip("resource")
    command = [sys.executable, "-c", CAPPED, *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, text=True)


def statuses(output):
    return [json.loads(line)["status"] for line in output.splitlines()]


@pytest.fixture
def toy(tmp_path):
    return foreign.write(tmp_path, {"toy.ltag": GRAMMAR}) / "toy.ltag"


@pytest.mark.limits_memory
def test_huge_lines_are_refused_and_their_neighbours_parsed(toy):
    lines = [SHORT, "dogs " * 100_000, "a" * 1_000_000, "dogs," * 1500, SHORT]
    done = capped("parse", "-g", toy, "--format", "json", stdin="\n".join(lines))
    assert statuses(done.stdout) == ["parsed", "refused", "refused", "refused", "parsed"]
    assert (done.returncode, done.stderr) == (1, "")


@pytest.mark.limits_memory
def test_a_huge_chart_is_refused_in_a_worker(toy):
    text = f"{SHORT}{' in parks' * 900}\n{SHORT}\n"
    flags = "--format", "json", "--max-chart", 200_000, "--jobs", 1
    done = capped("parse", "-g", toy, *flags, stdin=text)
    assert statuses(done.stdout) == ["refused", "parsed"]
    assert "--max-chart" in done.stdout


@pytest.mark.limits_memory
def test_huge_metagrammars_are_refused(tmp_path):
    sisters = "; ".join(f"S(A_{n}!)" for n in range(40))
    doubling = "\n".join(f"fragment f{n} {{ use f{n + 1}, f{n + 1} }}" for n in range(60))
    choices = "; ".join(f"maybe {{ S(A_{n}!) }}" for n in range(40))
    text = f"""family free {{ S(V<>); {sisters} }}
family chosen {{ S(V<>); {choices} }}
family doubled {{ use f0 }}\n{doubling}\nfragment f60 {{ S(V<>) }}
"""
    done = capped("check", "-g", foreign.write(tmp_path, {"a.ltag": text}))
    assert (done.returncode, done.stdout.count("--max-trees")) == (2, 2)
    assert "100,000 statements" in done.stdout


@pytest.mark.parametrize("body", ["[a=[...NEXT] b=[...NEXT]]", "[a=[...NEXT]] | [b=[...NEXT]]"])
@pytest.mark.limits_memory
def test_named_features_that_double_are_refused(tmp_path, body):
    lines = [f"features f{n} = {body.replace('NEXT', f'f{n + 1}')}" for n in range(40)]
    text = "\n".join(['tree s { S[...f0]("a") }', *lines, "features f40 = [c=d]"])
    done = capped("check", "-g", foreign.write(tmp_path, {"a.ltag": text}))
    assert done.returncode == 2 and "more than 200 times" in done.stdout


def test_orders_are_counted_exactly():
    text = "family f { S(V<>); S(A!); S(B!); S(C(D! E!)); C(F!); A < B }"
    with ltag.limited(max_trees=36):
        assert len(ltag.loads(text).trees) == 36
    with ltag.limited(max_trees=35), pytest.raises(ltag.GrammarError, match="more than 35 trees"):
        ltag.loads(text)


def test_a_long_sentence_parses_by_default():
    grammar = ltag.loads('tree more { S("a" S!) }; tree last { S("b") }')
    assert len(grammar.parse("a " * 1000 + "b")[0].dependencies) == 1001


@pytest.mark.parametrize("flag", ["--max-tokens=5", "--max-characters=20", "--max-chart=300"])
@pytest.mark.parametrize("command", ["parse", "explain", "shell", "test", "mine", "evaluate"])
def test_each_command_keeps_the_limits(run, toy, tmp_path, command, flag):
    (file := tmp_path / "input").write_text(f"{LONG}\n")
    if command == "evaluate":
        file.write_text(run("parse", "-g", toy, "--format", "conllu", LONG).stdout)
    arguments = [command, "-g", toy, *[file] * (command in ("test", "evaluate"))]
    sign = "refused" if command in ("mine", "evaluate") else flag.partition("=")[0]
    assert sign in run(*arguments, flag, stdin=LONG).output
    assert sign not in run(*arguments, stdin=LONG).output


def test_translation_keeps_the_limits(run):
    pairing = "--pairing", DOCS / "examples/pairings/logic.pairs", "--from=english", "--to=logic"
    done = run("translate", *pairing, "--format=json", "--max-tokens=2", "some dog barks")
    assert statuses(done.stdout) == ["refused"]


@pytest.mark.parametrize(
    "command", ["groups --max-chart=9", "case --max-tokens=2", "roles assign --max-tokens=2"]
)
def test_the_german_commands_keep_the_limits(run, de, command):
    done = run("de", *command.split(), "--format=json", "der alte Wagen")
    assert (statuses(done.stdout), done.exit_code) == (["refused"], 1)


def test_limits_hold_within_their_block():
    grammar = ltag.loads(GRAMMAR)
    with ltag.limited(timeout=1e-9):
        assert (grammar.parse(LONG).status, grammar.parse(LONG, timeout=60).status) == (
            "timeout",
            "parsed",
        )
    with ltag.limited(max_chart=300):
        assert grammar.parse(LONG, robust=True).status == "partial"
    assert grammar.parse(LONG)
    with pytest.raises(TypeError, match="max_tokens"), ltag.limited(tokens=1):
        pass
    with pytest.raises(ValueError, match="at most"), ltag.limited(max_nesting=DEEPEST + 1):
        pass


def test_the_workbench_keeps_the_limits_it_was_started_with(toy):
    with ltag.limited(max_tokens=5, max_request=200):
        client = create_app(LiveGrammar(toy), "toy").test_client()
    assert "--max-tokens" in client.get("/api/parse", query_string={"s": LONG}).text
    answer = client.get("/api/parse", query_string={"s": "a" * 200})
    assert (answer.status_code, "--max-request" in answer.json["error"]) == (413, True)


def chain(depth, line, last):
    return [line.format(n, n + 1) for n in range(depth)] + [last.format(depth)]


def nested(depth):
    """Grammars that are so many levels deep, each in another way."""
    tree, word = 'tree t { S("a") }', "tree t: S { V+ }\nword a: t"
    xml = foreign.node("lex", "a")
    lisp = foreign.lisp("V", foreign.HEAD)
    for _ in range(depth):
        xml, lisp = foreign.node("std", "s", xml), foreign.lisp("S", lisp)
    features, path = "[f=" * depth + "a" + "]" * depth, " ".join("f" * depth)
    fragments = chain(depth, "fragment f{0} {{ use f{1} }}", 'fragment f{0} {{ S("a") }}')
    mothers = chain(depth, "S_{0}(S_{1})", 'S_{0}("a")')
    return {
        "tree": {"0.ltag": "tree t { " + "S(" * depth + '"a"' + ")" * depth + " }"},
        "features": {"0.ltag": f'tree t {{ S{features}("a") }}'},
        "path": {"0.ltag": f'tree t {{ S[{path.replace(" ", ".")}=a]("a") }}'},
        "mothers": {"0.ltag": f"tree t {{ {'; '.join(mothers)} }}"},
        "fragments": {"0.ltag": "\n".join(["tree t { use f0 }", *fragments])},
        "includes": {f"{n}.ltag": f'include "{n + 1}.ltag"' for n in range(depth)}
        | {f"{depth}.ltag": tree},
        "tulipac": {"0.tag": "tree t: " + "S {" * depth + "V+" + "}" * depth + "\nword a: t"},
        "tulipac includes": {f"{n}.tag": f'#include "{n + 1}.tag"' for n in range(depth)}
        | {f"{depth}.tag": word},
        "xmg": foreign.xmg([foreign.entry("f", xml)]),
        "xtag": foreign.xtag({"grammar/lex.trees": foreign.tree("αdeep", lisp)}),
        "xtag path": foreign.xtag({"syntax/templates.lex": f"@deep <{path}> = a!\n"}),
    }


@pytest.mark.parametrize("way", nested(0))
def test_nesting_is_limited_and_the_flag_raises_the_limit(run, tmp_path, way):
    files = nested(Limits().max_nesting + 1)[way]
    main = foreign.write(tmp_path, files) / next(iter(files))
    with ltag.limited(max_nesting=120):
        assert ltag.load(main).trees
    with pytest.raises(ltag.GrammarError, match="--max-nesting") as caught:
        ltag.load(main)
    assert caught.value.place.file.startswith(str(tmp_path))


def test_a_pairing_is_limited_too(tmp_path):
    files = {f"{n}.pairs": f'include "{n + 1}.pairs"' for n in range(9)}
    with ltag.limited(max_nesting=5), pytest.raises(ltag.GrammarError, match="--max-nesting"):
        ltag.load_translator("a", "b", pairing=foreign.write(tmp_path, files) / "0.pairs")


def test_cycles_of_includes_and_of_links_end(run, tmp_path):
    foreign.write(tmp_path, {"a.ltag": 'include "b.ltag"', "b.ltag": f'include "a.ltag"{GRAMMAR}'})
    assert ltag.load(tmp_path / "a.ltag").parse(SHORT)
    (tmp_path / "b.ltag").unlink()
    (tmp_path / "b.ltag").symlink_to("b.ltag")
    assert "a.ltag:1:" in run("check", "-g", tmp_path / "a.ltag").stdout


def test_the_manual_states_each_default():
    rows = (DOCS / "limits.md").read_text().splitlines()
    for name, value in Limits()._asdict().items():
        [row] = [row for row in rows if row.startswith(f"| `--{name.replace('_', '-')} ")]
        assert f"| {value:,.0f}" in row
