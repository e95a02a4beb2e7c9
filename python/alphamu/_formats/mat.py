# SPDX-License-Identifier: GPL-3.0-or-later
"""MATLAB files up to version 7, through SciPy. They are read whole."""

from __future__ import annotations

import faulthandler
import multiprocessing
import signal
import warnings
from collections.abc import Iterator, Mapping
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from .recording import Held, Recording, file_size
from .text import listing

MAX_BYTES = 2**30


def _arrays(variables: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, np.ndarray]]:
    """Yield the arrays of more than one number. Those in a structure are named ``log.rssi``."""
    for name, value in variables.items():
        if isinstance(value, dict):
            yield from _arrays(value, f"{prefix}{name}.")
        elif isinstance(value, np.ndarray) and value.dtype.kind in "iufc" and value.size > 1:
            yield prefix + name, value


def _load(path: Path) -> dict[str, np.ndarray]:
    from scipy.io import loadmat

    with open(path, "rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            variables = loadmat(file, simplify_cells=True)
        except NotImplementedError:
            raise ValueError("MATLAB's version 7.3 is not read; save the file with -v7") from None
        except Exception as error:  # SciPy raises a dozen kinds
            raise ValueError(
                f"the file is truncated, or is not MATLAB's ({error}); Octave writes it with -v7"
            ) from None
    return dict(_arrays({k: v for k, v in variables.items() if not k.startswith("__")}))


def _variable(path: Path, name: str | None) -> tuple[str, np.ndarray]:
    arrays = _load(path)
    if not arrays:
        raise ValueError("the file holds no vector of numbers")
    if name is None:
        found = [key for key, array in arrays.items() if array.ndim == 1] or list(arrays)
    elif name in arrays:
        found = [name]
    else:
        found = [key for key in arrays if name.lower() in (key.lower(), key.lower().split(".")[-1])]
    if len(found) != 1:
        problem = "the file holds several vectors" if found else f"no vector is named {name!r}"
        raise ValueError(f"{problem}; choose one with --column: {listing(found or list(arrays))}")
    return found[0], arrays[found[0]]


def _die_silently() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    faulthandler.disable()


def open_mat(path: Path, name: str | None) -> Recording:
    """Open the variable ``name``, or the only vector."""
    if file_size(path) > MAX_BYTES:
        raise ValueError(f"the file is over {MAX_BYTES >> 30} GiB, the limit for MATLAB files")
    # SciPy's reader can crash on a damaged file, so it gets a process of its own.
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork"), _die_silently) as pool:
        try:
            name, array = pool.submit(_variable, path, name).result()
        except BrokenExecutor:
            raise ValueError("the file is damaged, or too large for the memory") from None
    recording = Held.of(path, array)
    recording.variable = name
    return recording
