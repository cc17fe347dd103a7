"""The one way in for users' text.

Text is UTF-8, or UTF-16 with a byte-order mark, and may be compressed with gzip.
"""

from __future__ import annotations

import codecs
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from ltag.errors import InputError, Place

_NOT_TEXT = re.compile("[\0\udc80-\udcff]")
_GZIP = b"\x1f\x8b"


def open_file(path: Path, wanted_at: Place | None = None) -> BinaryIO:
    """Open a file. `wanted_at` is the line that named it, for the error."""
    try:
        return path.open("rb")
    except OSError as error:
        raise InputError(f"cannot read '{path}': {error.strerror}", wanted_at) from None


def read_bytes(path: Path, wanted_at: Place | None = None) -> bytes:
    """The contents of a file."""
    with open_file(path, wanted_at) as stream:
        return stream.read()


def read_lines(stream: BinaryIO, name: str) -> Iterator[str]:
    """The lines of a stream as they arrive, in composed Unicode and without their line ends."""
    buffered = stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(stream)  # type: ignore[type-var]
    data = gzip.GzipFile(fileobj=buffered) if buffered.peek(2).startswith(_GZIP) else buffered
    number = 0
    try:
        wide = data.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = io.TextIOWrapper(data, "utf-16" if wide else "utf-8-sig", "surrogateescape")
        for number, line in enumerate(text, 1):
            if found := _NOT_TEXT.search(line):
                cause = f"byte 0x{ord(found[0]) & 0xFF:02X} is not UTF-8 text"
                place = Place(name, number, found.start() + 1)
                raise InputError(f"{cause}; save the file as UTF-8", place)
            yield plain(line).removesuffix("\n")
    except UnicodeError:
        raise InputError("the UTF-16 text is damaged", Place(name, number + 1)) from None
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError("the gzip data is damaged or cut short", Place(name, number + 1)) from None


def lines_of(path: Path) -> Iterator[str]:
    """The same for a file, which is opened when its first line is needed."""
    with open_file(path) as stream:
        yield from read_lines(stream, str(path))


def decode(data: bytes, name: str) -> str:
    """The text of a whole file."""
    return "".join(f"{line}\n" for line in read_lines(io.BytesIO(data), name))


def plain(text: str) -> str:
    """Composed Unicode with plain line ends."""
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
