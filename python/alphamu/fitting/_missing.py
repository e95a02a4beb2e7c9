# SPDX-License-Identifier: GPL-3.0-or-later
"""Finding the values, such as 0, 127 or -999, with which a log marks a missing reading.

No fading model has a tail heavier than exponential in dB. If the tail of the other readings
falls by e every s dB, then c real readings all lie a gap g beyond the last of them with a
chance of exp(-c g / s). A receiver's floor has readings right above it, so it has no gap.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# At most this many different markers are looked for at each end.
_MARKERS = 3
_MIN_GAP_DB = 10.0
# The least g in dB, g / s, and c g / s. Loggers' usual markers need less.
_NEEDED = (20.0, 4.0, 20.0)
_NEEDED_IF_USUAL = (_MIN_GAP_DB, 2.0, 6.0)
_USUAL_ABOVE = (0.0, 127.0, 255.0)
_USUAL_BELOW = (-127.0, -128.0)
# A negative marker lies this many steps below linear values.
_MIN_STEPS = 4.0


def _set_apart(levels: Array) -> list[float]:
    """The highest distinct levels, for as long as a wide gap lies below each."""
    found: list[float] = []
    top = levels.max()
    while len(found) < _MARKERS:
        below = levels.max(where=levels < top, initial=-np.inf)
        if not _MIN_GAP_DB < top - below < np.inf:
            break
        found.append(top)
        top = below
    return found


def _unlikely(
    levels: Array, candidates: list[float], rest: Array, usual: tuple[float, ...]
) -> dict[float, bool]:
    """The candidates that the upper tail of ``rest`` does not explain, as `stray_levels` has it."""
    tail = np.sort(rest)[-max(len(rest) // 10, 10) :]
    step = np.median(np.diff(np.unique(rest)[-10:]))
    scale = max(float(np.mean(tail - tail[0])), float(step))
    # A logger may repeat each reading until the next arrives.
    hold = len(rest) / (1 + np.count_nonzero(np.diff(rest)))
    found, reached = {}, tail[-1]
    for level in reversed(candidates):
        there = levels == level
        runs = int(there[0]) + np.count_nonzero(there[1:] & ~there[:-1])
        readings = max(runs, round(there.sum() / hold))
        gap = level - reached
        needed = _NEEDED_IF_USUAL if level in usual else _NEEDED
        if np.greater((gap, gap / scale, readings * gap / scale), needed).all():
            found[level] = readings > 1
        else:
            reached = level
    return found


def stray_levels(levels: Array) -> dict[float, bool]:
    """Of levels in dB, in order of time: those far from the others, and if each is repeated."""
    high, low = _set_apart(levels), _set_apart(-levels)
    if not (high or low):
        return {}
    rest = levels[~np.isin(levels, [*high, *np.negative(low)])]
    if len(np.unique(rest)) < 3:
        return {}
    below = _unlikely(-levels, low, -rest, tuple(-level for level in _USUAL_BELOW))
    return _unlikely(levels, high, rest, _USUAL_ABOVE) | {-level: below[level] for level in below}


def negative_markers(values: Array) -> dict[float, bool]:
    """The same for linear values: a few whole negative ones that stand clear of the rest."""
    negative = np.unique(values[values < 0])
    if not 0 < len(negative) <= _MARKERS or (negative % 1).any():
        return {}
    rest = np.unique(values[values >= 0])
    if len(rest) < 3 or rest[0] - negative[-1] < _MIN_STEPS * np.median(np.diff(rest)):
        return {}
    return {value: np.count_nonzero(values == value) > 1 for value in negative}
