# SPDX-License-Identifier: GPL-3.0-or-later
"""Checked array arguments, and results of the matching shape."""

from __future__ import annotations

import math
from typing import Any  # noqa: F401 (the quoted type below uses it)

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..parameters import RANGES, check_between

Array = NDArray["np.floating[Any]"]


def real(name: str, value: ArrayLike, low: float = -math.inf, high: float = math.inf) -> Array:
    """Return ``value`` as float64, refusing NaN and anything outside the range."""
    array = np.asarray(value)
    if array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must hold real numbers, got {value!r:.60}")
    array = array.astype(np.float64)
    bad = ~((array >= low) & (array <= high))
    if bad.any():
        check_between(name, array[bad][0], low, high)
    return array


def parameter(name: str, value: ArrayLike) -> Array:
    """Check ``alpha``, ``mu`` or ``shadow_db`` against the generators' range."""
    return real(name, value, *RANGES[name])


def line_of_sight(kappa: ArrayLike) -> Array:
    """Check ``kappa`` against the generators' range, which includes infinity."""
    array = np.asarray(kappa)
    low, high = RANGES["kappa"]
    if array.dtype.kind in "iuf":
        for value in array[~((array >= low) & (array <= high) | (array == np.inf))][:1]:
            raise ValueError(f"kappa must be from {low:g} to {high:g}, or inf, got {value:.12g}")
    return real("kappa", kappa)


def no_line_of_sight(function: str, kappa: ArrayLike) -> Array:
    """Refuse a ``kappa`` other than 0, for a function that has no form for it."""
    array = line_of_sight(kappa)
    if array.any():
        raise ValueError(f"{function} has no form for a line of sight: kappa must be 0")
    return array


def positive(name: str, value: ArrayLike, *, or_zero: bool = False) -> Array:
    """Check a finite scale."""
    array = real(name, value)
    bad = np.isinf(array) | (array < 0 if or_zero else array <= 0)
    if bad.any():
        kind = "zero or positive" if or_zero else "positive"
        raise ValueError(f"{name} must be {kind} and finite, got {array[bad][0]:.12g}")
    return array


def result(values: ArrayLike) -> Array:
    """Return an array, or a NumPy scalar if it has no dimensions."""
    return np.asarray(values, dtype=np.float64)[()]
