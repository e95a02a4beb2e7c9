# SPDX-License-Identifier: GPL-3.0-or-later
"""The autocorrelation of the envelope as a power series in delta.

The bivariate gamma density is diagonal in the Laguerre polynomials. So if the envelope is
g(x) of a reference process x, the double integral (20) is the sum of c_n^2 delta^n, with c_n the
Laguerre coefficients of g. For the classical model that sum is the 2F1 series of eq. (9).
Series here are for unit mean power, so their terms add up to 1.
"""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass

import numpy as np
from scipy import integrate, special

from . import _gamma
from ._arrays import Array
from ._envelope import Envelope
from ._noncentral import Level

_TERMS = 2048


@dataclass(frozen=True)
class Series:
    """The first terms of a series whose later ones fall as (n + shift)^-(decay + 1)."""

    terms: Array
    decay: float
    shift: float

    def __call__(self, log_delta: Array) -> Array:
        """Sum the series at each ln(delta) in a flat array."""
        total = np.polynomial.polynomial.polyval(np.exp(log_delta), self.terms)
        rest = 1 - math.fsum(self.terms)
        if rest > 1e-11:
            near = log_delta * _TERMS > -30
            total[near] += rest * np.array([self._rest_kept(-x) for x in log_delta[near]])
        return np.where(log_delta == 0, 1.0, total)

    def _rest_kept(self, damping: float) -> float:
        """The mean of delta^n over the omitted terms, taken as an integral over ln n."""
        if damping == 0:
            return 1.0
        start = damping * (_TERMS - 0.5 + self.shift)
        end = min(math.log(50) - math.log(start), 40 / self.decay, _gamma.LARGEST_LOG)
        kept, _ = integrate.quad(
            lambda w: math.exp(damping * self.shift - self.decay * w - start * math.exp(w)),
            0,
            end,
            epsabs=1e-12,
            epsrel=1e-12,
            limit=200,
        )
        return float(self.decay * kept)


def _power_law_series(terms: Array, mu: float, power: float) -> Series:
    """Attach the tail that the coefficients of x^power have under Gamma(mu)."""
    decay = mu + 2 * power
    return Series(terms, decay, (mu * (mu - 1) / 2 - power * (power + 1)) / (decay + 1))


def _nodes(mu: float, power: float) -> tuple[Array, Array]:
    """Nodes x and Gamma(mu) weights that resolve every polynomial, and x^power near 0."""
    low = math.sqrt(special.gammaincinv(mu, 1e-30))
    high = math.sqrt(special.gammainccinv(mu + 2 * power, 1e-30))
    edges = np.arange(max(low, 0.15), high + 0.15, 0.15)
    edges = (
        np.concatenate([0.15 * 0.5 ** np.arange(60.0, 0.0, -1.0), edges]) if low < 0.15 else edges
    )
    points, weights = special.roots_legendre(16)
    half = np.diff(edges)[:, None] / 2
    root = (edges[:-1, None] + half * (1 + points)).ravel()
    density = 2 * np.exp(_gamma.log_density(2 * np.log(root), np.asarray(mu))) / root
    return root**2, (half * weights).ravel() * density


@functools.lru_cache(maxsize=64)
def series(alpha: float, mu: float, ref_shape: float) -> Series:
    """The series of an alpha-mu envelope that is rank-matched to a Gamma(ref_shape) process."""
    envelope = Envelope(alpha, mu)
    if ref_shape == mu:
        n = np.arange(_TERMS - 1)
        ratios = (n - 1 / alpha) ** 2 / ((n + mu) * (n + 1))
        first = np.exp(2 * envelope.log_z_moment(1.0) - envelope.log_z_moment(2.0))
        return _power_law_series(np.cumprod(np.append(first, ratios)), mu, 1 / alpha)

    x, weights = _nodes(ref_shape, 1 / alpha)
    mapped = Level(np.asarray(ref_shape), np.zeros(())).same_quantile(np.log(x), envelope.mu)
    level = np.exp(envelope.log_level(mapped))
    previous, current = np.zeros_like(x), np.sqrt(weights)
    target = level * current
    coefficients = np.empty(_TERMS)
    for k in range(_TERMS):
        coefficients[k] = target @ current
        following = (2 * k + ref_shape - x) * current - math.sqrt(
            k * (k + ref_shape - 1)
        ) * previous
        previous, current = current, following / math.sqrt((k + 1) * (k + ref_shape))
    return _power_law_series(coefficients**2, ref_shape, ref_shape / (mu * alpha))
