# SPDX-License-Identifier: GPL-3.0-or-later
"""The distribution of the envelope, which the classical model and RM² share."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _shadowing
from ._arrays import Array, real
from ._envelope import Envelope


def pdf(
    x: ArrayLike,
    alpha: ArrayLike,
    mu: ArrayLike,
    r_hat: ArrayLike | None = None,
    *,
    kappa: ArrayLike = 0,
) -> Array:
    """Density of the envelope. At kappa = 0 it is eq. (2): alpha z^mu exp(-z) / (x Gamma(mu)).

    It is infinite at x = 0 if alpha mu < 1, and at the one level of an infinite kappa.
    """
    envelope = Envelope(alpha, mu, r_hat, kappa)
    density = envelope.evaluate(lambda u: envelope.z.log_density(u) + envelope.log_u_slope(u), x=x)
    return envelope.unless_steady(density, np.where(envelope.constant == x, np.inf, 0.0))


def cdf(
    x: ArrayLike,
    alpha: ArrayLike,
    mu: ArrayLike,
    r_hat: ArrayLike | None = None,
    *,
    kappa: ArrayLike = 0,
    shadow_db: ArrayLike = 0,
) -> Array:
    """Share of time that the envelope is below ``x``. At kappa = 0 it is eq. (3): P(mu, z)."""
    envelope = Envelope(alpha, mu, r_hat, kappa)
    share = envelope.evaluate(envelope.z.log_lower, x=x)
    share = envelope.unless_steady(share, np.less(envelope.constant, x))
    return _shadowing.where_shadowed(_shadowing.cdf, share, x, envelope, shadow_db)


def sf(
    x: ArrayLike,
    alpha: ArrayLike,
    mu: ArrayLike,
    r_hat: ArrayLike | None = None,
    *,
    kappa: ArrayLike = 0,
) -> Array:
    """Share of time that the envelope is above ``x``: 1 - `cdf`, accurate in the upper tail."""
    envelope = Envelope(alpha, mu, r_hat, kappa)

    def log_share(u: Array) -> Array:
        below = np.exp(envelope.z.log_lower(u))
        return np.where(below < 0.5, np.log1p(-below), envelope.z.log_upper(u))

    share = envelope.evaluate(log_share, below_zero=1.0, x=x)
    return envelope.unless_steady(share, np.greater_equal(envelope.constant, x))


def ppf(
    x: ArrayLike,
    alpha: ArrayLike,
    mu: ArrayLike,
    r_hat: ArrayLike | None = None,
    *,
    kappa: ArrayLike = 0,
    shadow_db: ArrayLike = 0,
) -> Array:
    """The level that the envelope is below for the share ``x`` of the time, 0 to 1."""
    envelope = Envelope(alpha, mu, r_hat, kappa)
    share = real("x", x, 0, 1)
    inside = np.where((share > 0) & (share < 1), share, 0.5)
    level = np.exp(envelope.log_level(envelope.z.quantile(np.log(inside), np.log1p(-inside))))
    level = np.where(share == 0, 0.0, np.where(share == 1, np.inf, level))
    level = envelope.unless_steady(level, envelope.constant)
    return _shadowing.where_shadowed(_shadowing.ppf, level, share, envelope, shadow_db)
