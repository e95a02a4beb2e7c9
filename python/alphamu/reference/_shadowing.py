# SPDX-License-Identifier: GPL-3.0-or-later
"""Gudmundson's shadowing: a Gaussian process whose correlation falls exponentially."""

from __future__ import annotations

import math
from functools import lru_cache, partial

import numpy as np
from scipy import signal

from ._grid import GRID, Array, Settings, by_blocks, generator

KNOTS = 50
"""Knots within the distance over which the correlation falls to 1/e."""
BLOCK = 2048

_PURPOSE = 1000  # keeps these random numbers apart from those of the other stages
_NEIGHBOURS = math.exp(-1 / KNOTS)


@lru_cache(maxsize=8)
def _knots(seed: int, block: int) -> Array:
    """Return a block's knots, and the first of the next block.

    They are white noise through a one-pole filter. The filter forgets all but exp(-40) within one
    block, so running it through the block before stands for the whole past.
    """
    white = [generator(seed, _PURPOSE, block + k).normal(size=BLOCK) for k in (-1, 0, 1)]
    scale = math.sqrt(1 - _NEIGHBOURS**2)
    knots: Array = signal.lfilter([scale], [1, -_NEIGHBOURS], np.concatenate(white))
    return knots[BLOCK : 2 * BLOCK + 1]


def _within_block(seed: int, block: int, place: Array) -> Array:
    """Join the knots by straight lines, and make up for the variance that this loses."""
    share = place % 1
    line = np.interp(place - block * BLOCK, np.arange(BLOCK + 1), _knots(seed, block))
    return np.asarray(line / np.sqrt(1 - 2 * share * (1 - share) * (1 - _NEIGHBOURS)))


def shadowing(settings: Settings, t: Array) -> Array | float:
    """Return the factor on the envelope at the channel's times ``t``."""
    if not settings["shadow_db"]:
        return 1.0
    place = t / GRID / settings["shadow_periods"] * KNOTS
    gaussian = by_blocks(place, BLOCK, partial(_within_block, settings["seed"]))
    return np.asarray(10 ** (settings["shadow_db"] * gaussian / 20))
