"""The file of a model: a zip archive of one JSON header and of arrays, none of which is code."""

from __future__ import annotations

import io
import json
import os
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from ltag import files
from ltag.errors import InputError
from ltag.models.layers import Array, Quantised, Weights
from ltag.saving import check_writable

FORMAT, VERSION = "ltag model", 1
_HEADER, _SCALES = "header.json", " scales"
_LARGEST = 127
_OF_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)
FAULTS = (AttributeError, LookupError, TypeError, ValueError, OverflowError)
"""What data of the wrong form raise."""


def dumps(header: Mapping[str, Any], weights: Weights) -> bytes:
    """The same model gives the same bytes. A matrix takes one byte a number."""
    versioned = {"format": FORMAT, "version": VERSION, **header}
    members = {_HEADER: json.dumps(versioned, ensure_ascii=False).encode()}
    for name, array in weights.items():
        parts = _quantised(array[:]) if len(array.shape) == 2 else [array[:]]
        for suffix, part in zip(("", _SCALES), parts, strict=False):
            np.save(stream := io.BytesIO(), part, allow_pickle=False)
            members[f"{name}{suffix}.npy"] = stream.getvalue()
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def load(path: Path) -> tuple[dict[str, Any], dict[str, Array | Quantised]]:
    """The header and the weights."""
    if not os.path.exists(path):  # noqa: PTH110 (`Path.exists` raises for some names)
        raise InputError(f"cannot read the model '{path}': there is none; `ltag train` writes one")
    try:
        with files.open_file(path) as stream, zipfile.ZipFile(_seekable(stream)) as archive:
            if _HEADER not in archive.namelist():
                raise KeyError(_HEADER)
            header = json.loads(archive.read(_HEADER))
            if header["format"] != FORMAT:
                raise ValueError("it has another format")
            if header["version"] != VERSION:
                cause = f"has version {header['version']}, and this ltag reads version {VERSION}"
                raise InputError(f"the model '{path}' {cause}; install a newer ltag")
            arrays = {
                name.removesuffix(".npy"): np.load(archive.open(name), allow_pickle=False)
                for name in archive.namelist()
                if name != _HEADER
            }
        for name, array in arrays.items():
            if array.dtype != np.int8 and not np.isfinite(array).all():
                raise ValueError(f"'{name}' has numbers that are not finite")
        return header, {
            name: _matrix(array, arrays[name + _SCALES]) if array.ndim == 2 else array
            for name, array in arrays.items()
            if not name.endswith(_SCALES)
        }
    except (*_OF_ZIP, *FAULTS) as error:
        raise damaged(path, error) from None


def _seekable(stream: BinaryIO) -> BinaryIO:
    return stream if stream.seekable() else io.BytesIO(stream.read())


def _matrix(numbers: NDArray[Any], scales: NDArray[Any]) -> Quantised:
    return Quantised(numbers, np.broadcast_to(scales, (len(numbers), 1)))


def check_replaceable(path: Path) -> None:
    """Before training: refuse to write over what is no model, or where nothing can be written."""
    if path.is_file() and path.stat().st_size:
        try:
            with zipfile.ZipFile(path) as archive:
                archive.getinfo(_HEADER)
        except (zipfile.BadZipFile, KeyError):
            raise InputError(f"'{path}' is no model, so it is not replaced") from None
    check_writable(path)


def damaged(path: Path, error: Exception) -> InputError:
    """The error for a file that is no model."""
    cause = f"it lacks {error}" if isinstance(error, KeyError) else error
    return InputError(f"'{path}' is no model that `ltag train` wrote, or it is damaged ({cause})")


def rounded(array: Array) -> Array:
    """An array as it comes back from a file."""
    if array.ndim != 2:
        return array.copy()
    numbers, scales = _quantised(array)
    return np.asarray(numbers * scales, np.float32)


def _quantised(matrix: Array) -> list[NDArray[Any]]:
    # Scales of few digits come out the same when a rounded matrix is rounded again.
    scales = np.abs(matrix).max(1, keepdims=True) / _LARGEST
    scales = np.maximum(scales, 1e-4).astype(np.float16).astype(np.float32)
    return [np.clip(np.rint(matrix / scales), -_LARGEST, _LARGEST).astype(np.int8), scales]
