# SPDX-License-Identifier: GPL-3.0-or-later
"""Moments of the envelope, and the Nakagami m that they imply."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from ..parameters import RANGES
from ._arrays import Array, parameter, positive, real, result
from ._envelope import Envelope


def moment(k: ArrayLike, alpha: ArrayLike, mu: ArrayLike, r_hat: ArrayLike | None = None) -> Array:
    """E[R^k] = r_hat^k Gamma(mu + k/alpha) / (mu^(k/alpha) Gamma(mu)), for real ``k``.

    It is infinite for k <= -alpha mu.
    """
    envelope = Envelope(alpha, mu, r_hat)
    order = real("k", k, -1e6, 1e6)
    with np.errstate(over="ignore"):
        value = np.exp(order * envelope.log_scale + envelope.log_z_moment(order))
    return result(np.where(envelope.mu + order / envelope.alpha > 0, value, np.inf))


def unit_power_r_hat(alpha: ArrayLike, mu: ArrayLike) -> Array:
    """The r_hat that ``None`` stands for: mu^(1/alpha) sqrt(Gamma(mu) / Gamma(mu + 2/alpha))."""
    envelope = Envelope(alpha, mu)
    return result(np.exp(envelope.log_level(np.log(envelope.mu))))


def nakagami_m(alpha: ArrayLike, mu: ArrayLike) -> Array:
    """The Nakagami parameter m = E[R^2]^2 / Var[R^2], the inverse of the amount of fading."""
    envelope = Envelope(alpha, mu)
    log_ratio = envelope.log_z_moment(4.0) - 2 * envelope.log_z_moment(2.0)
    # That is a second difference of ln Gamma. For a small step it cancels: use its series.
    step = 2 / envelope.alpha
    centre = envelope.mu + step
    series = sum(step ** (2 * n) * special.zeta(2 * n, centre) / n for n in range(1, 14))
    return result(1 / np.expm1(np.where(step < centre / 4, series, log_ratio)))


def _solve_alpha(m: float, mu: float) -> float:
    def excess(alpha: float) -> float:
        return math.log(float(nakagami_m(alpha, mu)) / m)

    low, high = RANGES["alpha"]
    if excess(low) > 0 or excess(high) < 0:
        raise ValueError(
            f"m must be from {nakagami_m(low, mu):.6g} to {nakagami_m(high, mu):.6g} at "
            f"mu = {mu:g}, where alpha is from {low:g} to {high:g}, got {m:.12g}"
        )
    return float(optimize.brentq(excess, low, high, xtol=1e-15))


def alpha_for(m: ArrayLike, mu: ArrayLike) -> Array:
    """The alpha that, with this ``mu``, has the Nakagami parameter ``m``."""
    solve = np.vectorize(_solve_alpha, otypes=[float])
    return result(solve(positive("m", m), parameter("mu", mu)))
