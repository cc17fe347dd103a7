"""The examples in the manual are run."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import click
import pytest
from commands import all_commands

import ltag
from ltag.judging import judge, own_suites

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.DOTALL | re.MULTILINE)
    return [text for page in PAGES for text in pattern.findall(page.read_text(encoding="utf-8"))]


@pytest.mark.parametrize(
    "text",
    blocks("ltag")
    + [f.read_text("utf-8") for f in sorted((ROOT / "docs/examples").glob("*.ltag"))],
    ids=lambda text: text[:20],
)
def test_grammars_load_and_pass_their_examples(text):
    grammar = ltag.loads(text)
    rows = [row for suite in own_suites(grammar) for row in suite.expectations]
    # An included grammar's rows are run by its own tests.
    rows = [row for row in rows if not Path(row.place.file).is_file()]
    assert [judge(grammar, row).faults for row in rows] == [()] * len(rows)


def test_python_sessions():
    session = doctest.DocTestParser().get_doctest("\n".join(blocks("pycon")), {}, "docs", "", 0)
    failed, attempted = doctest.DocTestRunner().run(session)
    assert (failed, attempted > 10) == (0, True)


def test_python_programs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for text in blocks("python"):
        exec(text, {})
    assert (tmp_path / "derivation.svg").read_text("utf-8").startswith("<svg")


def sessions(page):
    """Each command after a `$`, the lines shown below it, and the last grammar above it."""
    text = page.read_text("utf-8")
    for found in re.finditer(r"^( *)\$ ltag (.*)\n((?:\1(?!\$ |```).+\n)*)", text, re.MULTILINE):
        shown = [line.removeprefix(found[1]) for line in found[3].splitlines()]
        grammars = re.findall(r"^```ltag\n(.*?)^```", text[: found.start()], re.DOTALL | re.M)
        yield pytest.param(found[2], shown, "".join(grammars[-1:]), id=found[2][:50])


# The tutorial has a test of its own, and `serve` does not end.
SESSIONS = [
    session
    for page in PAGES
    for session in sessions(page)
    if page.name != "tutorial.md" and not session.values[0].startswith("serve")
]


@pytest.mark.parametrize(("command", "shown", "grammar"), SESSIONS)
def test_commands_print_what_is_shown(run, tmp_path, monkeypatch, command, shown, grammar):
    """Lines may be left out, and `…` stands for any text within one."""
    monkeypatch.chdir(shutil.copytree(ROOT / "docs/examples", tmp_path / "examples"))
    for name in re.findall(r"-g (\w+\.ltag)", command) if grammar else ():
        Path(name).write_text(grammar, "utf-8")
    result = run(*shlex.split(command))
    assert result.exit_code in (0, 1), result.output
    printed = iter(result.output.splitlines())
    for line in [line for line in shown if line.strip() != "…"]:
        pattern = ".*".join(map(re.escape, line.split("…")))
        assert any(re.fullmatch(pattern, own) for own in printed), f"{line}\n{result.output}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_command_line_is_one_that_ltag_accepts(page):
    """This also covers those that need files of the reader's own."""
    pattern = r"(?:^    |^|\$ |\| )ltag ([a-z]+ [^\n]*?)(?= \| | > |$)"
    code = "".join(re.findall(r"^```.*?^```\n|^    [^\n]*\n", page.read_text("utf-8"), re.S | re.M))
    for words in [shlex.split(line, comments=True) for line in re.findall(pattern, code, re.M)]:
        path = max((own for own in all_commands() if words[: len(own)] == list(own)), key=len)
        command = all_commands()[path]
        assert not isinstance(command, click.Group), words
        command.make_parser(click.Context(command)).parse_args(words[len(path) :])


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"`.*?`", "", prose(page), flags=re.DOTALL)
    for name, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", text):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
