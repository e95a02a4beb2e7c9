# SPDX-License-Identifier: GPL-3.0-or-later
"""The names of a track's columns, and the limit on their size."""

from __future__ import annotations

import difflib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..parameters import LIMITS

Array = NDArray[np.float64]
Columns = dict[str, Any]
"""The keyword arguments of `Track`."""

NAMES = ("time", "gain_db", "delay", "freq_offset", "phase")


def check_size(values: int) -> None:
    """Refuse a track of more numbers than the limit, before they are copied or loaded."""
    if values > (most := LIMITS["max_track_values"]):
        raise ValueError(
            f"a track may hold {most:,} numbers in all, but this one needs {values:,}; "
            "use fewer rows or fewer paths"
        )


def unknown_column(name: str) -> ValueError:
    """Return the error for a column of a file that is none of a track's."""
    nearest = difflib.get_close_matches(name[:60], (*NAMES, "repeat"), 1)
    return ValueError(
        f"a track has no column {name[:60]!r}; its columns are {', '.join(NAMES)} and repeat"
        + "".join(f" (did you mean {each!r}?)" for each in nearest)
    )


def numbers(name: str, value: ArrayLike, kinds: str = "iuf") -> NDArray[Any]:
    """Return ``value`` as an array of one of NumPy's ``kinds``, without copying an array."""
    wanted = "numbers" if "c" in kinds else "real numbers"
    if np.ma.is_masked(value):
        row = np.argwhere(np.atleast_1d(np.ma.getmaskarray(value)))[0, 0]
        raise ValueError(f"{name} has no value in row {row}, which is masked")
    uneven = ValueError(f"{name} must hold {wanted}, and equally many in every row")
    try:
        array = np.asarray(value)
    except ValueError:
        raise uneven from None
    if array.dtype.kind == "O" and array.ndim:
        raise uneven
    if array.dtype.kind not in kinds:
        hint = "; Track.from_cir takes complex gains" if array.dtype.kind == "c" else ""
        raise TypeError(f"{name} must hold {wanted}, got {value!r:.60}{hint}")
    if not array.ndim:
        raise ValueError(f"{name} needs a value for each row, got the single number {array}")
    return array
