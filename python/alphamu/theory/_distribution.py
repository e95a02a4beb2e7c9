# SPDX-License-Identifier: GPL-3.0-or-later
"""The distribution of the envelope, which the classical model and RM² share."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _gamma
from ._arrays import Array, real, result
from ._envelope import Envelope


def pdf(x: ArrayLike, alpha: ArrayLike, mu: ArrayLike, r_hat: ArrayLike | None = None) -> Array:
    """Density of the envelope, eq. (2): alpha z^mu exp(-z) / (x Gamma(mu)).

    At x = 0 it is infinite if alpha mu < 1.
    """
    envelope = Envelope(alpha, mu, r_hat)
    return envelope.evaluate(
        lambda u: _gamma.log_density(u, envelope.mu) + envelope.log_u_slope(u), x=x
    )


def cdf(x: ArrayLike, alpha: ArrayLike, mu: ArrayLike, r_hat: ArrayLike | None = None) -> Array:
    """Share of time that the envelope is below ``x``, eq. (3): P(mu, z)."""
    envelope = Envelope(alpha, mu, r_hat)
    return envelope.evaluate(lambda u: _gamma.log_lower(u, envelope.mu), x=x)


def sf(x: ArrayLike, alpha: ArrayLike, mu: ArrayLike, r_hat: ArrayLike | None = None) -> Array:
    """Share of time that the envelope is above ``x``: 1 - `cdf`, accurate in the upper tail."""
    envelope = Envelope(alpha, mu, r_hat)

    def log_share(u: Array) -> Array:
        below = np.exp(_gamma.log_lower(u, envelope.mu))
        return np.where(below < 0.5, np.log1p(-below), _gamma.log_upper(u, envelope.mu))

    return envelope.evaluate(log_share, below_zero=1.0, x=x)


def ppf(x: ArrayLike, alpha: ArrayLike, mu: ArrayLike, r_hat: ArrayLike | None = None) -> Array:
    """The level that the envelope is below for the share ``x`` of the time, 0 to 1."""
    envelope = Envelope(alpha, mu, r_hat)
    share = real("x", x, 0, 1)
    inside = np.where((share > 0) & (share < 1), share, 0.5)
    u = _gamma.quantile(np.log(inside), np.log1p(-inside), envelope.mu)
    level = np.exp(envelope.log_level(u))
    return result(np.where(share == 0, 0.0, np.where(share == 1, np.inf, level)))
