"""`python -m buildtools` compiles the core and the grammars in place, as far as they have changed.

With no C compiler the core stays interpreted, unless `LTAG_REQUIRE_COMPILED` is set. With
`--lenient`, as in an install, so it does whatever has gone wrong.
"""

from __future__ import annotations

import os
import subprocess
import sys

from buildtools import core

_GRAMMARS = "grammar_de", "grammar_en"


def _compile_core(is_lenient: bool) -> None:
    is_required = os.environ.get("LTAG_REQUIRE_COMPILED", "0") not in ("", "0")
    try:
        core.compile_in_place()
        # A module may compile and yet not load. This one needs none of the dependencies.
        subprocess.run([sys.executable, "-c", "import ltag.containers"], check=True)
    except Exception as error:
        core.remove()
        has_compiler = not isinstance(error, core.NoCompiler)
        cause = "the core cannot be compiled" if has_compiler else "there is no working C compiler"
        if is_required or (has_compiler and not is_lenient):
            sys.exit(f"error: {cause}: {error}")
        outcome = "ltag will be interpreted, and gives the same answers more slowly"
        print(f"warning: {cause} ({error}).\nwarning: {outcome}.", file=sys.stderr)


def main() -> None:
    """The grammars are compiled side by side, in processes that load the new core."""
    paths = [str(core.ROOT), os.environ.get("PYTHONPATH", "")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    if not core.is_current():
        _compile_core("--lenient" in sys.argv[1:])
    command = [sys.executable, "-m", "buildtools.grammars"]
    processes = [subprocess.Popen([*command, str(core.ROOT / name)]) for name in _GRAMMARS]
    statuses = [process.wait() for process in processes]
    sys.exit(1 if any(statuses) else 0)


if __name__ == "__main__":
    main()
