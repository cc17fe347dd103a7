"""Compiling the core: `python -m buildtools.core` puts each compiled module beside its source.

A module is compiled if its first line is `# cython: infer_types=True`, or if it has a .pyx twin.
The work is done on copies, and only for what has changed.
"""

from __future__ import annotations

import ast
import os
import shutil
import sys
from pathlib import Path

from buildtools.declarations import Declarations

ROOT = Path(__file__).parent.parent
MARK = "# cython: infer_types=True"
_DIRECTIVES = {"language_level": 3, "annotation_typing": False, "auto_pickle": False}


def build(workshop: Path) -> dict[Path, Path]:
    """Compile in this folder. Returns the file of each module, by its path in the package."""
    from Cython.Build import cythonize
    from setuptools import Distribution, Extension

    flags = [] if sys.platform == "win32" else ["-O2", "-g0"]
    flags += os.environ.get("LTAG_CFLAGS", "").split()
    extensions = [
        Extension(name, [str(source)], extra_compile_args=flags, extra_link_args=flags)
        for name, source in _prepare(workshop).items()
    ]
    before = Path.cwd()
    os.chdir(workshop)
    try:
        jobs = os.cpu_count() or 1
        modules = cythonize(extensions, compiler_directives=_DIRECTIVES, quiet=True)
        command = Distribution({"ext_modules": modules}).get_command_obj("build_ext")
        command.build_lib, command.build_temp, command.parallel = "modules", "objects", jobs
        command.ensure_finalized()
        command.run()
        built = [Path(command.get_ext_filename(extension.name)) for extension in extensions]
    finally:
        os.chdir(before)
    return {path: workshop / "modules" / path for path in built}


def _prepare(workshop: Path) -> dict[str, Path]:
    """Copy the sources with their declarations. Returns each one's path there, by its module."""
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): path.relative_to(ROOT)
        for path in sorted((ROOT / "ltag").rglob("*.py"))
    }
    texts = {name: (ROOT / path).read_text(encoding="utf-8") for name, path in paths.items()}
    twins = [name for name, path in paths.items() if (ROOT / path).with_suffix(".pyx").exists()]
    marked = [name for name, text in texts.items() if text.startswith(MARK)]
    declarations = Declarations({n: ast.parse(text) for n, text in texts.items()}, twins + marked)
    files = {path: "" for path in paths.values() if path.name == "__init__.py"}
    for name in marked:
        files[paths[name]] = texts[name]
        files[paths[name].with_suffix(".pxd")] = declarations.of(name)
    for name in twins:
        for path in (paths[name].with_suffix(".pxd"), paths[name].with_suffix(".pyx")):
            files[path] = (ROOT / path).read_text(encoding="utf-8")
    for path, text in files.items():
        copy = workshop / path
        if not copy.exists() or copy.read_text(encoding="utf-8") != text:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(text, encoding="utf-8")
    return {name: paths[name].with_suffix(".pyx") for name in twins} | {n: paths[n] for n in marked}


def main() -> None:
    """Compile the checkout in place."""
    for path, built in build(ROOT / "build" / "core").items():
        # A process that has the old file loaded must not see it change.
        (ROOT / path).unlink(missing_ok=True)
        shutil.copy(built, ROOT / path)


if __name__ == "__main__":
    main()
