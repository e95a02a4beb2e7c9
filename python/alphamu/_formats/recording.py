# SPDX-License-Identifier: GPL-3.0-or-later
"""Samples in a binary file or an array, read a piece at a time."""

from __future__ import annotations

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from .._notes import note
from .datatype import Datatype

#: Samples handled at once, over all channels.
CHUNK = 2**16


def chunk_length(channels: int) -> int:
    """Return how many samples of each channel are handled at once."""
    return max(CHUNK // channels, 1)


@dataclass(kw_only=True)
class Recording(ABC):
    """What is known about a recording, and the way to its samples."""

    path: Path
    datatype: Datatype
    #: Samples in each channel. A pipe does not tell.
    count: int | None
    channels: int = 1
    #: Whether integers stand for fractions of full scale.
    scaled: bool = True
    #: Whether real samples are audio, as those of a WAV file are.
    is_audio: bool = False
    #: Whether the file has no header, so that the number of channels was assumed.
    is_bare: bool = False
    samp_rate: float | None = None
    #: The name of the MATLAB variable, or of the column of a table.
    variable: str | None = None
    #: Only for a table: the line numbers of the rows that are gaps, by reason.
    skipped: dict[str, list[int]] | None = None
    #: SigMF's metadata, and the files other than ``path`` that belong to the recording.
    metadata: dict[str, Any] | None = None
    companions: list[Path] = field(default_factory=list)
    sha512: str | None = None
    #: What was tolerated or assumed, for the user. Reading a pipe may add more.
    notes: list[str] = field(default_factory=list)
    #: The one channel that is used, or None for all.
    chosen: int | None = None

    @abstractmethod
    def _rows(self) -> Iterator[np.ndarray]:
        """Yield the samples of every channel in the file."""

    def chunks(self) -> Iterator[np.ndarray]:
        """Yield the samples in order, with a column for each channel."""
        return (rows if self.chosen is None else rows[:, [self.chosen]] for rows in self._rows())

    @property
    def width(self) -> int:
        """The number of columns that `chunks` yields."""
        return self.channels if self.chosen is None else 1

    @property
    def carrier(self) -> float | None:
        """The carrier frequency of the first capture, if SigMF states one."""
        captures = self.metadata["captures"] if self.metadata else []
        return captures[0].get("core:frequency") or None if captures else None

    def replace_rate(self, samp_rate: float) -> None:
        """Take another sample rate than the file may state."""
        if self.samp_rate not in (None, samp_rate):
            note(f"--samp-rate {samp_rate:g} replaces the recording's {self.samp_rate:g}")
        self.samp_rate = samp_rate

    def choose(self, channel: int) -> None:
        """Leave out the other channels."""
        if self.skipped is not None:
            raise ValueError("--channel is not for tables, which take --column")
        if not 0 <= channel < self.channels:
            raise ValueError(f"--channel must be from 0 to {self.channels - 1}, got {channel}")
        self.chosen = channel


@dataclass(kw_only=True)
class Stored(Recording):
    """Samples that lie in a file as they are, with the channels interleaved."""

    #: The first byte and the number of samples of each unbroken run.
    runs: list[tuple[int, int]]
    #: The bytes that ``sha512`` covers: a whole file, or a member of an archive.
    extent: range = range(0)

    def _rows(self) -> Iterator[np.ndarray]:
        digest = hashlib.sha512()
        size, length = self.datatype.size * self.channels, chunk_length(self.channels)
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
                for at in range(0, count, length):
                    data = read(min(length, count - at) * size)
                    yield self.datatype.decode(data, scaled=self.scaled).reshape(-1, self.channels)
                position = start + count * size
        if self.sha512 and digest.hexdigest() != self.sha512.lower():
            raise ValueError(
                f"{self.path.name} does not match the checksum in its metadata, so it is damaged "
                "or truncated; --skip-checksum reads it anyway"
            )


@dataclass(kw_only=True)
class Held(Recording):
    """Samples in an array, with a column for each channel."""

    samples: np.ndarray

    @classmethod
    def of(cls, path: Path, array: np.ndarray) -> Held:
        """Take a vector, or a matrix whose longer side is time."""
        if array.size == 0:
            raise ValueError("the recording is empty")
        samples = np.atleast_2d(array.squeeze())
        if samples.ndim > 2:
            raise ValueError(f"the array must be a vector or a matrix, not of shape {array.shape}")
        samples = samples.T if samples.shape[0] < samples.shape[1] else samples
        count, channels = samples.shape
        remark = f"the array of shape {array.shape} was read as {channels} channels"
        if channels == 2 and array.dtype.kind != "c":
            remark += ", not as I and Q, which must be saved as complex numbers"
        return cls(
            path=path,
            datatype=Datatype.of(array.dtype),
            count=count,
            channels=channels,
            samples=samples,
            notes=[remark] * (channels > 1),
        )

    def _rows(self) -> Iterator[np.ndarray]:
        exact = np.result_type(self.samples.dtype, np.float32)
        length = chunk_length(self.channels)
        for at in range(0, len(self.samples), length):
            yield np.array(self.samples[at : at + length], exact)


def whole_samples(size: int, datatype: Datatype, channels: int = 1) -> int:
    """Return the number of samples a channel in ``size`` bytes, which must be whole and not 0."""
    if size == 0:
        raise ValueError("the recording is empty")
    if size % (datatype.size * channels):
        several = f"{channels} channels of " * (channels > 1)
        raise ValueError(
            f"the recording is truncated, or is not {several}{datatype.name}: {size} bytes is not "
            f"a whole number of {datatype.size * channels}-byte samples"
        )
    return size // (datatype.size * channels)


def file_size(path: Path) -> int:
    """Return the size of a regular file."""
    size = path.stat().st_size
    if not path.is_file():
        raise ValueError("a recording of this kind must be a file, not a folder, pipe or device")
    return size


def open_raw(path: Path, datatype: Datatype, channels: int) -> Recording:
    """Open a file of bare samples, as GNU Radio's File Sink writes."""
    count = whole_samples(file_size(path), datatype, channels)
    return Stored(
        path=path,
        datatype=datatype,
        count=count,
        channels=channels,
        is_bare=True,
        runs=[(0, count)],
    )
