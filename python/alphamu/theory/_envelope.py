# SPDX-License-Identifier: GPL-3.0-or-later
"""The change of variable between the envelope r and u = ln z."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, line_of_sight, parameter, positive, real, result
from ._gamma import LARGEST_LOG
from ._noncentral import Level

# Two values of u, so low that every statistic is a pure power of r there.
_DEEP = (-2000.0, -4000.0)


class Envelope:
    """Checked (alpha, mu, r_hat, kappa).

    Where kappa is infinite, `steady` is true, the envelope is `constant`, and `z` is a stand-in.
    """

    def __init__(
        self, alpha: ArrayLike, mu: ArrayLike, r_hat: ArrayLike | None = None, kappa: ArrayLike = 0
    ) -> None:
        self.alpha = parameter("alpha", alpha)
        self.mu = parameter("mu", mu)
        self.kappa = line_of_sight(kappa)
        self.steady = np.isinf(self.kappa)
        self.constant = np.ones(()) if r_hat is None else positive("r_hat", r_hat)
        self.z = Level(self.mu, self.mu * np.where(self.steady, 0.0, self.kappa))
        self.log_mean_z = np.log(self.mu + self.z.lam)
        # The scale is the level at which z = 1.
        self.log_scale: Array
        if r_hat is None:
            self.log_scale = -self.log_z_moment(2.0) / 2
        else:
            self.log_scale = np.log(self.constant) - self.log_mean_z / self.alpha

    def log_z_moment(self, k: Array | float) -> Array:
        """Log of E[z^(k/alpha)]."""
        return self.z.log_moment(k / self.alpha)

    def log_level(self, u: Array) -> Array:
        """Log of the envelope at u."""
        return self.log_scale + u / self.alpha

    def log_u_slope(self, u: Array) -> Array:
        """Log of du/dr at u."""
        return np.asarray(np.log(self.alpha) - self.log_level(u))

    def unless_steady(self, fading: ArrayLike, steady: ArrayLike) -> Array:
        """Return a statistic from its values for a finite kappa and for an infinite one."""
        return result(np.where(self.steady, steady, fading))

    def evaluate(
        self, log_statistic: Callable[..., Array], *, below_zero: float = 0.0, **levels: ArrayLike
    ) -> Array:
        """Evaluate a statistic, given as its log in terms of u, at named envelope levels.

        At r = 0 the result is the limit from above: zero, a constant or infinity.
        """
        radii = np.broadcast_arrays(*(real(name, r) for name, r in levels.items()))

        def at(depth: float) -> Array:
            exact = (self.alpha * (np.log(r) - self.log_scale) for r in radii)
            return log_statistic(
                *(np.where(u > -np.inf, np.minimum(u, LARGEST_LOG), depth) for u in exact)
            )

        with np.errstate(all="ignore"):
            logs = at(_DEEP[0])
            if any((r == 0).any() for r in radii):
                trend = at(_DEEP[1]) - logs
                logs = np.where(np.abs(trend) > 1e-7, np.sign(trend) * np.inf, logs)
            return result(np.where(np.min(radii, axis=0) < 0, below_zero, np.exp(logs)))
