# SPDX-License-Identifier: GPL-3.0-or-later
"""WAV files, through libsndfile. Channels pair up as I and Q; an odd number of them is audio."""

from __future__ import annotations

import errno
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from .datatype import Datatype
from .recording import Recording, chunk_length, file_size

SUFFIXES = (".wav", ".wave")

_SUBTYPES = {"|u1": "PCM_U8", "<i2": "PCM_16", "<i4": "PCM_32", "<f4": "FLOAT", "<f8": "DOUBLE"}
# Plain WAV counts bytes in 32 bits, and its header needs some of them.
_MAX_PLAIN_BYTES = 2**32 - 2**16
_MAX_CHANNELS = 1024
_MAX_RATE = 2**31 - 1
# A program that writes to a pipe cannot go back, so it states about this size or more.
_UNKNOWN_SIZE = 0x7FFF0000


def _library() -> Any:
    try:
        import soundfile
    except (ImportError, OSError) as error:
        raise ImportError(
            f"WAV files need the soundfile package ({error}); install it with 'apt install "
            "python3-soundfile' or 'python3 -m pip install soundfile'"
        ) from None
    return soundfile


@contextmanager
def _reading(path: Path) -> Iterator[Any]:
    with open(path, "rb") as file:
        try:
            # libsndfile closes the descriptor after an error, whatever it is told.
            with _library().SoundFile(os.dup(file.fileno())) as sound:
                yield sound
        except RuntimeError as error:
            reason = str(error).rpartition(": ")[2]
            raise ValueError(f"the WAV file is truncated or damaged: {reason}") from None


@dataclass(kw_only=True)
class _Wav(Recording):
    def _rows(self) -> Iterator[np.ndarray]:
        with _reading(self.path) as sound:
            exact = self.datatype.component
            steps = re.fullmatch(r"PCM_(\d+)", sound.subtype)
            scale = 2.0 ** (int(steps[1]) - 1) if steps and not self.scaled else 1.0
            while len(rows := sound.read(chunk_length(self.channels), exact.name, always_2d=True)):
                rows *= scale
                yield rows if self.is_audio else rows.view(np.result_type(exact, np.complex64))


def open_wav(path: Path) -> Recording:
    """Open a WAV file of any encoding."""
    size = file_size(path)
    with _reading(path) as sound:
        if sound.frames == 0:
            raise ValueError("the WAV file holds no samples, or its recorder did not finish it")
        if size > 2**32 + 8 and sound.format in ("WAV", "WAVEX"):
            raise ValueError(
                "the file is over 4 GiB, so a plain WAV header cannot state its length; convert "
                "it to RF64 or to bare samples"
            )
        notes = []
        stated = re.search(r"^data : (\d+) \(should be", sound.extra_info, re.MULTILINE)
        cut = "does not match value from 'ds64'" in sound.extra_info
        if cut or (stated and int(stated[1]) < _UNKNOWN_SIZE):
            notes.append(f"the WAV file is truncated: only {sound.frames} samples are there")
        is_audio = sound.channels % 2 == 1
        exact = np.dtype("f8" if sound.subtype in ("DOUBLE", "PCM_32") else "f4")
        return _Wav(
            path=path,
            datatype=Datatype(exact, not is_audio),
            count=sound.frames,
            channels=sound.channels // (2 - is_audio),
            is_audio=is_audio,
            samp_rate=float(sound.samplerate),
            notes=notes,
        )


def check_output(datatype: Datatype, channels: int, samp_rate: float | None) -> None:
    """Raise if a WAV file cannot hold such samples."""
    _library()
    if datatype.component.str not in _SUBTYPES:
        raise ValueError(f"WAV holds the types u8, i16, i32, f32 and f64, but not {datatype.name}")
    if not datatype.is_complex and channels % 2 == 0:
        raise ValueError(f"{channels} real channels in a WAV file would be read as I and Q")
    if channels * (1 + datatype.is_complex) > _MAX_CHANNELS:
        raise ValueError(f"WAV holds up to {_MAX_CHANNELS} channels")
    if samp_rate is None or samp_rate % 1 or samp_rate > _MAX_RATE:
        raise ValueError(f"a WAV file needs --samp-rate, as a whole number up to {_MAX_RATE}")


@contextmanager
def writing(
    file: BinaryIO, path: Path, datatype: Datatype, channels: int, samp_rate: float, size: int
) -> Iterator[Callable[[bytes], None]]:
    """Give a function that adds encoded samples. ``size`` is their bytes in all, if known."""
    width = channels * (1 + datatype.is_complex)
    large = size > _MAX_PLAIN_BYTES
    subtype = _SUBTYPES[datatype.component.str]

    def write(data: bytes) -> None:
        values = np.frombuffer(data, datatype.component).reshape(-1, width)
        if not large and sound.frames * channels * datatype.size + len(data) > _MAX_PLAIN_BYTES:
            raise ValueError(f"{path}: a WAV file from a pipe cannot exceed 4 GiB; write SigMF")
        if subtype == "PCM_U8":  # the library takes nothing narrower than 16 bits
            values = (values.astype(np.int16) - 128) << 8
        sound.write(values)

    try:
        with _library().SoundFile(
            os.dup(file.fileno()),
            "w",
            int(samp_rate),
            width,
            subtype,
            format="RF64" if large else "WAV",
        ) as sound:
            yield write
    except (AssertionError, RuntimeError) as error:
        raise OSError(errno.EIO, "it could not be written; is the disk full?", str(path)) from error
