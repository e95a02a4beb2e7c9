# SPDX-License-Identifier: GPL-3.0-or-later
"""The phase about a line of sight, which gives that kappa / (1 + kappa) of the power."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from scipy import optimize, special
from scipy.interpolate import CubicSpline

from ._gaussians import Gaussians
from ._grid import Array, by_blocks
from ._maps import ExactMap, envelope, inverse_map, steady_share

SLOW_FROM = 1.125
"""Below this mu the envelope has nulls, at which the phase of its own pair turns."""
_STRONGEST_PULL = 0.5
_SPAN = 256
_MARGIN = 16
_SLOW_PAIR = -1


def pulled(angle: Array, pull: float) -> Array:
    """Return angles that are drawn towards 0, or pushed away from it by a negative pull."""
    phasor = np.exp(1j * angle)
    return np.asarray(np.angle((phasor + pull) / (1 + pull * phasor)))


def fit_pull(
    alpha: float, mu: float, lam: float, shares: dict[int, float], exact: ExactMap | None
) -> float | None:
    """Return the pull on the first pair's angle, or None if it would be too strong.

    ``shares`` gives the share of the time for each number of Gaussians, which is 2 or 3.
    """
    centre = math.sqrt(lam)
    inmost = max(centre - 5, 0)
    radius = inmost + (centre + 7 - inmost) * (np.arange(96)[:, None] + 0.5) / 96
    angle = min(np.pi, 12 / (1 + centre)) * (np.arange(48) + 0.5) / 48
    density = radius * np.exp(-(np.abs(radius * np.exp(1j * angle) - centre) ** 2))
    moments = np.zeros((3, *radius.shape))
    for n, share in shares.items():
        third = (np.arange(20) + 0.5) / 4 if n == 3 else np.zeros(1)
        x = radius**2 + third**2
        weight = share * special.softmax(-(third**2)) * (exact.rate(x) if exact else 1)
        log_z = exact.log_z(x) if exact else inverse_map(n / 2, mu, x, lam)
        r = envelope(log_z, alpha, mu, None, lam)
        moments += [np.sum(weight * r**k, axis=1, keepdims=True) for k in range(3)]
    total, mean, power = density * moments

    def surplus(pull: float) -> float:
        line = np.sum(mean * np.cos(pulled(angle, pull)))
        return float(line / np.sqrt(total.sum() * power.sum())) - math.sqrt(lam / (mu + lam))

    if not surplus(-_STRONGEST_PULL) < 0 < surplus(_STRONGEST_PULL):
        return None
    plain = alpha == 2 and mu == 1
    return 0.0 if plain else float(optimize.brentq(surplus, -_STRONGEST_PULL, _STRONGEST_PULL))


def rice_factor(share: float) -> float:
    """Return the K for which the phasor of v + sqrt(K) has ``share`` as its squared mean."""
    if share > 0.999:
        return 0.5 / max(1 - share, 1e-12)

    def surplus(k: float) -> float:
        return float(np.pi * k / 4 * (special.i0e(k / 2) + special.i1e(k / 2)) ** 2 - share)

    return float(optimize.brentq(surplus, 0, 1000))


def _own_spread(k: float) -> float:
    """Return the mean square of the spline's rate, over that of v's frequency."""
    if k > 60:
        return 0.5 / (k - 1)
    orders = np.arange(1, 180)
    return float(3.7 + np.sum(np.cumprod(k / orders) / orders)) * math.exp(-k) / 2


def _wanted_spread(alpha: float, mu: float, lam: float) -> float:
    """Return the same for a Rice phase that mu clusters steady, and at most that of kappa 0."""
    centre = math.sqrt(lam + mu - 1 + math.sqrt(mu * mu - mu))
    scattered = 0.5 / (mu - 1 + 2 / alpha)
    if centre > 5:
        return min(scattered, 0.5 / (centre**2 - 1))
    root = (np.arange(48)[:, None] + 0.5) / 48
    place = (centre + 5) * root**2 * np.exp(1j * np.pi * (np.arange(12) + 0.5) / 12)
    z = np.abs(place - centre + math.sqrt(lam)) ** 2 + mu - 1
    weight = root**3 * z ** (2 / alpha) * np.exp(-(np.abs(place - centre) ** 2))
    return min(scattered, float(np.average(0.5 / (np.abs(place) ** 2 + 1e-3), weights=weight)))


class SlowPhase:
    """The angle of v + sqrt(K), where v is a slowed Gaussian process of the phase's own.

    It is taken at 8 knots in each slowed period, which a spline joins, so it never swings.
    ``motion`` is the line of sight's shift over the RMS spread of the Doppler spectrum.
    """

    def __init__(
        self, gaussians: Gaussians, alpha: float, mu: float, lam: float, motion: float
    ) -> None:
        self._gaussians = gaussians
        self.rice_factor = rice_factor(lam / (mu + lam) / steady_share(alpha, mu, lam))
        wanted = _wanted_spread(alpha, max(mu, 1), lam) * (1 + motion**2)
        octaves = np.clip(math.log2(wanted / _own_spread(self.rice_factor)) / 2, -6, 0)
        # Another speed is another phase altogether, so a small change mostly keeps it.
        self.speed = 2 ** (round(6 * octaves) / 6)
        self._span = lru_cache(maxsize=2)(self._join)

    def __call__(self, t: Array) -> Array:
        """Return the phase against the line of sight's."""
        return by_blocks(t * self.speed, _SPAN, lambda index, slowed: self._span(index)(slowed))

    def _join(self, index: int) -> CubicSpline:
        knots = index * _SPAN + np.arange(-_MARGIN, _SPAN + _MARGIN + 1.0)
        v = self._gaussians.pair(_SLOW_PAIR, knots)
        return CubicSpline(knots, np.unwrap(np.angle(v + math.sqrt(self.rice_factor))))
