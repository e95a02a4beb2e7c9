# SPDX-License-Identifier: GPL-3.0-or-later
"""Gaussian processes with a Doppler spectrum, and the reference process of eq. (1)."""

from __future__ import annotations

from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from ._grid import GAUSSIANS, GRID, Array, by_blocks, generator

PERIODS = 512
BLOCK = PERIODS * GRID
HOP = BLOCK // 2

# The power spectra as distributions of f / doppler, and how far each is followed.
_SPECTRA = {
    "jakes": (stats.arcsine(-1, 2), 1),
    "flat": (stats.uniform(-1, 2), 1),
    "gaussian": (stats.norm(0, 0.5), 3),
}


def spectrum_bins(name: str) -> Array:
    """Return the RMS values of the DFT bins -m to m, with the B-spline's droop undone."""
    spectrum, reach = _SPECTRA[name]
    bins = np.arange(-reach * PERIODS, reach * PERIODS + 1)
    power = spectrum.cdf((bins + 0.5) / PERIODS) - spectrum.cdf((bins - 0.5) / PERIODS)
    rms: Array = np.sqrt(power) / np.sinc(bins / BLOCK) ** 4
    return rms


def windowed_block(bins: Array) -> Array:
    """Return the inverse DFT of the bins -m to m under a sine window."""
    spectrum = np.zeros(BLOCK, complex)
    spectrum[np.arange(len(bins)) - len(bins) // 2] = bins
    window = np.sin(np.pi * (np.arange(BLOCK) + 0.5) / BLOCK)
    block: Array = np.fft.ifft(spectrum, norm="forward") * window
    return block


def spline(coefficients: Array, t: Array) -> Array:
    """Evaluate the cubic B-spline that reads coefficients k to k + 3 for t in [k, k + 1)."""
    k = np.floor(t).astype(np.int64)
    u = t - k
    v = 1 - u
    weights = (v * v * v, 4 - u * u * (6 - 3 * u), 4 - v * v * (6 - 3 * v), u * u * u)
    return np.asarray(sum(weight / 6 * coefficients[k + m] for m, weight in enumerate(weights)))


class Sight(NamedTuple):
    """A line of sight: its power, its turns in a Doppler period, and its phase at 0 in turns."""

    power: float
    shift: float
    start: float

    def tone(self, t: Array) -> Array:
        """Return its complex amplitude."""
        turns = self.start + self.shift * t / GRID % 1
        return np.asarray(np.sqrt(self.power) * np.exp(2j * np.pi * turns))


class Gaussians:
    """Independent complex Gaussian processes of unit power, numbered from 0."""

    def __init__(self, seed: int, spectrum: str) -> None:
        self._seed = seed
        self._spectrum = spectrum
        self._rms = spectrum_bins(spectrum)
        self._hop = lru_cache(maxsize=256)(self._coefficients)

    def __reduce__(self) -> tuple[Any, ...]:
        return Gaussians, (self._seed, self._spectrum)

    def pair(self, number: int, t: Array) -> Array:
        """Return one process, whose real and imaginary parts are a pair of Gaussians."""
        return by_blocks(t, HOP, partial(self._within_hop, number))

    def reference(self, n: int, t: Array, sight: Sight | None = None) -> Array:
        """Return the sum of n squared Gaussians: Gamma(n / 2) distributed, without a ``sight``.

        That is added to pair 0. Pair 0 gives the phase too, so a lone Gaussian is from pair 1.
        """
        if n == 1:
            x = (self.pair(1, t).real + np.sqrt(sight.power if sight else 0)) ** 2
        else:
            x = np.abs(self.pair(0, t) + (sight.tone(t) if sight and sight.power else 0)) ** 2
            x = x + sum(np.abs(self.pair(number, t)) ** 2 for number in range(1, n // 2))
            if n % 2:
                x = x + self.pair(n // 2, t).real ** 2
        positive: Array = np.maximum(x, 1e-30)
        return positive

    def _within_hop(self, number: int, hop: int, t: Array) -> Array:
        return spline(self._hop(number, hop), t - hop * HOP)

    def _coefficients(self, number: int, hop: int) -> Array:
        """Overlap and add the blocks that reach into a hop and the three points after it."""
        before, block, after = (self._block(number, hop + k) for k in (-1, 0, 1))
        return np.concatenate([before[HOP:] + block[:HOP], block[HOP : HOP + 3] + after[:3]])

    def _block(self, number: int, index: int) -> Array:
        normals = generator(self._seed, GAUSSIANS, number, index).normal(size=2 * len(self._rms))
        return windowed_block(normals.view(complex) * self._rms / np.sqrt(2))
