# SPDX-License-Identifier: GPL-3.0-or-later
"""Reading and writing a track in the format that its file name asks for."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .._atomic import atomic_write
from .._formats.text import blaming
from ._columns import Columns
from ._csv import read_csv, write_csv
from ._npz import read_npz, write_npz

_ROW = re.compile(r"\brow (\d+)(?: \(counted from 0\))?")


def _is_npz(file: str | os.PathLike[str]) -> bool:
    return Path(file).suffix.lower() == ".npz"


@contextmanager
def reading(file: str | os.PathLike[str]) -> Iterator[Columns]:
    """Yield a file's columns. An error in the block names the file, and the line of its row."""
    if not os.fspath(file):
        raise ValueError("the name of the track's file is empty")
    with blaming(os.fspath(file)):
        if _is_npz(file):
            yield read_npz(Path(file))
            return
        columns, lines = read_csv(Path(file))
        try:
            yield columns
        except ValueError as error:
            text = _ROW.sub(lambda row: f"line {lines[int(row[1])]}", str(error))
            raise ValueError(text) from None


def write(file: str | os.PathLike[str], columns: Columns) -> None:
    """Write the columns whole or not at all."""
    with atomic_write(os.fspath(file)) as opened:
        (write_npz if _is_npz(file) else write_csv)(opened, columns)
