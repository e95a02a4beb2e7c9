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
_NOT_WRITTEN = {sigmf_io.ARCHIVE: sigmf_io.META, ".mat": ".npy", ".w64": ".wav", ".flac": ".wav"}


@dataclass(frozen=True)
class Written:
    """How many samples each channel got, and what storing them as integers did to them."""

    count: int
    clipped: int
    #: The greatest I or Q value before clipping, and the RMS magnitude, over full scale.
    peak: float
    rms: float


@dataclass(frozen=True)
class Output:
    """The files of one result: the samples, then SigMF's metadata if it has any."""

    paths: tuple[Path, ...]
    datatype: Datatype

    @classmethod
    def named(cls, path: Path, datatype: Datatype | None, *, is_complex: bool = True) -> Output:
        """Choose the format by the name. Floats are the default, complex if ``is_complex``."""
        if path != STANDARD:
            check_writable(path)
        suffix = path.suffix.lower()
        implied = Datatype.named(suffix[1:])
        if implied and datatype and implied != datatype:
            raise ValueError(f"{path}: the name says {implied.name}, but {datatype.name} is asked")
        chosen = datatype or implied or Datatype(np.dtype("<f4"), is_complex)
        if suffix in (sigmf_io.META, sigmf_io.DATA):
            pair = sigmf_io.sibling(path, sigmf_io.DATA), sigmf_io.sibling(path, sigmf_io.META)
            return cls(pair, chosen)
        if suffix == ".npy" and chosen.is_integer:
            raise ValueError(f"{path}: .npy output holds floats, not {chosen.name}")
        if suffix in _NOT_WRITTEN:
            raise ValueError(f"{path}: this kind is not written; name it {_NOT_WRITTEN[suffix]}")
        known = (".npy", *wav.SUFFIXES, *_PLAIN_SUFFIXES)
        if not (datatype or implied or suffix in known or is_pipe(path)):
            raise ValueError(f"{path}: end the name in {KNOWN}, or give --output-type")
        return cls((path,), chosen)

    @property
    def is_sigmf(self) -> bool:
        """Whether metadata is written."""
        return len(self.paths) > 1

    @property
    def is_pipe(self) -> bool:
        """Whether the samples go to standard output, a named pipe or a device."""
        return is_pipe(self.paths[0])

    @property
    def _suffix(self) -> str:
        return self.paths[0].suffix.lower()

    def check(
        self,
        inputs: Sequence[Path],
        shape: tuple[int | None, int],
        samp_rate: float | None,
        *,
        overwrite: bool,
    ) -> None:
        """Raise if writing (samples, channels) would harm a file, or could not be finished."""
        count, channels = shape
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
                wav.check_output(self.datatype, channels, samp_rate)
            if self.is_pipe and (
                self._suffix in wav.SUFFIXES or (self._suffix == ".npy" and not count)
            ):
                raise ValueError("this header cannot go to a pipe, which takes bare samples")
        if self.paths[0] == STANDARD:
            if sys.stdout.isatty():
                raise ValueError("samples do not go to a terminal; pipe them on, or name a file")
            return
        for path in self.paths:
            check_writable(path, overwrite=overwrite)
        if count and not self.is_pipe:
            needed = count * channels * self.datatype.size
            disk = shutil.disk_usage(self.paths[0].resolve().parent)
            # Some network file systems report no size at all.
            if disk.total and needed > disk.free:
                problem = f"needs {needed // 10**6} MB of space, and {disk.free // 10**6} is free"
                raise OSError(errno.ENOSPC, problem, str(self.paths[0]))

    @contextmanager
    def _files(self, overwrite: bool) -> Iterator[list[BinaryIO]]:
        if self.paths[0] == STANDARD:
            yield [sys.stdout.buffer]
        else:
            with atomic_files(self.paths, overwrite=overwrite) as files:
                yield files

    @contextmanager
    def _framed(
        self, file: BinaryIO, shape: tuple[int | None, int], samp_rate: float | None
    ) -> Iterator[Callable[[bytes], Any]]:
        """Give a function that takes encoded samples, within any header that the format has."""
        count, channels = shape
        if self._suffix in wav.SUFFIXES and samp_rate:
            size = (count or 0) * channels * self.datatype.size
            with wav.writing(
                file, self.paths[0], self.datatype, channels, samp_rate, size
            ) as write:
                yield write
        elif self._suffix == ".npy":
            with npy.writing(file, self.datatype, channels, count):
                yield file.write
        else:
            yield file.write

    def write(
        self,
        chunks: Iterable[np.ndarray],
        shape: tuple[int | None, int],
        samp_rate: float | None,
        metadata: Mapping[str, Any],
        *,
        overwrite: bool,
    ) -> Written:
        """Store ``chunks`` of float32 or complex64, which have a column for each channel."""
        digest = hashlib.sha512()
        if self.is_sigmf:  # A fault in the metadata should show before the long part.
            sigmf_metadata.as_bytes(metadata, self.datatype, digest.hexdigest())
        count, clipped, peak, energy = 0, 0, 0.0, 0.0
        flowing = self.is_pipe
        with self._files(overwrite) as files:
            with self._framed(files[0], shape, samp_rate) as write:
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
        return Written(count, clipped, float(peak), float(np.sqrt(energy / (count * shape[1]))))
