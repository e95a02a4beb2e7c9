# SPDX-License-Identifier: GPL-3.0-or-later
"""One variable of a MATLAB file: up to version 7 through SciPy, and version 7.3 through h5py."""

from __future__ import annotations

import faulthandler
import io
import math
import multiprocessing
import signal
import warnings
from collections.abc import Iterator, Mapping
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from .recording import Held, Recording, chunk_length, file_size
from .text import listing

_NUMERIC = {"double", "single", *(f"{u}int{bits}" for u in ("", "u") for bits in (8, 16, 32, 64))}
# Beside an array of at least so many numbers, a smaller one is a setting rather than samples.
_FEWEST = 30
_HDF5_VERSION = (b"\0\2IM", b"\2\0MI")


def _choice(shapes: Mapping[str, tuple[int, ...]], name: str | None) -> str:
    """Return the variable that ``name`` means, or else the only one that may hold samples."""
    sizes = {key: math.prod(shape) for key, shape in shapes.items() if math.prod(shape) > 1}
    if not sizes:
        raise ValueError("the file holds no vector or matrix of numbers")
    if name is None:
        found = [key for key in sizes if sizes[key] >= _FEWEST] or list(sizes)
    elif name in sizes:
        found = [name]
    else:
        found = [k for k in sizes if name.lower() in (k.lower(), k.lower().split(".")[-1])]
    if len(found) != 1:
        problem = "several variables may be meant" if found else f"no array is named {name!r}"
        raise ValueError(f"{problem}; choose one with --column: {listing(found or list(sizes))}")
    return found[0]


@contextmanager
def _readable() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except Exception as error:  # The libraries raise a dozen kinds.
        raise ValueError(
            f"the file is truncated, or is not MATLAB's ({error}); Octave writes it with -v7"
        ) from None


def _arrays(variables: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, np.ndarray]]:
    """Yield the arrays of numbers. Those in a structure are named ``log.rssi``."""
    for name, value in variables.items():
        if isinstance(value, dict):
            yield from _arrays(value, f"{prefix}{name}.")
        elif isinstance(value, np.ndarray) and value.dtype.kind in "iufc":
            yield prefix + name, value


def _places(file: BinaryIO) -> Iterator[tuple[bytes, int, int]]:
    """Yield a header, a first byte and a size that make a file of each variable.

    Given the whole file, SciPy would inflate up to 130 MB of each variable that it passes over.
    """
    header = file.read(128)
    if header[126:] not in (b"IM", b"MI"):  # Version 4 has no header, and no compression.
        yield b"", 0, -1
        return
    at = len(header)
    while file.seek(at) and (tag := file.read(8)):
        size = 8 + int.from_bytes(tag[4:], "little" if header[126:] == b"IM" else "big")
        yield header, at, size
        at += size


def _load(path: Path, name: str | None) -> tuple[str, np.ndarray]:
    from scipy.io import loadmat, whosmat

    def part(header: bytes, at: int, size: int) -> BinaryIO:
        with open(path, "rb") as file:
            file.seek(at)
            return io.BytesIO(header + file.read(size))

    def load(variable: str) -> dict[str, np.ndarray]:
        with _readable():
            whole = loadmat(part(*places[variable]), variable_names=[variable], simplify_cells=True)
        return dict(_arrays({variable: whole[variable]}))

    listed, places = {}, {}
    with open(path, "rb") as file, _readable():
        for header, at, size in _places(file):
            # SciPy cannot list objects, such as strings and dates, whose content has a __ name.
            with suppress(TypeError):
                for variable, shape, kind in whosmat(part(header, at, min(size, 1024))):
                    if not variable.startswith("__"):
                        listed[variable], places[variable] = (shape, kind), (header, at, size)
    # A structure shows its fields only once it is loaded, so a name narrows the search first.
    named = [each for each in listed if each.lower() == (name or "").lower().split(".")[0]]
    shapes = {}
    for variable in named or listed:
        shape, kind = listed[variable]
        if kind in _NUMERIC:
            shapes[variable] = shape
        elif kind == "struct":
            shapes |= {key: array.shape for key, array in load(variable).items()}
    name = _choice(shapes, name)
    return name, load(name.split(".")[0])[name]


@dataclass(kw_only=True)
class _Hdf5(Held):
    """A variable that stays in its file. ``samples`` has only its shape and type."""

    def _rows(self) -> Iterator[np.ndarray]:
        length = chunk_length(self.channels)
        with _hdf5(self.path) as file:
            data = file[(self.variable or "").replace(".", "/")]
            # HDF5 has MATLAB's axes in reverse.
            axis = data.ndim - 1 - int(np.argmax(data.shape[::-1]))
            for at in range(0, len(self.samples), length):
                piece = (slice(None),) * axis + (slice(at, at + length),)
                with _readable():
                    part = np.moveaxis(data[piece], axis, 0)
                rows = np.array(part["real"] if part.dtype.names else part, self.samples.dtype)
                if part.dtype.names:
                    rows.imag = part["imag"]
                yield rows.reshape(-1, self.channels)


def _hdf5(path: Path) -> Any:
    try:
        import h5py
    except ImportError as error:
        raise ImportError(
            f"MATLAB 7.3 files need the h5py package ({error}); install it with 'apt install "
            "python3-h5py' or 'python3 -m pip install h5py'"
        ) from None
    with _readable():
        return h5py.File(path, "r", rdcc_nbytes=2**26)


def _outline(path: Path, name: str | None) -> tuple[str, tuple[int, ...], np.dtype]:
    """Return the name, shape and type of a variable of version 7.3, without its samples."""
    found = {}

    def look(key: str, item: Any) -> None:
        kind = np.bytes_(item.attrs.get("MATLAB_class", b"")).decode()
        if kind not in _NUMERIC or not hasattr(item, "shape") or key[0] == "#":
            return
        # An empty array holds its own dimensions, and the other two point at other files.
        if not (item.attrs.get("MATLAB_empty") or item.external or item.is_virtual):
            parts = [item.dtype["real"], "c8"] if item.dtype.names else [item.dtype, "f4"]
            found[key.replace("/", ".")] = item.shape[::-1], np.result_type(*parts)

    with _hdf5(path) as file, _readable():
        file.visititems(look)
    name = _choice({key: shape for key, (shape, _) in found.items()}, name)
    return name, *found[name]


def _die_silently() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    faulthandler.disable()


def _apart(read: Any, path: Path, name: str | None) -> Any:
    """The libraries can crash on a damaged file, so they get a process of their own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork"), _die_silently) as pool:
        try:
            return pool.submit(read, path, name).result()
        except BrokenExecutor:
            raise ValueError("the file is damaged, or too large for the memory") from None


def open_mat(path: Path, name: str | None) -> Recording:
    """Open the variable ``name``, or the only one that may hold samples."""
    file_size(path)
    with open(path, "rb") as file:
        is_hdf5 = file.read(128)[124:] in _HDF5_VERSION
    if is_hdf5:
        name, shape, dtype = _apart(_outline, path, name)
        recording = _Hdf5.of(path, np.broadcast_to(np.zeros((), dtype), shape))
    else:
        name, array = _apart(_load, path, name)
        recording = Held.of(path, array)
    recording.variable = name
    recording.notes.insert(0, f"the variable {name!r} is used")
    return recording
