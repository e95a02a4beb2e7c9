# SPDX-License-Identifier: GPL-3.0-or-later
"""Fixed maps from the reference x to the Gamma(mu) level z, and from z to the envelope."""

from __future__ import annotations

import math

import numpy as np
from scipy import special
from scipy.interpolate import CubicSpline

from ._grid import Array


def log_odds(shape: float, x: Array) -> Array:
    """Return log(P / Q) of the Gamma(shape) distribution at x."""
    tiny = np.finfo(float).tiny
    below = np.maximum(special.gammainc(shape, x), tiny)
    above = np.maximum(special.gammaincc(shape, x), tiny)
    odds: Array = np.log(below) - np.log(above)
    return odds


def log_quantile(shape: float, odds: Array) -> Array:
    """Return log z at the given log odds, each tail from its own probability."""
    z = np.empty_like(odds)
    low = odds < 0
    z[low] = special.gammaincinv(shape, special.expit(odds[low]))
    z[~low] = special.gammainccinv(shape, special.expit(-odds[~low]))
    # Where z would underflow, P = z^shape / Gamma(shape + 1).
    deep = (special.gammaln(shape + 1) - np.logaddexp(0, -odds)) / shape
    return np.where(z > 1e-100, np.log(np.maximum(z, 1e-100)), deep)


def inverse_map(mu_ref: float, mu: float, x: Array) -> Array:
    """Return log z by eq. (24): z is as probable as x."""
    return np.log(x) if mu_ref == mu else log_quantile(mu, log_odds(mu_ref, x))


class ExactMap:
    """The level map and the clock rate of the exact method, for mu > 1/2.

    With a = mu_ref - 1/2 and b = mu - 1/2, z solves (z/b)^b e^(b-z) = (x/a)^a e^(a-x) on
    the same side of b as x is of a.
    """

    def __init__(self, mu: float) -> None:
        a, b = math.ceil(2 * mu) / 2 - 0.5, mu - 0.5
        v = np.sinh(np.linspace(-np.arcsinh(800), np.arcsinh(60), 2000)) / 10  # log(x / a)
        wanted = a / b * (np.expm1(v) - v)
        # Bisect for y = log(z / b), between the peak and a bound on the same side.
        inner, outer = np.zeros_like(v), np.where(v < 0, -wanted - 1, np.log(2 * wanted + 3))
        for _ in range(80):
            y = (inner + outer) / 2
            beyond = np.expm1(y) - y > wanted
            inner, outer = np.where(beyond, inner, y), np.where(beyond, y, outer)
        self._curve = CubicSpline(v + math.log(a), inner + math.log(b))

    def log_z(self, x: Array) -> Array:
        """Return the level."""
        level: Array = self._curve(np.log(x))
        return level

    def rate(self, x: Array) -> Array:
        """Return dt/ds = d sqrt(z) / d sqrt(x)."""
        log_x = np.log(x)
        rate: Array = np.exp((self._curve(log_x) - log_x) / 2) * self._curve(log_x, 1)
        return rate


def envelope(log_z: Array, alpha: float, mu: float, r_hat: float | None) -> Array:
    """Return r = r_hat (z / mu)^(1 / alpha), eq. (13), within the range of a float32."""
    if r_hat is None:
        log_scale = (math.lgamma(mu) - math.lgamma(mu + 2 / alpha)) / 2
    else:
        log_scale = math.log(r_hat) - math.log(mu) / alpha
    r: Array = np.exp(np.clip(log_z / alpha + log_scale, -80, 80))
    return r
