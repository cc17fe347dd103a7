"""Which encoding some bytes are in. The rules are in docs/input.md.

Statistical detectors need more text than a sentence, and guess silently. Here Windows-1252 is the
only guess, and it is given up as soon as it spells a word that nobody writes.
"""

from __future__ import annotations

import codecs
import re
from dataclasses import replace

from ltag.errors import InputError, Place

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = ("cp1252", "iso8859-1")
_OTHER_PAGES = ("mac-roman", "cp850")
_UNDECODED = re.compile("[\udc80-\udcff]")
_UTF8_BY_CHANCE = re.compile("[A-Za-z][\u07c0-\u07ff]")
"""In Windows-1252, `ß` and a closing mark are the UTF-8 of a letter of N'Ko."""
_SURELY_UTF8 = re.compile(rb"([\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf])")
_SMALL, _CAPITAL = "a-zà-öø-ÿšžœ", "À-ÖØ-ÞŠŽŒŸ"
_LETTER = f"A-Zß{_SMALL}{_CAPITAL}"
_GARBLED = "|".join(
    [
        "\ufffd",
        f"(?<=[{_SMALL}])[{_CAPITAL}]",
        f"(?<=[A-Z])[{_CAPITAL}](?=[a-z])",
        f"(?<=[{_LETTER}])[‚„”¡-¬®-³¶¸-º¼-¿×÷](?=[{_SMALL}])",
        f"(?<=[{_LETTER}])[§„‚]",
        f"[€ƒ†‡ˆ‰˜™ŸŽ§](?=[b-df-hj-np-tv-z][{_SMALL}])",
        "(?<![aeiouyAEIOUY])š(?![aeiouyáéíý])",
        "(?:(?<=[ao])|(?<=ei|[AaeFlmr]u))á|(?<=ie)á(?!n)",
        r"(?<!\S)(?:[ÐÛ](?!\w)|ã[A-Z]|”[a-z])",
        "[À-ÿ]{5}",
        "[¢-¦¨ª¬¯±µ¶¸º][¢-¦¨ª¬-ÿ]",
    ]
)
"""What Mac Roman, DOS and the code pages of other scripts look like when read as Windows-1252.

It takes milliseconds to compile, and so is left until a text needs it.
"""


def codec_name(encoding: str) -> str:
    """Python's own name for an encoding in which a text file can be."""
    try:
        name = codecs.lookup(encoding).name.removesuffix("-sig")
        if _is_wide(name) or b"a.\\u\n".decode(name) == "a.\\u\n":
            return name
    except (LookupError, ValueError):
        pass
    known = "utf-8, windows-1252, mac-roman or cp850"
    raise InputError(f"cannot read the encoding '{encoding}'; name one such as {known}")


def wide_encoding(head: bytes, named: str | None) -> str | None:
    """UTF-16 or UTF-32, if the first bytes are that: by their mark, or by where their zeros are."""
    for mark, name in _MARKS.items():
        if head.startswith(mark):
            return name
    if named and _is_wide(named):
        narrow = codecs.getincrementaldecoder("utf-8")("replace").decode(head)
        if "\0" not in narrow and "\ufffd" not in narrow:
            return None
        if named.endswith(("le", "be")):
            return named
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(head) // 16, 1):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_wide(name: str) -> bool:
    return name.startswith(("utf-16", "utf-32"))


def is_sound(text: str) -> bool:
    """Whether a text that was read as UTF-8 with `surrogateescape` is beyond doubt."""
    if text.isascii():
        return "\0" not in text
    return not ("\0" in text or _UNDECODED.search(text) or _UTF8_BY_CHANCE.search(text))


class LineDecoder:
    """Takes the lines of one file as UTF-8 with `surrogateescape`, and gives what they mean."""

    def __init__(self, file: str, named: str | None) -> None:
        self._file = file
        self._named = None if named and _is_wide(named) else named
        self._utf8 = self._western = 0
        """The first line that was found to be in each."""

    def decode(self, line: str, number: int) -> str:
        """The text of a line."""
        if "\0" in line:
            cause = "byte 0x00 is not text; if this is UTF-16, give --encoding utf-16-le or -be"
            raise InputError(cause, Place(self._file, number, line.index("\0") + 1))
        if line.isascii():
            return line
        found = _UNDECODED.search(line)
        if found is None and (self._utf8 or self._named == "utf-8" or is_sound(line)):
            self._utf8 = self._utf8 or number
            if self._western:
                column = next(at for at, c in enumerate(line, 1) if not c.isascii())
                cause = f"this line is UTF-8, but line {self._western} is not"
                raise _mixed(cause, Place(self._file, number, column))
            return line
        data = line.encode("utf-8", "surrogateescape")
        place = Place(self._file, number, found.start() + 1 if found else 1)
        if self._named:
            return _as_named(data, self._named, place)
        if found and (self._utf8 or _SURELY_UTF8.search(data)):
            other = f"line {self._utf8}" if self._utf8 else "the rest of the line"
            raise _mixed(f"byte 0x{ord(found[0]) & 0xFF:02X} is not UTF-8, but {other} is", place)
        self._western = self._western or number
        return _as_western(data, place)


def _mixed(cause: str, place: Place) -> InputError:
    remedy = "name the other one, as in --encoding windows-1252"
    return InputError(f"{cause}: the encodings are mixed; {remedy}", place)


def _as_named(data: bytes, encoding: str, place: Place) -> str:
    pieces = _SURELY_UTF8.split(data) if encoding in _WESTERN else [data]
    try:
        return "".join(part.decode("utf-8" if n % 2 else encoding) for n, part in enumerate(pieces))
    except UnicodeDecodeError as error:
        cause = f"byte 0x{error.object[error.start]:02X} is not {encoding}"
        raise InputError(f"{cause}; name another --encoding", place) from None


def _as_western(data: bytes, place: Place) -> str:
    text = data.decode("cp1252", "replace")
    if (found := re.search(_GARBLED, text)) is None:
        return text
    at = found.start()
    word = data[max(data.rfind(b" ", 0, at) + 1, at - 20) : at + 20].split()[0]
    choices = " or ".join(f"{page} for '{word.decode(page)}'" for page in _OTHER_PAGES)
    cause = (
        f"byte 0x{data[at]:02X} is not UTF-8, and '{word.decode('cp1252', 'replace')}' does not "
        f"look like Windows-1252; name the encoding with --encoding, such as {choices}"
    )
    raise InputError(cause, replace(place, column=at + 1))
