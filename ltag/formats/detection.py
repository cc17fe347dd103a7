"""Which format a file or folder is in, and which files make up its grammar.

Only the beginnings of files are looked at, and no reader is imported until one is needed.
"""

from __future__ import annotations

import re
from pathlib import Path
from typing import Literal, NamedTuple

from ltag import files
from ltag.definition import Definition
from ltag.errors import GrammarError, InputError, Place
from ltag.formats.sources import Sources
from ltag.registry import MAIN_FILE

_HEAD = 1 << 16
_TULIPAC = re.compile(
    r"""^([^#"\n]*\b(tree|lemma)\s+(\w+|'[^']*'|"[^"]*")\s*:|\s*#include\s*['"])""", re.MULTILINE
)
_INCLUDE = re.compile(r"""#include\s*['"]([^'"\n]+)|'[^'\n]*'|"[^"\n]*"|//.*|/\*(?s:.*?)\*/""")
_XML_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_XMG_ROOT = re.compile(r"<(?:mc)?grammar\b")
_XMG_INSIDE = re.compile(r"<narg>|<lemmaref\b|<anchor\s+tree_id")


class Found(NamedTuple):
    """A grammar's format, its main file or folder, and its other files."""

    format: Literal["ltag", "xmg", "tulipac", "xtag"]
    main: Path
    others: tuple[Path, ...] = ()

    def read(
        self, sources: Sources, empty_leaves: bool, previous: Definition | None = None
    ) -> Definition:
        """Read the grammar. Every fault is a `GrammarError`."""
        try:
            return self._read(sources, empty_leaves, previous)
        except InputError as error:
            raise GrammarError(error.cause, error.place) from None
        except RecursionError:
            raise GrammarError("this is nested too deeply", Place(str(self.main), 1)) from None

    def _read(
        self, sources: Sources, empty_leaves: bool, previous: Definition | None
    ) -> Definition:
        if self.format == "xmg":
            from ltag.formats.xmg.reader import read_xmg

            return read_xmg(self.main, self.others, sources, empty_leaves)
        if self.format == "tulipac":
            from ltag.formats.tulipac import read_tulipac

            return read_tulipac(self.main, sources)
        if self.format == "xtag":
            from ltag.formats.xtag.reader import read_xtag

            return read_xtag(self.main, self.others, sources)
        from ltag.notation.reader import read_grammar

        return read_grammar(sources.text(self.main), self.main, sources.text, previous)


def detect(path: Path) -> Found:
    """The grammar that a file belongs to, or that a folder holds."""
    try:
        return _in_folder(path) if path.is_dir() else _of_file(path)
    except InputError as error:
        raise GrammarError(error.cause, error.place) from None
    except OSError as error:
        raise GrammarError(f"cannot read '{error.filename}': {error.strerror}") from None


def _of_file(path: Path) -> Found:
    if path.suffix in (".gram", ".trees"):
        return _xtag(path.parent if path.suffix == ".gram" else path.absolute().parent.parent)
    if files.suffix(path) == ".ltag" or not path.is_file():
        return Found("ltag", path)
    head = _head(path)
    if files.suffix(path) == ".xml" or head.lstrip().startswith("<"):
        return _xmg(path.parent, path)
    is_tulipac = files.suffix(path) == ".tag" or _TULIPAC.search(head)
    return Found("tulipac" if is_tulipac else "ltag", path)


def _in_folder(folder: Path) -> Found:
    if (folder / MAIN_FILE).exists():
        return Found("ltag", folder / MAIN_FILE)
    if any(folder.glob("grammar/*.trees")):
        return _xtag(folder)
    if own := sorted(folder.glob("*.ltag")):
        return Found("ltag", _only(folder, own))
    if any(map(_xmg_part, folder.iterdir())):
        return _xmg(folder, None)
    paths = sorted(folder.glob("*.tag"))
    included = {Path(name).name for path in paths for name in _INCLUDE.findall(_head(path))}
    return Found("tulipac", _only(folder, [p for p in paths if p.name not in included] or paths))


def _only(folder: Path, candidates: list[Path]) -> Path:
    if not candidates:
        formats = f"a {MAIN_FILE}, a .ltag or .tag file, XMG's XML with trees, or XTAG's grammar/"
        raise GrammarError(f"the folder '{folder}' holds no grammar: it needs {formats}")
    if len(candidates) > 1:
        names = ", ".join(path.name for path in candidates)
        raise GrammarError(f"the folder '{folder}' needs a {MAIN_FILE}, or name one of {names}")
    return candidates[0]


def _xtag(folder: Path) -> Found:
    patterns = "*.gram", "*.mapping", "grammar/*.trees", "syntax/*", "morphology/*.flat"
    return Found("xtag", folder, tuple(p for glob in patterns for p in sorted(folder.glob(glob))))


def _xmg(folder: Path, named: Path | None) -> Found:
    """Of several lemma or morph files, those count whose names begin most like the grammar's."""
    parts: dict[str | None, list[Path]] = {}
    for path in sorted(folder.iterdir()):
        parts.setdefault(_xmg_part(path), []).append(path)
    unclear = parts.get("unclear", [])
    grammars = parts.get("trees") or unclear[:1]
    if named is None:
        grammar = _only(folder, grammars)
    elif _xmg_part(named) in ("lemma", "morph"):
        grammar = _only(folder, _most_like(named, grammars))
    else:
        grammar = named
    others = [path for path in unclear if path != grammar]
    for kind in ("lemma", "morph"):
        paths = parts.get(kind, [])
        unclaimed = [path for path in paths if grammar in _most_like(path, [grammar, *grammars])]
        others += _most_like(grammar, unclaimed or paths)
    return Found("xmg", grammar, tuple(others))


def _most_like(path: Path, candidates: list[Path]) -> list[Path]:
    """Those whose names begin most like this one's. A letter or two may agree by chance."""
    likeness = {}
    for other in candidates:
        common = _common_start(path.name, other.name)
        likeness[other] = common * (common >= min(3, len(path.stem), len(other.stem)))
    return [other for other in likeness if likeness[other] == max(likeness.values())]


def _common_start(first: str, second: str) -> int:
    return max(n for n in range(len(first) + 1) if second.startswith(first[:n]))


def _xmg_part(path: Path) -> str | None:
    """What an XMG file holds. One with only frames, or one that is damaged, is `unclear`."""
    head = _XML_COMMENT.sub("", _head(path)).lstrip() if path.is_file() else "no file"
    if not (head.startswith("<") and _XMG_ROOT.search(head)):
        is_other = re.search(r"<\w[^<]*>", head) and not _XMG_INSIDE.search(head)
        return "unclear" if files.suffix(path) == ".xml" and not is_other else None
    found = re.search(r"<(?:(lemma|morph)s?|node|mcset)\b", head)
    return (found[1] or "trees") if found else "unclear"


def _head(path: Path) -> str:
    return files.read_head(path, _HEAD)
