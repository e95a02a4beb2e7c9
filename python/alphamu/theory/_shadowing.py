# SPDX-License-Identifier: GPL-3.0-or-later
"""Fading times log-normal shadowing, which has no closed form.

The log of the envelope is that of the fading plus a Gaussian, whose standard deviation in nepers
is called ``spread`` here. Every integral is a trapezoid sum over a smooth bump, which converges
geometrically.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ._arrays import Array, parameter, result
from ._envelope import Envelope
from ._gamma import LARGEST_LOG

NEPERS_PER_DB = math.log(10) / 20

# Beyond this many standard deviations the Gaussian density underflows.
_REACH = 38.0
_STEP = 0.1
_SMALLEST = math.ulp(0.0)


def _gaussian(z: Array) -> Array:
    return np.asarray(np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi))


def _tail(log_level: float, envelope: Envelope, spread: float, side: int) -> float:
    """The probability below a level if ``side`` is 1, or above it if that is -1."""
    if envelope.steady:
        return float(special.ndtr(side * (log_level - np.log(envelope.constant)) / spread))
    u = float(envelope.alpha * (log_level - envelope.log_scale))
    width = float(envelope.alpha) * spread
    # The sum runs over the narrower of the two densities, across which the other's tail is smooth.
    if width**2 * max(float(envelope.mu + envelope.z.lam), 1) >= 1:
        return envelope.z.mean(lambda v: special.log_ndtr(side * (u - v) / width), u, width)
    z = np.arange(-_REACH, _REACH, _STEP)
    log_tail = envelope.z.log_lower if side > 0 else envelope.z.log_upper
    return float(_STEP * _gaussian(z) @ np.exp(log_tail(np.minimum(u - width * z, LARGEST_LOG))))


def cdf(level: float, envelope: Envelope, spread: float) -> float:
    """The share of time that one shadowed envelope is below a level."""
    if not 0 < level < math.inf:
        return float(level > 0)
    return min(_tail(math.log(level), envelope, spread, 1), 1.0)


def ppf(share: float, envelope: Envelope, spread: float) -> float:
    """The level that one shadowed envelope is below for a share of the time."""
    from scipy.optimize import brentq  # slow to import, and needed only here

    if share in (0, 1):
        return math.inf if share else 0.0
    if envelope.steady:
        return float(envelope.constant * np.exp(spread * special.ndtri(share)))
    side, log_tail = (1, math.log(share)) if share < 0.5 else (-1, math.log1p(-share))
    # A product is beyond a level only if one factor is beyond its own, and surely if both are.
    # So the factors' quantiles at half the tail, and at its square root, enclose the answer.
    logs = np.array([log_tail - math.log(2), log_tail / 2])
    fading = envelope.z.quantile(*(logs, np.log1p(-np.exp(logs)))[::side])
    bounds = envelope.log_level(fading) + side * spread * special.ndtri(np.exp(logs) + _SMALLEST)

    def excess(log_level: float) -> float:
        return math.log(_tail(log_level, envelope, spread, side) + _SMALLEST) - log_tail

    return float(np.exp(brentq(excess, *bounds, xtol=1e-14)))


def where_shadowed(
    statistic: Callable[[float, Envelope, float], float],
    unshadowed: Array,
    x: ArrayLike,
    envelope: Envelope,
    shadow_db: ArrayLike,
) -> Array:
    """Return `cdf` or `ppf` of ``x`` where there is shadowing, and ``unshadowed`` elsewhere."""
    spread = parameter("shadow_db", shadow_db) * NEPERS_PER_DB
    r_hat = np.exp(envelope.log_scale + envelope.log_mean_z / envelope.alpha)
    r_hat = np.where(envelope.steady, envelope.constant, r_hat)
    values, levels, spreads, *fading = np.broadcast_arrays(
        unshadowed, x, spread, envelope.alpha, envelope.mu, r_hat, envelope.kappa
    )
    values = values.copy()
    with np.errstate(all="ignore"):
        for at in map(tuple, np.argwhere(spreads > 0)):
            one = Envelope(*(each[at] for each in fading))
            values[at] = statistic(float(levels[at]), one, float(spreads[at]))
    return result(values)


def mean_of_falling(errors: Callable[[float], float], spread: float) -> float:
    """Average an error rate, which is a function of the shadowing in nepers, over the shadowing."""
    if not spread:
        return errors(0.0)

    def terms(z: Array) -> Array:
        return np.asarray(_gaussian(z) * [errors(spread * each) for each in z])

    # Errors grow as the gain falls, so the bump lies at or below 0.
    coarse = np.arange(-_REACH, 9, 2)
    heights = terms(coarse)
    if not heights.any():
        return 0.0
    low, high = coarse[heights >= 1e-14 * heights.max()][[0, -1]] + [-2, 2]
    # The rate without fading is the steepest. It makes the bump narrower the further out it is.
    step = min(0.2 / spread, 0.7 / math.sqrt(1 + 2 * spread * abs(low)))
    return float(step * terms(np.arange(low, high, step)).sum())
