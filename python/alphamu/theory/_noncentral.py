# SPDX-License-Identifier: GPL-3.0-or-later
"""The distribution of z with a line of sight, in terms of u = ln z.

2z is non-central chi-squared with 2 mu degrees of freedom and non-centrality 2 lam, where
lam = kappa mu. That is a Gamma(mu + j) distribution with j drawn from Poisson(lam).
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from . import _gamma
from ._arrays import Array

# Below this log density SciPy's tails lose their digits, and then underflow.
_FAR = -40.0
# Up to this lam z, the Poisson sum of the lower tail ends within so many terms.
_SUM_BELOW, _SUM_TERMS = 400.0, 56
_LAGUERRE = special.roots_laguerre(32)


def log_scaled_0f1(mu: Array, y: Array) -> Array:
    """Log of exp(-y) 0F1(; mu; y^2/4), which is exp(-y) Gamma(mu) (y/2)^(1-mu) I_(mu-1)(y)."""
    with np.errstate(all="ignore"):
        quarter = y**2 / 4
        series: np.ndarray = np.ones_like(y)
        for n in range(25, 0, -1):
            series = 1 + series * quarter / (n * (mu + n - 1))
        first_order = (4 * (mu - 1) ** 2 - 1) / (8 * y)
        log_bessel = np.where(
            y < 1e8, np.log(special.ive(mu - 1, y)), -first_order - np.log(2 * np.pi * y) / 2
        )
        large = special.gammaln(mu) + (1 - mu) * np.log(y / 2) + log_bessel
        return np.where(quarter < mu + 1, np.log(series) - y, large)


def _log_density(u: Array, mu: Array, lam: Array) -> Array:
    root, tone = np.exp(u / 2), np.sqrt(lam)
    bessel = log_scaled_0f1(mu, 2 * root * tone)
    return np.asarray(mu * u - (root - tone) ** 2 - special.gammaln(mu) + bessel)


def _log_far_tail(u: Array, mu: Array, lam: Array) -> Array:
    """The mass beyond u, by Gauss-Laguerre: out there the density is nearly exponential."""
    z = np.exp(u)
    slope = mu / 2 - z + np.sqrt(mu**2 / 4 + lam * z)
    nodes, weights = (column[:, None] for column in _LAGUERRE)
    steps = nodes / np.abs(slope)
    # It is exponential in u below the peak, and in z above it.
    growth = np.where(slope > 0, 0.0, np.log1p(steps))
    terms = _log_density(u + np.where(slope > 0, -steps, growth), mu, lam) - growth
    total = special.logsumexp(terms + nodes + np.log(weights), axis=0)
    return np.asarray(total - np.log(np.abs(slope)))


def _log_poisson(j: Array, lam: Array | float) -> Array:
    return np.asarray(j * np.log(lam) - lam - special.gammaln(j + 1))


def _log_lower_sum(u: Array, mu: Array, lam: Array) -> Array:
    j = np.arange(float(_SUM_TERMS))[:, None]
    return np.asarray(special.logsumexp(_log_poisson(j, lam) + _gamma.log_lower(u, mu + j), axis=0))


def _log_tails(u: Array, mu: Array, lam: Array) -> Array:
    """The log probabilities below and above u, as two rows."""
    from scipy.stats import ncx2  # slow to import, and needed only with a line of sight

    z = np.exp(u)
    low = z < mu + lam
    far = (_log_density(u, mu, lam) < _FAR) | (u < -100)
    summed = far & low & (lam * z < _SUM_BELOW)
    tail = np.empty_like(u)
    for chosen, function in ((summed, _log_lower_sum), (far & ~summed, _log_far_tail)):
        if chosen.any():
            tail[chosen] = function(u[chosen], mu[chosen], lam[chosen])
    for chosen, share in ((~far & low, ncx2.cdf), (~far & ~low, ncx2.sf)):
        if chosen.any():
            tail[chosen] = np.log(share(2 * z[chosen], 2 * mu[chosen], 2 * lam[chosen]))
    rest = np.log1p(-np.exp(tail))
    return np.where(low, [tail, rest], [rest, tail])


def _quantile(log_below: Array, log_above: Array, mu: Array, lam: Array) -> Array:
    """Newton's method on the log odds, within bounds that it narrows."""
    low = _gamma.quantile(log_below, log_above, mu)
    scattered = _gamma.quantile(log_below, log_above, np.maximum(mu, 1))
    high = 2 * np.logaddexp(scattered / 2, np.log(lam) / 2)
    # The first guess is from the Gamma distribution with the same mean and variance.
    scale = (mu + 2 * lam) / (mu + lam)
    guess = _gamma.quantile(log_below, log_above, np.minimum((mu + lam) / scale, 200))
    guess = np.where(mu + lam < 200, guess + np.log(scale), np.log(mu + lam))
    u = np.clip(guess, low, high)
    left = np.flatnonzero(high - low > 1e-14 * np.abs(u))
    for _ in range(200):
        if not len(left):
            break
        at = (u[left], mu[left], lam[left])
        below, above = _log_tails(*at)
        excess = (below - log_below[left]) - (above - log_above[left])
        low[left] = np.where(excess < 0, u[left], low[left])
        high[left] = np.where(excess < 0, high[left], u[left])
        newton = u[left] - excess * np.exp(below + above - _log_density(*at))
        inside = (newton >= low[left]) & (newton <= high[left])
        u[left] = np.where(inside, newton, (low[left] + high[left]) / 2)
        moving = np.abs(u[left] - at[0]) > 1e-14 * (1 + np.abs(at[0]))
        left = left[moving & (np.abs(excess) > 1e-8)]
    return u


