# SPDX-License-Identifier: GPL-3.0-or-later
"""The likelihood of a record under the alpha-mu, Rice and alpha-kappa-mu distributions.

All are written for y = ln r, measured from `Levels.origin`, so that no level overflows.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..theory._noncentral import Level
from ._levels import Levels
from ._record import Array

_MAX_EXPONENT = 300.0


def rice_m(kappa: float) -> float:
    """The factor by which a line of sight lowers the variance of r^alpha over its squared mean."""
    return (1 + kappa) ** 2 / (1 + 2 * kappa)


class Model(ABC):
    """A distribution of y, with r_hat at ``location``."""

    location: float

    @abstractmethod
    def shape(self) -> dict[str, float]:
        """The blocks' alpha, mu and kappa."""

    @abstractmethod
    def log_density(self, y: Array) -> Array:
        """Log of the density of y."""

    @abstractmethod
    def cdf(self, y: Array) -> Array:
        """Probability of a value below y."""

    @abstractmethod
    def between(self, low: Array, high: Array) -> Array:
        """Probability of a value in each interval, or 0 where rounding would swamp it."""

    def log_cells(self, levels: Levels) -> Array:
        """Log-likelihood of one sample in each cell."""
        if not levels.rounded:
            return self.log_density(levels.nodes()).mean(axis=0)
        probability = self.between(levels.low, levels.high)
        result = np.log(np.maximum(probability, 1e-280))
        far = probability < 1e-280
        if far.any():
            # So far out, the density at the interval's nearer end sets the order of magnitude.
            ends = np.stack([np.maximum(levels.low, levels.high - 50), levels.high])[:, far]
            result[far] = self.log_density(ends).max(axis=0) + np.log(np.ptp(ends, axis=0) / 2)
        return result

    def log_likelihood(self, levels: Levels) -> float:
        """Log-likelihood of all the samples, as if they were independent."""
        return float(levels.count @ self.log_cells(levels))


@dataclass(frozen=True)
class AlphaMu(Model):
    """z = mu exp(alpha (y - location)) is Gamma(mu, 1)."""

    alpha: float
    mu: float
    location: float

    def shape(self) -> dict[str, float]:
        """No line of sight."""
        return {"alpha": self.alpha, "mu": self.mu, "kappa": 0.0}

    def _exponent(self, y: Array) -> Array:
        return np.minimum(self.alpha * (y - self.location), _MAX_EXPONENT)

    def log_density(self, y: Array) -> Array:
        """ln alpha + mu ln z - z - ln Gamma(mu)."""
        u = self._exponent(y)
        constant = math.log(self.alpha) + self.mu * (math.log(self.mu) - 1) - math.lgamma(self.mu)
        return constant + self.mu * (u - np.expm1(u))

    def cdf(self, y: Array) -> Array:
        """P(mu, z)."""
        return special.gammainc(self.mu, self.mu * np.exp(self._exponent(y)))

    def between(self, low: Array, high: Array) -> Array:
        """A difference of P below r_hat, and of 1 - P above it."""
        z = self.mu * np.exp(self._exponent(np.stack([low, high])))
        upper = low > self.location
        probability = np.empty(len(low))
        probability[upper] = -np.diff(special.gammaincc(self.mu, z[:, upper]), axis=0)[0]
        probability[~upper] = np.diff(special.gammainc(self.mu, z[:, ~upper]), axis=0)[0]
        return probability

    def density_scores(self, y: Array) -> Array:
        """Derivatives of `log_density` by ln alpha, ln mu and location, on a new first axis."""
        u = self._exponent(y)
        excess = self.mu * np.expm1(u)
        by_mu = self.mu * (math.log(self.mu) - special.digamma(self.mu) + u) - excess
        return np.stack([1 - u * excess, by_mu, self.alpha * excess])


@dataclass(frozen=True)
class Rice(Model):
    """A steady component of ``k`` times the scattered power. The RMS value is at ``location``."""

    k: float
    location: float

    def shape(self) -> dict[str, float]:
        """Rayleigh with a line of sight."""
        return {"alpha": 2.0, "mu": 1.0, "kappa": self.k}

    def _power(self, y: Array) -> Array:
        """Log of the power over the scattered power."""
        return np.minimum(2 * (y - self.location), _MAX_EXPONENT) + math.log1p(self.k)

    def log_density(self, y: Array) -> Array:
        """ln(2 p exp(-k - p) I0(2 sqrt(k p))), where p is the power over the scattered power."""
        log_power = self._power(y)
        amplitude, steady = np.exp(log_power / 2), math.sqrt(self.k)
        bessel = np.log(2 * special.i0e(2 * steady * amplitude))
        return log_power + bessel - (amplitude - steady) ** 2

    def cdf(self, y: Array) -> Array:
        """2p is non-central chi-squared, with two degrees of freedom."""
        power = np.minimum(np.exp(self._power(y)), (math.sqrt(self.k) + 7) ** 2)
        return special.chndtr(2 * power, 2, 2 * self.k)

    def between(self, low: Array, high: Array) -> Array:
        """Gauss-Legendre quadrature of the density of r, which is smooth down to r = 0."""
        nodes, weights = special.roots_sh_legendre(12)
        start = np.exp(low - high)
        fraction = start + np.outer(nodes, 1 - start)
        density = np.exp(self.log_density(high + np.log(fraction))) / fraction
        return (weights @ density) * (1 - start)


@dataclass(frozen=True)
class AlphaKappaMu(Model):
    """z = mu (1 + kappa) exp(alpha (y - location)), and 2z is non-central chi-squared."""

    alpha: float
    mu: float
    kappa: float
    location: float

    def shape(self) -> dict[str, float]:
        """All three are free."""
        return {"alpha": self.alpha, "mu": self.mu, "kappa": self.kappa}

    @property
    def _z(self) -> Level:
        return Level(np.asarray(self.mu), np.asarray(self.kappa * self.mu))

    def _log_z(self, y: Array) -> Array:
        exponent = np.clip(self.alpha * (y - self.location), -1e6, _MAX_EXPONENT)
        return exponent + math.log(self.mu * (1 + self.kappa))

    def log_density(self, y: Array) -> Array:
        """That of ln z, times alpha."""
        return math.log(self.alpha) + self._z.log_density(self._log_z(y))

    def cdf(self, y: Array) -> Array:
        """That of ln z."""
        return np.exp(self._z.log_lower(self._log_z(y)))

    def between(self, low: Array, high: Array) -> Array:
        """A difference of the lower tail below r_hat, and of the upper tail above it."""
        ends = self._log_z(np.stack([low, high]))
        upper = low > self.location
        probability = np.empty(len(low))
        probability[upper] = -np.diff(np.exp(self._z.log_upper(ends[:, upper])), axis=0)[0]
        probability[~upper] = np.diff(np.exp(self._z.log_lower(ends[:, ~upper])), axis=0)[0]
        return probability
