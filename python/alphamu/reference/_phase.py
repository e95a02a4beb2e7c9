# SPDX-License-Identifier: GPL-3.0-or-later
"""The phase of the gain, in radians, on the Gaussians' own time."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from scipy.interpolate import CubicSpline

from ._gaussians import Gaussians, Sight
from ._grid import GRID, Array, by_blocks
from ._maps import ExactMap

SPAN = 32 * GRID


def pair_phase(gaussians: Gaussians, sight: Sight, t: Array) -> Array:
    """Return the angle of the first pair plus a tone: Rice's phase, or with none Rayleigh's."""
    return np.angle(gaussians.pair(0, t) + sight.tone(t))


def _clocked_gain(mu: float, exact: ExactMap) -> float:
    """Return the factor that gives E[z theta'^2] its classical value on the exact clock."""
    shape = math.ceil(2 * mu) / 2
    v = np.arange(-48, 25) * 0.2 / math.sqrt(shape)
    x, density = shape * np.exp(v), np.exp(shape * (v - np.expm1(v)))
    rate = exact.rate(x)
    return math.sqrt(shape * (density @ rate) / (density @ (np.exp(exact.log_z(x)) / x / rate)))


class ClusterPhase:
    """The phase for mu > 1: that of the first pair w, steadied by the other clusters.

    d theta / dt = sqrt(mu) Im(conj(w) dw/dt) / (|w|^2 + rest), where ``rest`` sums the other
    2 mu - 2 squared Gaussians, the last one weighted by the fraction. The integral is pinned to
    arg w every 32 periods, so that any time can be reached without the past.

    The level of the exact method comes from whole Gaussians, so with its map ``exact`` the last
    one has its full weight, and another factor than sqrt(mu) gives the same spread.
    """

    def __init__(self, gaussians: Gaussians, mu: float, exact: ExactMap | None = None) -> None:
        self._gaussians = gaussians
        self._count = math.ceil(2 * mu)
        self._surplus = 0.0 if exact else self._count - 2 * mu
        self._gain = _clocked_gain(mu, exact) if exact else math.sqrt(mu)
        # Near mu = 1 the phase still swings almost as fast as w passes zero.
        self._steps = SPAN * (16 if mu < 1.125 and not exact else 4)
        self._span = lru_cache(maxsize=2)(self._integrate)

    def __call__(self, t: Array) -> Array:
        """Return the phase."""
        return by_blocks(t, SPAN, lambda index, times: self._span(index)(times))

    def _integrate(self, index: int) -> CubicSpline:
        share = np.linspace(0, 1, self._steps + 1)
        t = (index + share) * SPAN
        w, last = (self._gaussians.pair(k, t) for k in (0, (self._count - 1) // 2))
        surplus = self._surplus * (last.real if self._count % 2 else last.imag) ** 2
        rest = self._gaussians.reference(self._count, t) - np.abs(w) ** 2 - surplus
        steps = self._gain * np.angle(w[:-1].conj() * w[1:] + (rest[:-1] + rest[1:]) / 2)
        theta = np.angle(w[0]) + np.r_[0, np.cumsum(steps)]
        miss = np.angle(w[-1] * np.exp(-1j * theta[-1]))
        return CubicSpline(t, theta + miss * share)
