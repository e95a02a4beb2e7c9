# SPDX-License-Identifier: GPL-3.0-or-later
"""White Gaussian noise that depends only on the seed and the sample number."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ._grid import NOISE, Array, generator

BLOCK = 4096


@lru_cache(maxsize=4)
def _block(seed: int, index: int) -> Array:
    return generator(seed, NOISE, index).normal(size=2 * BLOCK).view(complex) / math.sqrt(2)


def add_noise(y: Array, noise_db: float | None, seed: int, first: int) -> Array:
    """Return ``y``, which begins at the sample number ``first``, with the noise added."""
    if noise_db is None or not len(y):
        return y
    indices = range(first // BLOCK, (first + len(y) - 1) // BLOCK + 1)
    noise = np.concatenate([_block(seed, index) for index in indices])[first % BLOCK :][: len(y)]
    noisy: Array = (y + 10 ** (noise_db / 20) * noise).astype(np.complex64)
    return noisy
