"""The examples in the manual are run."""

import doctest
import re
from pathlib import Path

import pytest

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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"```.*?```|`.*?`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\(([^):#]+)[^):]*\)", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []
