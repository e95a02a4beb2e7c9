# SPDX-License-Identifier: GPL-3.0-or-later
"""Choosing a file's format by its name."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from . import sigmf_io
from .datatype import Datatype
from .npy import open_npy
from .recording import Recording, open_raw

KNOWN = ".sigmf-meta, .sigmf-data, .npy, .cf32, .f32 or .ci16"


@contextmanager
def blaming(path: str | Path) -> Iterator[None]:
    """Put the file's name before the message of a `ValueError`."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from error


def open_recording(path: Path, datatype: Datatype | None = None) -> Recording | None:
    """Open a binary recording, or return None if the name is not that of one.

    With ``datatype`` the file is taken as bare samples, whatever its name.
    """
    suffix = path.suffix.lower()
    if datatype := datatype or Datatype.named(suffix[1:]):
        return open_raw(path, datatype)
    if suffix in (sigmf_io.META, sigmf_io.DATA):
        return sigmf_io.open_pair(path)
    if suffix == sigmf_io.ARCHIVE or path.stem.lower().endswith(sigmf_io.ARCHIVE):
        return sigmf_io.open_archive(path)
    if suffix == ".npy":
        return open_npy(path)
    if not path.exists() and (meta := Path(f"{path}{sigmf_io.META}")).exists():
        return sigmf_io.open_pair(meta)
    return None
