"""Compiling the core: `python -m buildtools.core` puts each compiled module beside its source.

A module is compiled if its first line is `# cython: infer_types=True`, or if it has a .pyx twin.
The work is done on copies, and only for what has changed. `LTAG_CFLAGS` adds compiler flags.
"""

from __future__ import annotations

import ast
import os
import shutil
import sys
from collections.abc import Mapping, Sequence
from contextlib import chdir
from hashlib import sha256
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import Any

from buildtools.constants import written_out
from buildtools.declarations import Declarations

ROOT = Path(__file__).parent.parent
MARK = "# cython: infer_types=True"
_DIRECTIVES = {"language_level": 3, "annotation_typing": False, "auto_pickle": False}
_JOBS = min(os.cpu_count() or 1, 8)
_PROBE = "#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return NULL; }\n"
_SUFFIX = EXTENSION_SUFFIXES[0]
_RECORD = ROOT / "build" / f"sources{_SUFFIX}.sha256"
"""The hash of the sources from which the modules in the package were compiled."""


class NoCompiler(Exception):
    """Not even an empty extension module can be built."""


def modules() -> dict[str, Path]:
    """The source of each module of the core, by its name."""
    found = {}
    for name, path in _python_files().items():
        if (ROOT / path).with_suffix(".pyx").exists():
            found[name] = path.with_suffix(".pyx")
        elif (ROOT / path).read_bytes().startswith(MARK.encode()):
            found[name] = path
    return found


def compiled_files() -> list[Path]:
    """The compiled modules that are in the package, for this version of Python."""
    return sorted((ROOT / "ltag").rglob(f"*{_SUFFIX}"))


def is_current() -> bool:
    """Whether the package holds the whole core, compiled from the sources as they are."""
    wanted = sorted((ROOT / path).with_suffix(_SUFFIX) for path in modules().values())
    return compiled_files() == wanted and _RECORD.exists() and _RECORD.read_text() == _digest()


def compile_in_place() -> None:
    """Put all the compiled modules into the package. If one fails to compile, none is touched."""
    digest = _digest()
    built = build(Path(os.environ.get("LTAG_BUILD_FOLDER") or ROOT / "build" / "core").absolute())
    # A process that has an old file loaded must not see it change.
    remove()
    for path, file in built.items():
        shutil.copy(file, ROOT / path)
    _RECORD.parent.mkdir(exist_ok=True)
    _RECORD.write_text(digest)


def remove() -> None:
    """Leave the package interpreted."""
    for file in compiled_files():
        file.unlink()


def build(workshop: Path) -> dict[Path, Path]:
    """Compile in this folder. Returns the file of each module, by its path in the package."""
    import Cython

    flags = [] if sys.platform == "win32" else ["-O3", "-g0"]
    flags += os.environ.get("LTAG_CFLAGS", "").split()
    sources = modules()
    files = _prepared(sources) | {Path("flags"): " ".join(flags), Path("probe.c"): _PROBE}
    built = [path.with_suffix(_SUFFIX) for path in sources.values()]
    # Cython goes by dates, and so would start afresh in each new environment that pip builds in.
    texts = "\0".join([Cython.__version__, str(_DIRECTIVES), *files.values()])
    digest, record = sha256(texts.encode()).hexdigest(), workshop / "modules" / _RECORD.name
    if not record.exists() or record.read_text() != digest:
        record.unlink(missing_ok=True)
        for path, text in files.items():
            _update(workshop / path, text)
        with chdir(workshop):
            _translate_and_compile(sources, flags)
        record.write_text(digest)
    return {path: workshop / "modules" / path for path in built}


def _translate_and_compile(sources: Mapping[str, Path], flags: list[str]) -> None:
    from Cython.Build import cythonize
    from setuptools import Extension
    from setuptools.errors import BaseError, CCompilerError

    settings = {
        "extra_compile_args": flags,
        "extra_link_args": [] if sys.platform == "win32" else flags,
        "depends": ["flags"],
    }
    try:
        _compile([Extension("probe", ["probe.c"], **settings)])
    except (BaseError, CCompilerError, OSError) as error:
        raise NoCompiler(error) from None
    extensions = [Extension(name, [str(path)], **settings) for name, path in sources.items()]
    _compile(cythonize(extensions, compiler_directives=_DIRECTIVES, quiet=True, nthreads=_JOBS))


def _compile(extensions: Sequence[Any]) -> None:
    from setuptools import Distribution

    command = Distribution({"ext_modules": list(extensions)}).get_command_obj("build_ext")
    command.build_lib, command.build_temp, command.parallel = "modules", "objects", _JOBS
    command.ensure_finalized()
    command.run()


def _prepared(sources: Mapping[str, Path]) -> dict[Path, str]:
    """The text of each file that Cython reads: the sources, and their declarations."""
    paths = _python_files()
    texts = {name: (ROOT / path).read_text(encoding="utf-8") for name, path in paths.items()}
    twins = [name for name, path in sources.items() if path.suffix == ".pyx"]
    marked = [name for name in sources if name not in twins]
    code = "".join(texts[name] for name in marked)
    needed = [name for name in texts if name in sources or f"from {name} import" in code]
    parsed = {name: ast.parse(texts[name]) for name in needed}
    declarations = Declarations(parsed, twins + marked)
    files = {path: "" for path in paths.values() if path.name == "__init__.py"}
    for name in marked:
        files[paths[name]] = written_out(texts[name], parsed)
        files[paths[name].with_suffix(".pxd")] = declarations.of(name)
    for name in twins:
        for path in (paths[name].with_suffix(".pxd"), paths[name].with_suffix(".pyx")):
            files[path] = (ROOT / path).read_text(encoding="utf-8")
    return files


def _update(file: Path, text: str) -> None:
    """Write a file only if it would change, since the compilers go by its date."""
    if not file.exists() or file.read_text(encoding="utf-8") != text:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, encoding="utf-8")


def _python_files() -> dict[str, Path]:
    paths = (path.relative_to(ROOT) for path in sorted((ROOT / "ltag").rglob("*.py")))
    return {".".join(path.with_suffix("").parts): path for path in paths}


def _digest() -> str:
    parts = [Path(__file__).read_text(encoding="utf-8"), os.environ.get("LTAG_CFLAGS", "")]
    return sha256("\0".join([*parts, *_prepared(modules()).values()]).encode()).hexdigest()


if __name__ == "__main__":
    compile_in_place()
