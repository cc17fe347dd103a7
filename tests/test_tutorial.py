"""The tutorial's steps, run in order: each command must print the lines shown after it."""

import re
import shlex
from pathlib import Path

TUTORIAL = Path(__file__).parent.parent / "docs/tutorial.md"


def test_the_steps_do_what_they_show(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```(\w+)\n(.*?)```", TUTORIAL.read_text(encoding="utf-8"), re.DOTALL)
    for kind, text in blocks:
        if kind == "ltag":
            Path("first.ltag").write_text(text, encoding="utf-8")
        for step in text.split("$ ltag ")[1:]:
            command, *shown = step.splitlines()
            result = run(*shlex.split(command))
            assert result.exit_code == bool(re.search("^explain|--compare", command)), result.output
            lines = result.output.splitlines()
            assert [line for line in shown if line not in [*lines, "…"]] == [], result.output
    assert "αW1transitive" in Path("transitive.svg").read_text(encoding="utf-8")
