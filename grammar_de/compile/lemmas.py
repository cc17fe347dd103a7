"""The German table of word forms and their lemmas in the `simplemma` package."""

import lzma
import zipfile
from pathlib import Path

MEMBER = "simplemma/strategies/dictionaries/data/de.plzma"
_HEADER = b"SMFC1\0"
_SAME, _LITERAL = 254, 255


def read_lemmas(wheel: Path) -> dict[str, str]:
    try:
        with zipfile.ZipFile(wheel) as archive:
            return decode(lzma.decompress(archive.read(MEMBER)))
    except (zipfile.BadZipFile, lzma.LZMAError, LookupError, ValueError) as error:
        raise ValueError(f"{wheel} is not a wheel of `simplemma` 2") from error


def decode(data: bytes) -> dict[str, str]:
    """Each form is coded as a change to the one before, and its lemma as a change to the form."""
    if not data.startswith(_HEADER):
        raise ValueError("not a front-coded table")
    size, at = _number(data, len(_HEADER))
    table, form, lemma = {}, b"", b""
    for _ in range(size):
        shared, at = _number(data, at)
        length, at = _number(data, at)
        form, trim = form[:shared] + data[at : at + length], data[at + length]
        at += length + 1
        if trim != _SAME:
            length, at = _number(data, at)
            kept = b"" if trim == _LITERAL else form[: len(form) - trim]
            lemma, at = kept + data[at : at + length], at + length
        table[form.decode()] = lemma.decode()
    return table


def _number(data: bytes, at: int) -> tuple[int, int]:
    value = shift = 0
    while data[at] & 0x80:
        value, shift, at = value | (data[at] & 0x7F) << shift, shift + 7, at + 1
    return value | data[at] << shift, at + 1
