# SPDX-License-Identifier: GPL-3.0-or-later
"""A track as a NumPy archive, with one array for each column and a flag named ``repeat``."""

from __future__ import annotations

import math
import tokenize
import zipfile
import zlib
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.lib import format as npy_format

from ._columns import NAMES, Columns, check_size, unknown_column

# What Python and NumPy raise for an archive that is damaged or encrypted.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, SyntaxError, tokenize.TokenError)
_DAMAGED = "the file is truncated, or is not in NumPy's .npz format"


def _size(archive: zipfile.ZipFile, member: str) -> int:
    """Return the number of values in an array, from its header alone."""
    with archive.open(member) as file:
        try:
            old = npy_format.read_magic(file) == (1, 0)
            read = npy_format.read_array_header_1_0 if old else npy_format.read_array_header_2_0
            shape, _, dtype = read(file)
        except ValueError:
            raise ValueError(_DAMAGED) from None
    name, size = member.removesuffix(".npy"), math.prod(shape)
    if name == "repeat":
        if dtype.kind not in "biuf" or size != 1:
            raise ValueError("repeat must be one value, which is true or false")
        return 0
    if dtype.kind not in "iuf":
        raise ValueError(f"{name} must hold real numbers, not {dtype}")
    return abs(size)


def _read(archive: zipfile.ZipFile) -> Columns:
    members = {member.removesuffix(".npy"): member for member in archive.namelist()}
    for name in members:
        if name not in (*NAMES, "repeat"):
            raise unknown_column(name)
    if "time" not in members:
        raise ValueError("a track needs an array named 'time'")
    check_size(sum(_size(archive, member) for member in members.values()))
    columns: Columns = {}
    for name, member in members.items():
        with archive.open(member) as file:
            try:
                columns[name] = npy_format.read_array(file, allow_pickle=False)
            except ValueError:
                raise ValueError(_DAMAGED) from None
    repeat = columns["repeat"].item() if "repeat" in columns else False
    if repeat not in (0, 1):
        raise ValueError(f"repeat must be true or false, got {repeat}")
    return columns | {"repeat": bool(repeat)}


def read_npz(path: Path) -> Columns:
    """Return the arguments of `Track`. Nothing is unpickled, and errors do not name the file."""
    with path.open("rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                return _read(archive)
        except (*_DAMAGE, OSError):
            raise ValueError(_DAMAGED) from None


def write_npz(file: BinaryIO, columns: Columns) -> None:
    """Write the columns that the track has."""
    np.savez(file, **{name: value for name, value in columns.items() if value is not None})
