"""Building a small core in a copy of the tools. .ci/packages tries the real packages."""

import os
import shutil
import subprocess
import sys

import pytest

from buildtools import core

MODULE = f"{core.MARK}\ndef twice(number: int) -> int:\n    return 2 * number\n"
IS_CURRENT = "from buildtools import core; print(core.is_current())"


@pytest.fixture
def python(tmp_path):
    """Runs Python in a checkout with one module to compile, and with no grammars."""
    shutil.copytree(core.ROOT / "buildtools", tmp_path / "buildtools")
    (tmp_path / "buildtools/grammars.py").write_text("")
    (tmp_path / "ltag").mkdir()
    for name in ("__init__.py", "interpreting.py"):
        shutil.copy(core.ROOT / "ltag" / name, tmp_path / "ltag")
    (tmp_path / "ltag/containers.py").write_text(MODULE)
    usual = {name: value for name, value in os.environ.items() if not name.startswith("LTAG_")}

    def run(*arguments, **variables):
        env = {**usual, "PYTHONPATH": str(tmp_path), **variables}
        command = [sys.executable, *arguments]
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)

    return run


@pytest.mark.skipif(not core.compiled_files(), reason="needs a C compiler")
def test_a_core_is_compiled_whole_or_not_at_all(python, tmp_path):
    def is_source(**variables):
        code = "import ltag.containers; print(ltag.containers.__file__)"
        return python("-c", code, **variables).stdout.endswith("containers.py\n")

    assert python("-m", "buildtools").returncode == 0
    assert (is_source(), is_source(LTAG_INTERPRETED="1")) == (False, True)
    assert python("-c", IS_CURRENT).stdout == "True\n"
    (tmp_path / "ltag/faulty.py").write_text(f"{core.MARK}\nundefined\n")
    assert python("-c", IS_CURRENT).stdout == "False\n"
    assert python("-m", "buildtools").returncode == 1
    lenient = python("-m", "buildtools", "--lenient")
    assert (lenient.returncode, is_source()) == (0, True)
    assert "warning: the core cannot be compiled" in lenient.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="CC names the compiler only on Unix")
@pytest.mark.parametrize("compiler", ["false", "no-such-compiler"])
def test_no_compiler_is_a_warning_unless_one_is_required(python, compiler):
    warned = python("-m", "buildtools", CC=compiler)
    assert (warned.returncode, "ltag will be interpreted" in warned.stderr) == (0, True)
    refused = python("-m", "buildtools", "--lenient", CC=compiler, LTAG_REQUIRE_COMPILED="1")
    assert (refused.returncode, "no working C compiler" in refused.stderr) == (1, True)
