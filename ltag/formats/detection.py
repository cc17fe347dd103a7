"""Which format a file or folder is in, and which files make up its grammar.

Only the beginnings of files are looked at, and no reader is imported until one is needed.
"""

from __future__ import annotations

import codecs
import re
from pathlib import Path
from typing import Literal, NamedTuple

from ltag import files
from ltag.definition import Definition
from ltag.errors import GrammarError, InputError, Place
from ltag.formats.sources import Sources
from ltag.registry import MAIN_FILE

_HEAD = 1 << 16
_TULIPAC = re.compile(r"^\s*(tree\s+(\w+|'[^']*'|\"[^\"]*\")\s*:|#include\s*['\"])", re.MULTILINE)
_XML_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_XMG_ROOT = re.compile(r"<(?:mc)?grammar\b")


class Found(NamedTuple):
    """A grammar's format, its main file or folder, and its other files."""

    format: Literal["ltag", "xmg", "tulipac", "xtag"]
    main: Path
    others: tuple[Path, ...] = ()

    def read(self, sources: Sources, empty_leaves: bool) -> Definition:
        """Read the grammar. Every fault is a `GrammarError`."""
        try:
            return self._read(sources, empty_leaves)
        except InputError as error:
            raise GrammarError(error.cause, error.place) from None
        except RecursionError:
            raise GrammarError("this is nested too deeply", Place(str(self.main), 1)) from None

    def _read(self, sources: Sources, empty_leaves: bool) -> Definition:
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

        return read_grammar(sources.text(self.main), self.main, sources.text)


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
    if path.suffix == ".ltag" or not path.is_file():
        return Found("ltag", path)
    head = _head(path)
    if path.suffix == ".xml" or head.lstrip().startswith("<"):
        is_lexicon = _xmg_part(path) in ("lemma", "morph")
        return _xmg(path.parent, None if is_lexicon else path)
    return Found("tulipac" if path.suffix == ".tag" or _TULIPAC.search(head) else "ltag", path)


def _in_folder(folder: Path) -> Found:
    if (folder / MAIN_FILE).exists():
        return Found("ltag", folder / MAIN_FILE)
    if any(folder.glob("grammar/*.trees")):
        return _xtag(folder)
    if own := sorted(folder.glob("*.ltag")):
        return Found("ltag", _only(folder, own))
    if any(map(_xmg_part, folder.iterdir())):
        return _xmg(folder, None)
    texts = {path: _head(path) for path in sorted(folder.glob("*.tag"))}
    included = re.findall(r"#include\s*['\"]([^'\"]+)", "".join(texts.values()))
    names = {Path(name).name for name in included}
    return Found("tulipac", _only(folder, [path for path in texts if path.name not in names]))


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


def _xmg(folder: Path, main: Path | None) -> Found:
    """Of several lemma or morph files, those count whose names begin most like the grammar's."""
    parts: dict[str | None, list[Path]] = {}
    for path in sorted(folder.iterdir()):
        parts.setdefault(_xmg_part(path), []).append(path)
    unclear = parts.get("unclear", [])
    grammar = main or _only(folder, parts.get("trees") or unclear[:1])
    others = [path for path in unclear if path != grammar]
    for kind in ("lemma", "morph"):
        likeness = {p: _common_start(p.name, grammar.name) for p in parts.get(kind, [])}
        best = max(likeness.values(), default=0)
        by_chance = best < min(3, len(grammar.stem))
        others += [path for path, like in likeness.items() if like == best or by_chance]
    return Found("xmg", grammar, tuple(others))


def _common_start(first: str, second: str) -> int:
    return max(n for n in range(len(first) + 1) if second.startswith(first[:n]))


def _xmg_part(path: Path) -> str | None:
    """What an XMG file holds. One with only frames, or one that is damaged, is `unclear`."""
    head = _XML_COMMENT.sub("", _head(path)).lstrip() if path.is_file() else "no file"
    if not (head.startswith("<") and _XMG_ROOT.search(head)):
        has_root = re.search(r"<\w[^<]*>", head)
        return "unclear" if path.suffix == ".xml" and not has_root else None
    found = re.search(r"<(?:(lemma|morph)s?|node|mcset)\b", head)
    return (found[1] or "trees") if found else "unclear"


def _head(path: Path) -> str:
    with files.open_file(path) as stream:
        data = stream.read(_HEAD)
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if wide else "utf-8-sig", "replace")
