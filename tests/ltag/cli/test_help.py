"""Help, the version, and completion in a shell."""

import os
import pkgutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import click
import pytest
from commands import all_commands

import ltag.cli
from ltag.cli import main
from ltag.containers import COMPILED


@pytest.mark.parametrize("path", all_commands(), ids=" ".join)
def test_each_help_ends_in_an_example_that_the_command_accepts(run, path):
    text = " ".join(run(*path, "--help").stdout.split())
    example = click.shell_completion.split_arg_string(text.partition("Example: ltag ")[2])
    assert example and example[: len(path)] == list(path)
    name = max((own for own in all_commands() if example[: len(own)] == list(own)), key=len)
    command = all_commands()[name]
    command.make_parser(click.Context(command)).parse_args(example[len(name) :])


def test_every_command_module_is_listed(run):
    modules = {module.name for module in pkgutil.iter_modules(ltag.cli.__path__)}
    listed = {line.split()[0] for line in run("--help").stdout.splitlines() if line.strip()}
    assert {name for name in modules - listed if not name.startswith("_")} == {"options"}
    assert "de" in listed


def test_help_imports_no_parser():
    code = "import sys; from ltag.cli import main; main(['--help'], standalone_mode=False)\n"
    code += "print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"ltag.trees", "ltag.grammar", "grammar_de", "lark", "numpy"}.isdisjoint(loaded)


def test_the_version(run):
    core = "compiled" if COMPILED else "interpreted"
    assert run("--version").stdout.split()[-2:] == [version("ltag"), core]


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("tra", ["train", "translate"]),
        ("parse --form", ["--format"]),
        ("parse --format c", ["conllu"]),
        ("parse -g e", ["en"]),
        ("translate --from d", ["de"]),
        ("de ro", ["roles"]),
    ],
)
def test_completion(typed, offered):
    *words, last = typed.split()
    found = click.shell_completion.ShellComplete(main, {}, "ltag", "").get_completions(words, last)
    assert [item.value for item in found] == offered


def test_completion_in_bash():
    script = """eval "$(_LTAG_COMPLETE=bash_source ltag)"
        COMP_WORDS=(ltag parse -g e); COMP_CWORD=3
        _ltag_completion ltag; echo "${COMPREPLY[@]}" """
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.check_output(["bash", "-c", script], env={**os.environ, "PATH": path})
    assert done.split() == [b"en"]
