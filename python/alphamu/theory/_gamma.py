# SPDX-License-Identifier: GPL-3.0-or-later
"""The Gamma(mu, 1) distribution in terms of u = ln z.

Logarithms keep the tails usable: at mu = 0.05 the 1e-20 quantile of z is below the smallest
double, although the envelope z^(1/alpha) need not be.
"""

from __future__ import annotations

import numpy as np
from scipy import special

from ._arrays import Array

LARGEST_LOG = 600.0
_SERIES_BELOW = 1e-200
_SERIES_TERMS = 40


def log_density(u: Array, mu: Array) -> Array:
    """Log of the density of u, z^mu exp(-z) / Gamma(mu)."""
    return np.asarray(mu * u - np.exp(u) - special.gammaln(mu))


def log_lower(u: Array, mu: Array) -> Array:
    """Log of P(mu, z), by its power series where P or z would underflow."""
    u, mu = np.broadcast_arrays(u, mu)
    share = special.gammainc(mu, np.exp(u))
    deep = (share < _SERIES_BELOW) | (u < -LARGEST_LOG)
    out = np.array(np.log(np.where(deep, 1.0, share)))
    if deep.any():
        u, mu = u[deep], mu[deep]
        z, series = np.exp(u), np.ones_like(u)
        for n in range(_SERIES_TERMS, 0, -1):
            series = 1 + series * z / (mu + n)
        out[deep] = log_density(u, mu) + np.log(series / mu)
    return out


def log_upper(u: Array, mu: Array) -> Array:
    """Log of 1 - P(mu, z), by its asymptotic series where that would underflow."""
    u, mu = np.broadcast_arrays(u, mu)
    share = special.gammaincc(mu, np.exp(u))
    far = share < _SERIES_BELOW
    out = np.array(np.log(np.where(far, 1.0, share)))
    if far.any():
        u, mu = u[far], mu[far]
        z, series = np.exp(u), np.ones_like(u)
        for n in range(_SERIES_TERMS, 0, -1):
            series = 1 + series * (mu - n) / z
        out[far] = log_density(u, mu) - u + np.log(series)
    return out


def _lower_quantile(log_share: Array, mu: Array) -> Array:
    z = special.gammaincinv(mu, np.exp(log_share))
    deep = (z < _SERIES_BELOW) | (log_share < np.log(_SERIES_BELOW))
    u = np.log(np.where(deep, 1.0, z))
    if deep.any():
        target, mu = log_share[deep], mu[deep]
        root = (target + special.gammaln(mu + 1)) / mu
        for _ in range(6):
            root += (target - log_lower(root, mu)) / (mu - np.exp(root))
        u[deep] = root
    return np.asarray(u)


def _upper_quantile(log_share: Array, mu: Array) -> Array:
    z = special.gammainccinv(mu, np.maximum(np.exp(log_share), _SERIES_BELOW))
    far = log_share < np.log(_SERIES_BELOW)
    if far.any():
        target, mu, root = log_share[far], mu[far], z[far]
        for _ in range(8):
            root += (log_upper(np.log(root), mu) - target) / (1 - (mu - 1) / root)
        z[far] = root
    return np.asarray(np.log(z))


def quantile(log_below: Array, log_above: Array, mu: Array) -> Array:
    """The u with these log probabilities below and above it, found from the smaller."""
    log_below, log_above, mu = np.broadcast_arrays(log_below, log_above, mu)
    low = log_below < log_above
    u = np.empty(mu.shape)
    u[low] = _lower_quantile(log_below[low], mu[low])
    u[~low] = _upper_quantile(log_above[~low], mu[~low])
    return u
