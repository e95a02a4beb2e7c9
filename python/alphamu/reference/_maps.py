# SPDX-License-Identifier: GPL-3.0-or-later
"""Fixed maps from the reference process x to the level z, and from z to the envelope.

Both are Gamma distributed, or with a line of sight of power ``lam`` = kappa mu its non-central
form.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy import optimize, special
from scipy.interpolate import CubicSpline, PchipInterpolator

from ..theory._noncentral import Level
from ._grid import Array


def _level(shape: float, lam: float) -> Level:
    return Level(np.asarray(shape, float), np.asarray(lam, float))


@lru_cache(maxsize=16)
def _table(shape: float, lam: float) -> tuple[PchipInterpolator, PchipInterpolator]:
    """Return log z against the log odds and back, since non-central quantiles are slow."""
    odds = 8 * np.sinh(np.linspace(-3, 3, 801))
    log_z = _level(shape, lam).quantile(-np.logaddexp(0, -odds), -np.logaddexp(0, odds))
    return PchipInterpolator(odds, log_z), PchipInterpolator(log_z, odds)


def _look_up(curve: PchipInterpolator, at: Array) -> Array:
    return np.asarray(curve(np.clip(at, curve.x[0], curve.x[-1])))


def log_odds(shape: float, x: Array, lam: float = 0.0) -> Array:
    """Return log(P / Q) of the distribution at x."""
    if lam:
        return _look_up(_table(shape, lam)[1], np.log(x))
    tiny = np.finfo(float).tiny
    below = np.maximum(special.gammainc(shape, x), tiny)
    above = np.maximum(special.gammaincc(shape, x), tiny)
    odds: Array = np.log(below) - np.log(above)
    return odds


def log_quantile(shape: float, odds: Array, lam: float = 0.0) -> Array:
    """Return log z at the given log odds, each tail from its own probability."""
    if lam:
        return _look_up(_table(shape, lam)[0], odds)
    z = np.empty_like(odds)
    low = odds < 0
    z[low] = special.gammaincinv(shape, special.expit(odds[low]))
    z[~low] = special.gammainccinv(shape, special.expit(-odds[~low]))
    # Where z would underflow, P = z^shape / Gamma(shape + 1).
    deep = (special.gammaln(shape + 1) - np.logaddexp(0, -odds)) / shape
    return np.where(z > 1e-100, np.log(np.maximum(z, 1e-100)), deep)


def inverse_map(mu_ref: float, mu: float, x: Array, lam: float = 0.0) -> Array:
    """Return log z by eq. (24): z is as probable as x."""
    return np.log(x) if mu_ref == mu else log_quantile(mu, log_odds(mu_ref, x, lam), lam)


def _crossing_curve(shape: float, lam: float) -> tuple[float, Callable[[Array], Array]]:
    """Return the log z that is crossed most often, and the log of that rate over another's."""
    level = _level(shape, lam)

    def rarity(u: Array) -> Array:
        return u / 2 - level.log_density(u)

    bounds = math.log(shape - 0.5) - 1, math.log(shape + lam) + 1
    peak = optimize.minimize_scalar(rarity, None, bounds, (), "bounded", options={"xatol": 1e-9})
    return peak.x, lambda u: rarity(u) - peak.fun


class ExactMap:
    """The level map and the clock rate of the exact method, for mu > 1/2.

    z and x lie on the same side of the peaks of their crossing-rate curves, and at the same
    fraction of them.
    """

    def __init__(self, mu: float, lam: float = 0.0) -> None:
        x_peak, x_drop = _crossing_curve(math.ceil(2 * mu) / 2, lam)
        z_peak, z_drop = _crossing_curve(mu, lam)
        width = 0.1 / math.sqrt(1 + lam)
        v = width * np.sinh(np.linspace(-np.arcsinh(80 / width), np.arcsinh(60), 2000))
        v = v[np.abs(v) > width / 1000]  # at the peak itself, rounding would decide
        wanted = x_drop(x_peak + v)
        inner, outer = np.zeros_like(v), v
        while (short := z_drop(z_peak + outer) < wanted).any():
            outer = np.where(short, 2 * outer, outer)
        for _ in range(50):
            y = (inner + outer) / 2
            beyond = z_drop(z_peak + y) > wanted
            inner, outer = np.where(beyond, inner, y), np.where(beyond, y, outer)
        self._curve = CubicSpline(x_peak + v, z_peak + inner)

    def log_z(self, x: Array) -> Array:
        """Return the level."""
        level: Array = self._curve(np.log(x))
        return level

    def rate(self, x: Array) -> Array:
        """Return dt/ds = d sqrt(z) / d sqrt(x)."""
        log_x = np.log(x)
        rate: Array = np.exp((self._curve(log_x) - log_x) / 2) * self._curve(log_x, 1)
        return rate


@lru_cache(maxsize=16)
def _log_power(alpha: float, mu: float, lam: float) -> float:
    return float(_level(mu, lam).log_moment(np.asarray(2 / alpha)))


def steady_share(alpha: float, mu: float, lam: float) -> float:
    """Return E[R]^2 / E[R^2], the most that a line of sight can have of the power."""
    return math.exp(2 * _log_power(2 * alpha, mu, lam) - _log_power(alpha, mu, lam))


def envelope(
    log_z: Array,
    alpha: float,
    mu: float,
    r_hat: float | None,
    lam: float = 0.0,
    gain_db: float = 0.0,
) -> Array:
    """Return r = r_hat (z / E[z])^(1 / alpha), eq. (13), within the range of a float32."""
    if r_hat is None:
        log_scale = -_log_power(alpha, mu, lam) / 2
    else:
        log_scale = math.log(r_hat) - math.log(mu + lam) / alpha
    r: Array = np.exp(np.clip(log_z / alpha + log_scale + gain_db * math.log(10) / 20, -80, 80))
    return r
