"""UTF-8 in arguments, file names and output, whatever the locale."""

from __future__ import annotations

import io
import os
import sys
from contextlib import suppress


def leave_ascii_locale() -> None:
    """Start again in Python's UTF-8 mode if the locale knows only ASCII.

    The encoding of file names is fixed when Python starts. Workers inherit the mode.
    """
    if sys.getfilesystemencoding() == "ascii" and os.environ.get("PYTHONUTF8") != "1":
        command = [sys.executable, "-X", "utf8", *sys.orig_argv[1:]]
        with suppress(OSError):
            os.execve(sys.executable, command, {**os.environ, "PYTHONUTF8": "1"})


def write_utf8() -> None:
    """Set the encoding of standard output and standard error."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
