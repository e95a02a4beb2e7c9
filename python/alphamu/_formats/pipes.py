# SPDX-License-Identifier: GPL-3.0-or-later
"""Standard input, named pipes and devices, which can be read only once."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .._atomic import is_stream
from .recording import CHUNK, Recording, chunk_length

#: Stands for standard input or output.
STANDARD = Path("-")
MAX_COPY_BYTES = 2**31


def is_pipe(path: Path) -> bool:
    """Tell whether ``path`` is ``-``, a named pipe or a device."""
    return path == STANDARD or is_stream(path)


@contextmanager
def reading(path: Path) -> Iterator[Any]:
    """Open a pipe as a buffered binary file."""
    if path != STANDARD:
        with open(path, "rb") as file:
            yield file
    elif sys.stdin is None or sys.stdin.isatty():
        raise ValueError("this name means standard input, but nothing is piped in")
    else:
        yield sys.stdin.buffer


@contextmanager
def copied(pipe: Any, start: bytes) -> Iterator[Path]:
    """Put ``start`` and the rest of a pipe in a temporary file, for readers that seek."""
    with tempfile.NamedTemporaryFile(prefix="gr-alphamu-") as file:
        file.write(start)
        while data := pipe.read(16 * CHUNK):
            file.write(data)
            if file.tell() > MAX_COPY_BYTES:
                raise ValueError(
                    f"the pipe holds over {MAX_COPY_BYTES >> 30} GiB; save it to a file first"
                )
        file.flush()
        yield Path(file.name)


@dataclass(kw_only=True)
class Piped(Recording):
    """Bare samples, which are handed on as soon as they arrive."""

    pipe: Any
    #: What has been taken from the pipe already.
    start: bytes
    is_bare: bool = True

    def _rows(self) -> Iterator[np.ndarray]:
        size = self.datatype.size * self.channels
        data, count = self.start, 0
        while True:
            if whole := len(data) - len(data) % size:
                count += whole // size
                samples = self.datatype.decode(data[:whole], scaled=self.scaled)
                yield samples.reshape(-1, self.channels)
            more = self.pipe.read1(size * chunk_length(self.channels))
            data = data[whole:] + more
            if not more:
                break
        if count == 0:
            raise ValueError(f"{self.path}: the pipe ended before its first sample")
        if data:
            self.notes.append(
                f"the pipe ended inside a sample, whose {len(data)} bytes were dropped"
            )
