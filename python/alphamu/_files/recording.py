# SPDX-License-Identifier: GPL-3.0-or-later
"""Samples in a binary file, read a piece at a time."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from .datatype import Datatype

#: Samples handled at once.
CHUNK = 2**16


@dataclass
class Recording:
    """Where the samples of a recording lie, and what is known about them."""

    path: Path
    datatype: Datatype
    #: The first byte and the number of samples of each unbroken run.
    runs: list[tuple[int, int]]
    #: Whether integers stand for fractions of full scale.
    scaled: bool = True
    samp_rate: float | None = None
    #: SigMF's metadata, and the files other than ``path`` that belong to the recording.
    metadata: dict[str, Any] | None = None
    companions: list[Path] = field(default_factory=list)
    #: The bytes that ``sha512`` covers: a whole file, or a member of an archive.
    extent: range = range(0)
    sha512: str | None = None

    def __len__(self) -> int:
        return sum(count for _, count in self.runs)

    def chunks(self) -> Iterator[np.ndarray]:
        """Yield the samples in order. After the last, raise if the checksum is wrong."""
        digest = hashlib.sha512()
        with open(self.path, "rb") as file:

            def read(size: int) -> bytes:
                data = file.read(size)
                if len(data) < size:
                    raise ValueError(f"{self.path.name} was truncated while it was being read")
                if self.sha512:
                    digest.update(data)
                return data

            position = file.seek(self.extent.start)
            for start, count in [*self.runs, (self.extent.stop, 0)]:
                for at in range(position, start, CHUNK):
                    read(min(CHUNK, start - at))
                for at in range(0, count, CHUNK):
                    data = read(min(CHUNK, count - at) * self.datatype.size)
                    yield self.datatype.decode(data, scaled=self.scaled)
                position = start + count * self.datatype.size
        if self.sha512 and digest.hexdigest() != self.sha512.lower():
            raise ValueError(
                f"{self.path.name} does not match the checksum in its metadata, so it is damaged "
                "or truncated; --skip-checksum reads it anyway"
            )


def whole_samples(size: int, datatype: Datatype) -> int:
    """Return the number of samples in ``size`` bytes, which must be whole and not 0."""
    if size == 0:
        raise ValueError("the recording is empty")
    if size % datatype.size:
        raise ValueError(
            f"the recording is truncated, or is not {datatype.name}: {size} bytes is not a whole "
            f"number of {datatype.size}-byte samples"
        )
    return size // datatype.size


def file_size(path: Path) -> int:
    """Return the size of a regular file."""
    size = path.stat().st_size
    if not path.is_file():
        raise ValueError("a recording must be a file, not a folder, pipe or device")
    return size


def open_raw(path: Path, datatype: Datatype) -> Recording:
    """Open a file of bare samples, as GNU Radio's File Sink writes."""
    return Recording(path, datatype, [(0, whole_samples(file_size(path), datatype))])
