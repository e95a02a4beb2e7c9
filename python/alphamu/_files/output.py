# SPDX-License-Identifier: GPL-3.0-or-later
"""Writing samples to SigMF, ``.npy`` or a raw file, whole or not at all."""

from __future__ import annotations

import errno
import hashlib
import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .._atomic import atomic_files, check_writable, is_same_file, is_stream
from . import npy, sigmf_io
from .datatype import Datatype
from .formats import KNOWN

# File Sink's output goes by these names too. Its type is the default one.
_PLAIN_SUFFIXES = (".bin", ".dat", ".iq", ".raw")


@dataclass(frozen=True)
class Written:
    """What storing the samples as integers did to them."""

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
        if suffix == sigmf_io.ARCHIVE:
            raise ValueError(f"{path}: SigMF archives are not written; name it {sigmf_io.META}")
        if not (datatype or implied or suffix in (".npy", *_PLAIN_SUFFIXES) or is_stream(path)):
            raise ValueError(f"{path}: end the name in {KNOWN}, or give --output-type")
        return cls((path,), chosen)

    @property
    def is_sigmf(self) -> bool:
        """Whether metadata is written."""
        return len(self.paths) > 1

    def check(self, inputs: Sequence[Path], count: int, *, overwrite: bool) -> None:
        """Raise if writing ``count`` samples would harm a file, or could not be finished."""
        for path in self.paths:
            for other in inputs:
                if is_same_file(path, other):
                    raise ValueError(f"{path} is the input {other}, which is never overwritten")
        if len({path.resolve() for path in self.paths}) < len(self.paths):
            raise ValueError(f"{self.paths[0]} and {self.paths[1]} are links to one file")
        for path in self.paths:
            check_writable(path, overwrite=overwrite)
        if not is_stream(self.paths[0]):
            needed = count * self.datatype.size
            disk = shutil.disk_usage(self.paths[0].resolve().parent)
            # Some network file systems report no size at all.
            if disk.total and needed > disk.free:
                problem = f"needs {needed // 10**6} MB of space, and {disk.free // 10**6} is free"
                raise OSError(errno.ENOSPC, problem, str(self.paths[0]))

    def write(
        self,
        chunks: Iterable[np.ndarray],
        count: int,
        metadata: Mapping[str, Any],
        *,
        overwrite: bool,
    ) -> Written:
        """Store the ``count`` samples that ``chunks`` yields, as float32 or complex64."""
        digest = hashlib.sha512()
        if self.is_sigmf:  # A fault in the metadata should show before the long part.
            sigmf_io.metadata_bytes(metadata, self.datatype, digest.hexdigest())
        clipped, peak, energy = 0, 0.0, 0.0
        with atomic_files(self.paths, overwrite=overwrite) as files:
            if self.paths[0].suffix.lower() == ".npy":
                npy.write_header(files[0], self.datatype, count)
            for chunk in chunks:
                data, lost = self.datatype.encode(chunk)
                files[0].write(data)
                if self.is_sigmf:
                    digest.update(data)
                if self.datatype.is_integer:
                    parts = chunk.view(np.float32).astype(np.float64)
                    parts = np.nan_to_num(parts, copy=False, posinf=0, neginf=0)
                    peak = max(peak, np.abs(parts).max(initial=0))
                    energy += np.square(parts).sum()
                    clipped += lost
            if self.is_sigmf:
                files[1].write(sigmf_io.metadata_bytes(metadata, self.datatype, digest.hexdigest()))
        return Written(clipped, float(peak), float(np.sqrt(energy / count)))
