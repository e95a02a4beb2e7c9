# SPDX-License-Identifier: GPL-3.0-or-later
"""NumPy's ``.npy`` files, without loading them."""

from __future__ import annotations

import math
import tokenize
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.lib import format as npy_format

from .datatype import Datatype
from .recording import Held, Recording, Stored, file_size, whole_samples


def open_npy(path: Path) -> Recording:
    """Open a file that holds a vector of real or complex numbers, or a matrix of channels."""
    size = file_size(path)
    if size == 0:
        raise ValueError("the file is empty")
    with open(path, "rb") as file:
        try:
            if npy_format.read_magic(file) == (1, 0):
                shape, _, dtype = npy_format.read_array_header_1_0(file)
            else:
                shape, _, dtype = npy_format.read_array_header_2_0(file)
        except (ValueError, SyntaxError, tokenize.TokenError):
            raise ValueError("the file is truncated, or is not in NumPy's .npy format") from None
        start = file.tell()
    if dtype.kind not in "iufc":
        raise ValueError(f"the array must hold numbers, not {dtype}")
    count = math.prod(shape)
    if size < start + count * dtype.itemsize:
        present = (size - start) // dtype.itemsize
        raise ValueError(f"the file is truncated: it holds {present} of its {count} samples")
    datatype = Datatype.of(dtype)
    runs = [(start, whole_samples(count * dtype.itemsize, datatype))]
    if count not in shape:
        return Held.of(path, np.load(path, mmap_mode="r"))
    return Stored(path=path, datatype=datatype, count=count, scaled=False, runs=runs)


@contextmanager
def writing(file: BinaryIO, datatype: Datatype, channels: int, count: int | None) -> Iterator[None]:
    """Put a header before the interleaved floats that the block writes: a row for each channel."""

    def write_header(count: int) -> None:
        descr = f"{datatype.component.str[0]}{'c' if datatype.is_complex else 'f'}{datatype.size}"
        shape = (channels, count) if channels > 1 else (count,)
        header = {"descr": descr, "fortran_order": channels > 1, "shape": shape}
        npy_format.write_array_header_1_0(file, header)

    write_header(count or 0)
    start = file.tell() if count is None else 0
    yield
    if count is None:  # The header is padded to the same length for any count.
        count = (file.tell() - start) // (channels * datatype.size)
        file.seek(0)
        write_header(count)
