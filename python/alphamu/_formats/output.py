# SPDX-License-Identifier: GPL-3.0-or-later
"""Writing samples to SigMF, WAV, ``.npy`` or a raw file, whole or not at all, or to a pipe."""

from __future__ import annotations

import errno
import hashlib
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from .._atomic import atomic_files, check_writable, is_same_file
from . import npy, sigmf_io, sigmf_metadata, wav
from .datatype import Datatype
from .inputs import KNOWN
from .pipes import STANDARD, is_pipe
from .text import blaming

# File Sink's output goes by these names too. Its type is the default one.
_PLAIN_SUFFIXES = (".bin", ".dat", ".iq", ".raw")
_SIGMF = (sigmf_io.DATA, sigmf_io.META)
_NOT_WRITTEN = {sigmf_io.ARCHIVE: sigmf_io.META, ".mat": ".npy", ".w64": ".wav", ".flac": ".wav"}


@dataclass(frozen=True)
class Written:
    """How many samples each channel got, and what storing them as integers did to them."""

    datatype: Datatype
    channels: int
    count: int
    clipped: int
    #: The greatest I or Q value before clipping, and the RMS magnitude, over full scale.
    peak: float
    rms: float


@dataclass(frozen=True)
class Output:
    """One result, whose format follows from its name. A pipe may leave ``count`` unknown."""

    path: Path
    datatype: Datatype
    count: int | None
    channels: int
    samp_rate: float | None
    overwrite: bool

    @staticmethod
    def datatype_for(path: Path, asked: Datatype | None, *, is_complex: bool) -> Datatype:
        """Return the type that is asked or named. Otherwise it is floats, complex or real."""
        if path != STANDARD:
            check_writable(path)
        suffix = path.suffix.lower()
        implied = Datatype.named(suffix[1:])
        if implied and asked and implied != asked:
            raise ValueError(f"{path}: the name says {implied.name}, but {asked.name} is asked for")
        chosen = asked or implied or Datatype(np.dtype("<f4"), is_complex)
        if suffix == ".npy" and chosen.is_integer:
            raise ValueError(f"{path}: .npy output holds floats, not {chosen.name}")
        if suffix in _NOT_WRITTEN:
            raise ValueError(f"{path}: this format is only read; write {_NOT_WRITTEN[suffix]}")
        known = (*_SIGMF, ".npy", *wav.SUFFIXES, *_PLAIN_SUFFIXES)
        if not (asked or implied or suffix in known or is_pipe(path)):
            raise ValueError(f"{path}: end the name in {KNOWN}, or give --output-type")
        return chosen

    @property
    def is_sigmf(self) -> bool:
        """Whether metadata is written."""
        return self._suffix in _SIGMF

    @property
    def paths(self) -> list[Path]:
        """The file of samples, and then SigMF's metadata if there is any."""
        return (
            [sigmf_io.sibling(self.path, end) for end in _SIGMF] if self.is_sigmf else [self.path]
        )

    @property
    def is_pipe(self) -> bool:
        """Whether the samples go to standard output, a named pipe or a device."""
        return is_pipe(self.paths[0])

    @property
    def _suffix(self) -> str:
        return self.path.suffix.lower()

    def check(self, inputs: Sequence[Path]) -> None:
        """Raise if writing would harm a file, or could not be finished."""
        count, channels = self.count, self.channels
        for path in self.paths:
            target = Path("/dev/stdout") if path == STANDARD else path
            for other in inputs:
                source = Path("/dev/stdin") if other == STANDARD else other
                if source.is_file() and is_same_file(target, source):
                    raise ValueError(f"{path} is the input {other}, which is never overwritten")
        if len({path.resolve() for path in self.paths}) < len(self.paths):
            raise ValueError(f"{self.paths[0]} and {self.paths[1]} are links to one file")
        with blaming(self.paths[0]):
            if self._suffix in wav.SUFFIXES:
                wav.check_output(self.datatype, channels, self.samp_rate)
            if self.is_pipe and (
                self._suffix in wav.SUFFIXES or (self._suffix == ".npy" and not count)
            ):
                raise ValueError(
                    "the header of this format cannot be written to a pipe; write bare samples"
                )
        if self.paths[0] == STANDARD:
            if sys.stdout.isatty():
                raise ValueError(
                    "samples cannot be shown on a terminal; use a pipe, or name a file"
                )
            return
        for path in self.paths:
            check_writable(path, overwrite=self.overwrite)
        if count and not self.is_pipe:
            needed = count * channels * self.datatype.size
            disk = shutil.disk_usage(self.paths[0].resolve().parent)
            # Some network file systems report no size at all.
            if disk.total and needed > disk.free:
                problem = (
                    f"it needs {needed // 10**6} MB of space, but {disk.free // 10**6} MB are free"
                )
                raise OSError(errno.ENOSPC, problem, str(self.paths[0]))

    @contextmanager
    def _files(self) -> Iterator[list[BinaryIO]]:
        if self.paths[0] == STANDARD:
            yield [sys.stdout.buffer]
        else:
            with atomic_files(self.paths, overwrite=self.overwrite) as files:
                yield files

    @contextmanager
    def _framed(self, file: BinaryIO) -> Iterator[Callable[[bytes], Any]]:
        """Give a function that takes encoded samples, within any header that the format has."""
        count, channels, samp_rate = self.count, self.channels, self.samp_rate
        if self._suffix in wav.SUFFIXES and samp_rate:
            size = (count or 0) * channels * self.datatype.size
            with wav.writing(file, self.path, self.datatype, channels, samp_rate, size) as write:
                yield write
        elif self._suffix == ".npy":
            with npy.writing(file, self.datatype, channels, count):
                yield file.write
        else:
            yield file.write

    def write(self, chunks: Iterable[np.ndarray], metadata: Mapping[str, Any]) -> Written:
        """Store ``chunks`` of float32 or complex64, which have a column for each channel."""
        digest = hashlib.sha512()
        if self.is_sigmf:  # A fault in the metadata should show before the long part.
            sigmf_metadata.as_bytes(metadata, self.datatype, digest.hexdigest())
        count, clipped, peak, energy = 0, 0, 0.0, 0.0
        flowing = self.is_pipe
        with self._files() as files:
            with self._framed(files[0]) as write:
                for chunk in chunks:
                    samples = np.ravel(chunk)
                    data, lost = self.datatype.encode(samples)
                    write(data)
                    count += len(chunk)
                    if flowing:
                        files[0].flush()
                    if self.is_sigmf:
                        digest.update(data)
                    if self.datatype.is_integer:
                        parts = samples.view(np.float32).astype(np.float64)
                        parts = np.nan_to_num(parts, copy=False, posinf=0, neginf=0)
                        peak = max(peak, np.abs(parts).max(initial=0))
                        energy += np.square(parts).sum()
                        clipped += lost
            if self.is_sigmf:
                files[1].write(sigmf_metadata.as_bytes(metadata, self.datatype, digest.hexdigest()))
        rms = float(np.sqrt(energy / (count * self.channels)))
        return Written(self.datatype, self.channels, count, clipped, float(peak), rms)
