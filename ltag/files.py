"""The one way in for users' text.

docs/input.md has the rules.
"""

from __future__ import annotations

import gzip
import io
import os
import re
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from ltag import decoding
from ltag.errors import InputError, Place

_GZIP = b"\x1f\x8b"
_GZIP_FAULTS = (gzip.BadGzipFile, EOFError, zlib.error)
_OTHER_FILES = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): "may be a workbook; save it as text or CSV",
    (b"\xfd7zXZ", b"(\xb5/\xfd", *(b"BZh%d1AY" % n for n in range(10))): "not gzip; unpack it",
}
_SAMPLE = 512
_UNSEEN = (
    "[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"
    # Joiners are part of the spelling in Persian, in the scripts of India and in emoji.
    "|(?<![\u0590-\u1dff\u2190-\U0010ffff])[\u200c\u200d]"
)
_TYPESET = "[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000\u2010\u2011\ufb00-\ufb06]"
_UNUSUAL = re.compile("[^\0-\x9f\xa1-\xac\xae-\xff]")
"""Text without these needs neither of those patterns, which take milliseconds to compile."""

_assumed: list[str | None] = [None]
"""Not a context variable, since the threads that read input and reload grammars must see it."""


@contextmanager
def assuming(encoding: str | None) -> Iterator[None]:
    """Within this block, text that is not UTF-8 and has no byte-order mark is in this encoding."""
    _assumed.append(None if encoding is None else decoding.codec_name(encoding))
    try:
        yield
    finally:
        _assumed.pop()


def assumed_encoding() -> str | None:
    """The encoding that `assuming` has set."""
    return _assumed[-1]


def suffix(path: Path) -> str:
    """The ending that tells a file's format, in lower case and without `.gz`."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


def beside(file: Path, name: str) -> Path:
    """The file that another names. Its umlauts may be decomposed, or unknown to the locale."""
    paths = []
    for spelling in (name, unicodedata.normalize("NFD", name)):
        try:
            os.fsencode(spelling)
        except UnicodeError:
            spelling = os.fsdecode(spelling.encode("utf-8", "replace"))
        paths.append(file.parent / spelling)
    return next(filter(os.path.exists, paths), paths[0])


def open_file(path: Path, wanted_at: Place | None = None) -> BinaryIO:
    """Open a file. `wanted_at` is the line that named it, for the error."""
    try:
        return path.open("rb")
    except OSError as error:
        raise InputError(f"cannot read '{path}': {error.strerror}", wanted_at) from None


def real_path(path: Path) -> Path:
    """`Path.resolve`, but a loop of links is left for reading to report."""
    return Path(os.path.realpath(path))


def read_bytes(path: Path, wanted_at: Place | None = None) -> bytes:
    """The contents of a file."""
    with open_file(path, wanted_at) as stream:
        return stream.read()


def read_head(path: Path, size: int) -> str:
    """The beginning of a file's text, good enough to tell its format. Faults are left for later."""
    with open_file(path) as stream:
        try:
            data = _unpacked(stream).read(size)
        except _GZIP_FAULTS:
            return ""
    wide = decoding.wide_encoding(data[:_SAMPLE], assumed_encoding())
    return tidy(data.decode(wide or "utf-8", "replace"))


def read_lines(stream: BinaryIO, name: str) -> Iterator[str]:
    """The lines of a stream as they arrive, in composed Unicode and without their line ends."""
    named, number, wide = assumed_encoding(), 0, None
    try:
        data = _unpacked(stream)
        head = data.peek(_SAMPLE)[:_SAMPLE]
        for marks, kind in _OTHER_FILES.items():
            if head.startswith(marks):
                raise InputError(f"this is no text file, and {kind}", Place(name, 1))
        wide = decoding.wide_encoding(head, named)
        decoder = decoding.LineDecoder(name, "utf-8" if wide else named)
        text = io.TextIOWrapper(data, wide or "utf-8", "strict" if wide else "surrogateescape")
        for number, line in enumerate(text, 1):
            if line.isascii() and "\0" not in line and line[-1] == "\n":
                yield line[:-1]
                continue
            # Files that were joined have a mark at each seam, and DOS ends a file with Ctrl-Z.
            line = decoder.decode(line, number).lstrip("\ufeff").removesuffix("\x1a")
            yield plain(line).removesuffix("\n")
    except UnicodeError:
        cause = f"the {(wide or named or '')[:6].upper()} text is damaged"
        raise InputError(cause, Place(name, number + 1)) from None
    except _GZIP_FAULTS:
        raise InputError("the gzip data is damaged or cut short", Place(name, number + 1)) from None


def _unpacked(stream: BinaryIO) -> io.BufferedReader[Any] | gzip.GzipFile:
    buffered = stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(stream)  # type: ignore[type-var]
    return gzip.GzipFile(fileobj=buffered) if buffered.peek(2).startswith(_GZIP) else buffered


def lines_of(path: Path) -> Iterator[str]:
    """The same for a file, which is opened when its first line is needed."""
    with open_file(path) as stream:
        yield from read_lines(stream, str(path))


def decode(data: bytes, name: str) -> str:
    """The text of a whole file, made `tidy`."""
    with suppress(UnicodeError, *_GZIP_FAULTS):
        # Most files are sound UTF-8, and need not be gone through line by line.
        text = (gzip.decompress(data) if data.startswith(_GZIP) else data).decode()
        if text.endswith("\n") and decoding.is_sound(text):
            return tidy(text)
    return tidy("".join(f"{line}\n" for line in read_lines(io.BytesIO(data), name)))


def argument(text: str) -> str:
    """The text of a command's argument, in which Python has kept the bytes it could not decode."""
    if re.search("[\udc80-\udcff]", text):
        text = "\n".join(read_lines(io.BytesIO(os.fsencode(text)), "the argument"))
    return unicodedata.normalize("NFC", text)


def tidy(text: str) -> str:
    r"""`plain` text without invisible characters, and with ordinary spaces, hyphens and letters.

    >>> tidy("Ba\u0308\xadren\xa0\ufb01schen")
    'Bären fischen'
    """
    if text.isascii() and "\r" not in text:
        return text
    if _UNUSUAL.search(text):
        text = re.sub(_TYPESET, _ordinary, re.sub(_UNSEEN, "", text))
    return plain(text)


def _ordinary(found: re.Match[str]) -> str:
    if found[0].isspace():
        return " "
    return unicodedata.normalize("NFKC", found[0]).replace("\u2010", "-")


def plain(text: str) -> str:
    """Composed Unicode with plain line ends."""
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
