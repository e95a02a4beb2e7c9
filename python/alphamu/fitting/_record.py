# SPDX-License-Identifier: GPL-3.0-or-later
"""From measured values to the log-envelope y = ln r, on which all the fitting is done."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from ._missing import negative_markers, stray_levels

Array = NDArray[np.float64]

UNITS = ("linear", "power", "db")
MIN_SAMPLES = 30
NEPERS_PER_DB = math.log(10) / 20

_MAX_DB = 3000.0
_MAX_GRID_STEPS = 4096
# Rounding to steps finer than this share of the spread changes no estimate.
_NEGLIGIBLE_STEP = 0.02


@dataclass
class Record:
    """The usable samples of a measurement, in order of time."""

    log_envelope: Array
    #: Which of the measurement's samples these are. The others are missing or zero.
    used: NDArray[np.bool_]
    #: The values were rounded to this step in dB...
    step_db: float | None = None
    #: ...or r**exponent was rounded to a step: (exponent, step).
    linear_grid: tuple[float, float] | None = None
    #: Standard deviation of the slow variation that was removed.
    trend_db: float | None = None
    #: Each value that marks a missing reading, and how often it does.
    missing: dict[float, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def _grid_step(values: Array) -> float | None:
    """Return the step of the evenly spaced levels on which all values lie, if there is one."""
    step = None
    for part in (values[: 2 * _MAX_GRID_STEPS], values):
        levels = np.unique(part)
        if len(levels) > _MAX_GRID_STEPS:
            return None
    offsets = levels - levels[0]
    if np.isfinite(offsets[-1]) and offsets[-1] <= _MAX_GRID_STEPS * np.diff(levels).min():
        step = float(offsets[-1] / round(offsets[-1] / np.diff(levels).min()))
        if np.abs(offsets / step - np.round(offsets / step)).max() > 0.02:
            return None
    return step


def _stray_values(values: Array, unit: str) -> dict[float, bool]:
    """Return the values that lie far from the others, and whether each is repeated."""
    values = values[np.isfinite(values)]
    if len(values) < MIN_SAMPLES:
        return {}
    if unit == "db":
        return stray_levels(values.clip(-1e300, 1e300))
    if values.min() < 0:
        markers = negative_markers(values)
        return markers and markers | _stray_values(values[values >= 0], unit)
    # A zero that rounding may have made stands for up to half a step. Others are never used.
    positive = values[values > 0]
    step = _grid_step(values) if 1 < len(positive) < len(values) and np.ptp(positive) else None
    values = values if step else positive
    with np.errstate(divide="ignore"):
        levels = np.log10(np.maximum(values, (step or 0) / 2)) * (10 if unit == "power" else 20)
    strays = stray_levels(levels) if np.isfinite(levels).all() and len(levels) else {}
    return {values[np.argmax(levels == level)]: strays[level] for level in strays}


def _marked(
    values: Array, unit: str, missing: Sequence[float] | None
) -> tuple[NDArray[np.bool_], dict[float, int], list[str]]:
    """Return which values mark a missing reading, the count of each marker, and notes."""
    gaps, counts, notes = np.zeros(len(values), bool), {}, []
    markers = _stray_values(values, unit) if missing is None else dict.fromkeys(missing, True)
    for value, is_marker in markers.items():
        # Files of single precision hold the nearest value that they can.
        with np.errstate(over="ignore"):
            found = (values == value) | (values == np.float32(value))
        count = int(found.sum())
        if not is_marker:
            notes.append(
                f"One reading of {value:g} lies far from the rest, and was kept; "
                f"--missing {value:g} leaves it out."
            )
            continue
        gaps |= found
        counts[float(value)] = count
        notes.append(f"{count} readings of {value:g} were taken as missing.")
        if missing is None:
            notes[-1] += " They lie far from the rest; --missing none keeps them."
    return gaps, counts, notes


def _real_values(
    samples: Any, unit: str, missing: Sequence[float] | None, stride: int
) -> tuple[Array, NDArray[np.bool_], dict[float, int], list[str]]:
    """Return the readings as floats, where they stand, and what `_marked` says of the others."""
    present = ~np.ma.getmaskarray(samples)
    values = np.ma.getdata(samples)[present]
    if values.dtype.kind == "c":
        if unit != "linear":
            raise ValueError(f"complex samples are linear, so the unit cannot be {unit}")
        values = np.hypot(values.real, values.imag, dtype=np.float64)
        missing = missing or ()
    with np.errstate(invalid="ignore", over="ignore"):
        values = values.astype(np.float64, copy=False)
    gaps, marked, notes = _marked(values, unit, missing)
    if gaps.any():
        present[np.flatnonzero(present)[gaps]] = False
        values = values[~gaps]

    def refuse(bad: NDArray[np.bool_], problem: str, advice: str) -> None:
        if bad.any():
            first = int(bad.argmax())
            raise ValueError(
                f"{int(bad.sum())} of {len(values)} values are {problem}, the first at sample "
                f"{int(np.flatnonzero(present)[first]) * stride} ({values[first]:g}); {advice}"
            )

    refuse(~np.isfinite(values), "NaN or infinite", "remove or mask them")
    if unit == "db":
        refuse(np.abs(values) > _MAX_DB, f"beyond {_MAX_DB:g} dB", "is the unit really dB?")
    else:
        advice = 'for levels in dB give --unit db (unit="db" in Python), and for audio --audio'
        refuse(values < 0, "negative", advice)
    return values, present, marked, notes


def _check_enough(values: Array, what: str) -> None:
    if len(values) < MIN_SAMPLES:
        raise ValueError(
            f"there are too few samples: {len(values)} are {what}, and a fit needs {MIN_SAMPLES}"
        )


def _check_varies(y: Array) -> None:
    if np.ptp(y) < 1e-5:
        raise ValueError("the envelope is constant, so there is no fading to fit")
    if not ((y > y.min()) & (y < y.max())).any():
        raise ValueError("the envelope takes only two values, too few to show a distribution")


def _local_mean(y: Array, used: NDArray[np.bool_], window: int) -> Array:
    """Return the moving average of ``y``, continued to both ends as fitted straight lines."""
    half = window // 2
    series = np.zeros(len(used))
    series[used] = y
    size = 2 * half + 1
    share = ndimage.uniform_filter1d(used.astype(np.float64), size)[used]
    mean = ndimage.uniform_filter1d(series, size)[used] / share
    time = np.flatnonzero(used)
    for from_end in (time - time[0], time[-1] - time):
        near = from_end < size
        if near.sum() > 2:
            edge = from_end < half
            mean[edge] = np.polyval(np.polyfit(from_end[near], y[near], 1), from_end[edge])
    return mean


def read_record(
    samples: Any,
    unit: str,
    step_db: float | None,
    window: int | None,
    missing: Sequence[float] | None,
    stride: int,
) -> Record:
    """Check the samples, find how they were rounded, and remove their local mean in dB.

    ``missing`` lists the values that stand for no reading; None finds them.
    ``stride`` only serves to number samples in messages.
    """
    values, used, marked, notes = _real_values(samples, unit, missing, stride)
    _check_enough(values, "usable")
    exponent = 2.0 if unit == "power" else 1.0
    with np.errstate(divide="ignore"):
        y = values * NEPERS_PER_DB if unit == "db" else np.log(values) / exponent
    zero = np.isneginf(y)
    if zero.all():
        raise ValueError("the envelope is constant at 0, so there is no fading to fit")
    record = Record(y[~zero], used, step_db or None, missing=marked, notes=notes)
    _check_enough(record.log_envelope, "above zero")
    _check_varies(record.log_envelope)

    if step_db is None:
        negligible = _NEGLIGIBLE_STEP * record.log_envelope.std()
        if step := _grid_step(record.log_envelope):
            record.step_db = float(f"{step / NEPERS_PER_DB:.4g}") if step > negligible else None
        elif unit != "db" and window is None:
            step = _grid_step(values)
            if step and step / exponent > negligible * values.min():
                record.linear_grid = (exponent, step)
                y[zero] = math.log(step / 4) / exponent
                record.log_envelope = y
                return record
    if zero.any():
        used[np.flatnonzero(used)[zero]] = False
        record.notes.append(f"{int(zero.sum())} samples that are exactly 0 were left out.")
    if window is not None:
        trend = _local_mean(record.log_envelope, used, window)
        record.log_envelope = record.log_envelope - (trend - trend.mean())
        record.trend_db = float(trend.std() / NEPERS_PER_DB)
        _check_varies(record.log_envelope)
    return record
