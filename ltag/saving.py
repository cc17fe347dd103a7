"""The one way out to files: each is written beside its place, and moved there when it is whole."""

from __future__ import annotations

import errno
import os
import stat
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path


def write_whole(contents: Mapping[Path, bytes | str]) -> None:
    """Write files so that none is replaced before all are complete. Text is written as UTF-8.

    A link is followed, a file keeps its permissions, and a device or a pipe is simply written to.
    """
    moves: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            with _naming(path):
                _write(path, _encoded(content), moves)
        try:
            _move(moves)
        except KeyboardInterrupt:
            # The files belong together, and some may have been moved already.
            _move({partial: moves[partial] for partial in moves if partial.exists()})
            raise
    finally:
        for partial in moves:
            with suppress(OSError):
                partial.unlink()


def check_writable(path: Path) -> None:
    """Before long work: raise the error that writing would end in, as far as it can be foreseen."""
    with _naming(path):
        nearest = next(place for place in (path, *path.absolute().parents) if place.exists())
        if nearest.is_dir() == (nearest is path):
            _fail(errno.EISDIR if nearest is path else errno.ENOTDIR)
        if not os.access(nearest, os.W_OK):
            _fail(errno.EACCES)


def _fail(number: int) -> None:
    raise OSError(number, os.strerror(number))


def _encoded(content: bytes | str) -> bytes:
    return content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content


def _write(path: Path, data: bytes, moves: dict[Path, Path]) -> None:
    """Write what is to become `path`, and add it to `moves` unless it is there already."""
    try:
        old = path.stat()
    except FileNotFoundError:
        old = None
    if old and (descriptor := _standard_stream(old)):
        sys.stdout.flush()
        with open(descriptor, "wb", closefd=False) as stream:
            stream.write(data)
    elif old and not stat.S_ISREG(old.st_mode):
        path.write_bytes(data)
    elif old and not os.access(path, os.W_OK):
        _fail(errno.EACCES)
    else:
        target = Path(os.path.realpath(path))
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_name(f".{os.urandom(8).hex()}.partial")
        moves[partial] = target
        with partial.open("xb") as stream:
            if old:
                with suppress(OSError):  # Not every file system has permissions.
                    partial.chmod(stat.S_IMODE(old.st_mode))
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())


def _standard_stream(status: os.stat_result) -> int | None:
    """/dev/stdout may lead to an ordinary file, which the shell has open and must not lose."""
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


def _move(moves: Mapping[Path, Path]) -> None:
    for partial, target in moves.items():
        with _naming(target):
            partial.replace(target)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """Let an error name the file that was asked for."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
