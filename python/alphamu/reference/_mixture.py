# SPDX-License-Identifier: GPL-3.0-or-later
"""The random mixture of the two reference processes, redrawn as the stream runs."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ._grid import GRID, MIXTURE, Array, Signal, by_blocks, generator

SEGMENT = 16 * GRID
BRIDGE = 1 / 15


def lower_probability(mu: float) -> float:
    """Return the probability of the lower reference process, eq. (23)."""
    lower = math.floor(2 * mu) / 2
    return 2 * lower * (lower + 0.5 - mu) / mu


def draws_lower(seed: int, mu: float, *segment: int) -> bool:
    """Draw the lower reference process with that probability."""
    return generator(seed, MIXTURE, *segment).random() < lower_probability(mu)


def meeting(lower: Signal, upper: Signal, segment: int) -> float:
    """Return where the bridge begins: the gentlest crossing in the segment's first half."""
    start = float(segment * SEGMENT)
    for offsets in (np.arange(SEGMENT / 2), np.arange(16) * BRIDGE):
        t = start + offsets
        gap = lower(t) - upper(t)
        apart = gap[:-1] * gap[1:] > 0
        start = t[np.argmin(np.abs(gap[:-1]) + np.abs(gap[1:]) + 1e4 * apart)]
    return start


class Mixture:
    """Two processes of log z, of which each segment of 16 periods draws one."""

    def __init__(self, lower: Signal, upper: Signal, seed: int, mu: float) -> None:
        self._drawn = lambda segment: lower if draws_lower(seed, mu, segment) else upper
        self._meeting = lru_cache(maxsize=4)(lambda segment: meeting(lower, upper, segment))

    def __call__(self, t: Array) -> Array:
        """Return log z."""
        return by_blocks(t, SEGMENT, self._within_segment)

    def _within_segment(self, segment: int, t: Array) -> Array:
        before, after = self._drawn(segment - 1), self._drawn(segment)
        level = after(t)
        if before is not after:
            weight = np.clip((t - self._meeting(segment)) / BRIDGE, 0, 1)
            early = weight < 1
            if early.any():
                level[early] += (1 - weight[early]) * (before(t[early]) - level[early])
        return level
