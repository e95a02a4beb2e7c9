# SPDX-License-Identifier: GPL-3.0-or-later
"""The channel's clock and the keyed random streams that every stage shares."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Signal = Callable[[Array], Array]
"""A function of ascending times."""
Settings = dict[str, Any]
"""Checked parameters by name."""

GRID = 8
"""Grid points per Doppler period."""

GAUSSIANS, DRAWS, MIXTURE, CLOCK, SIGHT, NOISE = range(6)


def generator(seed: int, *key: int) -> np.random.Generator:
    """Return the random stream named by a seed, a purpose and, say, a block number."""
    words = tuple(int(part) % 2**64 for part in key)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=words))


def by_blocks(t: Array, length: float, evaluate: Callable[[int, Array], Array]) -> Array:
    """Call ``evaluate(block, times)`` for the times in each block, and join the results."""
    blocks = np.floor(t / length).astype(np.int64)
    cuts = np.flatnonzero(np.diff(blocks)) + 1
    firsts = blocks[np.r_[0, cuts]]
    runs = zip(firsts, np.split(t, cuts), strict=True)
    return np.concatenate([evaluate(int(block), times) for block, times in runs])
