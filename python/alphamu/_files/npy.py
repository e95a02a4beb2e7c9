# SPDX-License-Identifier: GPL-3.0-or-later
"""NumPy's ``.npy`` files, without loading them."""

from __future__ import annotations

import math
import tokenize
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.lib import format as npy_format

from .datatype import Datatype
from .recording import Recording, file_size, whole_samples


def open_npy(path: Path) -> Recording:
    """Open a file that holds one series of real or complex numbers."""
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
    if count not in shape:
        raise ValueError(f"the array must be one series of samples, not of shape {shape}")
    if size < start + count * dtype.itemsize:
        present = (size - start) // dtype.itemsize
        raise ValueError(f"the file is truncated: it holds {present} of its {count} samples")
    datatype = Datatype(np.zeros(0, dtype).real.dtype, dtype.kind == "c")
    runs = [(start, whole_samples(count * dtype.itemsize, datatype))]
    return Recording(path, datatype, runs, scaled=False)


def write_header(file: BinaryIO, datatype: Datatype, count: int) -> None:
    """Write what comes before ``count`` samples of a floating-point type."""
    kind = "c" if datatype.is_complex else "f"
    descr = f"{datatype.component.str[0]}{kind}{datatype.size}"
    header = {"descr": descr, "fortran_order": False, "shape": (count,)}
    npy_format.write_array_header_1_0(file, header)