def _log_moment(order: float, mu: float, lam: float) -> float:
    if lam == 0 or mu + order <= 0:
        return float(special.gammaln(mu + order) - special.gammaln(mu))
    peak = lam / 2 + math.sqrt(lam**2 / 4 + lam * max(order, 0))
    reach = 12 * math.sqrt(peak) + 40 + mu
    j = np.arange(max(math.floor(lam - reach), 0), peak + reach)
    ratios = special.gammaln(mu + j + order) - special.gammaln(mu + j)
    weights = _log_poisson(j, lam)
    # The weights share a rounding error, which their sum takes out.
    return float(special.logsumexp(weights + ratios) - special.logsumexp(weights))


@dataclass(frozen=True)
class Level:
    """The distribution of z. Where ``lam`` is 0 it is Gamma(mu)."""

    mu: Array
    lam: Array

    def _either(
        self, central: Callable[..., Array], other: Callable[..., Array], *values: Array
    ) -> Array:
        *arguments, lam = np.broadcast_arrays(*values, self.mu, self.lam)
        sight = lam > 0
        if not sight.any():
            return central(*arguments)
        out = np.empty(lam.shape)
        out[~sight] = central(*(a[~sight] for a in arguments))
        with np.errstate(all="ignore"):
            out[sight] = other(*(a[sight] for a in arguments), lam[sight])
        return out

    def log_density(self, u: Array) -> Array:
        """Log of the density of u."""
        return self._either(_gamma.log_density, _log_density, u)

    def log_lower(self, u: Array) -> Array:
        """Log of the probability below u."""
        return self._either(_gamma.log_lower, lambda *at: _log_tails(*at)[0], u)

    def log_upper(self, u: Array) -> Array:
        """Log of the probability above u."""
        return self._either(_gamma.log_upper, lambda *at: _log_tails(*at)[1], u)

    def quantile(self, log_below: Array, log_above: Array) -> Array:
        """The u with these log probabilities below and above it."""
        return self._either(_gamma.quantile, _quantile, log_below, log_above)

    def same_quantile(self, u: Array, other_mu: Array) -> Array:
        """The value that has the rank of u, given ``other_mu`` and the same line of sight."""
        if np.all(self.mu == other_mu):
            return u + np.zeros_like(self.mu + other_mu + self.lam)
        return Level(other_mu, self.lam).quantile(self.log_lower(u), self.log_upper(u))

    def log_map_slope(self, u: Array, mapped: Array, other_mu: Array) -> Array:
        """Log of d(mapped)/du for `same_quantile`: the ratio of the two densities."""
        ratio = self.log_density(u) - Level(other_mu, self.lam).log_density(mapped)
        # Far up the two densities cancel to rounding, and the slope is within 1e-7 of 1.
        return np.where(u > 18.0, 0.0, ratio)

    def log_moment(self, order: Array) -> Array:
        """Log of E[z^order], for an order above -mu."""
        return self._either(
            lambda order, mu: np.asarray(special.gammaln(mu + order) - special.gammaln(mu)),
            np.vectorize(_log_moment, otypes=[float]),
            order,
        )

    def mean(self, log_f: Callable[[Array], Array], lowest: float, step: float) -> float:
        """E[f(u)] for one distribution, where f has no detail below ``lowest`` or ``step``.

        The trapezoid rule converges geometrically on a smooth bump, once that has been found.
        """
        mu, lam = float(self.mu), float(self.lam)
        start = min(math.log(mu), lowest) - 40 / mu - 10 / math.sqrt(mu)
        stop = 2 * math.log(math.sqrt(lam) + math.sqrt(mu + 40) + 8)
        with np.errstate(divide="ignore", over="ignore", under="ignore"):
            for _ in range(2):
                u, coarse = np.linspace(start, stop, 1024, retstep=True)
                terms = log_f(u) + self.log_density(u)
                bump = u[terms >= terms.max() - 45]
                start, stop = bump[0] - 2 * coarse, bump[-1] + 2 * coarse
            step = 0.2 * min(step, 1 / math.sqrt(max(mu + lam, 1)))
            u = start + step * np.arange((stop - start) / step)
            return float(step * np.exp(log_f(u) + self.log_density(u)).sum())
